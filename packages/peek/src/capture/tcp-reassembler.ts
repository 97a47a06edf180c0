import type { WaitOptions } from '@x/core';
import { checkBytes, checkDuration, checkInteger, checkOptions } from '@x/core/internal';
import type { PeekReader } from '../readers/peek-reader.ts';
import type { CaptureQueue } from './capture-queue.ts';
import { CapturedStream, type CapturedStreamOptions, queueOf } from './captured-stream.ts';
import { HeldBytes } from './held-bytes.ts';

/** Options of a {@link TcpReassembler}, and of the stream that it makes if it is given none. */
export interface TcpReassemblerOptions extends CapturedStreamOptions {
  /**
   * The sequence number of the first data byte: that of the SYN, plus one. Leave it out if the
   * capture began mid-connection: the stream then starts at the earliest byte that has been pushed
   * when it is first read.
   */
  sequence?: number | undefined;
  /**
   * With no `sequence`: the milliseconds for which the first segment is kept from a read that was
   * already waiting, so that earlier ones can still be put in front. Default 100.
   */
  startDelay?: number | undefined;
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
const DEFAULT_START_DELAY = 100;
/** The offset of the first byte that is known, which leaves room for a window in front of it. */
const ORIGIN = LARGEST_WINDOW;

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
  readonly #maxWindow: number;
  readonly #startDelay: number;
  readonly #held = new HeldBytes();
  /** The sequence number of the byte at `ORIGIN`. */
  #originSequence: number | undefined;
  /** The offset at which the stream starts. `undefined` while bytes can still be put in front. */
  #start: number | undefined;
  /** The offset of the first byte that has not been passed on. */
  #next = ORIGIN;
  #lateBytes = 0;

  constructor(options: TcpReassemblerOptions = {}) {
    checkOptions(options);
    const { sequence, maxWindow = DEFAULT_WINDOW, startDelay = DEFAULT_START_DELAY } = options;
    const { stream = new CapturedStream(options) } = options;
    if (sequence !== undefined) {
      this.#originSequence = checkSequence(sequence) >>> 0;
      this.#start = ORIGIN;
    }
    this.#maxWindow = checkInteger('maxWindow', maxWindow, 0, LARGEST_WINDOW);
    this.#startDelay = checkDuration('startDelay', startDelay);
    this.#queue = queueOf(stream);
    this.reader = stream.reader;
  }

  /**
   * How many bytes were pushed that lie before the start of the stream, and so are not in it. A byte
   * counts each time it comes.
   */
  get lateBytes(): number {
    return this.#lateBytes;
  }

  /**
   * Adds a copy of a segment's payload at once, then waits while the consumer is too far behind.
   * Cancelling ends only that wait, and `error.bytesWritten` says whether the segment was added.
   */
  async push(sequence: number, bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    checkSequence(sequence);
    checkBytes('bytes', bytes);
    return this.#queue.push(bytes.length, options, () => this.#add(sequence, bytes));
  }

  /**
   * Declares lost the holes that hold bytes up, and lets those be read, without ending the stream.
   * Given a `sequence` number, such as one that the peer has acknowledged, it gives up only on what
   * lies before that.
   */
  flush(sequence?: number): void {
    const limit = sequence === undefined ? Infinity : this.#offset(checkSequence(sequence));
    if (!this.#queue.ended) this.#giveUpTo(Math.min(limit, this.#held.end));
  }

  /**
   * Declares the holes that are left lost, and ends the stream. Given the `sequence` number after
   * the last data byte, which is that of the FIN, it also reports what is missing at the very end.
   */
  end(sequence?: number): void {
    const finish = sequence === undefined ? 0 : this.#offset(checkSequence(sequence));
    if (this.#queue.ended) return;
    this.#giveUpTo(Math.max(finish, this.#held.end));
    this.#queue.end();
  }

  /** Of all the offsets that `sequence` can stand for, the one nearest to the next byte. */
  #offset(sequence: number): number {
    if (this.#originSequence === undefined) return this.#next;
    return this.#next + (((sequence >>> 0) - this.#originSequence - (this.#next - ORIGIN)) | 0);
  }

  #add(sequence: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (this.#originSequence === undefined) {
      this.#originSequence = sequence >>> 0;
      this.#queue.withhold(() => this.#fixStart(), this.#startDelay);
    }
    const offset = this.#offset(sequence);
    const end = offset + bytes.length;
    if (this.#start === undefined) {
      const first = Math.min(offset, this.#next);
      if (Math.max(end, this.#held.end) - first <= this.#maxWindow) {
        this.#next = first;
        return this.#held.store(offset, bytes);
      }
    }
    this.#lateBytes += Math.max(Math.min(end, this.#fixStart()) - offset, 0);
    if (end <= this.#next) return;
    while (this.#next < offset && end - this.#next > this.#maxWindow) this.#giveUpHole(offset);
    const fresh = bytes.subarray(Math.max(this.#next - offset, 0));
    if (offset <= this.#next && this.#held.end <= this.#next) return this.#deliver(fresh);
    this.#held.store(end - fresh.length, fresh);
    this.#deliverHeld();
  }

  /** From here on no byte can be put in front. Gives the offset of the start. */
  #fixStart(): number {
    if (this.#start === undefined) {
      this.#start = this.#next;
      this.#deliverHeld();
    }
    return this.#start;
  }

  #giveUpTo(limit: number): void {
    if (this.#originSequence === undefined || limit < this.#next) return;
    this.#fixStart();
    while (this.#next < limit) this.#giveUpHole(limit);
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
