import { eventually } from '@x/testing/redis';
import type { Remote } from '@x/testing/stores';
import { expect } from 'vitest';

export const LIMITER_PROCESS = new URL('limiter-process.js', import.meta.url);

/** Forks `count` workers, each with a limiter. */
export function forkWith(primary: { fork(): Promise<Remote> }, count: number, max: number) {
  return Promise.all(
    Array.from({ length: count }, async () => {
      const worker = await primary.fork();
      await worker.call('open', max);
      return worker;
    }),
  );
}

export function untilState({ call }: Remote, state: object): Promise<void> {
  return eventually(async () => expect(await call('state')).toMatchObject(state));
}
