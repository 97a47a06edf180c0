// One of the processes that share a limit. For each message it sends all it may, and logs that.
import { RedisThrottle } from '@x/throttle/redis';
import { Redis } from 'ioredis';
import { sendFlatOut } from './shared-rate.js';

const [port, bytesPerSecond] = process.argv.slice(2).map(Number);
const client = new Redis({ host: '127.0.0.1', port });
await client.ping();
const throttle = new RedisThrottle(client, { key: 'bench', bytesPerSecond });

process.on('disconnect', () => process.exit());
process.on('message', async (args) => process.send(await sendFlatOut(throttle, ...args)));
process.send('ready');
