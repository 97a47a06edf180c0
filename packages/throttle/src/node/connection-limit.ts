import { LimitError } from '@x/core';
import { Alarm } from '@x/core/internal';
import {
  type Connection,
  connectionOf,
  destroyWithRequest,
  httpMessageOf,
  onClose,
  patchMethod,
} from '@x/core/internal/node';
import type { IncomingMessage } from 'node:http';
import type { Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { Account } from './account.ts';
import { warnIfBypassed } from './bun.ts';
import { cutOff } from './cut-off.ts';
import { gateSession } from './gate-session.ts';
import {
  handleCount,
  hasTakenHandle,
  isParserPaused,
  isServedAsHttp,
  nativeHandleOf,
  onHttp2Session,
  parseFromStream,
  setReading,
} from './node-internals.ts';
import { addOpenLimit, deleteOpenLimit, noteLimit, type OpenLimit } from './open-limits.ts';
import { closeIfClientLeaves } from './paused-clients.ts';
import { gateBody, heldInputOf, passedInputOf } from './read-gate.ts';
import { restartTimeout } from './restart-timeout.ts';
import { type InputOwner, SocketReadGate } from './socket-read-gate.ts';
import { SocketWriteGate } from './socket-write-gate.ts';
import { keepOpenAtClose } from './keep-open-at-close.ts';
import { WireCounter } from './wire-counter.ts';
import { isSlowingWrite } from './write-gate.ts';

/** About the most that a kernel takes for a peer that has yet to read it. */
const SEND_BUFFER = 4 * 2 ** 20;
/** Milliseconds without output after which a slowed connection has caught up. */
const QUIET_TIME = 20;

/**
 * The limits on one connection, in both directions. HTTP, TLS and HTTP/2 use a socket's handle past
 * its stream, so the gates follow the bytes to the top layer: the socket, the `TLSSocket` on it, each
 * HTTP/1 request's body, or each HTTP/2 stream. All draw on the same two accounts, which also pay for
 * whatever else the handle has counted.
 */
export class ConnectionLimit implements InputOwner, OpenLimit {
  readonly input: Account;
  readonly output: Account;
  readonly delaysResets: boolean;
  /** The socket that it was put on, whose bytes it counts. */
  readonly #base: Socket;
  readonly #connection: Connection;
  readonly #sent: WireCounter;
  /** The base, or the TLS which has taken over its handle. */
  #top: Socket;
  #reads!: SocketReadGate;
  #writes!: SocketWriteGate;
  #session: Http2Session | undefined;
  /** The top layer, once it has been patched for holding bytes back. */
  #prepared: Socket | undefined;
  #stopKeepingOpen: (() => void) | undefined;

  /** Give its accounts their limits, and then call `start`. */
  constructor(socket: Socket, { delaysResets }: { delaysResets: boolean }) {
    this.delaysResets = delaysResets;
    this.#base = this.#top = socket;
    this.#connection = connectionOf(socket);
    const fail = (error: Error): void => this.#fail(error);
    const holdInput = (change: number): void => this.#holdInput(change);
    const holdOutput = (change: number): void => this.#holdOutput(change);
    const received = new WireCounter(socket, 'input', socket.readableLength + heldInputOf(socket));
    this.input = new Account(undefined, { fail, hold: holdInput }, received);
    this.#sent = new WireCounter(socket, 'output');
    this.output = new Account(undefined, { fail, hold: holdOutput }, this.#sent);
  }

  /** Whether it holds no input, and knows of no end. */
  get isQuiet(): boolean {
    return this.#reads.isQuiet;
  }

  start(): void {
    this.#gate(this.#base);
    warnIfBypassed(this.#base);
    this.#reads.chargeForBuffered();
    (this.#connection.tlsListeners ??= []).push((layer, below) => this.#followTls(layer, below));
    this.#stayOpenUntilClose();
  }

  /** Its socket has connected again. Returns false if the gates are on a layer that is gone. */
  restart(): boolean {
    if (this.#top !== this.#base || this.#session) return false;
    this.#stayOpenUntilClose();
    return true;
  }

  /** Some Throttle has been paused. If it is one of ours, not even the head of a request may pass. */
  notePause(): void {
    if (this.input.bytesPerSecond === 0) parseFromStream(this.#top);
  }

  #followTls(layer: Socket, below: Duplex): void {
    if (below !== this.#top || !hasTakenHandle(layer, below)) return;
    this.#sent.isNeeded = true;
    this.#reads.handOver(layer);
    this.#gate(layer);
  }

  followSession(session: Http2Session): void {
    if (session === this.#session) return;
    this.#session = session;
    this.#sent.isNeeded = true;
    this.#reads.handOver(this.#top);
    gateSession(session, this.#top, this.input, this.output);
    if (this.input.isHolding) setReading(this.#top, false);
  }

  /** An HTTP/1 server has parsed the head of `request`, and has yet to parse its body. */
  followRequest(request: IncomingMessage): void {
    const socket = this.#top;
    if (request.socket !== socket) return;
    this.input.chargeOverhead();
    const { headers } = request;
    const hasBody = headers['content-length'] !== undefined || 'transfer-encoding' in headers;
    // The rest of this read goes to the parser unseen, even if that has left the handle since.
    if (hasBody && this.input.share && nativeHandleOf(socket))
      gateBody(request, this.input, [socket]);
    // A request that is pipelined behind a slowed answer pauses the parser. TLS would go on to feed it
    // the other records of that read, and fail the connection. A stream keeps them until it resumes.
    if (isParserPaused(socket) && 'encrypted' in socket) parseFromStream(socket);
  }

  noteLateInput(): void {
    this.#writes.noteLateInput();
  }

  /**
   * At the end of its input an HTTP/1 server drops the answers that it has yet to write, so it is told
   * once it has caught up with them, or has sent as much as the kernel would have taken by now. HTTP/2
   * destroys its streams then, so it is told once they have been given their input.
   */
  passEnd(end: () => void): void {
    const socket = this.#top;
    const isBehind = (): boolean => isSlowingWrite(socket) || this.input.isHolding;
    const mustWait = this.#session ? this.input.queued > 0 : isServedAsHttp(socket) && isBehind();
    if (!mustWait) return end();
    const progressSoFar = (): number => handleCount(socket, 'bytesWritten') - this.input.queued;
    let progress = progressSoFar();
    const latestAt = handleCount(socket, 'bytesWritten') + SEND_BUFFER;
    const check = (): void => {
      const isQuiet = progress === (progress = progressSoFar()) && !isBehind();
      if (isQuiet || progress >= latestAt) end();
      else alarm.setAt(performance.now() + QUIET_TIME);
    };
    const alarm = new Alarm(check, { keepAlive: true });
    alarm.setAt(performance.now() + QUIET_TIME);
    onClose(socket, () => alarm.clear());
  }

  #fail(error: Error): void {
    const socket = this.#top;
    const session = error instanceof LimitError ? this.#session : undefined;
    const unread = (): number => {
      const message = httpMessageOf(socket);
      const body = message && ('writeHead' in message ? message.req : message.res);
      return this.input.quotaLeft > 0 ? 0 : passedInputOf(socket) + (body?.readableLength ?? 0);
    };
    const destroy = (): void => {
      if (!session) return destroyWithRequest(socket, error);
      // Its GOAWAY has an error code, which fails the peer's open streams.
      session.destroy(error);
    };
    cutOff(
      { stream: socket, socket, isHttp2: this.#session !== undefined, unread, destroy },
      error,
    );
  }

  #stayOpenUntilClose(): void {
    addOpenLimit(this);
    onClose(this.#base, () => {
      deleteOpenLimit(this);
      this.input.close();
      this.output.close();
    });
  }

  #gate(socket: Socket): void {
    this.#top = socket;
    this.#reads = new SocketReadGate(socket, this.input, this);
    this.#writes = new SocketWriteGate(socket, this.output);
    noteLimit(socket, this);
    onHttp2Session(socket, (session) => this.followSession(session));
    // So that a client gains nothing by a new connection for each request.
    if (!this.input.hasTokens) parseFromStream(socket);
  }

  #holdInput(change: number): void {
    this.#connection.readHolds += change;
    if (this.#session && !this.#base.destroyed) setReading(this.#top, change < 0);
    this.#stopKeepingOpen?.();
    this.#stopKeepingOpen = change > 0 ? keepOpenAtClose(this.#top) : undefined;
    if (change < 0) return;
    closeIfClientLeaves(this.#connection, this.input);
    parseFromStream(this.#top);
    this.#prepare();
  }

  #holdOutput(change: number): void {
    this.#connection.writeHolds += change;
    if (change > 0) closeIfClientLeaves(this.#connection, this.output);
    this.#prepare();
  }

  /** Patches what only a connection that is held back needs, so that others pay nothing for it. */
  #prepare(): void {
    const socket = this.#top;
    if (this.#prepared === socket) return;
    this.#prepared = socket;
    patchMethod(socket, 'emit', (emit) => (...args) => {
      const isOurSilence = args[0] === 'timeout' && (this.input.isHolding || this.output.isHolding);
      if (!isOurSilence) return emit.apply(socket, args);
      restartTimeout(socket);
      return false;
    });
    patchMethod(socket, '_destroy', (destroy) => (...args) => {
      // Input that the throttle has left in the kernel would turn the close into a reset.
      if (this.input.isHolding) this.#connection.lingerOnClose();
      return destroy.apply(socket, args);
    });
  }
}
