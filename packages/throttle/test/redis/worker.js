// A process that takes all it can of a shared limit, and answers each message with its state.
import { createRequire } from 'node:module';
import { RedisThrottle } from '@x/throttle/redis';

const require = createRequire(new URL('../../../testing/', import.meta.url));
const [library, port, bytesPerSecond, chunkSize] = process.argv.slice(2);
const address = { host: '127.0.0.1', port: Number(port) };
const client =
  library === 'ioredis'
    ? new (require('ioredis').Redis)(address)
    : await require('redis').createClient({ socket: address }).connect();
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
