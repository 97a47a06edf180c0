import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { crowdClients, peakOf } from '../support/limit-listener-crowd.js';
import { meteredRedis } from '../support/redis-meter.js';

const PROCESSES = 4;
const CAP = 20;
const CLIENTS = 2000;

const sum = (values) => values.reduce((total, value) => total + value, 0);

async function crowdContender() {
  const redis = await meteredRedis();
  const options = JSON.stringify({ redisPort: redis.port, max: CAP, holdTime: 10 });
  const script = new URL('../support/redis-limiter-worker.js', import.meta.url);
  const workers = Array.from({ length: PROCESSES }, () => fork(script, [options]));
  const replies = () => Promise.all(workers.map(async (each) => (await once(each, 'message'))[0]));
  const ports = await replies();
  const sendClients = crowdClients();
  let [peak, dropped] = [0, 0];
  return async () => {
    const { result, calls, callsPerSecond, microsecondsPerCall } = await redis.measure(() =>
      sendClients(ports, CLIENTS),
    );
    for (const worker of workers) worker.send('report');
    const reports = await replies();
    const spans = reports.flatMap((report) => report.spans);
    // Over all rounds so far, so that a median cannot hide a breach.
    peak = Math.max(peak, peakOf(spans));
    dropped += CLIENTS - result;
    const firstHalfEnds = spans.map(([from]) => from).sort((a, b) => a - b)[CLIENTS / 2];
    const shares = reports.map((each) => each.spans.filter(([at]) => at < firstHalfEnds).length);
    const metrics = {
      'most at once': peak,
      dropped,
      outages: sum(reports.map(({ outages }) => outages)),
      'Jain index': sum(shares) ** 2 / (PROCESSES * sum(shares.map((share) => share ** 2))),
      'calls/client': calls / CLIENTS,
      'calls/s/process': callsPerSecond / PROCESSES,
      'Redis CPU µs/call': microsecondsPerCall,
    };
    return { amount: result, metrics, digest: CLIENTS };
  };
}

/** `count` limiters, which Redis cannot tell from processes, each put in a state by `prepare`. */
async function steadyContender(count, max, prepare) {
  const { RedisLimiter } = await import('@x/limit-listener/redis');
  const { connect, measure } = await meteredRedis();
  const client = connect();
  for (let index = 0; index < count; index++) {
    prepare(new RedisLimiter(client, { key: 'steady', max }));
    // Real processes do not renew in step, which would let Redis read their calls in batches.
    await setTimeout(750 / count);
  }
  return async () => {
    const { callsPerSecond, microsecondsPerCall } = await measure(() => setTimeout(1500));
    const metrics = {
      'calls/s/process': callsPerSecond / count,
      'Redis CPU µs/call': microsecondsPerCall,
    };
    return { metrics, digest: 0 };
  };
}

const ask = (limiter) => void limiter.acquire();

export default [
  {
    name: '4 processes, a cap of 20, 2,000 clients for 10 ms each',
    unit: 'served/s',
    rounds: 5,
    warmups: 1,
    contenders: { RedisLimiter: crowdContender },
    targets: [
      { of: 'RedisLimiter', metric: 'most at once', atMost: CAP },
      { of: 'RedisLimiter', metric: 'dropped', atMost: 0 },
    ],
  },
  {
    name: 'cost to Redis while nothing changes',
    rounds: 3,
    warmups: 1,
    contenders: {
      '100 idle': () => steadyContender(100, CAP, () => {}),
      '100 waiting': () => steadyContender(100, 0, ask),
      '100 holding': () => steadyContender(100, Infinity, ask),
      '500 holding': () => steadyContender(500, Infinity, ask),
    },
  },
];
