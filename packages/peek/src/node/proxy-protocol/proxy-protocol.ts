/// <reference lib="esnext.disposable" preserve="true" />
import type { Server, Socket } from 'node:net';
import {
  bindContext,
  checkDuration,
  checkLimit,
  checkOptional,
  checkOptions,
} from '@x/core/internal';
import type { ProxyHeader } from './header.ts';
import { LONGEST_LINE } from './parse-header.ts';
import { ProxyStage } from './proxy-stage.ts';
import { trustOf } from './trust.ts';

/** Options of {@link proxyProtocol}. */
export interface ProxyProtocolOptions {
  /**
   * Who the proxies are: addresses and ranges such as `'10.0.0.0/8'`, or a function that says so
   * before anything is read. These must send a header. Anyone else is served as if there were no
   * such protocol, under its own address.
   */
  trust: readonly string[] | ((socket: Socket) => boolean);
  /** Milliseconds from connecting in which the whole header must come. Default: 5,000. */
  headerTimeout?: number | undefined;
  /** The longest header, TLVs included. At least 107. Default: 16 KiB. */
  maxHeaderBytes?: number | undefined;
  /** The most connections that wait for their header. One more drops the oldest. Default: 1,024. */
  maxWaiting?: number | undefined;
  /**
   * Is told why a connection has been closed: `DecodeError`, `UnexpectedEndError`, `LimitError`,
   * `TimeoutError`, or what `trust` threw. Without it the server emits `'clientError'`. A peer that
   * resets its connection, or ends it without a byte, is not reported.
   */
  onDrop?: ((error: unknown, socket: Socket) => void) | undefined;
}

/** The result of {@link proxyProtocol}. */
export interface ProxyProtocol extends Disposable {
  /**
   * The header that a connection began with, or `undefined` if its peer is not trusted. `socket` is
   * whichever you hold: `req.socket`, a `TLSSocket`, or the socket of an HTTP/2 session or open
   * request.
   */
  headerOf(socket: Socket): ProxyHeader | undefined;
  /**
   * Expects no header of new connections, and restores the server once those under way have come.
   * Open connections keep their addresses. Can be repeated.
   */
  dispose(): void;
}

/**
 * Reads the header of the PROXY protocol, version 1 or 2, that a load balancer puts in front of each
 * connection. `remoteAddress`, `remotePort` and `remoteFamily` are then the client's, for the limits
 * and for the app. It takes a net, tls, http, https or http2 server or a mux, before or after it
 * listens, and runs ahead of TLS and of every other stage.
 *
 * @example
 * ```ts
 * import { proxyProtocol } from '@x/peek/node';
 * import { createServer } from 'node:http';
 *
 * const server = createServer((request, response) => response.end(request.socket.remoteAddress));
 * proxyProtocol(server, { trust: ['10.0.0.0/8'] });
 * ```
 */
export function proxyProtocol(server: Server, options: ProxyProtocolOptions): ProxyProtocol {
  checkOptions(options);
  const { trust, headerTimeout = 5000, maxHeaderBytes = 16_384, maxWaiting = 1024 } = options;
  const { onDrop } = options;
  checkOptional('onDrop', onDrop, 'function');
  return new ProxyStage(server, {
    trusts: trustOf(trust),
    headerTimeout: checkDuration('headerTimeout', headerTimeout),
    maxHeaderBytes: checkLimit('maxHeaderBytes', maxHeaderBytes, LONGEST_LINE),
    maxWaiting: checkLimit('maxWaiting', maxWaiting, 1),
    onDrop: onDrop && bindContext(onDrop),
  });
}
