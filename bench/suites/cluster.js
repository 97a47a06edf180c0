import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startPrimary } from '../../packages/testing/src/cluster/remote.js';
import { downloadRound } from '../support/downloads.js';
import { loadRound, WORK } from '../support/http-load.js';
import { crowdClients } from '../support/limit-listener-crowd.js';
import { sharedRateRound } from '../support/shared-rate.js';
import { systemTime } from '../support/throttle-metrics.js';

const RATE = 1e7;
const CAP = 20;
const CLIENTS = 2000;
const USERS = { count: 1000, rate: 1e5, settle: 2000, measure: 5000 };

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A primary and four workers. `callAll` gives the first worker's result. */
async function startCluster() {
  const primary = await startPrimary(new URL('../support/cluster-worker.js', import.meta.url));
  process.on('exit', () => primary.close());
  await primary.call('serve');
  const workers = await Promise.all([0, 1, 2, 3].map(() => primary.fork()));
  const callAll = async (...args) =>
    (await Promise.all(workers.map(({ call }) => call(...args))))[0];
  return { primary, workers, callAll };
}

async function oneRate() {
  const { workers, callAll } = await startCluster();
  await callAll('openThrottle', RATE);
  const send = (chunkSize, duration, index) => workers[index].call('send', chunkSize, duration);
  return () => sharedRateRound(RATE, send);
}

/** The most connections that were open at once. Those of `killed` end when it was killed. */
function peakOf(noted, killed) {
  const events = noted.filter(([, , change]) => typeof change === 'number');
  const open = sum(events.filter(([, pid]) => pid === killed.pid).map(([, , change]) => change));
  const lastHeardAt = events.findLast(([, pid]) => pid === killed.pid)[0];
  const all = [...events, [Math.max(killed.at, lastHeardAt), killed.pid, -open]];
  let [count, peak] = [0, 0];
  for (const [, , change] of all.sort(([a], [b]) => a - b))
    peak = Math.max(peak, (count += change));
  return peak;
}

async function crowd() {
  const { primary, workers, callAll } = await startCluster();
  const folder = mkdtempSync(join(tmpdir(), 'x-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const file = join(folder, 'events');
  const port = await callAll('serveCrowd', CAP, 10, file);
  const sendClients = crowdClients();
  const readEvents = () => readFileSync(file, 'utf8').split('\n').slice(0, -1).map(JSON.parse);
  let [peak, dropped] = [0, 0];
  return async () => {
    const earlier = readEvents().length;
    const served = sendClients([port], CLIENTS, 5000);
    await sleep(500);
    const doomed = workers.shift();
    const killed = { pid: doomed.pid, at: systemTime() };
    await primary.kill(doomed);
    // A killed worker takes its own clients with it, waiting or not, and Node strands one that it
    // was just handing over. They try again.
    const failed = CLIENTS - (await served);
    const servedAgain = await sendClients([port], failed);
    await sleep(100);
    const events = readEvents().slice(earlier);
    const atOthers = (kind) =>
      events.filter(([, pid, is]) => pid !== killed.pid && is === kind).length;
    // Over all rounds so far, so that a median cannot hide a breach.
    peak = Math.max(peak, peakOf(events, killed));
    dropped += atOthers('arrived') - atOthers('answered') + failed - servedAgain;
    workers.push(await primary.fork());
    await workers.at(-1).call('serveCrowd', CAP, 10, file);
    const metrics = { 'most at once': peak, 'dropped by others': dropped, 'of the killed': failed };
    return { metrics, digest: CLIENTS - failed + servedAgain };
  };
}

const helloWorld = (isLimited) => async () => {
  const { primary, workers, callAll } = await startCluster();
  const port = await callAll('serveHello', isLimited);
  const cpuTime = async () =>
    sum(await Promise.all([primary, ...workers].map(({ call }) => call('cpuTime'))));
  const load = { protocol: 'HTTP', body: 'Hello, world!', connections: 64, each: 2000 };
  return loadRound(port, cpuTime, load);
};

async function users() {
  const { primary, callAll } = await startCluster();
  // With room to spare, so that it is each user's own limit that binds.
  const port = await callAll('serveDownloads', USERS.rate, 1.25 * USERS.count * USERS.rate);
  return downloadRound(port, () => primary.call('cpuTime'), USERS);
}

export default [
  {
    name: '4 workers share 10 MB/s',
    rounds: 5,
    warmups: 1,
    contenders: { ClusterThrottle: oneRate },
    targets: [
      { of: 'ClusterThrottle', metric: 'rate error %', atMost: 1 },
      { of: 'ClusterThrottle', metric: 'worst 100 ms', atMost: 1.3 },
      { of: 'ClusterThrottle', metric: 'Jain index', atLeast: 0.99 },
    ],
  },
  {
    name: '4 workers, a cap of 20, 2,000 clients for 10 ms each, and a worker killed',
    rounds: 5,
    warmups: 0,
    contenders: { ClusterLimiter: crowd },
    targets: [
      { of: 'ClusterLimiter', metric: 'most at once', atMost: CAP },
      { of: 'ClusterLimiter', metric: 'dropped by others', atMost: 0 },
    ],
  },
  {
    name: 'hello-world in 4 workers, under a shared cap and rate that do not bind',
    unit: 'req/s',
    rounds: 5,
    warmups: 3,
    sittings: 3,
    contenders: { bare: helloWorld(false), limited: helloWorld(true) },
    targets: [
      { of: 'limited', over: 'bare', atLeast: 0.9 },
      { of: 'limited', over: 'bare', metric: WORK },
    ],
  },
  {
    name: '1,000 users download from 4 workers at 100 KB/s each, under one parent',
    rounds: 3,
    warmups: 0,
    contenders: { 'the primary': users },
    targets: [
      { of: 'the primary', metric: '% of a core', atMost: 5 },
      { of: 'the primary', metric: 'worst error %', atMost: 2 },
    ],
  },
];
