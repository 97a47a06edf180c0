import { hold } from '../base/origins.ts';
import { PollingReader } from '../base/polling-reader.ts';
import type { SerialWriter } from '../base/serial-writer.ts';
import { nextTurn } from '../cancel/event-loop.ts';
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
  #inHand: Bytes | null | undefined;
  #awaitingSource = false;
  #cutShort = false;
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
    // A copy that is resumed with only the close left to do needs no sink that takes more.
    const stopWatching = this.#writer.watch(this.#writer.closeWasCancelled ? {} : { onFailure });
    const stopHolding = hold(this.#reader);
    try {
      return await this.#queue.run(options, (turn) => this.#loop(turn));
    } catch (caught) {
      const error = this.#cutShort ? this.#sinkFailure!.error : caught;
      if (this.#inHand?.length) this.#reader.unread(this.#inHand);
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
    // For a loop of short transfers. At their end, a yield would leave the streams unattended.
    if (TimeSlice.ofTurn().isUp) await nextTurn();
    while (this.#inHand !== null) {
      if (this.#timeSlice.isUp) await this.#timeSlice.yield();
      throwIfCancelled(turn);
      const chunk = (this.#inHand ??= this.#reader.tryRead());
      if (chunk === undefined) await this.#awaitSource(turn);
      else if (chunk && !this.#giveNow(chunk)) await this.#giveLater(chunk, turn);
    }
    return this.#moved;
  }

  async #awaitSource(turn: Turn): Promise<void> {
    if (this.#sinkFailure) throw this.#sinkFailure.error;
    this.#awaitingSource = true;
    // The first chunk goes on ahead of any yield, during which a stall's clock would run on.
    const passOn = (chunk: Bytes): boolean => {
      this.#inHand = chunk;
      this.#awaitingSource = false;
      if (!turn.signal.aborted) this.#giveNow(chunk);
      const mustStop = this.#inHand || this.#sinkFailure || turn.signal.aborted;
      return (this.#awaitingSource = !mustStop && !this.#timeSlice.isUp);
    };
    const reader = this.#reader;
    if (reader instanceof PollingReader) {
      if (!(await reader.readWhile(bindContext(passOn), turn))) this.#inHand = null;
    } else if ((this.#inHand = await reader.read(turn))) passOn(this.#inHand);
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

  /** `length` is from before the write, as a sink may transfer the chunk's buffer. */
  #advance(chunk: Bytes, count: number, length: number): void {
    this.#moved += count;
    this.#inHand = count < length ? checkAttached('A chunk', chunk).subarray(count) : undefined;
  }

  /** Only a wait for the source is cut short: a write finds a broken sink by itself. */
  #noteSinkFailure(error: unknown): void {
    this.#sinkFailure ??= { error };
    this.#cutShort ||= this.#awaitingSource;
    if (this.#cutShort) this.#queue.interrupt(error);
  }
}
