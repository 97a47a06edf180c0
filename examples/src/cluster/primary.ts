import { serveLimiters } from '@x/limit-listener/cluster';
import { serveThrottles } from '@x/throttle/cluster';
import cluster from 'node:cluster';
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

function startWorker(): void {
  const worker = cluster.fork();
  let listened = false;
  worker.on('listening', ({ port }) => {
    listened = true;
    console.log(`Worker ${worker.process.pid} serves http://127.0.0.1:${port}/1000000`);
  });
  worker.on('exit', () => {
    if (worker.exitedAfterDisconnect) return;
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

  function stop(): void {
    lines.close();
    cluster.disconnect(() => void limits.close());
  }
  process.once('SIGINT', stop).once('SIGTERM', stop);
}
