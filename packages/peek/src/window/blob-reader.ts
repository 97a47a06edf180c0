import { type Bytes, type Source, type SourceReader, toReader } from '@x/core';
import { SerialReader, type Turn } from '@x/core/internal';
import { hasMethods } from '../has-methods.ts';
import { noop } from '../noop.ts';
import { SEEK, type Seekable } from './seek.ts';

/** Fewer bytes are sooner read than a new stream is opened behind them. */
const SHORTEST_SEEK = 262_144;

/** `toReader`, but that of a `Blob` or `File` can seek. */
export function toSeekingReader(source: Source): SourceReader {
  const isBlob = hasMethods<Blob>(Object(source), 'slice', 'stream', 'arrayBuffer');
  return isBlob ? new BlobReader(source as Blob) : toReader(source);
}

class BlobReader extends SerialReader implements Seekable {
  readonly #blob: Blob;
  #stream: SourceReader;
  #offset = 0;

  constructor(blob: Blob) {
    super();
    this.#blob = blob;
    this.#stream = toReader(blob);
  }

  [SEEK](max: number): number {
    const count = Math.min(max, this.#blob.size - this.#offset);
    if (count < SHORTEST_SEEK || this.hasKept) return 0;
    this.#stream.close().catch(noop);
    this.#stream = toReader(this.#blob.slice((this.#offset += count)));
    return count;
  }

  protected override pollChunk(): Bytes | null | undefined {
    return this.#count(this.#stream.tryRead());
  }

  protected async nextChunk(_max: number, turn: Turn): Promise<Bytes | null> {
    return this.#count(await this.#stream.read(turn));
  }

  protected override closeSource(): Promise<void> {
    return this.#stream.close();
  }

  #count<T extends Bytes | null | undefined>(chunk: T): T {
    this.#offset += chunk?.length ?? 0;
    return chunk;
  }
}
