// Reads a stream's state from its properties. Events are preferred: properties are for what
// happened while we were not listening, and for a stream that stops without an event. Node's
// streams, readable-stream 2 to 4, streamx, minipass and old-style streams (those of Node 0.8,
// which have only 'data' events) share no property, so each function tries those of all. A stream
// with none counts as open.
import type { Duplex } from 'node:stream';

/** `_readableState` or `_writableState`, which `stream.finished` reads too. */
interface SideState {
  readonly ended?: boolean;
  readonly ending?: boolean;
  readonly endEmitted?: boolean;
  readonly finished?: boolean;
  readonly finalCalled?: boolean;
  readonly encoding?: string | null;
  readonly objectMode?: boolean;
  readonly length?: number;
  readonly autoDestroy?: boolean;
  readonly emitClose?: boolean;
  flowing?: boolean | null;
  /** These three are streamx's. */
  readonly error?: { readonly code?: unknown } | null;
  readonly buffered?: unknown;
  readonly map?: unknown;
}

/** Anything that `pipeline` takes for a Node stream. Most have only some of Node's members. */
export interface NodeStream extends Partial<Duplex> {
  readonly on: Duplex['on'];
  readonly removeListener: Duplex['removeListener'];
  readonly _readableState?: SideState | null;
  readonly _writableState?: SideState | null;
  /** Of a socket. */
  readonly _handle?: object | null;
  /** Of an HTTP request on a server: whether all of it has come, and whether it is being discarded. */
  readonly complete?: boolean;
  readonly _dumped?: boolean;
  /** Of streamx. */
  readonly destroying?: boolean;
  /** Of minipass: whether its events come a microtask late. */
  readonly async?: boolean;
  /** Of combined-stream, and so of form-data: whether it has been started. */
  readonly _released?: boolean;
}

const isStreamx = (stream: NodeStream): boolean => typeof stream.destroying === 'boolean';

const stateOf = (stream: NodeStream): SideState | null | undefined =>
  stream._readableState ?? stream._writableState;

/**
 * readable-stream 2 emits `'end'` and `'finish'` at `destroy`, and flows for any `'data'` listener.
 */
export function isReadableStream2(stream: NodeStream): boolean {
  const hasLength = 'readableLength' in stream || 'writableLength' in stream;
  return !hasLength && !isStreamx(stream) && Boolean(stateOf(stream));
}

/** Whether it has emitted `'end'`. */
export function hasEnded(stream: NodeStream): boolean {
  const state = stream._readableState;
  if (isStreamx(stream)) return state?.ended === true;
  return stream.readableEnded ?? state?.endEmitted ?? isOldStyleOver(stream, 'readable');
}

/** Whether it has emitted `'finish'`. */
export function hasFinished(stream: NodeStream): boolean {
  const state = stream._writableState;
  if (isStreamx(stream)) return state?.ended === true;
  return stream.writableFinished ?? state?.finished ?? isOldStyleOver(stream, 'writable');
}

/**
 * Guesses from `readable` or `writable`. Not for minipass, which repeats its end to new listeners.
 */
function isOldStyleOver(stream: NodeStream, side: 'readable' | 'writable'): boolean {
  return stream[side] === false && !stream.destroyed && !('emittedEnd' in stream);
}

/** Whether its `end` has been called. */
export function isEnding(stream: NodeStream): boolean {
  const state = stream._writableState;
  return stream.writableEnded ?? (state ? Boolean(state.ending) : stream.writable === false);
}

/** Whether `stream.finished` would take a `'close'` now for the `'finish'` that did not come. */
export function closeMeansFinish(stream: NodeStream): boolean {
  const state = stream._writableState;
  if (state) return state.ended === true && state.length === 0;
  return stream.writableFinished ?? stream.writable === false;
}

export function isDestroyed(stream: NodeStream): boolean {
  // A form-data stream that has been sent looks like one that failed, so both count as destroyed.
  const spent = stream._released === true && stream.writable === false;
  return stream.destroyed === true || stream.destroying === true || spent;
}

/** Whether it is destroyed and still cleaning up. `undefined` if its properties do not tell. */
export function isCleaningUp(stream: NodeStream): boolean | undefined {
  if (!isDestroyed(stream)) return false;
  if (isStreamx(stream)) return !stream.destroyed;
  if (typeof stream.closed === 'boolean') return !stream.closed;
  return stateOf(stream) ? undefined : false;
}

/** Whether `'close'` follows its clean-up. */
export function emitsClose(stream: NodeStream): boolean {
  return stateOf(stream)?.emitClose === true;
}

/** The error that it has emitted, or is about to. */
export function errorOf(stream: NodeStream): unknown {
  if (!isStreamx(stream)) return stream.errored ?? undefined;
  const error = stateOf(stream)?.error;
  return error && error.code !== 'STREAM_DESTROYED' ? error : undefined;
}

/** Whether it decodes or maps its chunks, so that raw bytes cannot be put back into it. */
export function convertsChunks({ readableEncoding, _readableState: state }: NodeStream): boolean {
  return Boolean(readableEncoding ?? state?.encoding ?? state?.map);
}

/** How many bytes `read` can be asked for. 0 if it counts something else, or does not show that. */
export function bufferedBytes(stream: NodeStream): number {
  const state = stream._readableState;
  if (state?.objectMode || convertsChunks(stream)) return 0;
  return stream.readableLength ?? state?.length ?? 0;
}

/** Whether it shows bytes that it was given and has not dealt with. */
export function hasBacklog(stream: NodeStream): boolean {
  const state = stream._writableState;
  return Number(stream.writableLength ?? state?.length ?? state?.buffered) > 0;
}

/** Whether it is this thread's standard output or error, which `pipe` too leaves open. */
export function isStandardOutput(stream: object): boolean {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  const isMarked = (stream as { _isStdio?: unknown })._isStdio === true;
  return isMarked || stream === process?.stdout || stream === process?.stderr;
}
