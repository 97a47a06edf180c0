import {
  describeEachServer,
  eventually,
  farFrom,
  redisLibraries,
  startRedis,
} from '@x/testing/redis';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Greedy, sum } from '../support.ts';
import { openThrottle } from './support.ts';

const RATE = 1e6;

describeEachServer('RedisThrottle, far from its server', (program) => {
  it.each([[50], [150], [150, 150, 150], [0, 150]].map((roundTrips) => ({ roundTrips })))(
    'reaches the rate in equal parts, with round trips of $roundTrips ms',
    async ({ roundTrips }) => {
      const server = await startRedis({ program });
      const streams = await Promise.all(
        roundTrips.map(async (roundTrip, index) => {
          const address = await farFrom(server, () => roundTrip);
          const client = await redisLibraries[index % 2]!.connect(address);
          return new Greedy(openThrottle(client, { bytesPerSecond: RATE }).throttle);
        }),
      );
      await setTimeout(800);
      // A busy machine passes less than it may, so this waits for a span in which it has kept up.
      await eventually(async () => {
        const startedAt = performance.now();
        for (const stream of streams) stream.lap();
        await setTimeout(1500);
        const allowed = (RATE * (performance.now() - startedAt)) / 1000;
        const parts = streams.map((stream) => stream.lap() / allowed);
        expect(sum(parts)).toSatisfy((total: number) => total > 0.95 && total < 1.05);
        expect(Math.min(...parts)).toBeGreaterThan(0.6 / parts.length);
      });
    },
  );
});
