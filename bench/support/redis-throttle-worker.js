// One of the processes that share a limit. For each message it sends all it may, and logs that.
import { throttleStream } from '@x/throttle/node';
import { RedisThrottle } from '@x/throttle/redis';
import { Redis } from 'ioredis';
import { setTimeout as sleep } from 'node:timers/promises';
import { newLog, record, systemTime } from './throttle-metrics.js';

const [port, bytesPerSecond, chunkSize] = process.argv.slice(2).map(Number);
const client = new Redis({ host: '127.0.0.1', port });
await client.ping();
const throttle = new RedisThrottle(client, { key: 'bench', bytesPerSecond });
const chunk = Buffer.alloc(chunkSize);

process.on('disconnect', () => process.exit());
process.on('message', async (duration) => {
  const log = newLog();
  const stream = throttleStream(throttle);
  const feed = () => {
    while (stream.write(chunk));
  };
  stream.on('data', ({ length }) => record(log, systemTime(), length)).on('drain', feed);
  feed();
  await sleep(duration);
  stream.destroy();
  process.send(log);
});
process.send('ready');
