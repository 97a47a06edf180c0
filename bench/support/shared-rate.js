// Both sides of four processes that each send all they may of one rate.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  bytesBetween,
  errorPercent,
  jainIndex,
  mergeLogs,
  newLog,
  record,
  systemTime,
  worstWindow,
} from './throttle-metrics.js';

const CHUNK_SIZES = [1024, 16_384, 65_536, 1_048_576];

/** Sends all that `throttle` allows for `duration` ms, and gives the log of that. */
export async function sendFlatOut(throttle, chunkSize, duration) {
  const { throttleStream } = await import('@x/throttle/node');
  const log = newLog();
  const chunk = Buffer.alloc(chunkSize);
  const stream = throttleStream(throttle);
  const feed = () => {
    while (stream.write(chunk));
  };
  stream.on('data', ({ length }) => record(log, systemTime(), length)).on('drain', feed);
  feed();
  await sleep(duration);
  stream.destroy();
  return log;
}

/**
 * `send(chunkSize, duration, index)` has a process run {@link sendFlatOut}. Every round starts from
 * idleness, and its start counts towards every figure, but for the first `settle` ms.
 */
export async function sharedRateRound(rate, send, settle = 0) {
  await sleep(1000);
  const start = systemTime() + settle;
  const end = start + 5000;
  const logs = await Promise.all(
    CHUNK_SIZES.map((size, index) => send(size, settle + 5100, index)),
  );
  const all = mergeLogs(logs);
  const metrics = {
    'rate error %': errorPercent(bytesBetween(all, start, end) / 5, rate),
    'worst 100 ms': worstWindow(all, rate),
    'Jain index': jainIndex(logs.map((log) => bytesBetween(log, start, end))),
  };
  return { digest: logs.length, metrics };
}
