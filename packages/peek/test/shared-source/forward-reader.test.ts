import { ClosedError, PeekReader } from '@x/peek';
import {
  collect,
  digestOf,
  finishedReaderConformance,
  joined,
  readerConformance,
  ScriptedSource,
  seededBytes,
  seededRandom,
  textOf,
  utf8,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { BLOCK, drain, share, shareText, sourceKinds } from './fixtures.ts';

readerConformance('A forward reader of a stream', {
  wrap: (stream) => share(stream).reader(),
  departures: {
    rewrap: 'Each reader has a position of its own.',
    closesSource: 'Closing a reader leaves the source open for the others.',
  },
});

describe.each(sourceKinds)('over a %s', (_name, open) => {
  finishedReaderConformance('A forward reader', {
    open: async (chunks) => (await open(joined(chunks))).reader(),
  });

  it('readers that seek and read at once do not disturb each other', async () => {
    const bytes = seededBytes(4 * BLOCK + 17);
    const shared = await open(bytes);
    const wander = async (seed: number) => {
      const random = seededRandom(seed);
      const reader = shared.reader();
      for (let step = 0; step < 12; step++) {
        const at = await reader.seek(Math.floor(random() * (bytes.length - 1)));
        expect(await reader.readByte()).toBe(bytes[at]);
        const length = Math.floor(random() ** 3 * 3 * BLOCK);
        expect(digestOf(await reader.readAt(at, length))).toBe(
          digestOf(bytes.subarray(at, at + length)),
        );
        const chunk = (await reader.read())!;
        expect(reader.position).toBe(at + 1 + chunk.length);
        expect(digestOf(chunk)).toBe(digestOf(bytes.subarray(at + 1, reader.position)));
      }
    };
    await Promise.all([1, 2, 3, 4].map(wander));
  });
});

describe('a forward reader', () => {
  it('seeks from the start, from here and from the end', async () => {
    const reader = share([utf8('abc'), utf8('def')]).reader();
    expect(await reader.seek(1)).toBe(1);
    expect(await reader.readByte()).toBe(0x62);
    expect(await reader.seek(-2, { from: 'current' })).toBe(0);
    expect(await reader.seek(-2, { from: 'end' })).toBe(4);
    expect(textOf(await reader.read())).toBe('ef');
    expect(await reader.seek(10)).toBe(10);
    expect([await reader.read(), await reader.readByte()]).toEqual([null, null]);
    await reader.seek(0);
    expect(textOf(await collect(reader))).toBe('abcdef');
  });

  it('stays where it is after a bad seek', async () => {
    const reader = shareText('abc').reader({ start: 1 });
    await expect(reader.seek(-2, { from: 'current' })).rejects.toThrow(RangeError);
    await expect(reader.seek(0.5)).rejects.toThrow(/offset/);
    await expect(reader.seek(0, { from: 'here' as never })).rejects.toThrow(/from/);
    expect(reader.position).toBe(1);
  });

  it('ends at its limit in every way, without waiting for the end of the stream', async () => {
    const reader = share(new ScriptedSource().push('abcdef')).reader({ start: 1, limit: 3 });
    expect(textOf(await collect(reader))).toBe('bcd');
    expect(textOf(await reader.readAt(2, 10))).toBe('cd');
    expect(textOf(await reader.readAt(100, 1))).toBe('');
    expect(await reader.seek(-1, { from: 'end' })).toBe(3);
    expect(await drain(() => reader.readByte())).toEqual([0x64]);
  });

  it('reads bytes without waiting while they are at hand', async () => {
    const source = new ScriptedSource().push('ab');
    const reader = share(source).reader();
    expect(reader.tryReadByte()).toBeUndefined();
    expect(await reader.readByte()).toBe(0x61);
    expect([reader.tryReadByte(), reader.tryReadByte()]).toEqual([0x62, undefined]);
    source.end();
    expect([await reader.readByte(), reader.tryReadByte()]).toEqual([null, null]);
    await reader.close();
    expect(() => reader.tryReadByte()).toThrow(ClosedError);
  });

  it('is left at the right position by a PeekReader that hands it back', async () => {
    const reader = shareText('one\ntwo').reader();
    const peeker = new PeekReader(reader);
    expect(await peeker.readLine()).toBe('one');
    await peeker.handBack();
    expect(reader.position).toBe(4);
    expect(textOf(await collect(reader))).toBe('two');
  });

  it('names a bad option', () => {
    expect(() => shareText('').reader({ start: -1 })).toThrow(/start/);
    expect(() => shareText('').reader({ limit: NaN })).toThrow(/limit/);
  });
});
