import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { charted } from '../support/throttle-chart.js';
import {
  bytesBetween,
  errorPercent,
  jainIndex,
  newLog,
  rateBetween,
  record,
  worstWindow,
} from '../support/throttle-metrics.js';

const OURS = '@x/throttle';

/** Each gives, for a rate, a maker of streams that share it. All run with their defaults. */
const sharing = {
  async [OURS]() {
    const { Throttle } = await import('@x/throttle');
    const { throttleStream } = await import('@x/throttle/node');
    return (bytesPerSecond) => {
      const throttle = new Throttle({ bytesPerSecond });
      return () => throttleStream(throttle);
    };
  },
  'stream-throttle': () => groupsOf('stream-throttle'),
  'speed-limiter': () => groupsOf('speed-limiter'),
};

/** `throttle` has no limit to share. */
const libraries = {
  ...sharing,
  async throttle() {
    const { default: Throttle } = await import('throttle');
    return (rate) => () => new Throttle(rate);
  },
};

async function groupsOf(name) {
  const { ThrottleGroup } = (await import(name)).default;
  return (rate) => {
    const group = new ThrottleGroup({ rate });
    return () => group.throttle();
  };
}

function contendersOf(loaders, play) {
  const contender = (load) => async () => {
    const limitTo = await load();
    return () => play(limitTo);
  };
  return Object.fromEntries(Object.entries(loaders).map(([name, load]) => [name, contender(load)]));
}

/** Sends for two seconds, idles for one, and sends for one more. */
async function sendWithPause(stream, rate) {
  const chunk = Buffer.alloc(Math.min(rate / 10, 50_000));
  const start = performance.now();
  const log = newLog();
  let [sent, received] = [0, 0];
  stream.on('data', ({ length }) => {
    record(log, performance.now() - start, length);
    if ((received += length) === sent) stream.emit('caught up');
  });
  async function send(seconds) {
    const caughtUp = once(stream, 'caught up');
    sent += rate * seconds;
    for (let left = rate * seconds; left > 0; left -= chunk.length) {
      if (!stream.write(chunk) && left > chunk.length) await once(stream, 'drain');
    }
    await caughtUp;
  }
  await send(2);
  const firstEnded = log.times.at(-1);
  await sleep(1000);
  await send(1);
  const bins = Array.from({ length: 42 }, (_, i) => bytesBetween(log, i * 100, i * 100 + 100));
  return {
    digest: received,
    metrics: {
      'rate error %': errorPercent(rateBetween(log, 200, firstEnded), rate),
      'worst 100 ms': worstWindow(log, rate),
    },
    detail: bins.map((bytes) => bytes / (rate / 10)),
  };
}

/** Keeps one stream for each chunk size busy for three seconds. Gives what each got, and the CPU. */
async function compete(newStream, chunkSizes) {
  const memory = Buffer.alloc(Math.max(...chunkSizes));
  const shares = chunkSizes.map(() => 0);
  let running = true;
  const streams = chunkSizes.map((size, index) => {
    const chunk = memory.subarray(0, size);
    const stream = newStream().on('data', ({ length }) => (shares[index] += length));
    const feed = () => {
      while (running && stream.write(chunk));
    };
    return stream.on('drain', feed).once('start', feed);
  });
  // Collecting after the set-up is not the throttle's work.
  globalThis.gc();
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  for (const stream of streams) stream.emit('start');
  await sleep(3000);
  const { user, system } = process.cpuUsage(cpuBefore);
  const seconds = (performance.now() - start) / 1000;
  running = false;
  for (const stream of streams) stream.destroy();
  const rate = shares.reduce((sum, share) => sum + share) / seconds;
  return { shares: [...shares], rate, cpuPercent: (user + system) / 1e4 / seconds };
}

async function pipeChunks(transform) {
  const chunk = Buffer.alloc(1024);
  let [left, received] = [200_000, 0];
  await pipeline(
    new Readable({
      read() {
        this.push(left-- > 0 ? chunk : null);
      },
    }),
    transform,
    new Writable({
      write({ length }, _encoding, done) {
        received += length;
        done();
      },
    }),
  );
  return { amount: received / 1e6, digest: received };
}

const chartRate = charted('rate', {
  title: 'Rate in each 100 ms, against a limit of 1 MB/s: 2 MB, a pause of a second, then 1 MB',
  ticks: [0, 1, 4, 11],
  span: ['0 s', '4.2 s'],
  note: (metrics) => `peak ${metrics['worst 100 ms'].toFixed(1)}×`,
});

const chartShares = charted('shares', {
  title: 'What each of 50 streams on one limit gets, against an equal share',
  ticks: [0, 1, 10, 25, 50],
  span: ['256 B chunks', '1 MiB chunks'],
  note: (metrics) => `Jain ${metrics['Jain index'].toFixed(3)}`,
});

// These last as long as their limits say, and there is nothing to warm up.
const paced = { rounds: 3, warmups: 0 };

export default [
  ...Object.entries({ '10 KB/s': 1e4, '1 MB/s': 1e6, '100 MB/s': 1e8 }).map(([label, rate]) => ({
    name: `one stream at ${label}, with a pause`,
    ...paced,
    contenders: contendersOf(libraries, (limitTo) => sendWithPause(limitTo(rate)(), rate)),
    targets: [
      { of: OURS, metric: 'rate error %', atMost: 1 },
      { of: OURS, metric: 'worst 100 ms', atMost: 1.3 },
    ],
    after: rate === 1e6 ? chartRate : undefined,
  })),
  {
    name: '50 streams with chunks from 256 B to 1 MiB share 10 MB/s',
    ...paced,
    contenders: contendersOf(sharing, async (limitTo) => {
      const sizes = Array.from({ length: 50 }, (_, i) => Math.round(256 * 4096 ** (i / 49)));
      const { shares, rate } = await compete(limitTo(1e7), sizes);
      const mean = shares.reduce((sum, share) => sum + share) / shares.length;
      return {
        digest: shares.length,
        metrics: { 'Jain index': jainIndex(shares), 'MB/s': rate / 1e6 },
        detail: shares.map((share) => share / mean),
      };
    }),
    targets: [{ of: OURS, metric: 'Jain index', atLeast: 0.99 }],
    after: chartShares,
  },
  {
    name: '10,000 streams share 100 MB/s',
    ...paced,
    contenders: contendersOf(sharing, async (limitTo) => {
      const sizes = Array.from({ length: 10_000 }, () => 16_384);
      const { shares, rate, cpuPercent } = await compete(limitTo(1e8), sizes);
      const metrics = { '% of a core': cpuPercent, 'MB/s': rate / 1e6 };
      return { digest: shares.length, metrics };
    }),
    targets: [{ of: OURS, metric: '% of a core', atMost: 25 }],
  },
  {
    name: 'a limit that does not bind, 1 KiB chunks',
    unit: 'MB/s',
    rounds: 15,
    sittings: 4,
    contenders: contendersOf(
      { PassThrough: () => () => () => new PassThrough(), [OURS]: sharing[OURS] },
      (limitTo) => pipeChunks(limitTo(1e11)()),
    ),
    targets: [{ of: OURS, over: 'PassThrough', atLeast: 0.9 }],
  },
];
