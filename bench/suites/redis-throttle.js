import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDelayingProxy } from '../../packages/testing/src/redis/delaying-proxy.js';
import { meteredRedis } from '../support/redis-meter.js';
import { sharedRateRound } from '../support/shared-rate.js';

const OURS = 'RedisThrottle';
const RATE = 1e7;
const WORKER = new URL('../support/redis-throttle-worker.js', import.meta.url);

const fourProcesses = (roundTrip) => async () => {
  const redis = await meteredRedis();
  const { port } = roundTrip ? await startDelayingProxy(redis.port, () => roundTrip) : redis;
  const workers = [0, 1, 2, 3].map(() => fork(WORKER, [port, RATE].map(String)));
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  async function send(chunkSize, duration, index) {
    workers[index].send([chunkSize, duration]);
    return (await once(workers[index], 'message'))[0];
  }
  return async () => {
    // From afar the first slices take a few round trips to grow.
    const play = () => sharedRateRound(RATE, send, roundTrip && 1000);
    const { result, callsPerSecond } = await redis.measure(play);
    return { ...result, metrics: { ...result.metrics, 'calls/s in all': callsPerSecond } };
  };
};

/** `count` throttles with a connection each, which Redis cannot tell from as many processes. */
function crowd(count, keyOf, use) {
  return async () => {
    const { RedisThrottle } = await import('@x/throttle/redis');
    const { connect, measure } = await meteredRedis();
    const clients = Array.from({ length: count }, connect);
    await Promise.all(clients.map((client) => client.ping()));
    return async () => {
      const throttles = [];
      for (const [index, client] of clients.entries()) {
        const throttle = new RedisThrottle(client, { key: keyOf(index), bytesPerSecond: RATE });
        throttles.push(throttle);
        use(throttle).catch(() => {});
        // Real processes are not in step, and Redis would gain from serving them in batches.
        await sleep(500 / count);
      }
      await sleep(1000);
      const { callsPerSecond, microsecondsPerCall } = await measure(() => sleep(2000));
      for (const throttle of throttles) throttle.close();
      const metrics = {
        'calls/s a process': callsPerSecond / count,
        'Redis µs a call': microsecondsPerCall,
        'processes a core': (count * 1e6) / (callsPerSecond * microsecondsPerCall),
      };
      return { digest: count, metrics };
    };
  };
}

const flatOut = (throttle) => throttle.take(Number.MAX_SAFE_INTEGER);

async function trickle(throttle) {
  for (;;) await Promise.all([throttle.take(500), sleep(20)]);
}

export default [
  {
    name: '4 processes share 10 MB/s',
    rounds: 3,
    warmups: 0,
    contenders: { [OURS]: fourProcesses(0) },
    targets: [
      { of: OURS, metric: 'rate error %', atMost: 2 },
      { of: OURS, metric: 'worst 100 ms', atMost: 1.5 },
      { of: OURS, metric: 'Jain index', atLeast: 0.95 },
      { of: OURS, metric: 'calls/s in all', atMost: 200 },
    ],
  },
  {
    name: '4 processes share 10 MB/s, far from Redis',
    rounds: 3,
    warmups: 0,
    contenders: { '50 ms away': fourProcesses(50), '150 ms away': fourProcesses(150) },
    targets: ['50 ms away', '150 ms away'].map((of) => ({ of, metric: 'rate error %', atMost: 5 })),
  },
  {
    name: 'what 100 processes cost Redis',
    rounds: 3,
    warmups: 0,
    contenders: {
      idle: crowd(
        100,
        () => 'shared',
        async () => {},
      ),
      'far below one limit': crowd(100, () => 'shared', trickle),
      'flat out on one limit': crowd(100, () => 'shared', flatOut),
      'flat out on a limit each': crowd(100, String, flatOut),
    },
  },
];
