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

/** Each chunk is new memory, as those of a socket or a file are. */
function* logChunks(size) {
  for (let offset = 0; offset < size; offset += CHUNK_SIZE) {
    yield Buffer.alloc(CHUNK_SIZE, `${`entry at ${offset}`.padEnd(63)}\n`);
  }
}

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
    name: 'a 2 GiB stream: all of it, its tail, and all of it again',
    unit: 'stream bytes/s',
    rounds: 1,
    warmups: 0,
    targets,
    contenders: {
      async SharedSource() {
        const { SharedSource } = await import('@x/peek');
        const count = async (reader) => {
          let size = 0;
          for await (const chunk of reader) size += chunk.length;
          return size;
        };
        return async () => {
          const shared = new SharedSource(Readable.from(logChunks(2 * GIB), { objectMode: false }));
          const digest = [
            await count(shared.reader()),
            await lastLines(shared),
            await count(shared.reader()),
          ];
          await shared.close();
          return { digest, amount: 2 * GIB, metrics: peakMemory() };
        };
      },
    },
  },
];
