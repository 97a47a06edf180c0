import { type Bytes, IoError } from '@x/core';
import {
  characterBoundary,
  Condition,
  Fifo,
  isInterruption,
  nextTurn,
  passThrough,
  type SerialWriter,
  TimeSlice,
  type Turn,
} from '@x/core/internal';
import type { ByteBuf } from '../buffer/byte-buf.ts';
import { type PrefixFormat, prefixSize, storePrefix } from '../codec/length-prefix.ts';
import { nextPowerOfTwo } from '../memory/capacity.ts';
import { NO_BYTES } from '../memory/ranges.ts';
import { MAX_CHUNK } from '../streams/chunk-size.ts';
import { MemoryLoan } from './memory-loan.ts';
import { noteUnsent } from './unsent-bytes.ts';

/** From this size on, bytes are worth a write of their own, and are not gathered first. */
export const LARGE_WRITE = 16_384;
/** The size that the buffer for small writes starts at. */
const SMALLEST_BUFFER = 256;
/** The most memory that is kept from one turn of the event loop for the next. */
const LARGEST_IDLE_BUFFER = 1024;

/** The last larger buffer that a writer dropped. A busy writer takes it, and need not grow one each turn. */
let spare = NO_BYTES;

function takeBuffer(size: number): Bytes {
  const buffer = spare;
  if (size > buffer.length) {
    return new Uint8Array(nextPowerOfTwo(Math.max(size, SMALLEST_BUFFER)));
  }
  spare = NO_BYTES;
  return buffer;
}

/** The start of `bytes`, up to `size` of them, that splits no UTF-8 character. */
export function firstPart(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.length > size ? bytes.subarray(0, characterBoundary(bytes, size)) : bytes;
}

/**
 * The bytes that a `BufferedWriter` has taken and its sink has not. Small pieces gather in a buffer,
 * which is cut off as a chunk when it is full or the turn ends. Chunks go out in the background.
 *
 * A sink may take each chunk as a unit. So a message that fits in a chunk is never cut, and a longer
 * one is cut between UTF-8 characters.
 */
export class SendBuffer {
  /** Whether chunks have been filled for so long that the writer must yield to the event loop. */
  mustYield = false;
  /** Resolves at the end of the turn in which bytes were last added. */
  endOfTurn: Promise<void> | undefined;
  readonly #sink: SerialWriter;
  #buffer = NO_BYTES;
  /** Of `#buffer`, once that has been lent. */
  #loan: MemoryLoan | undefined;
  #gathered = 0;
  /** Each is the sink's to keep, and comes before what is gathered. */
  readonly #chunks = new Fifo<Bytes>();
  /** The bytes of all chunks, the one on its way included. */
  #queued = 0;
  readonly #changed = new Condition();
  #awaitsEndOfTurn = false;
  /** Whether what is gathered is to go as soon as the chunks have. */
  #sendsGathered = false;
  #sending = false;
  /** Whether the sink has been checked for a failure since the last send ended. */
  #sinkChecked = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(sink: SerialWriter) {
    this.#sink = sink;
  }

  /** Whether a message of any size may be added. Throws if the sink has failed. */
  hasRoom(): boolean {
    if (!this.#sinkChecked) this.#checkSink();
    if (this.#failure) throw this.#failure.error;
    return this.#queued + this.#gathered < MAX_CHUNK;
  }

  /** Resolves when `hasRoom` may have another answer. */
  changed(turn: Turn): Promise<void> {
    return this.#changed.wait(turn);
  }

  /** Adds a copy of `bytes`. */
  add(bytes: Uint8Array): void {
    this.#beginMessage(bytes.length);
    this.#copyIn(bytes);
    this.#dispatch();
  }

  /** Lends an empty `buf` the room behind what is gathered, until `reclaim`. */
  lend(buf: ByteBuf): void {
    const buffer = this.#buffer;
    const start = this.#gathered;
    // A buffer that is full has to be cut off as a chunk, which only `add` does.
    (this.#loan ??= new MemoryLoan(buffer)).lend(buf, start, Math.max(buffer.length - 1, start));
  }

  /** Ends the loan. Gives the size of the message that `addInPlace` can add, or -1 if `buf` has it. */
  reclaim(buf: ByteBuf): number {
    const loan = this.#loan;
    if (loan === undefined) return -1;
    const size = loan.reclaim(buf, this.#gathered);
    if (loan.isShared) this.#setBuffer(this.#buffer.slice());
    return size;
  }

  addInPlace(size: number): void {
    this.#gathered += size;
    this.#dispatch();
  }

  /** Adds a length and a copy of `payload`, or throws and adds nothing. */
  addFrame(format: PrefixFormat, payload: Uint8Array): void {
    const size = prefixSize(format, payload.length);
    const at = this.#gathered;
    const end = at + size + payload.length;
    if (end >= this.#buffer.length || payload.length >= LARGE_WRITE) {
      const prefix = new Uint8Array(size);
      storePrefix(format, prefix, 0, size, payload.length);
      this.#beginMessage(size + payload.length);
      this.#copyIn(prefix);
      this.#copyIn(payload);
    } else {
      storePrefix(format, this.#buffer, at, size, payload.length);
      this.#buffer.set(payload, at + size);
      this.#gathered = end;
    }
    this.#dispatch();
  }

  /** Adds `bytes` themselves, which must never change. */
  addOwned(bytes: Bytes): void {
    this.#finishChunk();
    this.#enqueue(bytes);
    this.#dispatch();
  }

  /** Waits until the sink has been given everything. If that is cancelled, the bytes still go. */
  async drain(turn: Turn): Promise<void> {
    this.#sendAll();
    while (this.#sending) await this.#changed.wait(turn);
    if (this.#failure) throw this.#failure.error;
  }

  /** Drops what has not gone, and the memory. */
  discard(): void {
    while (this.#chunks.shift());
    this.#setBuffer(NO_BYTES);
    this.#gathered = 0;
  }

  #setBuffer(buffer: Bytes): void {
    this.#buffer = buffer;
    this.#loan = undefined;
  }

  #beginMessage(size: number): void {
    if (this.#gathered + size > MAX_CHUNK) this.#finishChunk();
  }

  #copyIn(bytes: Uint8Array): void {
    while (bytes.length >= LARGE_WRITE || this.#gathered + bytes.length >= MAX_CHUNK) {
      const part = firstPart(bytes, MAX_CHUNK - this.#gathered);
      this.#finishChunk(part);
      bytes = bytes.subarray(part.length);
    }
    const end = this.#gathered + bytes.length;
    if (end > this.#buffer.length) {
      const grown = takeBuffer(end);
      grown.set(this.#buffer);
      this.#setBuffer(grown);
    }
    this.#buffer.set(bytes, this.#gathered);
    this.#gathered = end;
  }

  /** Makes a chunk of what is gathered and `tail`. It fills its memory, so no adapter copies it. */
  #finishChunk(tail: Uint8Array = NO_BYTES): void {
    const gathered = this.#gathered;
    if (gathered + tail.length === 0) return;
    const chunk = new Uint8Array(gathered + tail.length);
    chunk.set(this.#buffer.subarray(0, gathered));
    chunk.set(tail, gathered);
    this.#gathered = 0;
    this.#enqueue(chunk);
  }

  #enqueue(chunk: Bytes): void {
    this.#chunks.push(chunk);
    this.#queued += chunk.length;
    if (this.#awaitsEndOfTurn) this.mustYield = TimeSlice.ofTurn().isUp;
  }

  /** Only once a message is whole, as the sink's code may write the next. */
  #dispatch(): void {
    this.#sinkChecked = true;
    if (!this.#awaitsEndOfTurn) this.endOfTurn = this.#sendAtEndOfTurn();
    if (this.#queued > 0 && !this.#sending) void this.#send();
  }

  async #sendAtEndOfTurn(): Promise<void> {
    this.#awaitsEndOfTurn = true;
    await nextTurn();
    this.#awaitsEndOfTurn = this.mustYield = false;
    this.#sendAll();
  }

  #sendAll(): void {
    this.#sendsGathered = true;
    if (!this.#sending && !this.#failure) void this.#send();
  }

  /** Runs synchronously for as long as the sink has room, and never rejects. */
  async #send(): Promise<void> {
    this.#sending = true;
    try {
      for (let chunk; (chunk ??= this.#nextChunk());) {
        // Taken first, as the sink may transfer the chunk's memory.
        const length: number = chunk.length;
        const count: number = this.#sink.tryWriteSome(chunk) || (await this.#sink.writeSome(chunk));
        chunk = count < length ? chunk.subarray(count) : undefined;
        this.#queued -= count;
        this.#changed.notify();
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#sending = this.#sinkChecked = false;
    this.#changed.notify();
  }

  #nextChunk(): Bytes | undefined {
    if (this.#sendsGathered && this.#chunks.size === 0) {
      this.#sendsGathered = false;
      this.#finishChunk();
      // A `flush` in mid-turn may be one of many.
      if (!this.#awaitsEndOfTurn && this.#buffer.length > LARGEST_IDLE_BUFFER) {
        spare = this.#buffer;
        this.#setBuffer(NO_BYTES);
      }
    }
    return this.#chunks.shift();
  }

  /**
   * A stream can fail after it has taken a chunk, and tells a new watcher at once. One that stayed
   * would keep a forgotten writer alive for as long as its sink.
   */
  #checkSink(): void {
    let broken: { readonly error: unknown } | undefined;
    this.#sink.watch({ onFailure: (error) => (broken = { error }) })();
    if (broken && this.#gathered > 0 && !this.#sending) this.#fail(broken.error);
    if (broken) throw (this.#failure ?? broken).error;
  }

  #fail(error: unknown): void {
    if (isInterruption(error, IoError)) {
      // Its count is that of one chunk, which says nothing about the calls that are told.
      this.#queued -= error.bytesWritten ?? 0;
      delete error.bytesWritten;
    }
    noteUnsent(error, this.#queued + this.#gathered);
    this.#failure = { error: passThrough(error) };
    this.discard();
  }
}
