// Undici exposes no state, but reports the progress of each request on diagnostics channels.
import { nextTurn } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  onClose,
  patchMethod,
  LongLivedMap,
} from '@x/core/internal/node';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import { adoptedStreams, adoptSession } from '../watch/adopted-sessions.ts';
import { checkSocket, connectionToWatch } from '../watch/arguments.ts';
import type { Watch } from '../watch/watch.ts';
import { type ClientSettings, watchClient } from './client-watch.ts';

interface Message {
  readonly request: { readonly upgrade?: unknown; readonly method?: string };
  readonly socket: Socket;
  readonly response?: { readonly statusCode: number };
}

/** The HTTP/1 requests of one connection. */
class Requests {
  readonly watches: Watch[] = [];
  /** The requests whose answer is due: they are fully sent, or their response has begun. */
  readonly awaited = new Set<object>();
  /**
   * Whether the last `read` emptied the socket. Undici stops sooner only if a body's consumer is
   * slow.
   */
  isReading = true;
  #followsReads = false;

  begin(socket: Socket): void {
    if (this.awaited.size === 0) for (const watch of this.watches) watch.setLimits({});
    if (this.#followsReads) return;
    this.#followsReads = true;
    patchMethod(socket, 'read', (read) => (size) => {
      const chunk = read.call(socket, size);
      if (size !== 0) this.isReading = chunk === null;
      return chunk;
    });
  }
}

const watched = /* @__PURE__ */ new LongLivedMap<Connection, Requests>();
const inFlight = /* @__PURE__ */ new WeakMap<object, Requests>();

function onStart({ request, socket }: Message): void {
  // These take the socket away, and some versions never say that they are over.
  if (request.upgrade || request.method === 'CONNECT' || !socket) return;
  const requests = watched.get(connectionOf(socket));
  if (!requests) return;
  inFlight.set(request, requests);
  requests.begin(socket);
}

function onAwaited({ request, response }: Message): void {
  // After an interim response, such as 103, the server may still be waiting for the body.
  if (response && response.statusCode < 200) return;
  inFlight.get(request)?.awaited.add(request);
}

function onOver({ request }: Message): void {
  inFlight.get(request)?.awaited.delete(request);
  inFlight.delete(request);
}

const LISTENERS = [
  ['undici:client:sendHeaders', onStart],
  ['undici:request:bodySent', onAwaited],
  ['undici:request:headers', onAwaited],
  ['undici:request:trailers', onOver],
  ['undici:request:error', onOver],
] as const;

function follow(connection: Connection): Requests {
  const requests = new Requests();
  if (watched.size === 0) for (const [name, on] of LISTENERS) subscribe(name, on as () => void);
  watched.set(connection, requests);
  onClose(connection.accepted, () => {
    watched.delete(connection);
    if (watched.size === 0) for (const [name, on] of LISTENERS) unsubscribe(name, on as () => void);
  });
  // By then undici has started HTTP/2, if it is going to.
  nextTurn(() => adoptSession(connection));
  return requests;
}

/** Watches a socket that undici is about to be given. */
export function watchUndiciSocket(socket: Socket, settings: ClientSettings): void {
  const connection = connectionToWatch(checkSocket(socket));
  const requests = watched.get(connection) ?? follow(connection);

  function isOurTurn(): boolean {
    const streams = adoptedStreams(connection);
    if (!streams) return requests.awaited.size === 0 || !requests.isReading;
    return ![...streams].some((stream) => stream.writableEnded && !stream.closed);
  }

  const fail = (error: Error): void => void connection.socket.on('error', noop).destroy(error);
  requests.watches.push(watchClient(connection, settings, { isOurTurn, fail }));
}
