import { nextTick } from '../../cancel/event-loop.ts';
import { concatBytes, unfinishedCharacter } from '../../support/bytes.ts';
import { Fifo } from '../../support/fifo.ts';
import { bufferedBytes, isReadableStream2, type NodeStream } from './stream-state.ts';

/** The most bytes to take at once, unless the stream's high-water mark is more. */
const LARGEST_TAKE = 65_536;

/**
 * Takes chunks out of a stream, one at a time, in one of two ways. A stream of Node's own is stopped
 * by a `'readable'` listener and read with `read`. Any other is read as `pipe` would: by `'data'`,
 * `pause` and `resume`.
 */
export class ChunkPuller {
  readonly #stream: NodeStream;
  readonly #wake: () => void;
  readonly #byReadable: boolean;
  /** What `'data'` has brought. Not every stream stops at once when it is paused. */
  readonly #arrived = new Fifo<unknown>();
  #shouldListen = false;
  #listening = false;
  #paused = false;

  /** `wake` is called when a chunk may have come. */
  constructor(stream: NodeStream, wake: () => void) {
    this.#stream = stream;
    this.#wake = wake;
    this.#byReadable = stream.readableFlowing !== undefined && 'read' in stream;
  }

  /** The next chunk or `null`. It tries to take no more than `max` bytes. */
  take(max: number): unknown {
    if (this.#byReadable && this.#stream.readableFlowing) this.stopFlow();
    if (this.#arrived.size === 0) {
      if (this.#byReadable || !this.#listening) return readSome(this.#stream, max);
      // `read` and `resume` both make it emit 'data'. `read` is preferred, as `resume` makes
      // readable-stream 2 fetch more however full its buffer is.
      if (bufferedBytes(this.#stream) > 0) readSome(this.#stream, max);
      else this.request();
    }
    return this.#arrived.size > 0 ? this.#arrived.shift() : null;
  }

  /** Adds our listener. From now on the stream gives a chunk only when we ask for one. */
  stopFlow(): void {
    this.#shouldListen = true;
    if (this.#byReadable) this.#updateReadableListener();
    else this.#updateDataListener();
  }

  /** Removes our listener, so that the stream flows for others again. */
  allowFlow(): void {
    this.#shouldListen = false;
    if (!this.#byReadable) return this.#updateDataListener();
    // Node resumes a stream with other listeners in later ticks, even if we listen again by then.
    if (this.#listening && this.otherListeners().length > 0) nextTick(this.#updateReadableListener);
    else this.#updateReadableListener();
  }

  /** Asks for a chunk, for which `wake` is called. */
  request(): void {
    this.stopFlow();
    if (!this.#paused || this.#arrived.size > 0) return;
    this.#paused = false;
    this.#stream.resume?.();
  }

  /** Gives up the chunks that have come and have not been taken. */
  takeArrived(): unknown[] {
    return Array.from({ length: this.#arrived.size }, () => this.#arrived.shift());
  }

  /** The `'data'` listeners that are not ours. */
  otherListeners(): unknown[] {
    if (this.#stream.listenerCount?.('data') === 0) return [];
    return this.#stream.listeners?.('data').filter((each) => each !== this.#onData) ?? [];
  }

  readonly #updateReadableListener = (): void => {
    if (this.#shouldListen === this.#listening) return;
    this.#listening = this.#shouldListen;
    if (this.#shouldListen) this.#stream.on('readable', this.#wake);
    else this.#stream.removeListener('readable', this.#wake);
  };

  #updateDataListener(): void {
    const on = this.#shouldListen;
    const stream = this.#stream;
    if (on === this.#listening) return;
    this.#listening = on;
    this.#pause();
    if (on) return void stream.on('data', this.#onData);
    stream.removeListener('data', this.#onData);
    // Undoes our `pause`, after which it would not flow for a new 'data' listener.
    if (isReadableStream2(stream)) stream._readableState!.flowing = null;
    // A tick later, as Node's own streams do: a new consumer may be about to listen.
    if (this.otherListeners().length > 0) nextTick(() => this.#listening || stream.resume?.());
  }

  readonly #onData = (chunk: unknown): void => {
    this.#arrived.push(chunk);
    this.#pause();
    this.#wake();
  };

  #pause(): void {
    this.#paused = true;
    this.#stream.pause?.();
  }
}

/**
 * Takes no more than is needed. A stream refills its buffer once that is empty, so taking all of it
 * and putting the surplus back would make the buffer grow with each read.
 */
function readSome(stream: NodeStream, max: number): unknown {
  const buffered = bufferedBytes(stream);
  const most = Math.max(stream.readableHighWaterMark ?? 0, LARGEST_TAKE);
  if (max <= Math.min(most, buffered)) return stream.read!(max);
  if (buffered <= most) return stream.read?.() ?? null;
  // We chose where this chunk ends, so it must not split a character.
  const chunk = stream.read!(most) as Uint8Array;
  const rest = Math.min(unfinishedCharacter(chunk, most).lacks, Math.min(max, buffered) - most);
  return rest > 0 ? concatBytes([chunk, stream.read!(rest) as Uint8Array]) : chunk;
}
