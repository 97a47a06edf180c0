// A process that takes all it can of a shared limit, and answers each message with its state.
import { RedisThrottle } from '@x/throttle/redis';
import { connectRedis } from '../../../testing/src/redis/connect.js';

const [library, port, bytesPerSecond, chunkSize] = process.argv.slice(2);
const client = await connectRedis(library, Number(port));
const throttle = new RedisThrottle(client, {
  key: 'test',
  bytesPerSecond: Number(bytesPerSecond),
  commandTimeout: 20_000,
});

process.on('disconnect', () => process.exit());
process.on('message', async ({ rate }) => {
  if (rate) await throttle.setRate(rate);
  process.send({ bytesPassed: throttle.bytesPassed, bytesPerSecond: throttle.bytesPerSecond });
});
await throttle.take(1);
process.send('ready');
for (;;) await throttle.take(Number(chunkSize));
