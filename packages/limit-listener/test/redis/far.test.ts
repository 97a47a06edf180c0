import { until } from '@x/testing';
import { describeEachServer, farFrom, redisLibraries, startRedis } from '@x/testing/redis';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { acquireMany, limiterOn } from './support.ts';

describeEachServer('RedisLimiter, with a round trip of about commandTimeout', (program) => {
  async function start(roundTrip: () => number) {
    const address = await farFrom(await startRedis({ program }), roundTrip);
    const clients = await Promise.all(redisLibraries.map((library) => library.connect(address)));
    return () => clients.map((client) => limiterOn(client, { max: 20, commandTimeout: undefined }));
  }

  it('keeps the cap from the start', async () => {
    let [isFar, delays] = [false, 0];
    const open = await start(() => (isFar ? 400 + ((delays++ * 70) % 201) : 0));
    // Redis has the script, as it does after a deploy.
    await Promise.all(open().map((limiter) => limiter.close()));
    isFar = true;
    const limiters = open();
    let [held, most] = [0, 0];
    const work = async (limiter): Promise<void> => {
      using _permit = await limiter.acquire();
      most = Math.max(most, ++held);
      await setTimeout(300);
      held--;
    };
    await Promise.all(limiters.flatMap((limiter) => Array(20).fill(limiter).map(work)));
    expect(most).toBe(20);
    expect(limiters.flatMap(({ events }) => events)).toEqual([]);
  });

  it('leaves the others their permits when Redis turns slow, and gets used to that', async () => {
    let roundTrip = 0;
    const [full, other] = (await start(() => roundTrip))();
    const permits = await acquireMany(full!, 20);
    let admitted = 0;
    for (let count = 0; count < 10; count++)
      other!.acquire().then(
        () => admitted++,
        () => {},
      );
    await until(() => full!.waiting === 10 && other!.active === 20);
    // Enough answers for a slow first one to be forgotten.
    for (let count = 0; count < 5; count++) await other!.setMax(20);
    roundTrip = 700;
    await other!.setMax(20);
    await until(() => other!.events.length % 2 === 0 && other!.active === 20 + admitted);
    expect(admitted).toBe(0);
    for (const permit of permits.slice(0, 3)) permit.release();
    await until(() => admitted === 3);
  });
});
