// One of the processes that share a cap. It answers each message with its connections' spans.
import { limitServer } from '@x/limit-listener';
import { RedisLimiter } from '@x/limit-listener/redis';
import { Redis } from 'ioredis';
import { crowdServer } from './limit-listener-crowd.js';

const { redisPort, max, holdTime } = JSON.parse(process.argv[2]);
let outages = 0;
const client = new Redis(redisPort, '127.0.0.1');
const limiter = new RedisLimiter(client, { key: 'crowd', max, onOutage: () => outages++ });
const { port, takeSpans } = await crowdServer(
  (server) => limitServer(server, { limiter }),
  holdTime,
);

process.on('disconnect', () => process.exit());
process.on('message', async () => process.send({ spans: await takeSpans(), outages }));
process.send(port);
