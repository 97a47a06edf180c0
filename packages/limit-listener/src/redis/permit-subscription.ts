import { subscribe } from './subscribe.ts';

/**
 * Milliseconds that it stays open after its last use, so that short waits do not each reconnect.
 */
const LINGER_TIME = 2000;
/** Milliseconds between tries to subscribe, which Redis may refuse for good. */
const RETRY_PAUSE = 2000;

/**
 * Subscribes to the message that Redis has set permits aside for this process. That takes a second
 * connection, which is open only while callers wait. It only saves time: without it, the next
 * report collects them.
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
    this.#neededAt = performance.now();
    if (this.#subscription || performance.now() < this.#retryAt) return;
    const { signal } = (this.#subscription = new AbortController());
    subscribe(this.#client, channel, this.#onMessage, signal).catch(() => {
      if (signal.aborted) return;
      this.close();
      this.#retryAt = performance.now() + RETRY_PAUSE;
    });
  }

  closeIfUnused(): void {
    if (performance.now() - this.#neededAt >= LINGER_TIME) this.close();
  }

  close(): void {
    this.#subscription?.abort();
    this.#subscription = undefined;
  }
}
