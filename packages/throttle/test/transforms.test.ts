import { toReadableStream, toReader } from '@x/core';
import {
  chunkings,
  collect,
  digestOf,
  joined,
  rejectionOf,
  seededBytes,
  turns,
  useFakeClock,
} from '@x/testing';
import { ClosedError, Throttle } from '@x/throttle';
import { throttleStream } from '@x/throttle/node';
import { once } from 'node:events';
import { Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it, vi } from 'vitest';
import { about, advance } from './support.ts';

type Through = (throttle: Throttle, source: Readable) => Readable | ReadableStream<Uint8Array>;

const transforms: Record<string, Through> = {
  throttleStream(throttle, source) {
    const stream = throttleStream(throttle);
    pipeline(source, stream).catch(() => {});
    return stream;
  },
  transformStream: (throttle, source) =>
    toReadableStream(source).pipeThrough(throttle.transformStream()),
};

function endless(size: number): Readable & { pulled: number } {
  const read = () => source.push(Buffer.alloc(size, source.pulled++));
  const source = Object.assign(new Readable({ read }), { pulled: 0 });
  return source.on('error', () => {});
}

describe.each(Object.entries(transforms))('%s', (_, through) => {
  it.each(Object.entries(chunkings))('passes on every byte, chunked as %s', async (name, chunk) => {
    const bytes = seededBytes(name === 'one byte' ? 300 : 50_000);
    const throttle = new Throttle({ bytesPerSecond: 2e6, burst: 1_000 });
    const output = await collect(toReader(through(throttle, Readable.from(chunk(bytes)))));
    expect([digestOf(output), throttle.bytesPassed]).toEqual([digestOf(bytes), bytes.length]);
  });

  it('keeps the rate, in slices of the chunk that are within the burst', async () => {
    useFakeClock();
    const bytes = seededBytes(1_100);
    const stream = through(
      new Throttle({ bytesPerSecond: 1_000, burst: 100 }),
      Readable.from([bytes]),
    );
    const pieces: Uint8Array[] = [];
    let finishedAt = 0;
    const write = (piece: Uint8Array, _?: unknown, done?: unknown) => {
      pieces.push(piece);
      finishedAt = performance.now();
      if (typeof done === 'function') done();
    };
    const piped = pipeline(stream as Readable, new Writable({ write }));
    await advance(2_000);
    await piped;
    expect([joined(pieces), finishedAt]).toEqual([bytes, about(1_000)]);
    expect(pieces.filter(({ buffer, length }) => buffer !== bytes.buffer || length > 100)).toEqual(
      [],
    );
  });

  it('takes neither tokens nor input while its consumer pauses, in mid-chunk too', async () => {
    useFakeClock();
    const throttle = new Throttle({ bytesPerSecond: 100_000 });
    const source = endless(1_000_000);
    const reader = toReader(through(throttle, source));
    await advance(5_000);
    expect(throttle.bytesPassed).toBeLessThanOrEqual(2 * throttle.burst);
    expect(source.pulled).toBeLessThan(8);
    expect(vi.getTimerCount()).toBe(0);
    collect(reader).catch(() => {});
    await advance(1_000);
    expect(throttle.bytesPassed).toEqual(about(103_000));
    throttle.close();
  });

  it('fails, and ends its source, when the throttle closes', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1 });
    const source = endless(100);
    const error = rejectionOf(collect(toReader(through(throttle, source))));
    await turns(3);
    throttle.close();
    expect(await error).toBeInstanceOf(ClosedError);
    await vi.waitUntil(() => source.destroyed);
  });

  it.each(['consumer', 'source'])('stops waiting when its %s gives up', async (who) => {
    useFakeClock();
    const source = new Readable({ read() {} }).on('error', () => {});
    source.push(seededBytes(100));
    const reader = toReader(through(new Throttle({ bytesPerSecond: 1 }), source));
    const error = rejectionOf(collect(reader));
    await advance(10);
    expect(vi.getTimerCount()).toBe(1);
    const failure = new Error('the disk is on fire');
    if (who === 'consumer') await reader.close();
    else source.destroy(failure);
    await advance(who === 'consumer' ? 10 : 200_000);
    expect(await error).toEqual(who === 'consumer' ? expect.any(ClosedError) : failure);
    expect([source.destroyed, vi.getTimerCount()]).toEqual([true, 0]);
  });
});

describe('the Web stream', () => {
  it('is a TransformStream that passes on an abort at once, and refuses what is not bytes', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1 });
    const [aborted, misfed] = [throttle.transformStream(), throttle.transformStream()];
    expect(aborted).toBeInstanceOf(TransformStream);
    const errors = [aborted, misfed].map(({ readable }) => rejectionOf(collect(readable)));
    const writer = aborted.writable.getWriter();
    await writer.write(new Uint8Array(1_000));
    await writer.abort('no more');
    await misfed.writable.getWriter().write('text' as never);
    expect(await Promise.all(errors)).toEqual(['no more', expect.any(TypeError)]);
  });
});

describe('the Node stream', () => {
  it('is a Transform that counts strings as their bytes', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1_000, burst: 2 });
    const stream = throttleStream(throttle).end('€é').setEncoding('utf8');
    expect(stream).toBeInstanceOf(Transform);
    expect([(await stream.toArray()).join(''), throttle.bytesPassed]).toEqual(['€é', 5]);
  });

  it('serves a consumer that asks for more than the burst at once', async () => {
    const stream = throttleStream(new Throttle({ bytesPerSecond: 1e6, burst: 100 }));
    stream.write(seededBytes(5_000));
    let chunk: Buffer | null = null;
    stream.on('readable', () => (chunk ??= stream.read(5_000)));
    while (!chunk) await once(stream, 'readable');
    expect(digestOf(chunk)).toBe(digestOf(seededBytes(5_000)));
  });

  it('takes a fast source in no faster than it passes it on, and each byte once', async () => {
    useFakeClock();
    const source = endless(10_000);
    const stream = source.pipe(throttleStream(new Throttle({ bytesPerSecond: 100_000 })));
    let [taken, passed] = [0, 0];
    source.on('data', ({ length }) => (taken += length));
    stream.on('data', ({ length }) => (passed += length));
    await advance(3_000);
    source.destroy();
    stream.destroy();
    expect(passed).toEqual(about(302_000));
    expect(taken - passed).toBeLessThanOrEqual(stream.writableHighWaterMark + 10_000);
  });

  it('refuses what is no Throttle', () => {
    expect(() => throttleStream(1_000 as never)).toThrow(/throttle must be a Throttle/);
  });
});
