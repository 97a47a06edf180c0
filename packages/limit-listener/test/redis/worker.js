// A process with a RedisLimiter on the built package, which does what its parent asks.
import { setTimeout } from 'node:timers/promises';
import { connectRedis } from '../../../testing/src/redis/connect.js';
import { RedisLimiter } from '../../dist/redis.js';

const { library, port, clockSkew = 0, ...options } = JSON.parse(process.argv[2]);
const client = await connectRedis(library, port);
const realNow = Date.now;
Date.now = () => realNow() + clockSkew;

const limiter = new RedisLimiter(client, { key: 'test', commandTimeout: 20_000, ...options });
const permits = [];
const times = (count, task) => Promise.all(Array.from({ length: count }, task));
const commands = {
  acquire: (count) => times(count, async () => permits.push(await limiter.acquire())),
  release() {
    for (const permit of permits.splice(0)) permit.release();
    return limiter.tryAcquire().then((permit) => permit !== undefined);
  },
  /** Gives the most holders that it saw at once, by a counter of its own in Redis. */
  async work(count) {
    const seen = await times(count, async () => {
      const permit = await limiter.acquire();
      const holders = await client.incr('holders');
      await setTimeout(2);
      await client.decr('holders');
      permit.release();
      return holders;
    });
    return Math.max(...seen);
  },
  /** Without closing the limiter, as a careless program would. */
  async quit() {
    await client.quit();
    process.channel.unref();
  },
};
process.on('message', async ([command, count]) => process.send([await commands[command](count)]));
process.on('disconnect', () => process.exit());
process.send([]);
