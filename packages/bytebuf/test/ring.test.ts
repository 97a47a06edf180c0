import { ByteBuf, type IoError, RingBuffer } from '@x/bytebuf';
import { ClosedError, LimitError, TimeoutError, toReader } from '@x/core';
import {
  collect,
  isPending,
  joined,
  listenerCounts,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  textOf,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const bytesOf = (span) => joined([span.first, span.second]);

function fill(span, bytes) {
  span.first.set(bytes.subarray(0, span.first.length));
  span.second.set(bytes.subarray(span.first.length));
}

describe('RingBuffer', () => {
  it('holds 256 KiB by default', () => {
    expect(new RingBuffer()).toMatchObject({ size: 262_144, length: 0, dropped: 0 });
  });

  it('lends both sides the same memory, and says when it wraps', async () => {
    const { reader, writer } = new RingBuffer(5);
    await writer.write(utf8('abcd'));
    reader.commit(3);
    const space = await writer.reserve(3);
    expect(space).toMatchObject({ wraps: true, length: 3, first: { length: 1 } });
    fill(space, utf8('efg'));
    writer.commit(3);
    const span = await reader.peek(4);
    expect([textOf(span.first), textOf(span.second)]).toEqual(['de', 'fg']);
    expect(span.first.buffer).toBe(space.first.buffer);
    expect(reader.commit(10)).toBe(4);
  });

  it('waits for bytes and for space, and a cancelled wait changes nothing', async () => {
    const ring = new RingBuffer(4);
    const { reader, writer } = ring;
    await writer.write(utf8('ab'));
    await expect(reader.peek(3, { timeout: 1 })).rejects.toThrow(TimeoutError);
    await expect(writer.reserve(3, { timeout: 1 })).rejects.toThrow(TimeoutError);
    const peeked = reader.peek(3);
    expect([await isPending(peeked), reader.tryPeek(1)]).toEqual([true, undefined]);
    await writer.write(utf8('c'));
    expect(textOf(bytesOf(await peeked))).toBe('abc');
    const reserved = writer.reserve(3);
    expect([await isPending(reserved), writer.tryWrite(utf8('x'))]).toEqual([true, 0]);
    reader.commit(2);
    expect([(await reserved).length, ring.length]).toEqual([3, 1]);
  });

  it('refuses to wait for more than it can hold', async () => {
    const { reader, writer } = new RingBuffer(4);
    for (const error of await Promise.all([reader.peek(5), writer.reserve(5)].map(rejectionOf))) {
      expect(error).toBeInstanceOf(LimitError);
      expect(error).toMatchObject({ limit: 4, option: 'size' });
    }
  });

  it('commits only what is reserved', async () => {
    const ring = new RingBuffer(8);
    await ring.writer.reserve(4);
    ring.writer.commit(3);
    expect(() => ring.writer.commit(2)).toThrow(RangeError);
    ring.writer.tryWrite(utf8('a'));
    expect(() => ring.writer.commit(1)).toThrow(RangeError);
    expect(ring.length).toBe(4);
  });

  it('writes several chunks as one, and counts across them when cancelled', async () => {
    const { reader, writer } = new RingBuffer(4);
    const error = await rejectionOf(writer.writev(['abc', 'def'].map(utf8), { timeout: 1 }));
    expect(error).toMatchObject({ bytesWritten: 4 });
    const rest = [
      writer.writev(['e', '', 'fgh'].map(utf8)),
      writer.write(utf8('i')),
      writer.close(),
    ];
    expect(textOf(await collect(reader))).toBe('abcdefghi');
    await Promise.all(rest);
  });

  it('lets the reader drain what is left after the close', async () => {
    const { reader, writer } = new RingBuffer(8);
    await writer.write(utf8('abc'));
    const peeked = reader.peek(8);
    await writer.close();
    expect(textOf(bytesOf(await peeked))).toBe('abc');
    expect(() => writer.tryWrite(utf8('d'))).toThrow(ClosedError);
    expect(textOf(await collect(reader))).toBe('abc');
  });

  it('never shows an abort as a clean end', async () => {
    const { reader, writer } = new RingBuffer(8);
    await writer.write(utf8('abc'));
    await writer.abort();
    await expect(reader.peek(4)).rejects.toThrow(ClosedError);
    expect(textOf(await reader.read())).toBe('abc');
    await expect(reader.read()).rejects.toThrow(ClosedError);
  });

  it('fails a waiting write when the reader closes', async () => {
    const { reader, writer } = new RingBuffer(2);
    const write = rejectionOf(writer.write(utf8('abc')));
    await reader.close();
    expect(await write).toMatchObject({ code: 'ERR_CLOSED', bytesWritten: 2 });
  });

  it('wakes a fill that waits for its source when the reader closes', async () => {
    const { reader, writer } = new RingBuffer(4);
    const filling = rejectionOf(writer.fillFrom(new ScriptedSource().push('ab')));
    await reader.peek(2);
    await reader.close();
    expect(await filling).toMatchObject({ code: 'ERR_CLOSED', bytesWritten: 2 });
  });

  it('leaves the rest in the source when a fill is cancelled', async () => {
    const source = new ScriptedSource().push('abcdef').end();
    const error = await rejectionOf(new RingBuffer(4).writer.fillFrom(source, { timeout: 20 }));
    expect(error).toMatchObject({ bytesWritten: 4 });
    expect(textOf(await collect(toReader(source)))).toBe('ef');
  });

  it('keeps the rest when a drain is cancelled, and leaves the sink as it found it', async () => {
    const { reader, writer } = new RingBuffer();
    const bytes = seededBytes(200_000);
    await Promise.all([writer.write(bytes), writer.close()]);
    const sink = new ScriptedSink().stall();
    const stream = sink.asNodeStream();
    const error = await rejectionOf(reader.drainTo(stream, { timeout: 20 }));
    const bytesWritten = (error as IoError).bytesWritten!;
    expect(bytesOf(reader.tryPeek()).length).toBe(bytes.length - bytesWritten);
    sink.resume();
    expect(await reader.drainTo(stream)).toBe(bytes.length - bytesWritten);
    expect(Buffer.compare(sink.bytes, bytes)).toBe(0);
    expect([stream.writableEnded, listenerCounts(stream)]).toEqual([false, {}]);
  });

  it('leaves the rest in a ByteBuf when a fill from it is cancelled', async () => {
    const { reader, writer } = new RingBuffer(3);
    const source = ByteBuf.from('abcdefgh');
    const controller = new AbortController();
    const failure = rejectionOf(writer.fillFrom(source, { signal: controller.signal }));
    await reader.peek(3);
    controller.abort();
    expect(await failure).toMatchObject({ bytesWritten: 3 });
    expect(source.toString()).toBe('defgh');
  });

  it('wakes a drain that waits for its sink when the reader closes', async () => {
    const { reader, writer } = new RingBuffer();
    writer.tryWrite(seededBytes(200_000));
    const failure = rejectionOf(reader.drainTo(new ScriptedSink().stall().asNodeStream()));
    await reader.close();
    expect(await failure).toBeInstanceOf(ClosedError);
  });

  it('wakes a fill that waits for its source when the writer closes', async () => {
    const { writer } = new RingBuffer();
    const source = new ScriptedSource();
    const failure = rejectionOf(writer.fillFrom(source));
    await writer.close();
    expect(await failure).toBeInstanceOf(ClosedError);
    expect(textOf(await toReader(source.push('ab')).read())).toBe('ab');
  });

  it.each([0, -1, 1.5, NaN, '4'])('refuses the size %o', (size) => {
    expect(() => new RingBuffer(size as number)).toThrow(/^size must be/);
  });

  it('agrees with an array under random operations', () => {
    const kinds = fc.constantFrom('write', 'reserve', 'read', 'commit', 'unread');
    const steps = fc.array(fc.tuple(kinds, fc.integer({ min: 1, max: 12 })), { size: 'medium' });
    const sizes = fc.integer({ min: 1, max: 11 });
    const property = fc.property(sizes, fc.boolean(), steps, (size, overwrite, operations) => {
      const ring = new RingBuffer(size, { overwrite });
      const unread: number[] = [];
      const held: number[] = [];
      let dropped = 0;
      const take = (count) => {
        const taken = unread.splice(0, count);
        return [...taken, ...held.splice(0, count - taken.length)];
      };
      for (const [seed, [kind, count]] of operations.entries()) {
        const bytes = seededBytes(count, seed);
        const room = overwrite ? Infinity : size - held.length;
        if (kind === 'write') {
          expect(ring.writer.tryWrite(bytes)).toBe(Math.min(count, room));
          held.push(...bytes.subarray(0, room));
        } else if (kind === 'reserve' && count <= size) {
          const span = ring.writer.tryReserve(count);
          expect(span !== undefined).toBe(count <= room);
          if (!span) continue;
          fill(span, bytes);
          ring.writer.commit(count);
          held.push(...bytes);
        } else if (kind === 'read') {
          const read = [...(ring.reader.tryRead(count) ?? [])];
          expect(read.length > 0).toBe(unread.length + held.length > 0);
          expect(read).toEqual(take(read.length));
        } else if (kind === 'commit') {
          expect(ring.reader.commit(count)).toBe(take(count).length);
        } else if (kind === 'unread') {
          ring.reader.unread(bytes);
          unread.unshift(...bytes);
        }
        dropped += held.splice(0, Math.max(held.length - size, 0)).length;
        expect([...bytesOf(ring.reader.tryPeek())]).toEqual([...unread, ...held]);
        expect([ring.length, ring.dropped]).toEqual([unread.length + held.length, dropped]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('a RingBuffer that overwrites', () => {
  it('of size 4, given abcdef, reads cdef and reports 2 dropped', async () => {
    const ring = new RingBuffer(4, { overwrite: true });
    await ring.writer.write(utf8('abcdef'));
    expect([textOf(await ring.reader.read()), ring.dropped]).toEqual(['cdef', 2]);
  });

  it('skips no unseen byte when peeked ones are overwritten before the commit', async () => {
    const { reader, writer } = new RingBuffer(4, { overwrite: true });
    await writer.write(utf8('abcd'));
    await reader.peek(3);
    await writer.write(utf8('ef'));
    expect(reader.commit(3)).toBe(3);
    expect(textOf(await reader.read())).toBe('def');
  });

  it('lets a fill from an endless source time out', async () => {
    const { writer } = new RingBuffer(4, { overwrite: true });
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 'ab' }) }) };
    await expect(writer.fillFrom(endless, { timeout: 5 })).rejects.toThrow(TimeoutError);
  });
});
