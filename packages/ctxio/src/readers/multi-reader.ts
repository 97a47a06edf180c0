import type { Source, SourceReader } from '@x/core';
import { prepareReader, SerialReader, type Turn } from '@x/core/internal';
import { checkList } from '../check-list.ts';

/** The base of a Reader over several sources, which it closes and hands back together. */
export abstract class MultiReader extends SerialReader {
  protected readonly sources: readonly SourceReader[];

  constructor(sources: readonly Source[]) {
    super();
    const prepared = checkList('sources', sources).map((source) => prepareReader(source));
    // All at once, so that a file that fails to open before its turn cannot crash the process.
    this.sources = prepared.map((take) => take());
  }

  protected override innerReaders(): readonly SourceReader[] {
    return this.sources;
  }

  protected override async closeSource(): Promise<void> {
    const results = await Promise.allSettled(this.sources.map((source) => source.close()));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  protected override async handBackSource(turn: Turn): Promise<number> {
    const counts = await Promise.all(this.sources.map((source) => source.handBack(turn)));
    return counts.reduce((sum, count) => sum + count, 0);
  }
}
