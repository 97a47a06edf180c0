import { eventually } from '@x/testing/redis';
import { describeEachStore, type Remote } from '@x/testing/stores';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { millisecondsOf, sum } from '../support.ts';
import { forkWith, THROTTLE_PROCESS } from './support.ts';

const RATE = 200_000;

/** What each worker passes in a second, as a part of the rate. */
async function partsOf(workers: Remote[]): Promise<number[]> {
  const passed = () => Promise.all(workers.map(({ call }) => call('bytesPassed')));
  const startedAt = performance.now();
  const before = await passed();
  await setTimeout(1000);
  const after = await passed();
  const allowed = (RATE * (performance.now() - startedAt)) / 1000;
  return after.map((bytes, index) => (bytes - before[index]) / allowed);
}

/** A busy machine passes less than it may, so this waits for a second in which it has kept up. */
const untilEqualParts = (workers: Remote[]) =>
  eventually(async () => {
    const parts = await partsOf(workers);
    expect(sum(parts)).toSatisfy((total: number) => total > 0.9 && total < 1.1);
    expect(Math.min(...parts)).toBeGreaterThan(0.8 / workers.length);
  });

describeEachStore('A rate of several workers', (store) => {
  it('is shared equally, and what a stopped or killed one leaves goes to the rest', async () => {
    const primary = await store.startWorkers(THROTTLE_PROCESS);
    const workers = await forkWith(primary, 3, RATE);
    await Promise.all(workers.map(({ call }, index) => call('flatOut', [65_536, 100, 1e6][index])));
    await untilEqualParts(workers);
    process.kill(workers[2].pid, 'SIGSTOP');
    await untilEqualParts(workers.slice(0, 2));
    await primary.kill(workers[1]);
    await untilEqualParts(workers.slice(0, 1));
    process.kill(workers[2].pid, 'SIGCONT');
    await untilEqualParts([workers[0], workers[2]]);
  });

  it('changes in all, and outlives a restart of all', async () => {
    const primary = await store.startWorkers(THROTTLE_PROCESS);
    const [setter, idle] = await forkWith(primary, 2, RATE);
    for (const rate of ['Infinity', '3000']) {
      await setter.call('setRate', rate);
      await eventually(async () => expect(await idle.call('rate')).toBe(rate));
    }
    await Promise.all([primary.kill(setter), primary.kill(idle)]);
    const [restarted] = await forkWith(primary, 1, RATE);
    expect(await millisecondsOf(() => restarted.call('take', 700))).toBeGreaterThan(190);
  });
});
