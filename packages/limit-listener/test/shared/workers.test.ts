import { destroyedAfterTest, until } from '@x/testing';
import { describeEachStore } from '@x/testing/stores';
import { connect } from 'node:net';
import { expect, it } from 'vitest';
import { forkWith, LIMITER_PROCESS, untilState } from './support.ts';

/** The most spans that overlap. */
function peakOf(spans: [number, number][]): number {
  return Math.max(...spans.map(([at]) => spans.filter(([a, b]) => a <= at && at < b).length));
}

describeEachStore('A cap of several workers', (store) => {
  it('is never exceeded, and loses no place to callers who give up', async () => {
    const workers = await forkWith(await store.startWorkers(LIMITER_PROCESS), 3, 5);
    const spans = (await Promise.all(workers.map(({ call }) => call('work', 140)))).flat();
    expect(spans.length).toBeGreaterThanOrEqual(3 * 120);
    expect(peakOf(spans)).toBe(5);
    await untilState(workers[0]!, { active: 0, waiting: 0 });
    await workers[1]!.call('acquire', 5);
  });

  it('gets back the places of a killed worker, and forgets its callers', async () => {
    const primary = await store.startWorkers(LIMITER_PROCESS);
    const [doomed, other] = await forkWith(primary, 2, 2);
    await doomed.call('acquire', 2);
    void doomed.call('acquire', 3);
    await untilState(other, { active: 2, waiting: 3 });
    const acquired = other.call('acquire', 2);
    await primary.kill(doomed);
    await acquired;
    await untilState(other, { active: 2, waiting: 0 });
  });

  it('changes in all, and outlives a restart of all', async () => {
    const primary = await store.startWorkers(LIMITER_PROCESS);
    const [setter, idle] = await forkWith(primary, 2, 2);
    for (const max of ['Infinity', '3']) {
      await setter.call('setMax', max);
      await untilState(idle, { max });
    }
    await setter.call('close');
    await Promise.all([primary.kill(setter), primary.kill(idle)]);
    const [restarted] = await forkWith(primary, 1, 2);
    await restarted.call('acquire', 3);
    expect(await restarted.call('tryAcquire')).toBe(false);
  });

  it('holds for the connections of one port', async () => {
    const workers = await forkWith(await store.startWorkers(LIMITER_PROCESS), 2, 3);
    const [port] = await Promise.all(workers.map(({ call }) => call('listen')));
    const greeted = [];
    for (let count = 0; count < 8; count++) {
      const socket = destroyedAfterTest(connect(port, '127.0.0.1').on('error', () => {}));
      socket.once('data', () => greeted.push(socket));
    }
    await untilState(workers[0]!, { active: 3, waiting: 5 });
    await until(() => greeted.length === 3);
    for (const socket of greeted.slice()) socket.resetAndDestroy();
    await untilState(workers[1]!, { active: 3, waiting: 2 });
    await until(() => greeted.length === 6);
  });
});
