import { DecodeError, PeekReader, SharedSource, UnexpectedEndError } from '@x/peek';
import { chunkings, collect, textOf, utf8 } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { drain, listOf, liveReader, readersOf } from '../helpers.ts';

const ENDINGS = { lf: '\n', crlf: '\r\n' };

describe('ending', () => {
  it('gives what a split does, by every call that reads lines', async () => {
    const piece = fc.constantFrom('\r', '\n', '\r\n', 'a', 'é', '\u0a0d', 'x'.repeat(70));
    const property = fc.asyncProperty(
      fc.string({ unit: piece, maxLength: 150, size: 'max' }),
      fc.constantFrom('lf', 'crlf'),
      fc.constantFrom('utf-8', 'utf-16le'),
      fc.constantFrom(Infinity, 5),
      fc.integer({ min: 1, max: 40 }),
      async (text, ending, encoding, maxLineLength, seed) => {
        const bytes = Buffer.from(text, encoding);
        const all = text.split(ENDINGS[ending]);
        if (all.at(-1) === '') all.pop();
        const lines = all.filter((line) => Buffer.byteLength(line, encoding) <= maxLineLength);
        const options = { ending, encoding, maxLineLength, skipLongLines: true };
        const open = () => new PeekReader(seed % 2 ? [bytes] : chunkings.random(bytes, seed));
        await using shared = new SharedSource(bytes);
        const backwards = () => shared.reverseReader({ ...options, blockSize: seed });
        expect(await listOf(open().lines(options))).toEqual(lines);
        expect((await listOf(open().lineBatches(options))).flat()).toEqual(lines);
        expect(await listOf(shared.textReader(options).lines())).toEqual(lines);
        expect(await listOf(backwards().lines())).toEqual(lines.toReversed());
        if (encoding !== 'utf-8') return;
        const [forward, reverse] = [open(), backwards()];
        expect((await drain(() => forward.readLineBytes(options))).map(textOf)).toEqual(lines);
        expect((await drain(() => reverse.readLineBytes())).map(textOf)).toEqual(
          lines.toReversed(),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('can change from one call to the next, among lines that were decoded together', async () => {
    const reader = new PeekReader([`${'line\r\n'.repeat(1_000)}a\nb\r\nc\r\nd\re\n`]);
    for (let count = 0; count < 1_000; count++) await reader.readLine();
    expect(await reader.readLine({ ending: 'crlf' })).toBe('a\nb');
    expect(await reader.readLine({ ending: 'lf' })).toBe('c\r');
    expect(await reader.readLine()).toBe('d');
  });

  it('never takes a CR for a line end, however long the peer pauses', async () => {
    const { source, reader } = liveReader(['a\r'], { ending: 'crlf' });
    await expect(reader.readLine({ timeout: 50 })).rejects.toThrow(/Timed out/);
    source.push('\nb\r').end();
    expect([await reader.readLine(), await reader.readLine({ ending: 'any' })]).toEqual(['a', 'b']);
  });
});

describe('requireEnding', () => {
  it.each(['readLine', 'readLineBytes'])(
    'makes %s refuse an unended line, which stays',
    async (read) => {
      for (const reader of readersOf('a\r\nb\n', { ending: 'crlf', requireEnding: true })) {
        expect(await reader[read]()).toHaveLength(1);
        await expect(reader[read]()).rejects.toThrow(UnexpectedEndError);
        expect(textOf(await collect(reader))).toBe('b\n');
        expect(await reader[read]()).toBeNull();
      }
    },
  );

  it('gives the batches before that line, and refuses one that is being dropped', async () => {
    const options = { requireEnding: true, maxLineLength: 2, skipLongLines: true };
    for (const reader of readersOf('a\nlong', options)) {
      const batches = reader.lineBatches();
      expect((await batches.next()).value).toEqual(['a']);
      await expect(batches.next()).rejects.toThrow(/requireEnding/);
    }
  });

  it('holds backwards too', async () => {
    const backwards = (text) => new SharedSource(utf8(text)).reverseReader({ requireEnding: true });
    await expect(backwards('a\nb').readLine()).rejects.toThrow(UnexpectedEndError);
    expect(await listOf(backwards('a\nb\n').lines())).toEqual(['b', 'a']);
    expect(await backwards('').readLine()).toBeNull();
  });
});

describe('bom: false', () => {
  it.each(['\ufeffa', 'a\0b', '+/v8-a'])('reads %j as it stands', async (line) => {
    const shared = new SharedSource(utf8(`${line}\n`));
    for (const reader of [
      ...readersOf(`${line}\n`, { bom: false }),
      shared.textReader({ bom: false }),
      shared.reverseTextReader({ bom: false }),
    ]) {
      expect(await reader.readLine()).toBe(line);
    }
  });

  it('does not let a peer switch to UTF-16', async () => {
    const reader = new PeekReader(Buffer.from('\ufeffa\n', 'utf16le'), { bom: false });
    await expect(reader.readLine()).rejects.toThrow(DecodeError);
  });
});

it.each([{ ending: 'cr' }, { requireEnding: 1 }, { bom: 'no' }])('refuses %j', (options) => {
  expect(() => new PeekReader([], options)).toThrow(Object.keys(options)[0]);
});

it("gives the reader's ending to a decoder and to require, unless they name their own", async () => {
  const open = () => new PeekReader(['a\nb\r\n'], { ending: 'crlf' });
  for (const options of [undefined, 'latin1', { encoding: 'latin1', ending: undefined }]) {
    expect(await open().readMessage((input) => input.readLine(options))).toBe('a\nb');
    expect((await open().require(5)).readLine(options)).toBe('a\nb');
  }
  expect(await open().readMessage((input) => input.readLine({ ending: 'any' }))).toBe('a');
});

it.each(['utf16le', 'ucs2', 'ucs-2'])("takes Buffer's name %s", async (encoding) => {
  expect(await new PeekReader(Buffer.from('é\n', encoding)).readLine({ encoding })).toBe('é');
});
