import type { Bytes, ReadOptions, Source, SourceReader } from '@x/core';
import {
  isInterruption,
  leaveAtNextByte,
  PollingReader,
  RelayReader,
  type Turn,
} from '@x/core/internal';
import { noop } from '../noop.ts';
import { type AbortableOptions, closesOnAbort, SignalBinding } from './signal-binding.ts';

/**
 * Binds `source` to `signal`. Once that aborts, waiting and later reads reject at once, and the
 * source is handed back whole for its next user: closing this reader then leaves it open.
 *
 * It listens to the signal until its end, an error, `close` or `handBack`. To be done with it
 * earlier and keep the source, call `handBack`.
 */
export function abortableReader(
  source: Source,
  signal: AbortSignal,
  options: AbortableOptions = {},
): SourceReader {
  return new AbortableReader(source, signal, closesOnAbort(signal, options));
}

class AbortableReader extends RelayReader {
  readonly #binding: SignalBinding;
  readonly #closeOnAbort: boolean;

  constructor(source: Source, signal: AbortSignal, closeOnAbort: boolean) {
    super(source);
    this.#closeOnAbort = closeOnAbort;
    this.#binding = new SignalBinding(signal, (reason) => {
      this.queue.interrupt(reason);
      (closeOnAbort ? this.source.close() : leaveAtNextByte(this.source)).catch(noop);
    });
    this.#binding.listen();
  }

  /** A read with no options of its own waits in the source alone, not in two queues. */
  protected override readInTurn(max: number, options?: ReadOptions): Promise<Bytes | null> {
    const { queue, source } = this;
    const direct = !options && queue.idle && source instanceof PollingReader && source.idle;
    if (!direct || this.#binding.fired) return super.readInTurn(max, options);
    return new Promise((resolve, reject) => {
      const onChunk = (chunk: Bytes | null): void => {
        resolve(this.#noteEnd(chunk));
        queue.leave();
      };
      const onError = (error: unknown): void => {
        reject(this.#noteFailure(error));
        queue.leave();
      };
      const start = (): void => source.beginRead(max, onChunk, onError);
      queue.enter({ start, cancel: this.#cancelRead, reject });
    });
  }

  readonly #cancelRead = (reason: unknown): void => {
    (this.source as PollingReader).cancelRead(this.queue.errorFor(reason));
  };

  protected override pollChunk(max: number): Bytes | null | undefined {
    this.#binding.beforeUse();
    try {
      return this.#noteEnd(this.source.tryRead(max));
    } catch (error) {
      throw this.#noteFailure(error);
    }
  }

  protected async nextChunk(max: number, { signal }: Turn): Promise<Bytes | null> {
    this.#binding.beforeUse();
    try {
      return this.#noteEnd(await this.source.read({ signal, max }));
    } catch (error) {
      throw this.#noteFailure(error);
    }
  }

  protected override closeSource(): Promise<void> | void {
    this.#binding.release();
    if (this.#closeOnAbort || !this.#binding.aborted) return this.source.close();
  }

  protected override handBackSource(turn: Turn): Promise<number> {
    this.#binding.release();
    return super.handBackSource(turn);
  }

  #noteEnd<T>(chunk: T): T {
    if (chunk === null) this.#binding.release();
    return chunk;
  }

  #noteFailure(error: unknown): unknown {
    if (!isInterruption(error)) this.#binding.release();
    return error;
  }
}
