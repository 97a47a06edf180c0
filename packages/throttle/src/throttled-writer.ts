import { type Bytes, LimitError, type Sink } from '@x/core';
import { isInterruption, RelayWriter, type Turn } from '@x/core/internal';
import { PieceCutter } from './piece-cutter.ts';
import type { Flow } from './schedule/flow.ts';

/** Gives its sink each piece as the tokens for it come. */
export class ThrottledWriter extends RelayWriter {
  readonly #flow: Flow;
  readonly #pieces: PieceCutter;

  constructor(sink: Sink, flow: Flow) {
    super(sink);
    this.#flow = flow;
    this.#pieces = new PieceCutter(flow);
  }

  protected async give(bytes: Bytes, turn: Turn): Promise<number> {
    let count = 0;
    try {
      count = await this.#pieces.acquire(bytes, turn);
      await this.sink.writeOwned(count < bytes.length ? bytes.subarray(0, count) : bytes, turn);
      return count;
    } catch (error) {
      if (count === 0 && error instanceof LimitError) {
        // The caller is likely to abort the sink, which would drop bytes that the quota has counted.
        await this.sink.flush(turn);
        error.bytesWritten = 0;
      } else if (isInterruption(error)) this.#flow.giveBack(count - (error.bytesWritten ?? 0));
      throw error;
    }
  }

  protected override closeSink(turn: Turn): Promise<void> {
    this.#flow.cancel();
    return super.closeSink(turn);
  }

  protected override abortSink(reason: unknown): Promise<void> | void {
    this.#flow.cancel();
    return super.abortSink(reason);
  }
}
