import { fork } from 'node:child_process';
import { on, once } from 'node:events';
import http from 'node:http';
import { median } from '../harness/measure.js';
import { errorPercent, jainIndex } from './throttle-metrics.js';

export const DOWNLOADS = { count: 200, rate: 1e6, settle: 1000, measure: 3000 };

/**
 * A round of `downloads` from the server at `port`, by clients in another process.
 * `cpuTime()` gives the milliseconds of CPU that the server has used so far.
 */
export function downloadRound(port, cpuTime, downloads = DOWNLOADS) {
  const clients = fork(new URL('download-clients.js', import.meta.url));
  const messages = on(clients, 'message');
  const nextMessage = async () => (await messages.next()).value[0];
  return async () => {
    clients.send({ port, ...downloads });
    await nextMessage();
    const [start, cpuBefore] = [performance.now(), await cpuTime()];
    await nextMessage();
    const share = ((await cpuTime()) - cpuBefore) / (performance.now() - start);
    const results = await nextMessage();
    const rates = results.map(({ rate }) => rate);
    const metrics = {
      '% of a core': share * 100,
      'MB/s each': median(rates) / 1e6,
      'worst error %': Math.max(...rates.map((rate) => errorPercent(rate, downloads.rate))),
      'Jain index': jainIndex(rates),
      'worst 100 ms': Math.max(...results.map(({ worst }) => worst)),
    };
    const { bins } = results.toSorted((a, b) => a.worst - b.worst).at(-1);
    return { digest: results.filter(({ rate }) => rate > 0).length, metrics, detail: bins };
  };
}

/** A contender that is an http server in this process. `attach(server)` adds what is under test. */
export async function downloadContender(respond, attach = () => {}, downloads = DOWNLOADS) {
  const server = http.createServer((_request, response) => {
    respond(response.writeHead(200, { 'content-length': 2 ** 40 }));
  });
  attach(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return downloadRound(server.address().port, ownCpuTime, downloads);
}

export function ownCpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Writes `chunk` to `response` again and again, as fast as it is taken. */
export function feed(response, chunk) {
  const fill = () => {
    while (response.write(chunk));
  };
  response.on('drain', fill);
  fill();
}
