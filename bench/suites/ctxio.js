import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { LOOPBACK, startFarEnds } from '../support/ctxio-loopback.js';

const MiB = 2 ** 20;
const { signal } = new AbortController();

/** A folder that goes when the process does. */
function scratchFolder() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'x-bench-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** `setUp` gets each contender's way to copy with a signal, and returns the round. */
function copyWorkload(name, setUp) {
  return {
    name,
    unit: 'MiB/s',
    rounds: 15,
    contenders: {
      copy: async () => {
        const { copy } = await import('@x/ctxio');
        return setUp((source, sink) => copy(source, sink, { signal }));
      },
      'stream.pipeline': async () => setUp((source, sink) => pipeline(source, sink, { signal })),
    },
    targets: [{ of: 'copy', over: 'stream.pipeline', atLeast: 0.95 }],
  };
}

const fileToFile = copyWorkload('copy, file to file', (copy) => {
  const size = 256 * MiB;
  const folder = scratchFolder();
  const [from, to] = [join(folder, 'from'), join(folder, 'to')];
  fs.writeFileSync(from, Buffer.alloc(size, 'a pattern of 23 letters'));
  return async () => {
    await copy(fs.createReadStream(from), fs.createWriteStream(to));
    const hash = createHash('sha1');
    for await (const tail of fs.createReadStream(to, { start: size - 4_096 })) hash.update(tail);
    const digest = [fs.statSync(to).size, hash.digest('hex')];
    // Removed before the kernel writes it out, which would time the disk.
    fs.rmSync(to);
    return { amount: size / MiB, digest };
  };
});

const socketToSocket = copyWorkload('copy, socket to socket', async (copy) => {
  const size = 512 * MiB;
  const ports = await startFarEnds();
  return async () => {
    const source = net.connect(ports.sender, LOOPBACK);
    const sink = net.connect(ports.counter, LOOPBACK);
    source.write(String(size));
    const [count] = await Promise.all([text(sink), copy(source, sink)]);
    return { amount: size / MiB, digest: count };
  };
});

const READS = 200_000;
const smallChunk = new Uint8Array(64);

async function* generatedChunks() {
  for (let i = 0; i < READS; i++) yield smallChunk;
}

function webStreamOfChunks() {
  let left = READS;
  return new ReadableStream({
    pull: (controller) => (left-- > 0 ? controller.enqueue(smallChunk) : controller.close()),
  });
}

function nodeStreamOfChunks() {
  let left = READS;
  return new Readable({
    highWaterMark: 0,
    read() {
      process.nextTick(() => this.push(left-- > 0 ? smallChunk : null));
    },
  });
}

/** Each contender binds what `open` makes to a signal, and reads it with `for await`. */
function readWorkload(name, open) {
  const reading = (bind) => async () => {
    let bytes = 0;
    for await (const chunk of bind(open(), signal)) bytes += chunk.length;
    return { amount: READS, digest: bytes };
  };
  return {
    name: `abortable read of ${name}`,
    unit: 'reads/s',
    contenders: {
      abortableReader: async () => reading((await import('@x/ctxio')).abortableReader),
      // A read with options of its own waits as a task of the queue, and not by callbacks.
      'abortableReader, as tasks': async () => {
        const { abortableReader } = await import('@x/ctxio');
        return reading((source) => abortableReader(source, signal).values({}));
      },
      'abortable-iterator': async () =>
        reading((await import('abortable-iterator')).abortableSource),
    },
    targets: [
      { of: 'abortableReader', over: 'abortable-iterator', atLeast: 1 },
      { of: 'abortableReader, as tasks', over: 'abortableReader', atMost: 0.9 },
    ],
  };
}

/** `send` uploads a 1 GiB file, and gives the server's answer. */
function uploading(send) {
  return async () => {
    const { UploadBody } = await import('@x/ctxio');
    const url = `http://${LOOPBACK}:${(await startFarEnds()).httpCounter}`;
    const path = join(scratchFolder(), 'sparse');
    fs.writeFileSync(path, '');
    fs.truncateSync(path, 1_024 * MiB);
    return async () => {
      const upload = new UploadBody(fs.createReadStream(path));
      const digest = await send(url, upload);
      await upload.terminate();
      const metrics = { 'peak RSS, MB': (process.resourceUsage().maxRSS * 1_024) / 1e6 };
      return { amount: 1_024, metrics, digest };
    };
  };
}

const upload = {
  name: 'upload of 1 GiB',
  unit: 'MiB/s',
  rounds: 3,
  warmups: 0,
  contenders: {
    fetch: uploading(async (url, { requestInit }) => {
      const response = await fetch(url, { method: 'PUT', ...requestInit });
      return response.text();
    }),
    'http.request': uploading(async (url, body) => {
      const request = http.request(url, { method: 'PUT' });
      body.sendTo(request);
      return text((await once(request, 'response'))[0]);
    }),
  },
  targets: ['fetch', 'http.request'].map((of) => ({ of, metric: 'peak RSS, MB', atMost: 150 })),
};

export default [
  fileToFile,
  socketToSocket,
  readWorkload('an async generator', generatedChunks),
  readWorkload('a Node Readable', nodeStreamOfChunks),
  readWorkload('a ReadableStream', webStreamOfChunks),
  upload,
];
