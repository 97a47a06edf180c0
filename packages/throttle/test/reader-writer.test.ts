import { toReader } from '@x/core';
import {
  collect,
  readerConformance,
  rejectionOf,
  ScriptedSink,
  seededBytes,
  textOf,
  useFakeClock,
  utf8,
  writerConformance,
} from '@x/testing';
import { ClosedError, type IoError, Throttle, TimeoutError } from '@x/throttle';
import { describe, expect, it, vi } from 'vitest';
import { advance } from './support.ts';

const BINDING = { bytesPerSecond: 2e8, burst: 30_000 };

readerConformance('Throttle#reader', { wrap: (source) => new Throttle(BINDING).reader(source) });
writerConformance('Throttle#writer', {
  open: (sink) => new Throttle(BINDING).writer(sink.asNodeStream()),
});

describe('a throttled reader', () => {
  it('slices a chunk that is larger than the burst, and copies nothing', async () => {
    const bytes = seededBytes(1_000);
    const reader = new Throttle({ bytesPerSecond: 1e6, burst: 100 }).reader([bytes]);
    for await (const piece of reader) {
      expect(piece.buffer).toBe(bytes.buffer);
      expect(piece.length).toBeLessThanOrEqual(100);
    }
  });

  it('keeps no tokens, and no timer, past the end of its source', async () => {
    useFakeClock();
    const reader = new Throttle({ bytesPerSecond: 1e6, burst: 5_000 }).reader(seededBytes(12_000));
    const reading = (async () => {
      while (await reader.read());
    })();
    await advance(10);
    await reading;
    expect(vi.getTimerCount()).toBe(0);
  });

  it('loses nothing when a read gives up while it waits for tokens', async () => {
    useFakeClock();
    const source = toReader(utf8('abcdef'));
    const throttle = new Throttle({ bytesPerSecond: 1, burst: 2 });
    const reader = throttle.reader(source);
    expect(textOf(await reader.read())).toBe('ab');
    const timedOut = rejectionOf(reader.read({ timeout: 500 }));
    await advance(500);
    expect(await timedOut).toBeInstanceOf(TimeoutError);
    expect(vi.getTimerCount()).toBe(0);
    await advance(500);
    expect(textOf(await reader.read())).toBe('c');
    throttle.close();
    await expect(reader.read()).rejects.toThrow(ClosedError);
    expect(textOf(await collect(source))).toBe('def');
  });

  it('charges only for what `max` lets through, once, and nothing for the end', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1, burst: 3 });
    const reader = throttle.reader(utf8('abc'));
    const first = await reader.read({ max: 2 });
    expect(throttle.bytesPassed).toBe(2);
    reader.unread(first!);
    expect(textOf(await collect(reader))).toBe('abc');
    expect(throttle.bytesPassed).toBe(3);
  });
});

describe('a throttled writer', () => {
  it('says how far a write got that gave up while it waited for tokens', async () => {
    useFakeClock();
    const sink = new ScriptedSink();
    const writer = new Throttle({ bytesPerSecond: 100, burst: 10 }).writer(sink.asWebStream());
    const error = rejectionOf(writer.write(seededBytes(1_000), { timeout: 250 }));
    await advance(5_000);
    expect(await error).toMatchObject({ name: 'TimeoutError', bytesWritten: 30 });
    expect(sink.bytes).toEqual(seededBytes(30));
  });

  it('is not charged for a piece that a stuck sink never took', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1e6, burst: 100 });
    const writer = throttle.writer(new ScriptedSink().stall().asWebStream());
    const error = await rejectionOf(writer.write(seededBytes(1_000), { timeout: 30 }));
    expect(throttle.bytesPassed).toBe((error as IoError).bytesWritten);
  });
});
