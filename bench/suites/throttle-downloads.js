import { downloadContender, DOWNLOADS, feed } from '../support/downloads.js';
import { canMeasureNginx, nginxContender } from '../support/nginx-downloads.js';
import { charted } from '../support/throttle-chart.js';

const { count, rate } = DOWNLOADS;
const BARE = 'bare timer';
const NGINX = 'nginx limit_rate';
const LARGER_BURST = 'perConnection, burst of 100 KB';
const hasNginx = canMeasureNginx();

/** The least that Node can do: one timer, and one write to each response every 20 ms. */
function bareTimer() {
  const responses = new Set();
  const piece = Buffer.alloc(rate / 50);
  let dueAt = performance.now();
  (function tick() {
    for (const response of responses) response.write(piece);
    // Unlike `setInterval` it does not drift, and so sends as many bytes as the others.
    setTimeout(tick, Math.max((dueAt += 20) - performance.now(), 0));
  })();
  return downloadContender((response) => {
    responses.add(response.on('close', () => responses.delete(response)));
  });
}

const throttled = (chunkSize, options) => async () => {
  const { throttleServer } = await import('@x/throttle/node');
  const chunk = Buffer.alloc(chunkSize);
  const respond = (response) => feed(response, chunk);
  return downloadContender(respond, (server) => throttleServer(server, options));
};

const chartDownloads = charted('downloads', {
  title: `Rate in each 100 ms of the least even of ${count} downloads, each limited to 1 MB/s, and the server's CPU`,
  ticks: [0, 1, 4, 11],
  span: ['0 s', '3 s'],
  labels: { perConnection: '@x/throttle', [NGINX]: 'nginx', [BARE]: BARE },
  note: (metrics) =>
    `peak ${metrics['worst 100 ms'].toFixed(1)}×, ${metrics['% of a core'].toFixed(0)}%`,
});

const workload = (label, chunkSize, chart) => ({
  name: `${count} downloads at 1 MB/s each, written in chunks of ${label}`,
  // The CPU that the same writes take differs twofold from one round to the next.
  rounds: 11,
  warmups: 1,
  contenders: {
    [BARE]: bareTimer,
    perConnection: throttled(chunkSize, { perConnection: { write: rate } }),
    perClient: throttled(chunkSize, { perClient: { write: rate } }),
    [LARGER_BURST]: throttled(chunkSize, {
      perConnection: { write: { bytesPerSecond: rate, burst: 100_000 } },
    }),
    ...(hasNginx && { [NGINX]: nginxContender }),
  },
  targets: [
    ...['perConnection', 'perClient'].flatMap((of) => [
      { of, over: BARE, metric: '% of a core', atMost: 1.25 },
      { of, metric: 'worst 100 ms', atMost: 1.3 },
    ]),
    { of: LARGER_BURST, over: 'perConnection', metric: '% of a core', atMost: 1 },
    ...(hasNginx ? [{ of: 'perConnection', over: NGINX, metric: '% of a core' }] : []),
  ],
  async after(results) {
    if (!hasNginx) console.log(`  ${NGINX} was skipped: it needs nginx, and Linux`);
    else await chart?.(results);
  },
});

// A file stream gives chunks of 64 KiB, whose ends cost writes of their own.
export default [workload('1 MiB', 2 ** 20), workload('64 KiB', 2 ** 16, chartDownloads)];
