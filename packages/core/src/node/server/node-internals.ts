// The state that Node keeps on sockets, servers and HTTP/2 sessions without documenting it. What
// only one other package needs is in that package. Each function says what happens if its field is
// gone, and `node-internals.test.ts` shows that none is. CONTRIBUTING.md lists them all.
import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { Http2Session, Http2Stream } from 'node:http2';
import { type Server, Socket, type SocketConstructorOpts } from 'node:net';
import type { Duplex, Readable } from 'node:stream';
import type * as Tls from 'node:tls';
import { nextTurn } from '../../cancel/event-loop.ts';
import { acrossCopies } from '../../support/across-copies.ts';
import { builtin } from '../../support/builtin.ts';
import { noop } from '../../support/noop.ts';
import { patchMethod } from '../../support/patch-method.ts';
import { isNode, type WireHandle, wireHandleOf } from '../../support/transport.ts';

/** The byte counts of the layer next to the kernel: under TLS, of the encrypted bytes. */
export interface Wire {
  readonly bytesRead: number;
  /** Includes `writeQueueSize`. */
  readonly bytesWritten: number;
  /** Bytes that the kernel has had no room for. */
  readonly writeQueueSize: number;
}

/** The native object under a socket, which owns its file descriptor. */
interface Handle extends Wire, WireHandle {
  /** False while back-pressure has stopped reads from the kernel. */
  reading?: boolean;
  /** Gets no bytes at the end of the input, or at an error. */
  onread(bytes?: ArrayBuffer): void;
  readStart(): number;
  readStop?(): void;
  close(done?: () => void): void;
}

/** A client's request. The private `res` is its response, once the headers have come. */
export type SentRequest = ClientRequest & { readonly res?: IncomingMessage | null };

interface SocketInternals {
  readonly _handle?: Handle | null;
  readonly _readableState?: {
    ended?: boolean;
    reading?: boolean;
    dataEmitted?: boolean;
    readonly buffer?: unknown;
    readonly bufferIndex?: number;
  };
  readonly _httpMessage?: ServerResponse | SentRequest | null;
  server?: unknown;
}

const internalsOf = (socket: Readable): SocketInternals => socket as SocketInternals;

const reported = /* @__PURE__ */ new Set<string>();

/** Warns, once for each `field`, that this Node lacks it and what follows from that. */
export function warnOfMissing(field: string, consequence: string): void {
  if (reported.has(field) || !isNode()) return;
  reported.add(field);
  process.emitWarning(`Node ${process.version} has no ${field}, so ${consequence}.`, {
    code: 'X_NODE_INTERNALS',
  });
}

/** The values of all own properties, those with symbol keys too. */
function valuesOf(holder: object): unknown[] {
  return Reflect.ownKeys(holder).map((key) => (holder as Record<PropertyKey, unknown>)[key]);
}

/** Finds an object that `holder` keeps under a private symbol, by a `member` that only it has. */
function findHeldObject<T>(holder: object, member: keyof T): T | undefined {
  return valuesOf(holder).find(
    (value): value is T => typeof value === 'object' && value !== null && member in value,
  );
}

// Layers

/**
 * The socket behind what Node hands out in its place: HTTP/2's proxy, or the stream that Node 26
 * gives to `'upgrade'` when the request has a body. Anything else is returned as it is.
 */
export function socketBehind<S extends Duplex>(given: S): S | Socket {
  // The proxy binds every method to the socket.
  const real = given.valueOf() as S;
  if (typeof real !== 'object' || 'setTimeout' in real) return real;
  // Any stream may refer to a socket, but only Node's upgrade stream is referred to by the socket
  // too.
  const socket = findHeldObject<Socket>(real, 'remoteAddress');
  return socket && 'parser' in socket && valuesOf(socket).includes(real) ? socket : real;
}

// TLS

type TlsListener = (layer: Tls.TLSSocket, below: Duplex) => void;

/**
 * Calls `listener` with each `TLSSocket` that this process makes on top of another stream from here
 * on. A socket has no reference to a `TLSSocket` on top of it, and destroying the lower one first
 * can crash the process. Warns if `TLSSocket` cannot be patched.
 *
 * `listener` is held weakly, and all copies of this package share one patch: Jest loads a copy for
 * each test file, and Node's class would otherwise keep every file's sandbox alive.
 */
export function onTlsLayer(listener: TlsListener): void {
  const prototype = builtin<typeof Tls>('node:tls')?.TLSSocket.prototype;
  if (!prototype || !('_init' in prototype)) {
    return warnOfMissing('TLSSocket#_init', 'a connection may be closed from under its TLS');
  }
  acrossCopies('tlsListeners', () => announceLayers(prototype), prototype)(listener);
}

/**
 * Patches `TLSSocket`, and gives the function that adds a listener. That function creates the
 * `WeakRef`, as one created by a later copy of this package would keep that copy's sandbox alive.
 */
function announceLayers(prototype: object): (listener: TlsListener) => void {
  const listeners: WeakRef<TlsListener>[] = [];
  patchMethod(
    prototype,
    '_init',
    (init) =>
      function (below, ...rest) {
        const result = init.call(this, below, ...rest);
        if (!below) return result;
        for (const listener of listeners)
          listener.deref()?.(this as Tls.TLSSocket, below as Duplex);
        return result;
      },
  );
  return (listener) => void listeners.push(new WeakRef(listener));
}

/**
 * For each point at which a server's handshake calls the app: the handle's callback that starts the
 * wait, and then the method that ends it. Node 26 renamed `endParser`.
 */
const HANDSHAKE_PAUSES = [
  ['onclienthello', 'endParser', 'clientHelloDone'],
  ['oncertcb', 'certCbDone'],
  ['onnewsession', 'newSessionDone'],
] as const;

/**
 * Tells when the handshake of a server's new `layer` starts and stops waiting for the app: for
 * `SNICallback`, `'OCSPRequest'`, `'resumeSession'` or `'newSession'`. Warns if it cannot.
 */
export function onHandshakePause(layer: Tls.TLSSocket, onChange: (paused: boolean) => void): void {
  const handle: object = internalsOf(layer)._handle ?? {};
  const announce = (name: string, paused: boolean): void =>
    void patchMethod(handle, name, (original) => (...args) => {
      onChange(paused);
      return original.apply(handle, args);
    });
  // Only a client's handle has this callback, and a client's handshake never waits for the app.
  if ('onocspresponse' in handle) return;
  for (const [pause, ...names] of HANDSHAKE_PAUSES) {
    const resume = names.find((name) => name in handle);
    if (resume && pause in handle) {
      announce(pause, true);
      announce(resume, false);
    } else {
      warnOfMissing(`TLSWrap#${pause}`, 'a slow callback in a handshake counts against the peer');
    }
  }
}

// Sockets

/**
 * The handle's counters, as the public ones stand still during one large write. Without the handle
 * it warns, and gives the public ones.
 */
export function wireOf(socket: Socket): Wire {
  const handle = wireHandleOf(socket) as Handle | undefined;
  if (handle) return handle;
  const { bytesRead, bytesWritten, writableLength } = socket;
  if (writableLength > 0 && socket instanceof Socket && socket.localPort !== undefined) {
    warnOfMissing('socket._handle.writeQueueSize', 'one large write can be taken for a stall');
  }
  return { bytesRead, bytesWritten, writeQueueSize: writableLength };
}

/** Whether the end of the input has come. Falls back on `readableEnded`, which comes later. */
export function hasReceivedEnd(socket: Duplex): boolean {
  return internalsOf(socket)._readableState?.ended ?? socket.readableEnded;
}

/**
 * Makes `socket` forget an end of its input that waits behind unread bytes, and returns whether
 * there was one. Without the field it returns false.
 */
export function takeEndBack(socket: Duplex): boolean {
  const state = internalsOf(socket)._readableState;
  if (!isNode() || !state?.ended || socket.readableLength === 0) return false;
  state.ended = false;
  return true;
}

/** Makes `readableDidRead` false again, after a look ahead. Without the field it does nothing. */
export function forgetLookAhead(socket: Duplex): void {
  const state = internalsOf(socket)._readableState;
  if (state?.dataEmitted) state.dataEmitted = false;
}

/**
 * Joins the chunks in the buffer of `socket` into one. Node 26 gives them to HTTP/2 one by one, and
 * crashes at the second if the first has destroyed the session. It edits the buffer itself, as
 * `read` and `unshift` would queue an event that lets the bytes flow away before TLS takes them.
 * Without the fields it does nothing.
 */
export function joinBufferedChunks(socket: Readable): void {
  const { buffer, bufferIndex } = internalsOf(socket)._readableState ?? {};
  if (!isNode() || !Array.isArray(buffer) || bufferIndex === undefined) return;
  if (buffer.length - bufferIndex < 2 || socket.readableObjectMode || socket.readableEncoding)
    return;
  buffer.push(Buffer.concat(buffer.splice(bufferIndex) as Buffer[]));
}

/** For each handle whose reads are suspended: the function that restores its `readStart`. */
const suspensions = /* @__PURE__ */ new WeakMap<Handle, () => void>();

function restoreReadStart(handle: Handle): void {
  suspensions.get(handle)?.();
  suspensions.delete(handle);
}

/**
 * Reads nothing from the kernel until the function that it returns is called. If the peer has ended
 * and the stream was not told, the kernel then reports that again, to whichever layer has the
 * handle. Without a handle it does nothing.
 */
export function suspendReads(socket: Socket): () => void {
  const handle = wireHandleOf(socket) as Handle | undefined;
  if (!isNode() || !handle?.readStop || hasReceivedEnd(socket)) return noop;
  restoreReadStart(handle);
  // Otherwise whoever empties the stream's buffer would start the reads again.
  const restore = patchMethod(handle, 'readStart', () => () => 0);
  suspensions.set(handle, restore);
  handle.readStop();
  return () => {
    if (suspensions.get(handle) !== restore) return;
    restoreReadStart(handle);
    // In this order, as `reading` throws once TLS has closed the handle.
    if (wireHandleOf(socket) === handle && handle.reading) handle.readStart();
  };
}

/**
 * Makes a socket whose reads are suspended forget that it has asked for more, so that its next
 * `read` asks again. Warns if it cannot.
 */
export function forgetRead(socket: Duplex): void {
  const { _readableState: state, _handle: handle } = internalsOf(socket);
  if (!isNode() || state?.reading === undefined) {
    return warnOfMissing('_readableState.reading', 'a socket reads on despite pauseOnConnect');
  }
  state.reading = false;
  if (handle) handle.reading = false;
}

/**
 * When `socket` is destroyed, its descriptor stays open and goes to `adopt` in a new socket, which
 * discards its input and closes at the end of it. To everyone else `socket` seems to close as
 * usual. The descriptor does close if nothing was sent, if some output has yet to reach the kernel,
 * or if the handle is not as expected.
 */
export function keepDescriptor(socket: Socket, adopt: (newSocket: Socket) => void): void {
  const handle = wireHandleOf(socket) as Handle | undefined;
  if (!isNode() || !handle?.readStop || Object.hasOwn(handle, 'close')) return;
  const restore = patchMethod(handle, 'close', () => (callback) => {
    const done = callback as (() => void) | undefined;
    restore();
    if (handle.bytesWritten === 0 || handle.writeQueueSize > 0) return handle.close(done);
    handle.readStop!();
    restoreReadStart(handle);
    // `done` emits 'close', at which HTTP and TLS let go of the handle. The new socket takes it in
    // a callback of its own, so that promises which wait for the 'close' settle first.
    nextTurn(done ?? noop);
    nextTurn(() => adopt(discardingSocketOn(handle)));
  });
}

/**
 * A socket that discards what `handle` reads. It bypasses the stream, which would set
 * `handle.reading`: that throws on a handle whose TLS layer has closed.
 */
function discardingSocketOn(handle: Handle): Socket {
  const socket = new Socket({ handle, manualStart: true } as SocketConstructorOpts);
  patchMethod(socket, '_read', () => noop);
  handle.onread = (bytes) => void (bytes ?? socket.destroy());
  return handle.readStart() === 0 ? socket : socket.destroy();
}

// Servers

/** Whether `server` has the option `pauseOnConnect`. Warns if its options are gone. */
export function pausesOnConnect(server: Server): boolean {
  if (!('allowHalfOpen' in server)) {
    warnOfMissing('server.allowHalfOpen', "the server's socket options are taken for the defaults");
  }
  return (server as { pauseOnConnect?: boolean }).pauseOnConnect ?? false;
}

/** The server that accepted `socket`, if that is known. */
export function serverOf(socket: Duplex): unknown {
  return internalsOf(socket).server;
}

// HTTP/1

/** The response that a server is writing to `socket`, or the request that a client is. */
export function httpMessageOf(socket: Duplex): ServerResponse | SentRequest | null | undefined {
  return internalsOf(socket)._httpMessage;
}

/**
 * Whether `socket` was accepted by a plain HTTP server, and Node's parser is that server's only
 * `'connection'` listener. False if `http._connectionListener` is gone.
 */
export function isOnlyParsedAsHttp(socket: Duplex): boolean {
  const server = serverOf(socket) as Server | null | undefined;
  if (!server || !('closeIdleConnections' in server)) return false;
  const parse = builtin<{ _connectionListener?: unknown }>('node:http')?._connectionListener;
  return server.listeners('connection').every((listener) => listener === parse);
}

// HTTP/2

/** Node's own record of a session. */
export interface SessionRecord {
  readonly session: Http2Session;
  readonly streams: ReadonlyMap<number, Http2Stream>;
  /** Requests that wait for the connection. */
  readonly pendingStreams: ReadonlySet<Http2Stream>;
}

/** The record of the session that runs on `socket`, if one does. Warns if it is gone. Slow. */
export function sessionRecordOf(socket: Duplex): SessionRecord | undefined {
  const session = findHeldObject<Http2Session>(socket, 'goaway');
  if (!session) return undefined;
  const state = findHeldObject<SessionRecord>(session, 'pendingStreams');
  if (state?.streams)
    return { session, streams: state.streams, pendingStreams: state.pendingStreams };
  warnOfMissing('list of streams on an HTTP/2 session', 'a busy session can be taken for idle');
  return undefined;
}
