import { onAbort } from '@x/core';
import { hasMethods } from '../has-methods.ts';
import { noop } from '../noop.ts';

interface NodeRedisCluster {
  readonly masters: readonly { readonly client?: { readonly isReady?: boolean } }[];
}

interface Subscriber {
  on(event: string, listener: (error?: unknown) => void): unknown;
  connect(): Promise<unknown>;
  subscribe(channel: string, listener?: () => void): Promise<unknown>;
  disconnect(): unknown;
  /** node-redis from version 5. */
  destroy?(): unknown;
  /** ioredis only. */
  readonly status?: string;
}

/**
 * Options of the duplicate: one for ioredis and one for node-redis, and each ignores the other's.
 * When ioredis 5 resubscribes by itself, a failure is an unhandled rejection.
 */
const OVERRIDES = { autoResubscribe: false, legacyMode: false };

/**
 * Calls `onMessage` for each message on `channel`, and once when it has subscribed, in case it
 * missed one. It listens on a duplicate of `client` until `signal` aborts. It rejects at the first
 * error, and must then be aborted: a new subscription finds a live server, which a reconnecting
 * client may never do.
 */
export function subscribe(
  client: object,
  channel: string,
  onMessage: () => void,
  signal: AbortSignal,
): Promise<never> {
  return new Promise((_, fail) => {
    // Every node hears every message, and a duplicate of the cluster would connect to all of them.
    const { masters } = client as Partial<NodeRedisCluster>;
    const original = masters ? masters.find((master) => master.client?.isReady)?.client : client;
    if (
      !original ||
      !hasMethods<{ duplicate(overrides: object): Subscriber }>(original, 'duplicate')
    ) {
      throw new TypeError('The client has no connection to duplicate');
    }
    const subscriber = original.duplicate(OVERRIDES);
    subscriber.on('error', fail);
    onAbort(signal, () => void hangUp(subscriber).catch(noop));
    const listen = subscriber.status === undefined ? listenOnNodeRedis : listenOnIoredis;
    listen(subscriber, channel, onMessage, signal).catch(fail);
  });
}

async function hangUp(subscriber: Subscriber): Promise<void> {
  await (subscriber.destroy ? subscriber.destroy() : subscriber.disconnect());
}

async function listenOnNodeRedis(
  subscriber: Subscriber,
  channel: string,
  onMessage: () => void,
  signal: AbortSignal,
): Promise<void> {
  // It can finish connecting although it was told to stop meanwhile.
  await subscriber.connect().finally(() => signal.aborted && hangUp(subscriber));
  if (signal.aborted) return;
  await subscriber.subscribe(channel, onMessage);
  onMessage();
}

function listenOnIoredis(
  subscriber: Subscriber,
  channel: string,
  onMessage: () => void,
): Promise<void> {
  return new Promise((_, fail) => {
    subscriber.on('message', onMessage);
    // Not sooner, as its offline queue may be off.
    subscriber.on('ready', () => void subscriber.subscribe(channel).then(onMessage, fail));
    if (subscriber.status === 'wait') subscriber.connect().catch(fail);
  });
}
