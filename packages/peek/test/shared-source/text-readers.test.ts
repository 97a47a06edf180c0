import {
  ClosedError,
  DecodeError,
  LimitError,
  type ReverseReaderOptions,
  SharedSource,
  type TextReader,
  TimeoutError,
} from '@x/peek';
import { chunkings, rejectionOf, ScriptedSource, utf8 } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, unicodeEncodings } from './encodings.ts';
import { drain, share, shareText } from './fixtures.ts';

/** Forward readers in every chunking and reverse ones in several block sizes. */
function readersOf(bytes: Uint8Array, options?: ReverseReaderOptions) {
  const forward = Object.values(chunkings).map((chunk) => ({
    reader: share(chunk(bytes)).textReader(options),
    inOrder: (pieces: string[]) => pieces,
  }));
  const reverse = [1, 2, 3, 5, undefined].map((blockSize) => ({
    reader: share(bytes).reverseTextReader({ ...options, blockSize }),
    inOrder: (pieces: string[]) => pieces.reverse(),
  }));
  return [...forward, ...reverse];
}

async function expectText(bytes: Uint8Array, text: string, options?: ReverseReaderOptions) {
  for (const { reader, inOrder } of readersOf(bytes, options)) {
    const pieces = await drain(() => reader.read());
    expect(inOrder(pieces).join('')).toBe(text);
    expect(pieces.filter((piece) => piece === '' || /\p{Surrogate}/u.test(piece))).toEqual([]);
  }
  const lines = text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
  for (const { reader, inOrder } of readersOf(bytes, options)) {
    expect(inOrder(await drain(() => reader.readLine()))).toEqual(lines);
  }
}

async function expectInvalid(bytes: Uint8Array, offset: number, advice: string) {
  for (const method of ['read', 'readLine'] as const) {
    for (const { reader } of readersOf(bytes)) {
      const error = await rejectionOf(drain(() => reader[method]()));
      expect(error).toBeInstanceOf(DecodeError);
      expect(error).toMatchObject({ offset, message: expect.stringContaining(advice) });
    }
  }
}

describe.each(Object.entries(unicodeEncodings))('text in %s', (_name, encode) => {
  it('is the same in both directions, without its BOM, however it is cut', async () => {
    const unit = fc.constantFrom(
      'a',
      ' ',
      '+',
      '-',
      '\n',
      '\r',
      '\r\n',
      'é',
      '日',
      '😀',
      '\u0a0d',
      '\u2028',
      '\ufffd',
    );
    const property = fc.asyncProperty(fc.string({ unit, maxLength: 16, size: 'max' }), (text) =>
      expectText(encode(text), text),
    );
    await fc.assert(property, { seed: 1, numRuns: 25, examples: [[''], ['\n'], ['a\ufeffb']] });
  });
});

describe('a text reader', () => {
  it.each([
    ['windows-1252', '80 20 63 61 66 e9 0d 0a 93 78 94', '€ café\r\n“x”'],
    ['shift_jis', '93 fa 96 7b 0a 95 5c 20 83 5c', '日本\n表 ソ'],
    ['utf-16be', '00 61 00 0a d8 3d de 00', 'a\n😀'],
    ['utf-8', '61 00 62', 'a\0b'],
    ['utf-8', '2b 2f 76 38 61', '+/v8a'],
    ['windows-1252', 'ef bb bf c3 a9', 'é'],
  ])('takes %s as the encoding of %s, unless a BOM says otherwise', (encoding, bytes, text) =>
    expectText(hex(bytes), text, { encoding }),
  );

  it('reads UTF-7 whose runs are not closed by a hyphen', () =>
    expectText(utf8('+/v8 caf+AOk\n1 +- 1'), ' café\n1 + 1'));

  it('takes no character for the mark of UTF-7 when that goes with a skipped line', async () => {
    const options = { maxLineLength: 4, skipLongLines: true };
    for (const { reader } of readersOf(utf8('+/v8 long\nok'), options)) {
      expect(await drain(() => reader.readLine())).toEqual(['ok']);
    }
  });

  it.each(['+/v8 a long line\n+/v8\n', '+/v8-a long line\n+/v8\n', '+/v8 a long line\r\n+/v8'])(
    'keeps a second mark of UTF-7 after a skipped line, in %j',
    async (text) => {
      for (const { reader } of readersOf(utf8(text), { maxLineLength: 8, skipLongLines: true })) {
        expect(await drain(() => reader.readLine())).toEqual(['\ufeff']);
      }
    },
  );

  it.each(['+/v8\n+/v8', '+/v8-\n+/v8-', '+/v8-+/v8\n', '+/v/+/w-\n+/v8-a'])(
    'drops only the first mark of UTF-7 in %j',
    (text) => {
      const expected = { '+/v8-+/v8\n': '\ufeff\n', '+/v/+/w-\n+/v8-a': '\ufeff\n\ufeffa' }[text];
      return expectText(utf8(text), expected ?? '\n\ufeff');
    },
  );

  it('refuses a line of ISO-2022-JP that the next one would depend on', async () => {
    const options = { encoding: 'iso-2022-jp' };
    await expectText(utf8('\x1b$BF|\x1b(B\n\x1b$BK\\'), '日\n本', options);
    for (const method of ['read', 'readLine'] as const) {
      for (const { reader } of readersOf(utf8('a \x1b$BF|\nK\\\x1b(B'), options)) {
        const error = await rejectionOf(drain(() => reader[method]()));
        expect(error).toMatchObject({ offset: 7, message: expect.stringContaining('shift back') });
      }
    }
  });

  it.each([
    ['a code page', '61 0a 62 e9 0a 63', 3, 'a\nb\ufffd\nc'],
    ['UTF-8 cut short', 'ef bb bf 61 e6 97', 4, 'a\ufffd'],
    ['half a pair in UTF-16', 'ff fe 61 00 3d d8 62 00', 4, 'a\ufffdb'],
    ['half a unit in UTF-16', 'fe ff 00 61 00 0a 00', 6, 'a\n\ufffd'],
    ['no code point in UTF-32', 'ff fe 00 00 00 00 11 00 61 00 00 00', 4, '\ufffda'],
    ['a bad run in UTF-7', '2b 2f 76 38 2d 61 2b 41 2d 62', 6, 'a\ufffdb'],
  ])('refuses %s, or replaces it if asked to', async (_name, bytes, offset, replaced) => {
    await expectInvalid(hex(bytes), offset, 'replaceInvalid');
    await expectText(hex(bytes), replaced, { replaceInvalid: true });
  });

  it('refuses UTF-16 without a BOM, but not a NUL further on', async () => {
    await expectInvalid(Buffer.from('ab\ncd', 'utf16le'), 1, "'utf-16le'");
    await expectInvalid(Buffer.from('\nab', 'utf16le'), 1, "'utf-16le'");
    await expectInvalid(Buffer.from('ab\ncd', 'utf16le').swap16(), 0, "'utf-16be'");
    await expectText(utf8('a\nb\0'), 'a\nb\0');
  });

  it('leaves out a character that its limit cuts', async () => {
    for (const [name, encode] of Object.entries(unicodeEncodings)) {
      if (name === 'utf-7') continue;
      const bytes = encode('a😀b');
      const sizeOfB = bytes.length - encode('a😀').length;
      for (let extra = 0; extra <= 4; extra++) {
        const open = () => share(bytes).reverseTextReader({ limit: sizeOfB + extra });
        const expected = extra < 4 ? 'b' : '😀b';
        expect([await open().read(), await open().readLine()]).toEqual([expected, expected]);
      }
    }
  });

  it('holds text that it cannot cut to maxLineLength', async () => {
    const options = { encoding: 'shift_jis', maxLineLength: 8 };
    const endless = share(new ScriptedSource().push('x'.repeat(20)));
    await expect(endless.textReader(options).read()).rejects.toThrow(LimitError);
    const reverse = shareText('x'.repeat(100)).reverseTextReader({ ...options, blockSize: 4 });
    await expect(reverse.read()).rejects.toThrow(LimitError);
  });

  it('gives text as it arrives, and keeps half a character through a cancel', async () => {
    const source = new ScriptedSource().push('a');
    const reader = share(source).textReader();
    expect(await reader.read()).toBe('a');
    source.push(Uint8Array.of(0xc3));
    await expect(reader.read({ timeout: 2 })).rejects.toThrow(TimeoutError);
    source.push(Uint8Array.of(0xa9), '\n');
    expect(await reader.readLine()).toBe('é');
  });

  it('iterates, and when left early closes itself alone', async () => {
    const shared = shareText('a\nb');
    const first = async (reader: TextReader, values: AsyncIterable<string>) => {
      let seen;
      for await (seen of values) break;
      await expect(reader.read()).rejects.toThrow(ClosedError);
      return seen;
    };
    const [forward, reverse] = [shared.textReader(), shared.reverseTextReader()];
    expect(await first(reverse, reverse.lines())).toBe('b');
    expect(await first(forward, forward)).toBe('a\nb');
  });
});

it('takes only the first BOM for one, as a PeekReader does', async () => {
  const shared = new SharedSource(utf8('\ufeff\ufeffa\n'));
  expect(await shared.textReader().readLine()).toBe('\ufeffa');
  expect(await shared.reverseTextReader().readLine()).toBe('\ufeffa');
});

it('does not advise an encoding that the BOM would override', async () => {
  const shared = new SharedSource(Uint8Array.of(0xef, 0xbb, 0xbf, 0xe9, 0x0a));
  await expect(shared.textReader().readLine()).rejects.toThrow('; set replaceInvalid');
});

it('looks for neither a BOM nor UTF-16 in a line after the start', async () => {
  for (const line of ['\ufeffc', 'c\0']) {
    const source = new ScriptedSource().push('a\nb\n');
    await using shared = new SharedSource(source);
    const reader = shared.textReader();
    expect(await reader.read()).toBe('a\nb\n');
    source.push(`${line}\n`);
    expect(await reader.readLine()).toBe(line);
  }
});

it.each(['', 'a\n'])('reads backwards up to a hole that follows %j', async (start) => {
  const reader = new SharedSource(utf8(`${start}${'\0'.repeat(5000)}\nx\nlast\n`)).reverseReader();
  expect([await reader.readLine(), await reader.readLine()]).toEqual(['last', 'x']);
  await expect(reader.readLine()).rejects.toThrow(DecodeError);
  expect(await reader.readLine({ encoding: 'utf-8' })).toHaveLength(5000);
});
