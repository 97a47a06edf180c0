import { until } from '@x/testing';
import { adminOf, describeWithRedis, eventually, startRedis, unreliable } from '@x/testing/redis';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Greedy, sum } from '../support.ts';
import { openThrottle, STEM } from './support.ts';

async function start(hasReachedRedis = true) {
  const admin = adminOf(await startRedis());
  const client = unreliable(admin);
  if (!hasReachedRedis) client.fate = 'lost';
  const { throttle: cutOff, reports } = openThrottle(client);
  const other = openThrottle(admin).throttle;
  await Promise.all([cutOff.take(1), other.take(1)]);
  const storedRate = async () => Number(await admin.hget(`${STEM}rate`, 'bytesPerSecond'));
  async function ratesAfterRecovery() {
    await client.recover();
    await until(() => reports.at(-1) === 'recovered');
    await eventually(async () => expect(await storedRate()).toBe(cutOff.bytesPerSecond));
    return [cutOff.bytesPerSecond, await storedRate()];
  }
  return { admin, client, cutOff, other, storedRate, ratesAfterRecovery };
}

describeWithRedis('RedisThrottle.setRate', () => {
  describe.each([
    { fate: 'unanswered', hasReachedRedis: true },
    { fate: 'delayed', hasReachedRedis: true },
    { fate: 'delayed', hasReachedRedis: false },
  ] as const)('whose call is $fate (Redis was reached before: $hasReachedRedis)', (row) => {
    it('leaves a newer rate alone', async () => {
      const { admin, client, cutOff, ratesAfterRecovery } = await start(row.hasReachedRedis);
      client.fate = row.fate;
      await cutOff.setRate({ bytesPerSecond: 5_000 });
      await setTimeout(20);
      await openThrottle(admin).throttle.setRate({ bytesPerSecond: 7_000 });
      expect(await ratesAfterRecovery()).toEqual([7_000, 7_000]);
    });

    it('replaces an older rate', async () => {
      const { admin, client, cutOff, ratesAfterRecovery } = await start(row.hasReachedRedis);
      client.fate = row.fate;
      await admin.hset(`${STEM}rate`, {
        bytesPerSecond: 7_000,
        setAt: (Date.now() - 60_000) * 1000,
      });
      await cutOff.setRate({ bytesPerSecond: 5_000 });
      expect(await ratesAfterRecovery()).toEqual([5_000, 5_000]);
    });
  });

  it('replaces the rate before it, however soon after, and whatever clock dated it', async () => {
    const { admin, cutOff, other, storedRate } = await start();
    for (let bytesPerSecond = 1; bytesPerSecond < 40; bytesPerSecond++) {
      if (bytesPerSecond === 20) await admin.hset(`${STEM}rate`, 'setAt', 4e15);
      await [cutOff, other][bytesPerSecond % 2]!.setRate({ bytesPerSecond });
      expect(await storedRate()).toBe(bytesPerSecond);
    }
  });

  // A busy machine passes fewer bytes in a given time, so the lower bound counts leases instead.
  it.each([
    { name: 'the same rate', rates: [1e6] },
    { name: 'a slightly other rate', rates: [1e6, 1.01e6] },
    { name: 'twice and half the rate', rates: [1e6, 2e6] },
    { name: 'another rate with a large burst', rates: [1e6, 1.01e6], burst: 300_000 },
  ])('neither adds nor wastes bytes if it often sets $name', async ({ rates, burst }) => {
    const admin = adminOf(await startRedis());
    let leased = 0;
    const counting =
      (command: string) =>
      async (...args: string[]) => {
        const reply = await admin.call(command, ...args);
        const handedBack = Number(args.at(-1));
        leased += Number(reply[3]) - handedBack;
        return reply;
      };
    const client = { eval: counting('EVAL'), evalsha: counting('EVALSHA') };
    const join = () => openThrottle(client as never, { bytesPerSecond: rates[0], burst }).throttle;
    const throttles = [join(), join(), join()];
    let [allowed, rate, time] = [burst ?? 40_000, rates[0]!, performance.now()];
    const allow = (bytesPerSecond: number) => {
      allowed += (bytesPerSecond * (performance.now() - time)) / 1000;
      time = performance.now();
    };
    const streams = throttles.map((throttle) => new Greedy(throttle));
    for (let change = 1; change <= 30; change++) {
      await setTimeout(50);
      allow(rate);
      const next = rates[change % rates.length]!;
      await throttles[0]!.setRate({ bytesPerSecond: next, burst });
      allow(Math.max(rate, next));
      rate = next;
    }
    const [passed, leasedByThen] = [sum(streams.map(({ bytes }) => bytes)), leased];
    const inHand = throttles.length * 2 * Math.max(0.025 * Math.max(...rates), (burst ?? 0) / 2);
    expect(passed).toBeLessThan(allowed * 1.05);
    expect(leasedByThen - passed).toBeLessThan(inHand);
  });

  it('binds at once when it is far lower, whatever was leased before', async () => {
    const { other } = await start();
    await other.setRate({ bytesPerSecond: 1e9 });
    await other.take(1e8);
    await other.setRate({ bytesPerSecond: 10_000 });
    const startedAt = performance.now();
    await other.take(2_200);
    expect(performance.now() - startedAt).toBeGreaterThan(190);
  });
});
