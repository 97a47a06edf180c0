import { hold } from '../base/origins.ts';
import { PollingReader } from '../base/polling-reader.ts';
import type { SerialWriter } from '../base/serial-writer.ts';
import { SerialQueue, type Turn } from '../cancel/serial-queue.ts';
import { TimeSlice } from '../cancel/time-slice.ts';
import { throwIfCancelled } from '../cancel/wait.ts';
import type { Bytes, SourceReader, WaitOptions } from '../contract.ts';
import { carriesCounts, counted, isInterruption, overLimit } from '../errors.ts';
import { bindContext } from '../support/async-context.ts';
import { checkAttached } from '../support/bytes.ts';

/** What a transfer needs of a Writer. */
export type TransferSink = Pick<
  SerialWriter,
  'watch' | 'tryWriteSome' | 'writeSome' | 'closeWasCancelled'
>;

/**
 * Passes all that is left in `reader` to `writer`, uncopied, and gives the count. It neither
 * flushes, closes nor hands back. If it fails, what the sink was not given is still in `reader`,
 * and an interruption, or a `LimitError`, has the count in `bytesWritten`.
 */
export function transfer(
  reader: SourceReader,
  writer: TransferSink,
  options?: WaitOptions,
  onProgress?: (moved: number) => void,
  maxBytes: number = Infinity,
): Promise<number> {
  return new Transfer(reader, writer, onProgress, maxBytes).run(options);
}

class Transfer {
  readonly #reader: SourceReader;
  readonly #writer: TransferSink;
  readonly #onProgress: ((moved: number) => void) | undefined;
  readonly #maxBytes: number;
  /** Turns a timeout for the whole call into a signal for each step. */
  readonly #queue = new SerialQueue('transfer');
  readonly #timeSlice = new TimeSlice();
  #moved = 0;
  /** Taken from the source and not yet given to the sink, or `null` at the end. */
  #pending: Bytes | null | undefined;
  #awaitingSource = false;
  #interruptedBySink = false;
  #sinkFailure: { readonly error: unknown } | undefined;

  constructor(
    reader: SourceReader,
    writer: TransferSink,
    onProgress: ((moved: number) => void) | undefined,
    maxBytes: number,
  ) {
    this.#reader = reader;
    this.#writer = writer;
    this.#onProgress = onProgress;
    this.#maxBytes = maxBytes;
  }

  async run(options: WaitOptions | undefined): Promise<number> {
    const onFailure = (error: unknown): void => this.#noteSinkFailure(error);
    // After a cancelled `close` the sink takes no more bytes. That is no failure if none are left.
    const stopWatching = this.#writer.watch(this.#writer.closeWasCancelled ? {} : { onFailure });
    const stopHolding = hold(this.#reader);
    try {
      return await this.#queue.run(options, (turn) => this.#loop(turn));
    } catch (caught) {
      const error = this.#interruptedBySink ? this.#sinkFailure!.error : caught;
      if (this.#pending?.length) this.#reader.unread(this.#pending);
      if (carriesCounts(error)) error.bytesWritten = this.#moved;
      throw error;
    } finally {
      stopWatching();
      stopHolding();
    }
  }

  async #loop(turn: Turn): Promise<number> {
    const starting = this.#reader instanceof PollingReader && this.#reader.beforeTransfer();
    if (starting) await starting;
    for (let step = 0; this.#pending !== null; step++) {
      // The caller may run short transfers in a loop, so each looks at the whole turn once. It does so
      // in the middle: before its first read, and after its last, it is not attending to the source.
      const mustYield = step === 1 ? TimeSlice.ofTurn().isUp : step > 1 && this.#timeSlice.isUp;
      if (mustYield) await this.#timeSlice.yield();
      throwIfCancelled(turn);
      const chunk = (this.#pending ??= this.#reader.tryRead());
      if (chunk === undefined) await this.#awaitSource(turn);
      else if (chunk && !this.#giveNow(chunk)) await this.#giveLater(chunk, turn);
    }
    return this.#moved;
  }

  async #awaitSource(turn: Turn): Promise<void> {
    if (this.#sinkFailure) throw this.#sinkFailure.error;
    this.#awaitingSource = true;
    // A chunk is passed on before any yield, so that the yield does not count as a stall.
    const passOn = (chunk: Bytes): boolean => {
      this.#pending = chunk;
      this.#awaitingSource = false;
      if (!turn.signal.aborted) this.#giveNow(chunk);
      const mustStop = this.#pending || this.#sinkFailure || turn.signal.aborted;
      return (this.#awaitingSource = !mustStop && !TimeSlice.ofTurn().isUp);
    };
    const reader = this.#reader;
    if (reader instanceof PollingReader) {
      if (!(await reader.readWhile(bindContext(passOn), turn))) this.#pending = null;
    } else if ((this.#pending = await reader.read(turn))) passOn(this.#pending);
    this.#awaitingSource = false;
  }

  #giveNow(chunk: Bytes): boolean {
    const { length } = chunk;
    const count = this.#writer.tryWriteSome(this.#allowedOf(chunk));
    if (count === 0) return false;
    this.#advance(chunk, count, length);
    this.#onProgress?.(this.#moved);
    return true;
  }

  async #giveLater(chunk: Bytes, turn: Turn): Promise<void> {
    const { length } = chunk;
    try {
      this.#advance(chunk, await this.#writer.writeSome(this.#allowedOf(chunk), turn), length);
    } catch (error) {
      if (isInterruption(error)) this.#advance(chunk, error.bytesWritten ?? 0, length);
      throw error;
    }
    this.#onProgress?.(this.#moved);
  }

  #allowedOf(chunk: Bytes): Bytes {
    const room = this.#maxBytes - this.#moved;
    if (room <= 0) throw counted(overLimit('The source', this.#maxBytes, 'maxBytes'));
    return checkAttached('A chunk', chunk).length > room ? chunk.subarray(0, room) : chunk;
  }

  /** `length` is from before the write, as a sink may detach the chunk's `ArrayBuffer`. */
  #advance(chunk: Bytes, count: number, length: number): void {
    this.#moved += count;
    this.#pending = count < length ? checkAttached('A chunk', chunk).subarray(count) : undefined;
  }

  /** Interrupts a wait for the source. A write needs no interrupting, as it fails by itself. */
  #noteSinkFailure(error: unknown): void {
    this.#sinkFailure ??= { error };
    this.#interruptedBySink ||= this.#awaitingSource;
    if (this.#interruptedBySink) this.#queue.interrupt(error);
  }
}
