import { serveLimiters } from '@x/limit-listener/cluster';
import { serveThrottles } from '@x/throttle/cluster';
import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { joinLimits, type Limits, type Settings } from './limits.ts';

const COMMANDS = 'Type "max <connections>", "rate <bytes per second>" or "status".';

/** The primary has limits of the same keys as its workers, so a change here reaches them. */
async function obey(line: string, { limiter, throttle }: Limits): Promise<string> {
  const [command, value] = line.trim().split(/\s+/);
  if (command === 'max') await limiter.setMax(Number(value));
  else if (command === 'rate') await throttle.setRate({ bytesPerSecond: Number(value) });
  else if (command !== 'status') return COMMANDS;
  const { active, max, waiting } = limiter;
  return `${active} of ${max} connections, ${waiting} waiting, ${throttle.bytesPerSecond} B/s`;
}

let isStopping = false;

function startWorker(): void {
  const worker = cluster.fork();
  let listened = false;
  worker.on('listening', ({ port }) => {
    listened = true;
    console.log(`Worker ${worker.process.pid} serves http://127.0.0.1:${port}/1000000`);
  });
  worker.on('exit', () => {
    if (isStopping) return;
    // One that could not even listen would only fail again.
    if (listened) startWorker();
    else process.exit(1);
  });
}

export function runPrimary(settings: Settings): void {
  serveLimiters();
  serveThrottles();
  const limits = joinLimits(settings);
  for (let count = 0; count < settings.workers; count++) startWorker();

  console.log(COMMANDS);
  const lines = createInterface({ input: process.stdin });
  lines.on('line', (line) => void obey(line, limits).catch(String).then(console.log));

  async function stop(): Promise<void> {
    lines.close();
    isStopping = true;
    // Not `cluster.disconnect`, which would turn away the clients who wait.
    const workers = Object.values(cluster.workers!) as Worker[];
    for (const worker of workers) worker.process.kill();
    await Promise.all(workers.map((worker) => once(worker, 'exit')));
    await limits.close();
  }
  process.once('SIGINT', stop).once('SIGTERM', stop);
}
