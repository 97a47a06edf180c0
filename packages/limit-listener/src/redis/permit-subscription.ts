import { now } from '@x/core/internal';
import { subscribe } from './subscribe.ts';

/** Spares a new connection for each short spell of waiting. */
const LINGER_TIME = 2000;
/** Between tries to subscribe, which Redis may refuse for good. */
const RETRY_PAUSE = 2000;

/**
 * Hears when Redis has permits on offer for this process. That takes a second connection, which is
 * open only while callers wait. It only saves time: if it fails, each renewal finds the same news.
 */
export class PermitSubscription {
  readonly #client: object;
  readonly #onMessage: () => void;
  #subscription: AbortController | undefined;
  #neededAt = 0;
  #retryAt = -Infinity;

  constructor(client: object, onMessage: () => void) {
    this.#client = client;
    this.#onMessage = onMessage;
  }

  listen(channel: string): void {
    this.#neededAt = now();
    if (this.#subscription || now() < this.#retryAt) return;
    const { signal } = (this.#subscription = new AbortController());
    subscribe(this.#client, channel, this.#onMessage, signal).catch(() => {
      if (signal.aborted) return;
      this.close();
      this.#retryAt = now() + RETRY_PAUSE;
    });
  }

  closeIfUnused(): void {
    if (now() - this.#neededAt >= LINGER_TIME) this.close();
  }

  close(): void {
    this.#subscription?.abort();
    this.#subscription = undefined;
  }
}
