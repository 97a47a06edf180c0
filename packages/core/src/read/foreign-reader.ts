import { checkAttached, plainBytes } from '../bytes.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, Reader } from '../contract.ts';
import { SerialReader } from './serial-reader.ts';

/** Adds the rest of `SourceReader` to a hand-written Reader, trusting it to keep the contract. */
export class ForeignReader extends SerialReader {
  readonly #reader: Reader;

  constructor(reader: Reader) {
    super();
    this.#reader = reader;
  }

  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    const chunk = await this.#reader.read(max === Infinity ? { signal } : { signal, max });
    return chunk && plainBytes(checkAttached('A chunk', chunk));
  }

  protected override closeSource(): Promise<void> {
    return this.#reader.close();
  }
}
