import type { Bytes, Source, SourceReader } from '@x/core';
import {
  checkLimit,
  checkOptional,
  checkOptions,
  leaveAtNextByte,
  RelayReader,
  type Turn,
} from '@x/core/internal';

/** Options of {@link limitReader}. */
export interface LimitReaderOptions {
  /** Makes `close` hand the source back instead of closing it. */
  preventCancel?: boolean | undefined;
}

/**
 * The first `length` bytes of `source`, or all of a shorter one. It then ends without waiting for
 * the source, and hands that back, open, at the next byte. To fail at a limit, use `maxBytes`.
 */
export function limitReader(
  source: Source,
  length: number,
  options: LimitReaderOptions = {},
): SourceReader {
  checkLimit('length', length);
  checkOptions(options);
  return new LimitReader(
    source,
    length,
    checkOptional('preventCancel', options.preventCancel, 'boolean') ?? false,
  );
}

class LimitReader extends RelayReader {
  readonly #preventCancel: boolean;
  readonly #wasGivenReader: boolean;
  #remaining: number;
  #ended = false;

  constructor(source: Source, length: number, preventCancel: boolean) {
    super(source);
    this.#wasGivenReader = source === this.source;
    this.#remaining = length;
    this.#preventCancel = preventCancel;
  }

  protected override hasLeftRest(): boolean {
    return this.#ended;
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    if (this.#remaining === 0) return this.#ended ? null : undefined;
    return this.#count(this.source.tryRead(Math.min(max, this.#remaining)));
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    if (this.#remaining > 0) {
      const { signal } = turn;
      return this.#count(await this.source.read({ signal, max: Math.min(max, this.#remaining) }));
    }
    // A caller who passed a Reader will read on from it. One who passed a stream gets it back as it was.
    await (this.#wasGivenReader ? leaveAtNextByte(this.source, turn) : this.source.handBack(turn));
    this.#ended = true;
    return null;
  }

  protected override keep(bytes: Bytes): void {
    this.#remaining += bytes.length;
    this.#ended = false;
    super.keep(bytes);
  }

  protected override async closeSource(): Promise<void> {
    if (!this.#preventCancel) await this.source.close();
    else if (!this.#ended) await leaveAtNextByte(this.source);
  }

  #count<T extends Bytes | null | undefined>(chunk: T): T {
    this.#remaining -= chunk?.length ?? 0;
    return chunk;
  }
}
