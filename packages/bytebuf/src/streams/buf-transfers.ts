import type { Sink, Source, WaitOptions } from '@x/core';
import { checkLimit, SerialQueue } from '@x/core/internal';
import { drain, fill, type FilledBuf } from './fill-and-drain.ts';
import { runCounted } from './run-counted.ts';

/** Options of `ByteBuf.fillFrom`. `timeout` is for the whole call. */
export interface FillOptions extends WaitOptions {
  /** Stops after this many bytes, and leaves the rest in the source. By default it reads all. */
  max?: number | undefined;
}

/** A buffer's calls that wait. Fills run one at a time, and so do drains. */
export class BufTransfers {
  readonly #buf: Source & FilledBuf;
  readonly #fills = new SerialQueue('buffer');
  readonly #drains = new SerialQueue('buffer');

  constructor(buf: Source & FilledBuf) {
    this.#buf = buf;
  }

  fill(source: Source, options: FillOptions | undefined): Promise<number> {
    return runCounted(this.#fills, options, (turn) => {
      if (Object.is(source, this.#buf)) throw new TypeError('source must not be the buffer itself');
      const max = options?.max === undefined ? Infinity : checkLimit('max', options.max);
      return fill(this.#buf, source, max, turn);
    });
  }

  drain(sink: Sink, options: WaitOptions | undefined): Promise<number> {
    return runCounted(this.#drains, options, (turn) => {
      if (Object.is(sink, this.#buf)) throw new TypeError('sink must not be the buffer itself');
      return drain(this.#buf, sink, turn);
    });
  }

  /** Rejects the calls that wait. */
  close(): void {
    this.#fills.close();
    this.#drains.close();
  }
}
