import { ClosedError, LimitError, PeekReader, TimeoutError, UnexpectedEndError } from '@x/peek';
import { collect, isPending, rejectionOf, textOf, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { drain, liveBuffers, liveReader, readersOf, repeated } from '../helpers.ts';

describe('peek', () => {
  it('is short at the end, where an exact read fails and leaves the bytes', async () => {
    for (const reader of readersOf('abc')) {
      expect(textOf(await reader.peek(10))).toBe('abc');
      const error = await rejectionOf(reader.readExactly(10));
      expect(error).toBeInstanceOf(UnexpectedEndError);
      expect(error).toMatchObject({ expected: 10, available: 3 });
      expect(reader.position).toBe(0);
      expect(textOf(await reader.readExactly(3))).toBe('abc');
      expect(await reader.peek(1)).toHaveLength(0);
    }
  });

  it('waits for nothing when asked for nothing', async () => {
    const { reader } = liveReader();
    expect(await reader.peek(0)).toHaveLength(0);
    expect(await reader.readExactly(0)).toHaveLength(0);
    expect(await reader.startsWith('')).toBe(true);
  });

  it('refuses more than maxLookAhead, by default 64 MiB, without waiting', async () => {
    const { reader } = liveReader();
    for (const method of ['peek', 'require', 'readExactly'] as const) {
      const error = await rejectionOf(reader[method](2 ** 26 + 1));
      expect(error).toBeInstanceOf(LimitError);
      expect(error).toMatchObject({ limit: 2 ** 26, option: 'maxLookAhead' });
      await expect(reader[method](-1)).rejects.toThrow(RangeError);
      await expect(reader[method]('1' as never)).rejects.toThrow(/length must be/);
    }
  });
});

describe('prefixes', () => {
  it('are ruled out by the first byte that differs', async () => {
    expect(await liveReader(['GX']).reader.startsWith('GET /')).toBe(false);
    expect(await liveReader(['X']).reader.matchPrefix(['GET ', utf8('PUT '), 0x16])).toBe(-1);
  });

  it('are chosen as soon as no earlier one can match', async () => {
    const { source, reader } = liveReader(['P']);
    const choice = reader.matchPrefix(['POST /long', 'P', 'PUT']);
    expect(await isPending(choice)).toBe(true);
    source.push('U');
    expect(await choice).toBe(1);
    expect(reader.position).toBe(0);
  });

  it('do not match if the source ends inside them', async () => {
    for (const reader of readersOf('GE')) {
      expect(await reader.startsWith('GET')).toBe(false);
      expect(await reader.matchPrefix(['GET', 'GE'])).toBe(1);
    }
  });

  it('must come as a list of bytes or text', async () => {
    const { reader } = liveReader();
    await expect(reader.matchPrefix('GET' as never)).rejects.toThrow(/prefixes must be an array/);
    await expect(reader.startsWith(null as never)).rejects.toThrow(/prefix must be/);
  });
});

describe('exact reads', () => {
  it('share the memory of the one chunk that holds them, also after a read that spanned two', async () => {
    const chunks = [utf8('abc'), utf8('defgh')];
    const reader = new PeekReader(chunks);
    expect((await reader.readExactly(2)).buffer).toBe(chunks[0]!.buffer);
    expect(textOf(await reader.readExactly(2))).toBe('cd');
    expect((await reader.readExactly(4)).buffer).toBe(chunks[1]!.buffer);
  });

  it("never write to the source's memory", async () => {
    const memory = utf8('ab--cd--');
    const reader = new PeekReader([memory.subarray(0, 2), memory.subarray(4, 6)]);
    expect(textOf(await reader.readExactly(4))).toBe('abcd');
    expect(textOf(memory)).toBe('ab--cd--');
  });

  it("fill the caller's array wholly or not at all", async () => {
    for (const reader of readersOf('abcde')) {
      const target = utf8('.....');
      await reader.readExactlyInto(target.subarray(1, 4));
      await expect(reader.readExactlyInto(target)).rejects.toThrow(UnexpectedEndError);
      expect(textOf(target)).toBe('.abc.');
      expect(textOf(await collect(reader))).toBe('de');
    }
  });

  it('lend typed reads that advance the reader, until it closes', async () => {
    for (const reader of readersOf(Uint8Array.of(0, 0, 1, 2, 0xfe, 0xff, 7, 8))) {
      const head = await reader.require(6);
      expect([head.readUint32(), head.readInt16LE(), reader.position]).toEqual([258, -2, 6]);
      expect(await reader.readByte()).toBe(7);
      const tail = await reader.require(1);
      await reader.close();
      expect(() => tail.readUint8()).toThrow(ClosedError);
    }
  });
});

describe('a byte', () => {
  it('can be unread once, also after a peek, but not after another read', async () => {
    for (const reader of readersOf('abcd')) {
      expect(reader.unreadByte()).toBe(false);
      expect(await reader.readByte()).toBe(0x61);
      await reader.peek(3);
      expect([reader.unreadByte(), reader.unreadByte(), reader.position]).toEqual([true, false, 0]);
      await reader.readByte();
      await reader.skip(1);
      expect(reader.unreadByte()).toBe(false);
      expect(await drain(() => reader.readByte())).toEqual([0x63, 0x64]);
    }
  });
});

describe('skip', () => {
  it('holds none of what it passes over', async () => {
    const before = liveBuffers();
    let most = 0;
    function* chunks() {
      for (let i = 0; i < 100; i++) yield new Uint8Array(2 ** 20);
      most = liveBuffers() - before;
      yield 'end';
    }
    const reader = new PeekReader(chunks(), { maxLookAhead: 8 });
    await reader.skip(100 * 2 ** 20 + 1);
    expect(textOf(await reader.read())).toBe('nd');
    expect(most).toBeLessThan(10 * 2 ** 20);
  });

  it('counts past 4 GiB', async () => {
    const reader = new PeekReader(repeated(new Uint8Array(2 ** 20), 5000));
    await reader.skip(2 ** 32 + 5);
    expect(reader.position).toBe(2 ** 32 + 5);
  });

  it('can time out on a source that is always ready', async () => {
    const reader = new PeekReader(repeated(utf8('abc'), Infinity));
    const error = await rejectionOf(reader.skip(2 ** 50, { timeout: 5 }));
    expect(error).toMatchObject({ code: 'ERR_TIMEOUT', bytesRead: reader.position });
  });

  it('says how far it got when it is cancelled or meets the end', async () => {
    const { source, reader } = liveReader(['abc']);
    const cancelled = await rejectionOf(reader.skip(9, { timeout: 20 }));
    expect(cancelled).toBeInstanceOf(TimeoutError);
    expect(cancelled).toMatchObject({ bytesRead: 3 });
    source.push('de').end();
    const short = await rejectionOf(reader.skip(6));
    expect(short).toMatchObject({ code: 'ERR_UNEXPECTED_END', expected: 6, bytesRead: 2 });
    expect(reader.position).toBe(5);
  });
});

describe('readUntil', () => {
  it('finds a delimiter of any length, after false starts', async () => {
    for (const reader of readersOf('a--b---=--=c\0')) {
      expect(textOf(await reader.readUntil('--='))).toBe('a--b---=');
      expect(textOf(await reader.readUntil(utf8('--=')))).toBe('--=');
      await expect(reader.readUntil('--=')).rejects.toThrow(UnexpectedEndError);
      expect(textOf(await reader.readUntil(0))).toBe('c\0');
      expect(await reader.readUntil(0)).toBeNull();
    }
  });

  it('stops at maxLookAhead, without waiting for more', async () => {
    for (const reader of readersOf('abc;abcd;', { maxLookAhead: 4 })) {
      expect(textOf(await reader.readUntil(';'))).toBe('abc;');
      await expect(reader.readUntil(';')).rejects.toThrow(LimitError);
    }
    const { reader } = liveReader(['abcd'], { maxLookAhead: 4 });
    await expect(reader.readUntil(';')).rejects.toThrow(LimitError);
    await expect(reader.readUntil('')).rejects.toThrow(/delimiter must not be empty/);
  });

  it('looks afresh when the same array holds another delimiter', async () => {
    const { reader } = liveReader(['a,b']);
    await reader.peek(3);
    const delimiter = utf8(';');
    expect(reader.tryReadUntil(delimiter)).toBeUndefined();
    delimiter.set(utf8(','));
    expect(textOf(reader.tryReadUntil(delimiter))).toBe('a,');
  });
});

describe('track', () => {
  it('gives all that was consumed, in whatever way, and nothing that was peeked at', async () => {
    for (const reader of readersOf('>ab\r\n\0\0\0\x01f€xyz!')) {
      await reader.skip(1);
      reader.track();
      await reader.readLine();
      await reader.readFrame();
      await reader.readCodePoint();
      (await reader.require(1)).readUint8();
      await reader.skip(1);
      await reader.readByte();
      await reader.peek(5);
      reader.unreadByte();
      expect(textOf(reader.stopTrack())).toBe('ab\r\n\0\0\0\x01f€xy');
      expect(() => reader.stopTrack()).toThrow(/needs an earlier call of track/);
    }
  });

  it('is limited by maxLookAhead', async () => {
    for (const reader of readersOf('abcdefghi', { maxLookAhead: 4 })) {
      reader.track();
      await reader.skip(4);
      expect(textOf(reader.stopTrack())).toBe('abcd');
      reader.track();
      await reader.skip(5);
      expect(() => reader.stopTrack()).toThrow(LimitError);
    }
  });
});

describe('the try-variants', () => {
  const tries = (reader: PeekReader) => [
    () => reader.tryPeek(9),
    () => reader.tryRequire(9),
    () => reader.tryReadExactly(9),
    () => reader.tryReadUntil(';'),
    () => reader.tryReadLineBytes(),
    () => reader.tryReadLine(),
    () => reader.tryReadFrame(),
    () => reader.tryReadCodePoint(),
  ];

  it('give undefined and consume nothing where they would wait, and throw once closed', async () => {
    const { reader } = liveReader([Uint8Array.of(0xe2, 0x82)]);
    await reader.peek(2);
    for (const attempt of tries(reader)) expect(attempt()).toBeUndefined();
    expect(reader.position).toBe(0);
    await reader.close();
    for (const attempt of tries(reader)) expect(attempt).toThrow(ClosedError);
  });

  it('read all of a synchronous source, and give null at its end', () => {
    for (const reader of readersOf('ab\ncd;\0\0\0\x01e€fgh')) {
      expect(textOf(reader.tryPeek(2))).toBe('ab');
      expect(reader.tryReadLine()).toBe('ab');
      expect(textOf(reader.tryReadUntil(';'))).toBe('cd;');
      expect(textOf(reader.tryReadFrame())).toBe('e');
      expect(reader.tryReadCodePoint()).toBe(0x20ac);
      expect(reader.tryRequire(1)?.readUint8()).toBe(0x66);
      expect(textOf(reader.tryReadExactly(1))).toBe('g');
      expect([reader.tryReadByte(), reader.tryReadByte()]).toEqual([0x68, null]);
      expect([reader.tryReadLineBytes(), reader.tryReadFrame()]).toEqual([null, null]);
    }
  });
});
