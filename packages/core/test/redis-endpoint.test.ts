import { RedisLink, RedisScript } from '@x/core/internal/redis';
import { describeWithRedis, eventually } from '@x/testing/redis';
import { clientReleases, startEndpoint } from '@x/testing/redis-matrix';
import { expect, it, onTestFinished } from 'vitest';

const count = new RedisScript(`return {redis.call('INCR', KEYS[1])}`);

/** What docs/redis.md gives for node-redis, which has no option for it. */
function reconnecting(client) {
  let timer: NodeJS.Timeout;
  async function reconnect() {
    if (!client.isReady) return;
    await client.disconnect();
    await client.connect();
  }
  onTestFinished(() => clearInterval(timer));
  return {
    onOutage: () => (timer = setInterval(() => reconnect().catch(console.error), 1_000).unref()),
    onRecovery: () => clearInterval(timer),
  };
}

describeWithRedis('RedisLink, behind an address that moves to another master', () => {
  it('recovers with every client that is set up to reconnect', async () => {
    const { seeds, handOver } = await startEndpoint();
    const links = await Promise.all(
      clientReleases.map(async ({ name, connect }) => {
        const client = await connect(seeds[0]!);
        const callbacks = name.startsWith('node-redis') ? reconnecting(client) : {};
        const options = { key: name, commandTimeout: 20_000, ...callbacks };
        const link = new RedisLink(client, 'test:v1', options);
        onTestFinished(() => link.close());
        await link.run(count, ['before'], []);
        return link;
      }),
    );
    const master = await handOver();
    await Promise.all(links.map((link) => eventually(() => link.run(count, ['after'], []))));
    expect(await master.keys('*:after')).toHaveLength(links.length);
  });
});
