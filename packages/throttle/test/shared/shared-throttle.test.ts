import { collect, digestOf, listen, seededBytes, until, useFakeClock } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { describeEachStore } from '@x/testing/stores';
import { ClosedError, Throttle, ThrottleGroup } from '@x/throttle';
import { ClusterThrottle } from '@x/throttle/cluster';
import { throttleServer } from '@x/throttle/node';
import { expect, it, onTestFinished } from 'vitest';
import { openThrottle } from '../redis/support.ts';
import { advance, Greedy, millisecondsOf } from '../support.ts';

describeEachStore('A shared rate', (store) => {
  /** Gives the function that makes a throttle. */
  async function start() {
    const { client, key } = await store.open();
    return (options = {}) => {
      if (client) return openThrottle(client, options).throttle;
      const throttle = new ClusterThrottle({ key, bytesPerSecond: 100_000, ...options });
      onTestFinished(() => throttle.close());
      return throttle;
    };
  }

  it('holds throttles of one key to one limit, and loses no byte', async () => {
    const join = await start();
    const bytes = seededBytes(10_000);
    const read = async () => digestOf(await collect(join().reader(bytes)));
    const startedAt = performance.now();
    expect(await Promise.all([read(), read(), read()])).toEqual(Array(3).fill(digestOf(bytes)));
    expect(performance.now() - startedAt).toBeGreaterThan(270);
  });

  it('passes a new rate to the others, and to one that starts later', async () => {
    const join = await start();
    const [setter, idle] = [join(), join()];
    await idle.take(1);
    await setter.setRate({ bytesPerSecond: 5_000, burst: 50 });
    await until(() => idle.bytesPerSecond === 5_000);
    expect(idle.burst).toBe(50);
    setter.close();
    idle.close();
    const later = join({ bytesPerSecond: Infinity });
    expect(await millisecondsOf(() => later.take(1_000))).toBeGreaterThan(170);
    expect(later.bytesPerSecond).toBe(5_000);
  });

  it('frees bytes that wait for a distant lease when the limit is lifted', async () => {
    const join = await start();
    const waiting = join({ bytesPerSecond: 1 });
    const taken = waiting.take(1e9);
    await until(() => waiting.bytesPassed > 0);
    await join().setRate({ bytesPerSecond: Infinity });
    await taken;
    expect([waiting.bytesPerSecond, waiting.burst]).toEqual([Infinity, Infinity]);
  });

  it('is the parent of local throttles, which split its leases by weight', async () => {
    const parent = (await start())({ bytesPerSecond: 1_000_000 });
    const [light, heavy] = [1, 3].map((weight) => new Greedy(new Throttle({ parent, weight })));
    await until(() => parent.bytesPassed > 400_000);
    expect(heavy!.bytes / light!.bytes).toBeGreaterThan(2.5);
    expect(heavy!.bytes / light!.bytes).toBeLessThan(3.5);
  });

  it('hears of a new rate within a second, even when idle', async () => {
    const join = await start();
    useFakeClock();
    const [idle, setter] = [join(), join()];
    await idle.setRate({ bytesPerSecond: 1 });
    await setter.setRate({ bytesPerSecond: 2 });
    await advance(900);
    await until(() => idle.bytesPerSecond !== 1);
    expect(idle.bytesPerSecond).toBe(2);
  });

  it('is the child of a local throttle', async () => {
    const parent = new Throttle({ bytesPerSecond: 10_000 });
    const throttle = (await start())({ parent });
    expect(await millisecondsOf(() => throttle.take(1_200))).toBeGreaterThan(95);
    expect(parent.bytesPassed).toBe(1_200);
  });

  it.each(serverKinds)('limits a server of kind $name', async (kind) => {
    const throttle = (await start())({ bytesPerSecond: 400_000 });
    const server = await kind.create();
    throttleServer(server, { read: throttle, write: throttle });
    const upload = seededBytes(25_000);
    const answer = kind.connect(await listen(server)).ask({ upload, download: upload.length });
    expect(await millisecondsOf(() => answer)).toBeGreaterThan(90);
    expect((await answer).uploaded).toBe(digestOf((await answer).body));
  });

  it('gives a user one rate in the groups of all processes, also once they forgot the key', async () => {
    const join = await start();
    const groups = [0, 1].map(() => new ThrottleGroup(() => join({ bytesPerSecond: 200_000 })));
    const held = groups.map((group) => group.get('ada'));
    const takeOnAll = () => Promise.all(held.map((throttle) => throttle.take(40_000)));
    expect(await millisecondsOf(takeOnAll)).toBeGreaterThan(340);
    await until(() => groups.every(({ size }) => size === 0));
    expect(await millisecondsOf(takeOnAll)).toBeGreaterThan(340);
    held[0].setRate({ bytesPerSecond: 5_000 });
    await until(() => groups.every((group) => group.get('ada').bytesPerSecond === 5_000));
  });

  it('gives no fresh burst to a throttle that takes the place of a closed one', async () => {
    const join = await start();
    const startedAt = performance.now();
    for (let count = 0; count < 3; count++) {
      using throttle = join({ burst: 20_000 });
      await throttle.take(20_000);
    }
    expect(performance.now() - startedAt).toBeGreaterThan(380);
  });

  it('stores the last of several changes, also if it closes right after', async () => {
    const join = await start();
    const throttle = join();
    const first = throttle.setRate({ bytesPerSecond: 10 });
    await Promise.resolve();
    const second = throttle.setRate({ bytesPerSecond: 20 });
    throttle.close();
    await Promise.all([first, second]);
    await expect(throttle.take(1)).rejects.toThrow(ClosedError);
    const later = join();
    await later.take(1);
    expect(later.bytesPerSecond).toBe(20);
  });

  it("takes its own constructor's rate once the process whose rate applied is gone", async () => {
    const join = await start();
    const old = join({ bytesPerSecond: Infinity });
    await old.take(1);
    const deployed = join({ bytesPerSecond: 5_000 });
    await until(() => deployed.bytesPerSecond === Infinity);
    old.close();
    await until(() => deployed.bytesPerSecond !== Infinity);
    expect(deployed.bytesPerSecond).toBe(5_000);
  });

  it('refuses a quota', async () => {
    const join = await start();
    expect(() => join({ quota: 5 })).toThrow(/(Redis|Cluster)Throttle takes no quota/);
    expect(() => join().setQuota(5)).toThrow(/takes no quota/);
  });
});
