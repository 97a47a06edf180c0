// Redis's script and the primary's ledger do the same sums, one in Lua and one in JavaScript.
import { useFakeClock } from '@x/testing';
import { adminOf, describeWithRedis, startRedis } from '@x/testing/redis';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { RateLedger } from '../../src/cluster/rate-ledger.ts';
import { KEYS, SYNC } from '../../src/redis/script.ts';

/** The primary's usual slice is this many milliseconds shorter than Redis's. */
const SHORTER = 15;

const rate = fc.record({
  bytesPerSecond: fc.constantFrom(1e4, 25e3, 1e5),
  burst: fc.constantFrom(200, 5_000, 20_000, 400_000),
});
const call = fc.record({
  pause: fc.oneof(fc.nat(50), fc.nat(2000)),
  wanted: fc.nat(50_000),
  extraTime: fc.constantFrom(0, 60, 100),
  handedBack: fc.oneof(fc.constant(0), fc.nat(5_000)),
  newRate: fc.option(rate, { freq: 2 }),
});

describeWithRedis('the stores of a rate', () => {
  it('lease the same bytes for the same times', async () => {
    const admin = adminOf(await startRedis());
    useFakeClock();
    const member = { notify() {}, notifiedAt: Infinity };
    /** Runs the script on the fake clock, where no key expires. */
    async function evaluate(command: string, source: string, keys: string[], args: string[]) {
      if (command !== 'eval') throw new Error('NOSCRIPT');
      const faked = source
        .replace("redis.call('TIME')", `{ 1e9, ${Math.round(performance.now() * 1000)} }`)
        .replaceAll("redis.call('PEXPIRE'", 'pcall(type');
      return admin.eval(faked, keys.length, ...keys, ...args);
    }
    const property = fc.asyncProperty(
      rate,
      fc.array(call, { minLength: 10 }),
      async (first, calls) => {
        await admin.del(...KEYS);
        const ledger = new RateLedger();
        let [setting, setAt] = [[first.bytesPerSecond, first.burst], 1];
        for (const { pause, wanted, extraTime, handedBack, newRate } of calls) {
          vi.advanceTimersByTime(pause);
          const next = newRate && [newRate.bytesPerSecond, newRate.burst];
          if (next && next.join() !== setting.join()) [setting, setAt] = [next, setAt + 1];
          const args = ['id', ...setting, setAt, wanted, extraTime * 1000, handedBack];
          const reply = await SYNC.run(evaluate, [...KEYS], args.map(String));
          const [leased, wait] = ledger.call(
            member,
            [wanted, extraTime + SHORTER, handedBack],
            setting,
          );
          // The script rounds times to microseconds.
          expect(Math.abs(leased - Number(reply[3]))).toBeLessThanOrEqual(2 + leased / 1000);
          expect(Math.abs(wait - Number(reply[4]))).toBeLessThan(2000);
        }
        ledger.leave(member);
      },
    );
    await fc.assert(property, { seed: 25, numRuns: 40 });
  });
});
