import { onAbort } from '@x/core';
import { hasMethods, noop, now } from '@x/core/internal';

/** Spares a new connection for each short spell of waiting. */
const LINGER_TIME = 2000;

interface Subscriber {
  on(event: string, listener: () => void): unknown;
  connect(): Promise<unknown>;
  subscribe(channel: string, listener?: () => void): Promise<unknown>;
  disconnect(): unknown;
  /** node-redis from version 5. */
  destroy?(): unknown;
  /** ioredis only. */
  readonly status?: string;
}

/**
 * Hears when Redis has permits on offer for this process. That takes a second connection, which is
 * open only while callers wait. It only saves time: if it fails, each renewal finds the same news.
 */
export class Doorbell {
  readonly #client: object;
  readonly #ring: () => void;
  #subscription: AbortController | undefined;
  #neededAt = 0;

  constructor(client: object, ring: () => void) {
    this.#client = client;
    this.#ring = ring;
  }

  listen(channel: string): void {
    this.#neededAt = now();
    if (this.#subscription) return;
    this.#subscription = new AbortController();
    subscribe(this.#client, channel, this.#ring, this.#subscription.signal).catch(noop);
  }

  closeIfUnused(): void {
    if (now() - this.#neededAt >= LINGER_TIME) this.close();
  }

  close(): void {
    this.#subscription?.abort();
    this.#subscription = undefined;
  }
}

/** Also rings once subscribed, for what was published before. */
async function subscribe(
  client: object,
  channel: string,
  ring: () => void,
  signal: AbortSignal,
): Promise<void> {
  if (!hasMethods<{ duplicate(): Subscriber }>(client, 'duplicate')) return;
  const subscriber = client.duplicate();
  subscriber.on('error', noop);
  const hangUp = async (): Promise<unknown> =>
    subscriber.destroy ? subscriber.destroy() : subscriber.disconnect();
  onAbort(signal, () => void hangUp().catch(noop));

  if (subscriber.status === undefined) {
    // node-redis can finish connecting although it was told to stop meanwhile.
    await subscriber.connect().finally(() => signal.aborted && hangUp());
    await subscriber.subscribe(channel, ring);
    return ring();
  }
  subscriber.on('message', ring);
  // Not sooner, as ioredis's offline queue may be off.
  subscriber.on('ready', () => void subscriber.subscribe(channel).then(ring, noop));
  if (subscriber.status === 'wait') await subscriber.connect();
}
