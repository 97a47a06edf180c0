import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { meteredRedis } from '../support/redis-meter.js';
import {
  bytesBetween,
  errorPercent,
  jainIndex,
  mergeLogs,
  systemTime,
  worstWindow,
} from '../support/throttle-metrics.js';

const OURS = 'RedisThrottle';
const RATE = 1e7;
const WORKER = new URL('../support/redis-throttle-worker.js', import.meta.url);

async function fourProcesses() {
  const { port, measure } = await meteredRedis();
  const workers = [1024, 16_384, 65_536, 1_048_576].map((chunkSize) =>
    fork(WORKER, [port, RATE, chunkSize].map(String)),
  );
  const replies = () => Promise.all(workers.map(async (each) => (await once(each, 'message'))[0]));
  await replies();
  return async () => {
    // Every round starts from idleness, and its start counts towards every figure.
    await sleep(1000);
    const start = systemTime();
    const end = start + 5000;
    const { result: logs, callsPerSecond } = await measure(() => {
      for (const worker of workers) worker.send(end - start + 100);
      return replies();
    });
    const all = mergeLogs(logs);
    const metrics = {
      'rate error %': errorPercent(bytesBetween(all, start, end) / 5, RATE),
      'worst 100 ms': worstWindow(all, RATE),
      'Jain index': jainIndex(logs.map((log) => bytesBetween(log, start, end))),
      'calls/s in all': callsPerSecond,
    };
    return { digest: logs.length, metrics };
  };
}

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
    contenders: { [OURS]: fourProcesses },
    targets: [
      { of: OURS, metric: 'rate error %', atMost: 2 },
      { of: OURS, metric: 'worst 100 ms', atMost: 1.5 },
      { of: OURS, metric: 'Jain index', atLeast: 0.95 },
      { of: OURS, metric: 'calls/s in all', atMost: 200 },
    ],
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
