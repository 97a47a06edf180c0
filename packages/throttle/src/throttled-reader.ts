import type { Bytes, Source } from '@x/core';
import { RelayReader, type Turn } from '@x/core/internal';
import { PieceCutter } from './piece-cutter.ts';
import type { Flow } from './schedule/flow.ts';

/** While it waits for tokens the bytes stay in the source's Reader, so a cancelled read loses nothing. */
export class ThrottledReader extends RelayReader {
  readonly #flow: Flow;
  readonly #pieces: PieceCutter;
  /** Bytes at the front of the source that were unread, and are not paid for twice. */
  #paidFor = 0;

  constructor(source: Source, flow: Flow) {
    super(source);
    this.#flow = flow;
    this.#pieces = new PieceCutter(flow);
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const chunk = this.source.tryRead(max);
    return chunk === undefined ? chunk : this.#admit(chunk);
  }

  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    for (;;) {
      const chunk = await this.source.read({ max, signal });
      const admitted = this.#admit(chunk);
      if (admitted !== undefined) return admitted;
      await this.#pieces.ready(chunk!, { signal });
    }
  }

  protected override keep(bytes: Bytes): void {
    this.#paidFor += bytes.length;
    super.keep(bytes);
  }

  protected override closeSource(): Promise<void> | void {
    this.#flow.cancel();
    return super.closeSource();
  }

  /** Gives the part of `chunk` that may pass now, and returns the rest to the source. */
  #admit(chunk: Bytes | null): Bytes | null | undefined {
    if (chunk === null) {
      this.#flow.returnCredit();
      return null;
    }
    let count = Math.min(this.#paidFor, chunk.length);
    this.#paidFor -= count;
    try {
      count ||= this.#pieces.take(chunk);
    } finally {
      if (count < chunk.length) this.source.unread(chunk.subarray(count));
    }
    if (count === chunk.length) return chunk;
    return count > 0 ? chunk.subarray(0, count) : undefined;
  }
}
