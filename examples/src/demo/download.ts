import { createHash } from 'node:crypto';
import type { Client, Observer } from './clients.ts';

/** A file of the served folder, by its name there. */
export interface Sample {
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
}

/** One client's progress. Without a `file` it is there to be dropped. */
export class Download implements Observer {
  readonly protocol: string;
  readonly file: Sample | undefined;
  readonly states = ['waiting'];
  received = 0;
  readonly #client: Client;
  readonly #hash = createHash('sha256');
  #firstByteAt = 0;
  #lastByteAt = 0;

  constructor(protocol: string, client: Client, file?: Sample) {
    this.protocol = protocol;
    this.file = file;
    this.#client = client;
  }

  get state(): string {
    return this.states.at(-1)!;
  }

  /** Unknown until the bytes have come over some time. */
  get bytesPerSecond(): number | undefined {
    const seconds = (this.#lastByteAt - this.#firstByteAt) / 1000;
    return seconds > 0.1 ? this.received / seconds : undefined;
  }

  onBytes(bytes: Uint8Array): void {
    if (this.state === 'waiting') this.onState('receiving');
    this.#lastByteAt = performance.now();
    this.#firstByteAt ||= this.#lastByteAt;
    this.#hash.update(bytes);
    this.received += bytes.length;
  }

  onState(state: string): void {
    this.states.push(state);
  }

  async run(port: number): Promise<void> {
    try {
      await this.#client(port, this.file?.name ?? '', this);
      if (!this.file) return this.onState('dropped');
      this.onState(this.#hash.digest('hex') === this.file.sha256 ? 'verified' : 'CORRUPT');
    } catch (error) {
      this.onState(`FAILED: ${String(error)}`);
    }
  }
}
