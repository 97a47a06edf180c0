/// <reference lib="esnext.disposable" preserve="true" />
import type { Sink, SinkWriter, WaitOptions } from '@x/core';
import {
  checkBytes,
  closedError,
  isInterruption,
  prepareWriter,
  SerialQueue,
  type SerialWriter,
  throwIfCancelled,
  type Turn,
  wrongType,
} from '@x/core/internal';
import { ByteBuf } from '../buffer/byte-buf.ts';
import { type LengthPrefixOptions, PrefixFormat } from '../codec/length-prefix.ts';
import { checkReaches } from '../memory/ranges.ts';
import { noop } from '../noop.ts';
import { MAX_CHUNK } from '../streams/chunk-size.ts';
import { firstPart, LARGE_WRITE, SendBuffer } from './send-buffer.ts';

/** Checks a message and adds all of it to the send buffer, or throws and adds nothing. */
type Add<T> = (message: T, options: WaitOptions | undefined) => void;

const RESOLVED: Promise<void> = /* @__PURE__ */ Promise.resolve();

/**
 * A Writer that gathers small writes into few large ones. They go to the sink at 64 KiB, and by
 * themselves at the end of the event loop's turn. A call waits only while the sink leaves 64 KiB
 * untaken, and resolves once its bytes are in this writer: `flush` or `close` says that they went.
 *
 * A message that fits in 64 KiB reaches the sink in one write, and a longer one is cut between UTF-8
 * characters. If the sink fails, the next call and all later ones reject with its error, of which
 * `unsentBytes` says how much never went.
 *
 * @example
 * ```ts
 * import { BufferedWriter, ByteBuf } from '@x/bytebuf';
 *
 * const sink = new ByteBuf();
 * const out = new BufferedWriter(sink, { lengthPrefix: 'uint8' });
 * await out.writeFrame(Uint8Array.of(7, 7));
 * await out.writeMessage((buf) => buf.writeUint8(1).writeCString('hi'));
 * await out.flush();
 * console.log(sink.toBytes()); // 2, 7, 7, 1, 104, 105, 0
 * ```
 */
export class BufferedWriter implements SinkWriter {
  readonly #format: PrefixFormat;
  readonly #sink: SerialWriter;
  readonly #sendBuffer: SendBuffer;
  readonly #queue = new SerialQueue('writer');
  /** What encoders write to. It has memory only while one runs. */
  #encodeBuffer: ByteBuf | undefined;
  #encoding = false;
  #closeCalled = false;
  #finished = false;
  #aborting: Promise<void> | undefined;

  /** `options` are the defaults of `writeFrame`, and mean what they do to a `PeekReader`. */
  constructor(sink: Sink, options: LengthPrefixOptions = {}) {
    const openSink = prepareWriter(sink);
    this.#format = PrefixFormat.from(options);
    this.#sink = openSink();
    this.#sendBuffer = new SendBuffer(this.#sink);
  }

  /**
   * Writes `bytes`, which may be reused once the call settles. Up to 64 KiB are taken whole or not
   * at all. More are taken as the sink makes room, and if that is cancelled `error.bytesWritten`
   * says how many: those still go, and no others.
   */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    if (bytes?.length > MAX_CHUNK) return this.#writeInSlices(bytes, options);
    return this.#writeWhole(this.#addBytes, bytes, options);
  }

  /**
   * Writes the length of `payload` and then `payload`, whole or not at all, whatever its size.
   *
   * @throws RangeError if the prefix cannot hold the length.
   */
  writeFrame(payload: Uint8Array, options?: LengthPrefixOptions & WaitOptions): Promise<void> {
    return this.#writeWhole(this.#addFrame, payload, options);
  }

  /**
   * Writes what `encode` puts into an empty buffer, whole or not at all. It runs once, when there is
   * room, and must be synchronous. The buffer is lent until it returns.
   */
  writeMessage(encode: (buf: ByteBuf) => unknown, options?: WaitOptions): Promise<void> {
    return this.#writeWhole(this.#addMessage, encode, options);
  }

  /** Waits until the sink has dealt with all earlier writes. If it is cancelled, they still go. */
  async flush(options?: WaitOptions): Promise<void> {
    this.#throwIfEncoding();
    await this.#queue.runYielding(options, async (turn) => {
      await this.#sendBuffer.drain(turn);
      await this.#sink.flush(turn);
    });
  }

  /** Flushes, then finishes the sink. Can be repeated, also after being cancelled. */
  async close(options?: WaitOptions): Promise<void> {
    throwIfCancelled(options);
    this.#throwIfEncoding();
    if (this.#aborting) return this.#aborting;
    this.#closeCalled = true;
    await this.#queue.run(options, async (turn) => {
      if (this.#finished) return;
      await this.#sendBuffer.drain(turn);
      this.#discard();
      await this.#sink.close(turn);
      this.#finished = true;
    });
  }

  /** Drops what is buffered, tears the sink down and rejects waiting calls with `ClosedError`. */
  async abort(reason?: unknown): Promise<void> {
    if (this.#finished) return;
    this.#queue.close(reason);
    this.#discard();
    await (this.#aborting ??= this.#sink.abort(reason));
  }

  /** Gives the sink what is buffered, then lets go of it without finishing it. */
  async handBack(options?: WaitOptions): Promise<void> {
    this.#throwIfEncoding();
    if (this.#finished || this.#queue.closed) return;
    await this.#queue.run(options, async (turn) => {
      await this.#sendBuffer.drain(turn);
      await this.#sink.handBack(turn);
    });
  }

  /** The same as `abort`, which does nothing after `close`, but tears down after `handBack`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.abort();
  }

  /** Calls `add`, in its turn, once there is room. Where there is now, that allocates nothing. */
  #writeWhole<T>(add: Add<T>, message: T, options: WaitOptions | undefined): Promise<void> {
    try {
      this.#checkWritable(options);
      if (!this.#queue.idle || !this.#sendBuffer.hasRoom())
        return this.#writeLater(add, message, options);
      add(message, options);
      return this.#afterAdding(options);
    } catch (error) {
      return Promise.reject(withBytesWritten(error, 0));
    }
  }

  async #writeLater<T>(add: Add<T>, message: T, options: WaitOptions | undefined): Promise<void> {
    try {
      await this.#queue.run(options, (turn) => this.#withRoom(turn, () => add(message, options)));
    } catch (error) {
      throw withBytesWritten(error, 0);
    }
    await this.#afterAdding(options);
  }

  /** What a call gives once its bytes are in the send buffer. Now and then that lets timers run. */
  #afterAdding(options: WaitOptions | undefined): Promise<void> {
    const sendBuffer = this.#sendBuffer;
    // With no signal to hurry for, it yields between full chunks only, which keeps writes large.
    return sendBuffer.mustYield || (options?.signal && this.#queue.mustYield())
      ? sendBuffer.endOfTurn!
      : RESOLVED;
  }

  async #writeInSlices(bytes: Uint8Array, options: WaitOptions | undefined): Promise<void> {
    const { length } = bytes;
    let taken = 0;
    const addSlice = (): void => {
      checkReaches(bytes, length);
      const slice = firstPart(bytes.subarray(taken), MAX_CHUNK);
      taken += slice.length;
      this.#sendBuffer.add(slice);
    };
    try {
      checkBytes('bytes', bytes);
      this.#checkWritable(options);
      await this.#queue.run(options, async (turn) => {
        while (taken < length) {
          await this.#withRoom(turn, addSlice);
          if (this.#sendBuffer.mustYield) await this.#sendBuffer.endOfTurn;
        }
      });
    } catch (error) {
      throw withBytesWritten(error, taken);
    }
  }

  async #withRoom(turn: Turn, add: () => void): Promise<void> {
    for (;;) {
      throwIfCancelled(turn);
      if (this.#sendBuffer.hasRoom()) return add();
      await this.#sendBuffer.changed(turn);
    }
  }

  readonly #addBytes = (bytes: Uint8Array): void => {
    checkBytes('bytes', bytes);
    this.#sendBuffer.add(bytes);
  };

  readonly #addFrame = (
    payload: Uint8Array,
    options: (LengthPrefixOptions & WaitOptions) | undefined,
  ): void => {
    checkBytes('payload', payload);
    this.#sendBuffer.addFrame(
      options ? PrefixFormat.from(options, this.#format) : this.#format,
      payload,
    );
  };

  /**
   * The encoder's buffer is reused only after one that succeeded: one that fails may leave it in any
   * state, or go on writing to it. Nor is it reused if an earlier encoder has kept and changed it.
   */
  readonly #addMessage = (encode: (buf: ByteBuf) => unknown): void => {
    if (typeof encode !== 'function') throw wrongType('encode', 'a function', encode);
    const last = this.#encodeBuffer;
    const buf = last?.capacity === 0 && !last.closed ? last : new ByteBuf(0);
    this.#encodeBuffer = undefined;
    const sizeInPlace = this.#encode(encode, buf);
    // The encoder may have aborted this writer.
    this.#queue.throwIfClosed();
    if (sizeInPlace >= 0) {
      this.#encodeBuffer = buf;
      return this.#sendBuffer.addInPlace(sizeInPlace);
    }
    const message = buf.view();
    if (message.length < LARGE_WRITE) return this.#sendBuffer.add(message);
    // So that an encoder that has kept it cannot change what waits to go.
    buf.close();
    this.#sendBuffer.addOwned(message);
  };

  /** Gives what `SendBuffer.reclaim` does. */
  #encode(encode: (buf: ByteBuf) => unknown, buf: ByteBuf): number {
    let size: number;
    this.#sendBuffer.lend(buf);
    this.#encoding = true;
    try {
      const result = encode(buf) as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof result?.then === 'function') {
        result.then(noop, noop);
        throw new TypeError('encode must not be async');
      }
    } finally {
      this.#encoding = false;
      size = this.#sendBuffer.reclaim(buf);
    }
    return size;
  }

  #checkWritable(options: WaitOptions | undefined): void {
    throwIfCancelled(options);
    this.#throwIfEncoding();
    this.#queue.throwIfClosed();
    if (this.#closeCalled) throw closedError('writer');
  }

  /** Such a call would come before the message that is being encoded, though it was made later. */
  #throwIfEncoding(): void {
    if (this.#encoding) throw new TypeError('encode must write to its buffer, not to the writer');
  }

  #discard(): void {
    this.#sendBuffer.discard();
    this.#encodeBuffer = undefined;
  }
}

/** Returns `error`, which says how many bytes were taken if it is this call's cancellation. */
function withBytesWritten(error: unknown, taken: number): unknown {
  if (isInterruption(error)) error.bytesWritten = taken;
  return error;
}
