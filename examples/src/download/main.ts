import type { Progress } from '@x/ctxio';
import { parseArgs } from 'node:util';
import { formatBytes, progressBar } from '../terminal/progress.ts';
import { download } from './download.ts';

const USAGE = 'Usage: download <url> <file> [--stall-timeout <milliseconds>]';
const REDRAW_EVERY = 100;

let drawnAt = -Infinity;

function draw({ bytes, bytesPerSecond, elapsed }: Progress, total: number | undefined): void {
  if (elapsed - drawnAt < REDRAW_EVERY && bytes !== total) return;
  drawnAt = elapsed;
  const amount = total
    ? `${progressBar(bytes / total, 30)} ${formatBytes(bytes)} of ${formatBytes(total)}`
    : formatBytes(bytes);
  process.stderr.write(`\r${amount}, ${formatBytes(bytesPerSecond)}/s`.padEnd(70));
}

async function main(): Promise<string> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { 'stall-timeout': { type: 'string', default: '10000' } },
  });
  const [url, path, ...rest] = positionals;
  const stallTimeout = Number(values['stall-timeout']);
  if (!url || !path || rest.length > 0 || !(stallTimeout > 0)) throw new Error(USAGE);

  const interrupted = new AbortController();
  process.once('SIGINT', () => interrupted.abort());
  try {
    const { signal } = interrupted;
    const size = await download(url, path, { stallTimeout, signal, onProgress: draw });
    return `Saved ${formatBytes(size)} to ${path}`;
  } finally {
    if (drawnAt !== -Infinity) process.stderr.write('\n');
  }
}

try {
  console.log(await main());
} catch (error) {
  const { message, cause } = error as Error;
  // fetch says only "fetch failed", and keeps the reason apart.
  console.error(error instanceof TypeError && cause instanceof Error ? cause.message : message);
  process.exitCode = 1;
}
