import type { Bytes, Source, SourceReader } from '@x/core';
import type { Turn } from '@x/core/internal';
import { MultiReader } from './multi-reader.ts';

/**
 * Reads `sources` one after another. One that has ended is not read again, and an error stops it
 * at the source that failed. Closing it closes them all.
 */
export function concat(sources: readonly Source[]): SourceReader {
  return new ConcatReader(sources);
}

class ConcatReader extends MultiReader {
  #index = 0;

  protected override pollChunk(max: number): Bytes | null | undefined {
    for (let source; (source = this.sources[this.#index]); this.#index++) {
      const chunk = source.tryRead(max);
      if (chunk !== null) return chunk;
    }
    return null;
  }

  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    for (let source; (source = this.sources[this.#index]); this.#index++) {
      const chunk = await source.read({ signal, max });
      if (chunk !== null) return chunk;
    }
    return null;
  }

  protected override keep(bytes: Bytes): void {
    const source = this.sources[this.#index];
    if (source) source.unread(bytes);
    else super.keep(bytes);
  }
}
