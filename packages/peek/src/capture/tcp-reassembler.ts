import type { WaitOptions } from '@x/core';
import { checkBytes, checkInteger, checkOptions } from '@x/core/internal';
import type { PeekReader } from '../reader/peek-reader.ts';
import type { CaptureQueue } from './capture-queue.ts';
import { CapturedStream, type CapturedStreamOptions, queueOf } from './captured-stream.ts';
import { HeldBytes } from './held-bytes.ts';

/** Options of a {@link TcpReassembler}, and of the stream that it makes if it is given none. */
export interface TcpReassemblerOptions extends CapturedStreamOptions {
  /** The sequence number of the first data byte: that of the SYN, plus one. */
  sequence: number;
  /**
   * How far past the start of a hole a segment may reach before that hole is declared lost. Up to
   * 1 GiB, as in TCP. Default 8 MiB.
   */
  maxWindow?: number | undefined;
  /** The stream to feed, such as one side of a `CapturedConnection`. It keeps its own options. */
  stream?: CapturedStream | undefined;
}

const DEFAULT_WINDOW = 8_388_608;
const LARGEST_WINDOW = 1_073_741_824;

/** Numbers from 2^32 on are accepted, so that a caller can add to one and not mind the wrap. */
const checkSequence = (sequence: number): number => checkInteger('sequence', sequence);

/**
 * Puts the segments of one direction of a TCP connection in order. They may come out of order,
 * repeated or overlapping, where the first copy of a byte wins, and their numbers may wrap.
 *
 * @example
 * ```ts
 * import { TcpReassembler } from '@x/peek';
 *
 * const tcp = new TcpReassembler({ sequence: 1000 });
 * await tcp.push(1003, new TextEncoder().encode('lo\n'));
 * await tcp.push(1000, new TextEncoder().encode('hel'));
 * tcp.end();
 * console.log(await tcp.reader.readLine());
 * ```
 */
export class TcpReassembler {
  /** The bytes in order, with a `LostDataError` for each hole that was never filled. */
  readonly reader: PeekReader;
  readonly #queue: CaptureQueue;
  readonly #firstSequence: number;
  readonly #maxWindow: number;
  readonly #held = new HeldBytes();
  /** The offset in the stream of the first byte that has not been passed on. */
  #next = 0;

  constructor(options: TcpReassemblerOptions) {
    checkOptions(options);
    const { sequence, maxWindow = DEFAULT_WINDOW, stream = new CapturedStream(options) } = options;
    this.#firstSequence = checkSequence(sequence) >>> 0;
    this.#maxWindow = checkInteger('maxWindow', maxWindow, 0, LARGEST_WINDOW);
    this.#queue = queueOf(stream);
    this.reader = stream.reader;
  }

  /**
   * Adds a copy of a segment's payload at once, then waits while the consumer is too far behind.
   * Cancelling ends only that wait, and `error.bytesWritten` says whether the segment was added.
   */
  async push(sequence: number, bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    checkSequence(sequence);
    checkBytes('bytes', bytes);
    return this.#queue.push(bytes.length, options, () => this.#add(this.#offset(sequence), bytes));
  }

  /**
   * Declares the holes that are left lost, and ends the stream. Given the `sequence` number after
   * the last data byte, which is that of the FIN, it also reports what is missing at the very end.
   */
  end(sequence?: number): void {
    const finish = sequence === undefined ? 0 : this.#offset(checkSequence(sequence));
    if (this.#queue.ended) return;
    const end = Math.max(finish, this.#held.end);
    while (this.#next < end) this.#giveUpHole(end);
    this.#queue.end();
  }

  /** Of all the offsets that `sequence` can stand for, the one nearest to the next byte. */
  #offset(sequence: number): number {
    return this.#next + (((sequence >>> 0) - this.#firstSequence - this.#next) | 0);
  }

  #add(offset: number, bytes: Uint8Array): void {
    const end = offset + bytes.length;
    if (bytes.length === 0 || end <= this.#next) return;
    while (this.#next < offset && end - this.#next > this.#maxWindow) this.#giveUpHole(offset);
    const fresh = bytes.subarray(Math.max(this.#next - offset, 0));
    if (offset <= this.#next && this.#held.end <= this.#next) return this.#deliver(fresh);
    this.#held.store(end - fresh.length, fresh);
    this.#deliverHeld();
  }

  /** Declares the first hole lost, but no further than `limit`. */
  #giveUpHole(limit: number): void {
    const size = this.#held.firstFrom(this.#next, limit) - this.#next;
    this.#queue.addGap(size);
    this.#advance(size);
    this.#deliverHeld();
  }

  #deliverHeld(): void {
    for (let run; (run = this.#held.runAt(this.#next));) this.#deliver(run);
  }

  #deliver(bytes: Uint8Array): void {
    this.#queue.add(bytes);
    this.#advance(bytes.length);
  }

  #advance(size: number): void {
    this.#held.release(this.#next, (this.#next += size));
  }
}
