import { SerialReader } from '../base/serial-reader.ts';
import type { Turn } from '../cancel/serial-queue.ts';
import type { Bytes, Reader } from '../contract.ts';
import { checkAttached, plainBytes } from '../support/bytes.ts';

/** Adds the rest of `SourceReader` to a hand-written Reader, trusting it to keep the contract. */
export class CustomReader extends SerialReader {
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
