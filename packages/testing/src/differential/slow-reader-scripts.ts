import { toReader } from '@x/core';
import { once } from 'node:events';
import { type Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { digestOf, seededBytes } from '../bytes.ts';
import type { Script } from './scene.ts';

type Take = (chunk: Uint8Array) => Promise<void>;

/** Each hands the chunks of `stream` to `take`, waits for that, and leaves the stream open. */
const READERS: Record<string, (stream: Readable, take: Take) => Promise<unknown>> = {
  pipe(stream, take) {
    const sink = new Writable({
      highWaterMark: 1,
      write: (chunk: Buffer, _, done) => void take(chunk).then(() => done()),
    });
    return pipeline(stream, sink);
  },
  "'data'"(stream, take) {
    stream.on('data', (chunk: Buffer) => {
      stream.pause();
      void take(chunk).then(() => stream.resume());
    });
    return once(stream, 'end');
  },
  "'readable'"(stream, take) {
    let queue = Promise.resolve();
    const readOn = async (): Promise<void> => {
      for (let chunk; (chunk = stream.read() as Buffer | null);) await take(chunk);
    };
    stream.on('readable', () => void (queue = queue.then(readOn)));
    return once(stream, 'end');
  },
  async 'for await'(stream, take) {
    for await (const chunk of stream.iterator({ destroyOnReturn: false }))
      await take(chunk as Buffer);
  },
  async 'a Reader'(stream, take) {
    const reader = toReader(stream);
    for (let chunk; (chunk = await reader.read());) await take(chunk);
  },
};

/** The handler is stuck in its first chunk for several times as long as a watch allows. */
export const slowReaderScripts: readonly Script[] = Object.entries(READERS).map(([name, read]) => ({
  name: `uploads to a handler that reads slowly, by ${name}`,
  async run(scene) {
    const wire = scene.dial().send('first');
    const chunks: Uint8Array[] = [];
    let goOn!: () => void;
    const stuck = new Promise<void>((resolve) => (goOn = resolve));
    const take: Take = (chunk) => (chunks.push(chunk.slice()), stuck);
    const reading = new Promise((resolve) => {
      const accepts = scene.kind.secure ? 'secureConnection' : 'connection';
      scene.server.removeAllListeners(accepts).on(accepts, (socket: Readable) => {
        resolve(read(socket, take));
      });
    });
    await scene.settled(() => chunks.length > 0);
    const socket = scene.log.sockets[0]!;
    wire.send(seededBytes(scene.between(1_000, 6_000))).socket.end();
    await scene.settled(() => socket.readableLength > 0);
    const relax = scene.guards?.timeOut?.(socket);
    await delay(40);
    relax?.();
    goOn();
    await reading;
    return [digestOf(Buffer.concat(chunks)), await wire.closed];
  },
}));
