import { type Throttle, ThrottleGroup } from '@x/throttle';
import { RedisThrottle } from '@x/throttle/redis';
import type { Redis } from 'ioredis';
import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface Plans {
  /** Bytes per second: for the whole service, and for each user of a plan. */
  total: number;
  free: number;
  paying: number;
  /** The bearer tokens of those who pay. */
  tokens: ReadonlySet<string>;
}

/** Each user has one rate, whichever processes serve them. Paying ones get more of a busy service. */
export class Users {
  readonly total: Throttle;
  readonly #free: ThrottleGroup<string>;
  readonly #paying: ThrottleGroup<string>;
  readonly #tokens: ReadonlySet<string>;

  constructor(redis: Redis, { total, free, paying, tokens }: Plans) {
    const parent = new RedisThrottle(redis, { key: 'total', bytesPerSecond: total });
    const plan = (name: string, bytesPerSecond: number, weight: number) =>
      new ThrottleGroup((user: string) => {
        // A larger burst means fewer calls to Redis.
        const burst = Math.ceil(bytesPerSecond / 4);
        const key = `${name}:${user}`;
        return new RedisThrottle(redis, { key, bytesPerSecond, burst, parent, weight });
      });
    this.total = parent;
    this.#free = plan('free', free, 1);
    this.#paying = plan('paying', paying, 4);
    this.#tokens = tokens;
  }

  /** A paying user is a token, which Redis does not get to see. A free one is an address. */
  throttleOf({ headers, socket }: IncomingMessage): Throttle {
    const token = headers.authorization?.replace(/^Bearer /, '');
    if (!token || !this.#tokens.has(token)) return this.#free.get(String(socket.remoteAddress));
    return this.#paying.get(createHash('sha256').update(token).digest('base64url'));
  }

  close(): void {
    for (const limit of [this.#free, this.#paying, this.total]) limit.close();
  }
}
