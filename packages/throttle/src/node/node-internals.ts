// The state that Node does not document and only the throttle needs. Each function says what happens
// if its field is gone, and `node-internals.test.ts` shows that none is.
import { patchMethod, sessionRecordOf, warnOfMissing } from '@x/core/internal/node';
import type { Http2Session, Http2Stream } from 'node:http2';
import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { noop } from '../noop.ts';

interface Handle {
  readonly isStreamBase?: boolean;
  readonly bytesRead?: number;
  readonly bytesWritten?: number;
  /** Under TLS: the socket whose handle it has taken over, or Node's wrapper of a stream. */
  readonly _parentWrap?: Duplex;
  /** Set once an HTTP server's parser has had it. No later parser takes it. */
  _consumed?: boolean;
  readStart?(): number;
  readStop?(): number;
}

interface Internals {
  readonly _handle?: Handle | null;
  readonly _paused?: boolean;
  readonly parser?: { readonly onIncoming?: unknown } | null;
  readonly writableBuffer?: QueuedWrite[];
  readonly _writableState?: { ending?: boolean };
  [LEFT_HANDLE]?: unknown;
}

/** The parser that has been taken off the socket's handle. */
const LEFT_HANDLE: unique symbol = Symbol('parser that reads the stream');

const internalsOf = (stream: Duplex): Internals => stream as Internals;

// Sockets

/**
 * The native handle of `socket`, which HTTP, TLS and HTTP/2 use past the stream, and which counts
 * their bytes. Without one they use the stream, and so its gates.
 */
export function nativeHandleOf(socket: Duplex): Handle | undefined {
  const handle = internalsOf(socket)._handle;
  return handle?.isStreamBase ? handle : undefined;
}

/** What the handle of `socket` has read or been given to write, also once it has closed. */
export function handleCount(socket: Socket, counter: 'bytesRead' | 'bytesWritten'): number {
  const count = internalsOf(socket)._handle?.[counter];
  if (count !== undefined) return count;
  const name = counter === 'bytesRead' ? counter : '_bytesDispatched';
  return (Reflect.get(Socket.prototype, name, socket) as number | undefined) ?? 0;
}

/** Stops or restarts reads from the kernel under HTTP/2. Without the methods, flow control alone does. */
export function setReading(socket: Duplex, isReading: boolean): void {
  nativeHandleOf(socket)?.[isReading ? 'readStart' : 'readStop']?.();
}

/** Whether `socket` was made with the `onread` option. Without the field it seems not to be. */
export function readsIntoOwnBuffer(socket: Duplex): boolean {
  return Object.getOwnPropertySymbols(socket).some(
    (key) => key.description === 'kBufferCb' && Boolean(Reflect.get(socket, key)),
  );
}

/** Whether the TLS of `layer` has taken over the handle of `below`, and does not use its stream. */
export function hasTakenHandle(layer: Duplex, below: Duplex): boolean {
  return internalsOf(layer)._handle?._parentWrap === below;
}

/** Whether TLS has taken over the handle of `socket`: it redirects `reading`. Otherwise it seems not to. */
export function isUnderTls(socket: Duplex): boolean {
  return 'get' in (Object.getOwnPropertyDescriptor(nativeHandleOf(socket) ?? {}, 'reading') ?? {});
}

export type Done = (error?: Error | null) => void;

/** One call of `write`, as a stream keeps it. */
export interface QueuedWrite {
  readonly chunk: Buffer | string;
  readonly encoding: BufferEncoding;
}

/** The writes that wait behind the one under way, unless corked. Without the field there seem to be none. */
export function queuedWritesOf(stream: Duplex): readonly QueuedWrite[] {
  return (stream.writableCorked === 0 && internalsOf(stream).writableBuffer) || [];
}

// HTTP/1

/** Whether HTTP/1 is parsing `socket`. Apps keep parsers of their own under the same name. */
export const hasHttpParser = (socket: Duplex): boolean =>
  Boolean(internalsOf(socket).parser?.onIncoming);

/** Whether an HTTP/1 server, which alone sets `_paused`, is parsing `socket`. */
export const isServedAsHttp = (socket: Duplex): boolean =>
  hasHttpParser(socket) && internalsOf(socket)._paused !== undefined;

/** Whether a server has stopped parsing `socket` until its answers have drained. */
export const isParserPaused = (socket: Duplex): boolean =>
  hasHttpParser(socket) && internalsOf(socket)._paused === true;

/**
 * Has an HTTP server's parser, present or future, take its input from the stream of `socket` and not
 * straight from the handle. Without the fields, only the bodies of its requests are held back.
 */
export function parseFromStream(socket: Duplex): void {
  const internals = internalsOf(socket);
  const handle = nativeHandleOf(socket);
  if (!handle) return;
  handle._consumed = true;
  if (!isServedAsHttp(socket) || internals[LEFT_HANDLE] === internals.parser) return;
  internals[LEFT_HANDLE] = internals.parser;
  // A 'data' event while the parser is paused crashes the process.
  patchMethod(
    socket,
    'resume',
    (resume) => () => (isParserPaused(socket) ? socket : resume.call(socket)),
  );
  // The server lets go of the handle for any such listener. It may have stopped reads meanwhile.
  socket.on('data', noop).off('data', noop);
  if (!socket.destroyed) Socket.prototype._read.call(socket, 0);
}

// HTTP/2

/**
 * Calls `listener` with the HTTP/2 session that runs on the handle of `socket`, now or once one does.
 * Nothing announces a session but the `setNoDelay` of its constructor, before it has read a byte.
 */
export function onHttp2Session(socket: Socket, listener: (session: Http2Session) => void): void {
  if (!(socket instanceof Socket)) return;
  patchMethod(socket, 'setNoDelay', (setNoDelay) => (...args) => {
    const session = args.length === 0 && nativeHandleOf(socket) && sessionRecordOf(socket)?.session;
    if (session) listener(session);
    return setNoDelay.apply(socket, args);
  });
}

/**
 * Calls `listener` with each stream of the session on `socket`, before it has moved a byte: those that
 * are pushed, or that a client opens, have no event. `sessionRecordOf` warns if the list is gone.
 */
export function onHttp2Stream(socket: Socket, listener: (stream: Http2Stream) => void): void {
  const record = sessionRecordOf(socket);
  if (!record) return;
  const pending = record.pendingStreams as Set<Http2Stream>;
  for (const stream of [...record.streams.values(), ...pending]) listener(stream);
  // Every stream's constructor adds it here.
  patchMethod(pending, 'add', (add) => (stream) => {
    listener(stream as Http2Stream);
    return add.call(pending, stream);
  });
}

/**
 * Calls `request`, which opens a stream, as if `session` were still connecting. Node then keeps the
 * stream's headers, and for the first such stream waits for `'connect'`. `onFirst` gets that listener,
 * which sends them all. If Node stops asking `connecting`, the headers go at once.
 */
export function requestAsPending<Stream>(
  session: Http2Session,
  request: () => Stream,
  onFirst: (sendAll: () => void) => void,
): Stream {
  Object.defineProperty(session, 'connecting', { configurable: true, value: true });
  const restoreOnce = patchMethod(session, 'once', (once) => (event, listener) => {
    if (event !== 'connect') return once.call(session, event, listener);
    onFirst(listener as () => void);
    return session;
  });
  try {
    return request();
  } finally {
    restoreOnce();
    Reflect.deleteProperty(session, 'connecting');
  }
}

/**
 * Calls `write`, which writes a piece below the queue of `stream`, and `done` when that is over. A tick
 * after each write, Node ends a stream that is `ending` and has nothing queued. The flag is hidden for
 * just that tick. Warns if it is gone.
 */
export function writeWithoutEnding(
  stream: Http2Stream,
  write: (done: Done) => void,
  done: Done,
): void {
  const state = internalsOf(stream)._writableState;
  if (state?.ending === undefined) {
    warnOfMissing('_writableState.ending', 'a slowed HTTP/2 stream can end early');
    return write(done);
  }
  let wasEnding = false;
  process.nextTick(() => {
    wasEnding = state.ending!;
    state.ending = false;
  });
  // Node may call back from that very tick.
  write((error) => (wasEnding ? process.nextTick(done, error) : done(error)));
  process.nextTick(() => {
    state.ending ||= wasEnding;
    wasEnding = false;
  });
}
