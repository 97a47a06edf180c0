import type { Remote } from '@x/testing/stores';

export const THROTTLE_PROCESS = new URL('throttle-process.js', import.meta.url);

/** Forks `count` workers, each with a throttle. */
export function forkWith(primary: { fork(): Promise<Remote> }, count: number, rate: number) {
  return Promise.all(
    Array.from({ length: count }, async () => {
      const worker = await primary.fork();
      await worker.call('open', rate);
      return worker;
    }),
  );
}
