import { whenReleased } from '../base/origins.ts';
import { SerialReader } from '../base/serial-reader.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, Source, SourceReader } from '../contract.ts';
import { toReader } from './to-reader.ts';

/**
 * The base of a Reader that passes a source's bytes on unchanged. It holds none of them itself:
 * unread bytes go back to the source, where the next wrapper finds them.
 */
export abstract class RelayReader extends SerialReader {
  protected readonly source: SourceReader;

  constructor(source: Source) {
    super();
    this.source = toReader(source);
  }

  /** Resolves when no read of the source is running, nor a clean-up that has begun. */
  protected whenSourceReleased(turn: Turn): Promise<void> {
    return whenReleased(this.source, turn);
  }

  protected override innerReaders(): readonly SourceReader[] {
    return [this.source];
  }

  protected override keep(bytes: Bytes): void {
    this.source.unread(bytes);
  }

  protected override closeSource(): Promise<void> | void {
    return this.source.close();
  }

  protected override handBackSource(turn: Turn): Promise<number> {
    return this.source.handBack(turn);
  }
}
