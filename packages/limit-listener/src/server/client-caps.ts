import type { WaitOptions } from '@x/core';
import { Limiter } from '../limiter.ts';
import { createPermit, type Permit } from '../permit.ts';

/** A cap for each client, kept only while that client holds a permit. */
export class ClientCaps {
  readonly #limiters = new Map<unknown, Limiter>();
  readonly #max: number;
  /** Of all clients together. */
  waiting = 0;

  constructor(max: number) {
    this.#max = max;
  }

  appliesTo(client: unknown): boolean {
    return this.#max !== Infinity && client !== undefined;
  }

  waitingOf(client: unknown): number {
    return this.#limiters.get(client)?.waiting ?? 0;
  }

  tryAcquire(client: unknown): Permit | undefined {
    const limiter = this.#limiterOf(client);
    const permit = limiter.tryAcquire();
    return permit && this.#deletingWhenUnused(client, limiter, permit);
  }

  async acquire(client: unknown, options: WaitOptions): Promise<Permit> {
    const limiter = this.#limiterOf(client);
    this.waiting++;
    try {
      return this.#deletingWhenUnused(client, limiter, await limiter.acquire(options));
    } finally {
      this.waiting--;
    }
  }

  #limiterOf(client: unknown): Limiter {
    let limiter = this.#limiters.get(client);
    if (!limiter) this.#limiters.set(client, (limiter = new Limiter(this.#max)));
    return limiter;
  }

  #deletingWhenUnused(client: unknown, limiter: Limiter, permit: Permit): Permit {
    return createPermit(() => {
      permit.release();
      if (limiter.active === 0) this.#limiters.delete(client);
    });
  }
}
