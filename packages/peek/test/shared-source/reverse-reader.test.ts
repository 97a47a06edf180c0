import { DecodeError, LimitError, PeekReader, TimeoutError } from '@x/peek';
import {
  chunkings,
  digestOf,
  joined,
  readerConformance,
  rejectionOf,
  seededBytes,
  textOf,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, unicodeEncodings } from './encodings.ts';
import { BLOCK, drain, randomAccessTo, share, shareText, sourceKinds } from './fixtures.ts';

const backwards = 'Blocks come from the end, so none comes before the source has ended.';

readerConformance('A reverse reader', {
  wrap: (stream) => share(stream).reverseReader(),
  departures: Object.fromEntries(
    [
      'delivers',
      'alreadyAborted',
      'order',
      'cancel',
      'randomCancel',
      'rewrap',
      'sourceError',
      'closesSource',
      'leaks',
      'readAhead',
      'longTimeouts',
    ].map((check) => [check, backwards]),
  ),
});

describe.each(sourceKinds)('a reverse reader of a %s', (_name, open) => {
  it('gives blocks from the end, each in forward order', async () => {
    const bytes = seededBytes(3 * BLOCK + 11);
    const reader = (await open(bytes)).reverseReader();
    const blocks = [(await reader.read({ max: 5 }))!, ...(await drain(() => reader.read()))];
    expect(blocks[0]).toEqual(bytes.slice(-5));
    expect(digestOf(joined(blocks.reverse()))).toBe(digestOf(bytes));
    expect([reader.position, await reader.read()]).toEqual([0, null]);
  });

  it('gives single bytes strictly backwards', async () => {
    const bytes = seededBytes(50);
    const reader = (await open(bytes)).reverseReader({ blockSize: 7 });
    const read = await drain(async () => reader.tryReadByte() ?? reader.readByte());
    expect(read).toEqual([...bytes].reverse());
  });
});

describe('a reverse reader', () => {
  it('keeps to its end, limit and block size, and serves overlapping reads in order', async () => {
    const reader = shareText('abcdefghij').reverseReader({ end: 8, limit: 5, blockSize: 2 });
    expect(reader.position).toBeUndefined();
    const blocks = await Promise.all([1, 2, 3, 4].map(() => reader.read()));
    expect(blocks.map(textOf)).toEqual(['gh', 'ef', 'd', null]);
    expect(reader.position).toBe(3);
  });

  it('names a bad option', () => {
    for (const option of ['end', 'limit', 'blockSize', 'maxLineLength', 'encoding']) {
      expect(() => shareText('').reverseReader({ [option]: -1 })).toThrow(option);
    }
  });
});

describe('lines from the end', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'keep a character whole across blocks of %i',
    async (blockSize) => {
      const reader = shareText('a\n日本\nz').reverseReader({ blockSize });
      expect(await drain(() => reader.readLine())).toEqual(['z', '日本', 'a']);
    },
  );

  it("are PeekReader's lines reversed, as bytes and as text, with long ones skipped", async () => {
    const {
      'utf-8': plain,
      'utf-8-bom': marked,
      'utf-16le': le,
      'utf-16be': be,
    } = unicodeEncodings;
    const property = fc.asyncProperty(
      fc.string({
        unit: fc.constantFrom('a', '\n', '\r', '\r\n', '日', '😀', '\u0a0d', '\u2028'),
        maxLength: 20,
        size: 'max',
      }),
      fc.constantFrom(plain, marked, le, be),
      fc.integer({ min: 1, max: 12 }),
      fc.constantFrom(0, 3, 8, Infinity),
      fc.constantFrom('readLine', 'readLineBytes'),
      async (text, encode, blockSize, maxLineLength, method) => {
        const options = { maxLineLength, skipLongLines: true };
        const forward = new PeekReader(encode(text), options);
        const reverse = share(encode(text)).reverseReader({ ...options, blockSize });
        const expected = await drain<unknown>(() => forward[method]());
        expect(await drain<unknown>(() => reverse[method]())).toEqual(expected.reverse());
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it('leave the position at the start of the line, where a forward reader can go on', async () => {
    const shared = shareText('one\r\ntwo\r\n');
    const reverse = shared.reverseReader();
    for await (const _ of reverse.lines({ preventCancel: true })) break;
    expect(textOf(await shared.reader({ start: reverse.position }).read())).toBe('two\r\n');
    expect(await reverse.readByte()).toBe(0x0a);
  });

  it('refuse a long line promptly, or skip it', async () => {
    const source = randomAccessTo(utf8(`ok\n${'x'.repeat(2 ** 20)}\n`));
    const reader = share(source).reverseReader({ maxLineLength: 8 });
    const error = await rejectionOf(reader.readLineBytes());
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 8, option: 'maxLineLength' });
    expect(source.offsets.length).toBeLessThanOrEqual(2);
    expect(await drain(() => reader.readLine({ skipLongLines: true }))).toEqual(['ok']);
  });

  it('fetch a long line in few steps, however small the blocks', async () => {
    const reader = share(chunkings.huge(utf8('x'.repeat(2 ** 21)))).reverseReader({ blockSize: 1 });
    expect(await reader.readLineBytes()).toHaveLength(2 ** 21);
  });

  it.each([false, true])(
    'lose nothing to a cancel in mid-line (skipping: %s)',
    async (skipLongLines) => {
      const long = 'x'.repeat(2 * BLOCK);
      const source = randomAccessTo(utf8(`ok\n${long}`));
      let answer = () => {};
      const gate = new Promise<void>((resolve) => (answer = resolve));
      const readAt = async (offset: number, length: number) => {
        if (offset === 0) await gate;
        return source.readAt(offset, length);
      };
      const options = skipLongLines ? { skipLongLines, maxLineLength: 8 } : {};
      const reader = share({ size: source.size, readAt }).reverseReader(options);
      await expect(reader.readLineBytes({ timeout: 5 })).rejects.toThrow(TimeoutError);
      answer();
      const lines = await drain(() => reader.readLineBytes());
      expect(lines.map(textOf)).toEqual(skipLongLines ? ['ok'] : [long, 'ok']);
    },
  );

  it('leave an invalid line to be read with other options', async () => {
    const reader = share(hex('61 0a 63 e9 0a 7a')).reverseReader();
    expect(await reader.readLine()).toBe('z');
    const error = await rejectionOf(reader.readLine());
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({ offset: 3, message: expect.stringContaining('encoding') });
    expect(await reader.readLine({ encoding: 'windows-1252' })).toBe('cé');
    expect(await reader.readLine()).toBe('a');
  });
});
