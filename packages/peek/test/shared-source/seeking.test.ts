import { AbortError, PeekReader, UnexpectedEndError } from '@x/peek';
import { collect, digestOf, seededBytes, utf8 } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { BLOCK, randomAccessTo, share, sourceKinds } from './fixtures.ts';

const MIB = 2 ** 20;
const bytes = seededBytes(20 * BLOCK + 123);

describe('a PeekReader', () => {
  it.each(
    Object.entries({
      skip: (reader, length) => reader.skip(length),
      'a section left unread': (reader, length) => reader.section(length),
      'a skip in a section in a section': (reader, length) =>
        new PeekReader(new PeekReader(reader.section(length)).section(length)).skip(length),
      'a skip in a reader over it': (reader, length) =>
        new PeekReader(reader.section(length)).skip(length),
    }),
  )('fetches nothing for %s', async (_name, pass) => {
    const source = randomAccessTo(bytes);
    const reader = new PeekReader(share(source).reader());
    await reader.readByte();
    await pass(reader, 17 * BLOCK);
    expect(await reader.readByte()).toBe(bytes[17 * BLOCK + 1]);
    expect([reader.position, source.offsets]).toEqual([17 * BLOCK + 2, [0, 17 * BLOCK]]);
  });

  it.each(sourceKinds)('finds the end of a %s that a skip runs past', async (_name, open) => {
    const skip = new PeekReader((await open(bytes)).reader()).skip(bytes.length + 1);
    await expect(skip).rejects.toThrow(UnexpectedEndError);
    await expect(skip).rejects.toMatchObject({ bytesRead: bytes.length });
  });

  it('does not seek past the limit of a reader, or what was put back into it', async () => {
    const forward = share(randomAccessTo(bytes)).reader({ start: 5, limit: 3 * BLOCK });
    forward.unread(utf8('ab'));
    const skip = new PeekReader(forward).skip(4 * BLOCK);
    await expect(skip).rejects.toMatchObject({ bytesRead: 3 * BLOCK + 2 });
  });

  it('reads what it skips while it tracks', async () => {
    const reader = new PeekReader(share(randomAccessTo(bytes)).reader());
    reader.track();
    await reader.skip(3 * BLOCK);
    expect(digestOf(reader.stopTrack())).toBe(digestOf(bytes.subarray(0, 3 * BLOCK)));
  });
});

describe('a random-access object', () => {
  function recorded(data) {
    const calls = [];
    const readAt = async (offset, length) => {
      calls.push([offset, length]);
      return data.subarray(offset, offset + length);
    };
    return { size: data.length, readAt, calls };
  }

  it('is asked for up to 16 MiB at once, and for that only once', async () => {
    const source = recorded(new Uint8Array(40 * MIB));
    const shared = share(source);
    await shared.readAt(1, 20 * MIB);
    await shared.readAt(9 * MIB, 10 * MIB);
    expect(source.calls).toEqual([
      [0, 16 * MIB],
      [16 * MIB, 4 * MIB + BLOCK],
    ]);
  });

  it('is asked in blocks of blockSize, and not for one that is kept', async () => {
    const source = recorded(bytes);
    const shared = share(source, { blockSize: 100 });
    await shared.reader({ start: 450 }).read();
    await shared.readAt(150, 700);
    expect(source.calls.join(' ')).toBe('400,100 100,300 500,400');
    expect(() => share(source, { blockSize: 0 })).toThrow(/blockSize/);
  });

  it('keeps what came of a long read that was cancelled, and is not asked for all the rest', async () => {
    const source = recorded(bytes);
    const leaving = new AbortController();
    const readAt = vi
      .fn(source.readAt)
      .mockImplementationOnce(() => bytes.subarray(0, 250))
      .mockImplementationOnce(() => new Promise(() => leaving.abort()));
    const shared = share({ size: bytes.length, readAt }, { blockSize: 100 });
    await expect(shared.readAt(0, 5_000, leaving)).rejects.toThrow(AbortError);
    expect(await shared.readAt(150, 100)).toEqual(bytes.subarray(150, 250));
    expect(source.calls).toEqual([[200, 100]]);
  });

  it('gives the right bytes to reads that overlap, with any sizes of block and cache', async () => {
    const data = bytes.subarray(0, 500);
    const size = fc.integer({ min: 1, max: 200 });
    const reads = fc.array(fc.array(fc.tuple(fc.nat(520), fc.nat(300)), { maxLength: 4 }));
    const property = fc.asyncProperty(
      fc.record({ blockSize: size, maxMemoryBytes: fc.nat(400) }),
      size,
      reads,
      async (options, mostPerRead, rounds) => {
        const shared = share(randomAccessTo(data, mostPerRead), options);
        for (const round of rounds) {
          const got = await Promise.all(round.map(([at, length]) => shared.readAt(at, length)));
          expect(got).toEqual(round.map(([at, length]) => data.subarray(at, at + length)));
        }
        expect(await collect(shared.reader())).toEqual(data);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
