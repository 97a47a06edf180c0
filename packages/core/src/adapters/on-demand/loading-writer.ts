import { type FlushTurn, SerialWriter, type SinkWatcher } from '../../base/serial-writer.ts';
import type { Turn } from '../../cancel/serial-queue.ts';
import { waitForPromise } from '../../cancel/wait.ts';
import type { Bytes } from '../../contract.ts';
import { noop } from '../../support/noop.ts';

/** The Writer of a sink whose adapter is being loaded. Calls wait for that, and go to it. */
export class LoadingWriter extends SerialWriter {
  readonly #loading: Promise<SerialWriter>;
  #writer: SerialWriter | undefined;

  constructor(loading: Promise<SerialWriter>) {
    super();
    this.#loading = loading.then((writer) => (this.#writer = writer));
    // Each call reports a failure to load.
    this.#loading.catch(noop);
  }

  override watch(watcher: SinkWatcher): () => void {
    const stop = super.watch(watcher);
    let stopInner = this.#writer?.watch(watcher);
    const watchOnceLoaded = (writer: SerialWriter): void => {
      if (this.watchers.has(watcher)) stopInner = writer.watch(watcher);
    };
    if (!stopInner) this.#loading.then(watchOnceLoaded, watcher.onFailure ?? noop);
    return () => {
      stop();
      stopInner?.();
    };
  }

  protected async give(bytes: Bytes, turn: Turn): Promise<number> {
    return (await this.#loaded(turn)).writeSome(bytes, turn);
  }

  protected override giveNow(bytes: Bytes): number {
    return this.#writer?.tryWriteSome(bytes) ?? 0;
  }

  protected override async flushSink(turn: FlushTurn): Promise<void> {
    await (await this.#loaded(turn)).flush(turn);
  }

  protected async closeSink(turn: Turn): Promise<void> {
    await (await this.#loaded(turn)).close(turn);
  }

  protected abortSink(reason: unknown): Promise<void> {
    return this.#loading.then((writer) => writer.abort(reason), noop);
  }

  protected override async handBackSink(turn: Turn): Promise<void> {
    await (await this.#loaded(turn)).handBack(turn);
  }

  #loaded(turn: Turn): SerialWriter | Promise<SerialWriter> {
    return this.#writer ?? waitForPromise(turn, this.#loading);
  }
}
