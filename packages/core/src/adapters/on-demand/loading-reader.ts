import {
  hold,
  leaveAtNextByte,
  type Origin,
  ORIGINS,
  originsOf,
  whenReleased,
} from '../../base/origins.ts';
import { SerialReader } from '../../base/serial-reader.ts';
import type { Turn } from '../../cancel/serial-queue.ts';
import { waitForPromise } from '../../cancel/wait.ts';
import type { Bytes, WaitOptions } from '../../contract.ts';
import { noop } from '../../support/noop.ts';
import type { NodeStream } from '../node-streams/stream-state.ts';
import type { StreamReader } from '../stream-adapters.ts';

/** The Reader of a Node stream whose adapter is being loaded. Calls wait for that, and go to it. */
export class LoadingReader extends SerialReader implements StreamReader, Origin {
  readonly #stream: NodeStream;
  readonly #loading: Promise<StreamReader>;
  #reader: StreamReader | undefined;
  #keepPlaceCount = 0;

  constructor(stream: NodeStream, loading: Promise<StreamReader>) {
    super();
    this.#stream = stream;
    this.#loading = loading.then((reader) => {
      for (const bytes of this.takeKept().toReversed()) reader.unread(bytes);
      return (this.#reader = reader);
    });
    // Each call reports a failure to load.
    this.#loading.catch(noop);
  }

  /** @internal */
  override [ORIGINS](): Origin[] {
    return this.#reader ? originsOf(this.#reader) : [this];
  }

  hold(): () => void {
    const holding = this.#loading.then(hold, () => noop);
    return () => void holding.then((release) => release());
  }

  keepPlace(): () => void {
    this.#keepPlaceCount++;
    return () => void this.#keepPlaceCount--;
  }

  async whenReleased(options?: WaitOptions): Promise<void> {
    const reader = await waitForPromise(options, this.#loading.catch(noop));
    if (reader) await whenReleased(reader, options);
  }

  putBack(): void {
    this.#reader?.putBack();
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    return this.#reader?.tryRead(max);
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    const reader = this.#reader ?? (await waitForPromise(turn, this.#loading));
    return reader.read({ signal: turn.signal, max });
  }

  protected override keep(bytes: Bytes): void {
    if (this.#reader) this.#reader.unread(bytes);
    else super.keep(bytes);
  }

  protected override closeSource(): Promise<void> {
    return this.#loading.then(
      (reader) => reader.close(),
      () => void this.#stream.destroy?.(),
    );
  }

  protected override async handBackSource(turn: Turn): Promise<number> {
    if (this.#reader) return this.#reader.handBack(turn);
    const listeners = this.#stream.listenerCount?.('data');
    const reader = await waitForPromise(turn, this.#loading);
    // A listener that has come since this call belongs to the stream's next user.
    const keepsPlace =
      this.#keepPlaceCount > 0 && this.#stream.listenerCount?.('data') === listeners;
    return keepsPlace ? leaveAtNextByte(reader, turn) : reader.handBack(turn);
  }
}
