// What happened to a stream before we came. Events tell the rest. No field is common to Node's
// streams, readable-stream 2 to 4, streamx, minipass and old-style streams, so each question is
// put in all their ways here, and nowhere else. A stream that answers none counts as open.
// Unlike `node/server/node-internals.ts`, which has all else that Node does not document, it is portable.

type Listener = (argument?: unknown) => void;

/** `_readableState` or `_writableState`, which `stream.finished` reads in the same way. */
interface SideState {
  readonly ended?: boolean;
  readonly ending?: boolean;
  readonly endEmitted?: boolean;
  readonly finished?: boolean;
  readonly errored?: unknown;
  readonly encoding?: string | null;
  readonly objectMode?: boolean;
  readonly needDrain?: boolean;
  readonly length?: number;
  readonly autoDestroy?: boolean;
  readonly emitClose?: boolean;
  flowing?: boolean | null;
  /** Of streamx. */
  readonly error?: { readonly code?: unknown } | null;
  readonly buffered?: unknown;
  readonly highWaterMark?: number;
  readonly map?: unknown;
}

/** Anything that `pipeline` takes for a Node stream. */
export interface NodeStream {
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  prependListener?(event: string, listener: Listener): unknown;
  listenerCount?(event: string): number;
  destroy?(error?: unknown): unknown;
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly errored?: unknown;
  readonly readable?: boolean;
  readonly readableLength?: number;
  readonly readableEnded?: boolean;
  readonly readableEncoding?: string | null;
  readonly writable?: boolean;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly writableLength?: number;
  readonly writableNeedDrain?: boolean;
  readonly _readableState?: SideState | null;
  readonly _writableState?: SideState | null;
  /** Of standard output and error in the main thread. */
  readonly _isStdio?: boolean;
  /** Of an HTTP request: whether the server discards its body. */
  readonly _dumped?: boolean;
  /** Of a socket. */
  readonly _handle?: object | null;
  /** Of streamx. */
  readonly destroying?: boolean;
  /** Of minipass. */
  readonly emittedEnd?: boolean;
  readonly bufferLength?: number;
  /** Of minipass: whether its events come a microtask late. */
  readonly async?: boolean;
  /** Of combined-stream, and so of form-data: whether it has been started. */
  readonly _released?: boolean;
}

const isStreamx = (stream: NodeStream): boolean => typeof stream.destroying === 'boolean';

const hasState = (stream: NodeStream): boolean =>
  Boolean(stream._readableState ?? stream._writableState);

export function isReadableStream2(stream: NodeStream): boolean {
  const hasLength = 'readableLength' in stream || 'writableLength' in stream;
  return hasState(stream) && !hasLength && !isStreamx(stream);
}

/** Whether it has emitted `'end'`. */
export function hasEnded(stream: NodeStream): boolean {
  const state = stream._readableState;
  if (isStreamx(stream)) return state?.ended === true;
  // An async minipass shows its end ahead of its last chunks. It tells each new listener anyway.
  if (fakesItsEnd(stream) || stream.async === true) return false;
  const ended = stream.readableEnded ?? state?.endEmitted ?? stream.emittedEnd;
  return ended ?? (stream.readable === false && !stream.destroyed);
}

/** Whether its `end` has been called. */
export function isEnding(stream: NodeStream): boolean {
  const state = stream._writableState;
  if (stream.writableEnded !== undefined) return stream.writableEnded;
  if (state) return Boolean(state.ending || state.ended) && !fakesItsEnd(stream);
  return stream.writable === false;
}

/** Whether it has emitted `'finish'`. */
export function hasFinished(stream: NodeStream): boolean {
  const state = stream._writableState;
  if (isStreamx(stream)) return state?.ended === true;
  if (fakesItsEnd(stream)) return false;
  return (stream.writableFinished ?? state?.finished ?? stream.emittedEnd) === true;
}

/** An old-style sink may have no `'finish'`: it stops being writable, and then ends or closes. */
export function isOldStyle(stream: NodeStream): boolean {
  return !hasState(stream) && stream.writableEnded === undefined;
}

/** readable-stream 2 emits `'end'`, `'finish'` and `'close'` when destroyed, before its error. */
export function fakesItsEnd(stream: NodeStream): boolean {
  return stream.destroyed === true && isReadableStream2(stream);
}

export function isDestroyed(stream: NodeStream): boolean {
  // A form that has been sent cannot be told from one that failed.
  const spent = stream._released === true && stream.writable === false;
  return stream.destroyed === true || stream.destroying === true || spent;
}

/** The error that it has emitted, or is about to. */
export function errorOf(stream: NodeStream): unknown {
  const state = stream._readableState ?? stream._writableState;
  if (!isStreamx(stream)) return stream.errored ?? undefined;
  return state?.error?.code === 'STREAM_DESTROYED' ? undefined : (state?.error ?? undefined);
}

/** Whether it shows the error that it was destroyed with only by emitting it, some time later. */
export function hidesItsError(stream: NodeStream): boolean {
  return stream.async === true || (hasState(stream) && mayFailAgain(stream));
}

/** Node's streams and streamx emit one error at most by themselves. Others, one for each misuse. */
export function mayFailAgain(stream: NodeStream): boolean {
  return !('errored' in stream) && !isStreamx(stream) && !('headersSent' in stream);
}

/** minipass emits nothing when it is destroyed without an error. */
export function diesSilently(stream: NodeStream): boolean {
  return stream.emittedEnd !== undefined;
}

/** Whether it has been destroyed and is still cleaning up, as far as it shows that. */
export function isClosing(stream: NodeStream): boolean {
  if (isStreamx(stream)) return stream.destroying! && !stream.destroyed;
  return stream.destroyed === true && stream.closed === false;
}

/** Whether `'close'` follows its clean-up. */
export function emitsClose(stream: NodeStream): boolean {
  return (stream._readableState ?? stream._writableState)?.emitClose === true;
}

/** Whether it destroys itself after its finish, and then says when that is done. */
export function closesAfterFinish({ _writableState: state }: NodeStream): boolean {
  return Boolean(state?.autoDestroy && state.emitClose);
}

/** Whether it makes its chunks into something else, which bytes that are put back would not be. */
export function convertsChunks({ readableEncoding, _readableState: state }: NodeStream): boolean {
  return Boolean(readableEncoding ?? state?.encoding ?? state?.map);
}

/** How many bytes `read` can be asked for. 0 if it counts something else, or does not show that. */
export function bufferedBytes(stream: NodeStream): number {
  const state = stream._readableState;
  if (state?.objectMode || convertsChunks(stream)) return 0;
  return stream.readableLength ?? state?.length ?? 0;
}

/** Undoes our `pause`, after which readable-stream 2 would not flow for a new `'data'` listener. */
export function forgetPause(stream: NodeStream): void {
  if (isReadableStream2(stream)) stream._readableState!.flowing = null;
}

/** Whether it shows bytes that it was given and has not dealt with. */
export function hasBacklog(stream: NodeStream): boolean {
  const state = stream._writableState;
  return Number(stream.writableLength ?? state?.length ?? state?.buffered) > 0;
}

/** Whether it shows that a `'drain'` is still to come. */
export function needsDrain(stream: NodeStream): boolean {
  const state = stream._writableState;
  if (isStreamx(stream)) return Number(state?.buffered) >= Number(state?.highWaterMark);
  return stream.writableNeedDrain ?? state?.needDrain ?? Number(stream.bufferLength) > 0;
}

/** Whether it is a socket, file, zlib stream or HTTP message, none of which passes a chunk on. */
export function consumesChunks(stream: NodeStream): boolean {
  return 'bytesWritten' in stream || 'headersSent' in stream;
}

/** Whether it is this thread's standard output or error, which `pipe` too leaves open. */
export function isStandardOutput(stream: NodeStream): boolean {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  return stream._isStdio === true || stream === process?.stdout || stream === process?.stderr;
}

/** Whether Node may call `resume()` on it: on a child's output at exit, on a request once answered. */
export function isDrainedByNode(stream: NodeStream): boolean {
  return isPipe(stream) || stream._dumped === false;
}

/** Whether it may be a child's output. */
export function isPipe(stream: NodeStream): boolean {
  return stream._handle?.constructor?.name === 'Pipe';
}

/** Of a request on a server: whether its body is being discarded. Else `undefined`. */
export function isDiscarded(stream: NodeStream): boolean | undefined {
  return stream._dumped;
}
