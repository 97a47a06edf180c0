import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';

const GIB = 2 ** 30;
const CHUNK_SIZE = 65_536;
const TAIL_LINES = 1_000;
const PEAK = 'peak RSS, MB';

const peakMemory = () => ({ [PEAK]: (process.resourceUsage().maxRSS * 1024) / 1e6 });
const targets = [{ of: 'SharedSource', metric: PEAK, atMost: 150 }];

async function lastLines(shared) {
  const lines = [];
  for await (const line of shared.reverseReader().lines()) {
    if (lines.push(line) === TAIL_LINES) break;
  }
  return lines;
}

/** Text at both ends and a hole between, which takes no disk. */
async function writeSparseLog(path, size) {
  const text = Array.from({ length: 2 * TAIL_LINES }, (_, i) => `entry ${i}\n`).join('');
  const file = await open(path, 'w');
  await file.write(text, 0);
  await file.write(text, size - text.length);
  await file.close();
}

const newChunk = () => Buffer.alloc(CHUNK_SIZE, `${'entry'.padEnd(63)}\n`);

function* logChunks(nextChunk) {
  for (let offset = 0; offset < 2 * GIB; offset += CHUNK_SIZE) yield nextChunk();
}

const logStream = () => Readable.from(logChunks(newChunk), { objectMode: false });

const streamResult = (size, lines) => ({
  digest: [size, lines],
  amount: size,
  metrics: peakMemory(),
});

function sharing(makeSource, options, readFirst) {
  return async () => {
    const { SharedSource } = await import('@x/peek');
    return async () => {
      const shared = new SharedSource(makeSource(), options);
      await readFirst?.(shared);
      const [size, lines] = [await shared.size(), await lastLines(shared)];
      await shared.close();
      return streamResult(size, lines);
    };
  };
}

async function readThrough(shared) {
  const reader = shared.reader();
  while (await reader.read());
}

/** Keeps nothing but the last chunk: what is left is Node itself, and chunks not yet collected. */
async function streamAlone() {
  let size = 0;
  let last;
  for await (last of logStream()) size += last.length;
  return streamResult(
    size,
    String(last)
      .split('\n')
      .slice(-TAIL_LINES - 1, -1)
      .reverse(),
  );
}

const oneChunk = newChunk();
const streamWorkload = { unit: 'bytes/s', rounds: 1, warmups: 0, targets };

export default [
  {
    name: 'the tail of a 10 GiB sparse file',
    rounds: 3,
    warmups: 0,
    targets,
    contenders: {
      async SharedSource() {
        const { openShared } = await import('@x/peek/node');
        return async () => {
          const folder = await mkdtemp(join(tmpdir(), 'x-bench-'));
          try {
            await writeSparseLog(join(folder, 'log'), 10 * GIB);
            const shared = await openShared(join(folder, 'log'));
            const digest = await lastLines(shared);
            await shared.close();
            return { digest, metrics: peakMemory() };
          } finally {
            await rm(folder, { recursive: true });
          }
        };
      },
    },
  },
  {
    ...streamWorkload,
    name: 'the tail of a 2 GiB generator that repeats one chunk',
    contenders: { SharedSource: sharing(() => logChunks(() => oneChunk)) },
  },
  {
    ...streamWorkload,
    name: 'the tail of a 2 GiB stream of new chunks, as from a socket',
    contenders: {
      SharedSource: sharing(logStream),
      'with maxMemoryBytes of 8 MiB': sharing(logStream, { maxMemoryBytes: 8 * 2 ** 20 }),
      'with a forward reader too': sharing(logStream, {}, readThrough),
      'the stream alone': async () => streamAlone,
    },
  },
];
