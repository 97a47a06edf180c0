import { DecodeError, PeekReader, TimeoutError } from '@x/peek';
import {
  collect,
  cut,
  joined,
  liveHeap,
  rejectionOf,
  seededRandom,
  textOf,
  utf8,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { drain, listOf, liveReader, readersOf } from '../helpers.ts';

const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const utf32le = (text: string) =>
  Buffer.from(Uint32Array.from(Array.from(text, (rune) => rune.codePointAt(0)!)).buffer);
const latin1 = (text: string) => Buffer.from(text, 'latin1');

const savedAs = {
  'UTF-8': utf8,
  'UTF-8 with a BOM': (text: string) => utf8(`\ufeff${text}`),
  'UTF-16LE': (text: string) => utf16le(`\ufeff${text}`),
  'UTF-32LE': (text: string) => utf32le(`\ufeff${text}`),
  'UTF-32BE': (text: string) => utf32le(`\ufeff${text}`).swap32(),
  'UTF-16BE': (text: string) => utf16be(`\ufeff${text}`),
};

const forms = {
  readLine: (reader: PeekReader) => drain(() => reader.readLine()),
  lines: (reader: PeekReader) => listOf(reader.lines()),
  lineBatches: async (reader: PeekReader) => (await listOf(reader.lineBatches())).flat(),
};

describe.each(Object.entries(savedAs))('text saved as %s', (_name, save) => {
  // In UTF-16, the third line has the bytes of LF and CR both within and across its code units.
  const lines = ['é😀', '', '\u0a0d\u0100\u0a00\u0100', '\ufeff\u2028\u2029\x85\ufffd'];

  it.each(['\n', '\r\n', '\r'])('gives the same lines, ended by %j', async (end) => {
    for (const text of [lines.join(end), lines.join(end) + end]) {
      for (const read of Object.values(forms)) {
        for (const reader of readersOf(save(text))) expect(await read(reader)).toEqual(lines);
      }
    }
  });

  it('has no line if it is empty, and one if it is a line end', async () => {
    for (const reader of readersOf(save(''))) expect(await forms.lines(reader)).toEqual([]);
    for (const reader of readersOf(save('\r'))) expect(await forms.lines(reader)).toEqual(['']);
  });

  it('gives the same lines when there are many, with mixed ends', async () => {
    const random = seededRandom(3);
    const pick = (list: string[]) => list[Math.floor(random() * list.length)]!;
    for (const words of [
      ['', 'a', 'word '],
      ['', 'é', '日本', '😀', 'word '],
    ]) {
      const line = () => pick(words).repeat(random() * 20) + pick(['\n', '\r\n', '\r']);
      const text = Array.from({ length: 4000 }, line).join('');
      const expected = JSON.stringify(text.split(/\r\n|\r|\n/).slice(0, -1));
      for (const read of Object.values(forms)) {
        for (const size of [701, 5000, Infinity]) {
          const reader = new PeekReader(cut(save(text), () => size));
          expect(JSON.stringify(await read(reader))).toBe(expected);
          expect(reader.position).toBe(save(text).length);
        }
      }
    }
  });

  it('does not count the BOM against the limit', async () => {
    const maxLineLength = save('ab').length - save('').length;
    for (const reader of readersOf(save('ab\nabc\ncd'), { maxLineLength, skipLongLines: true })) {
      expect(await forms.lines(reader)).toEqual(['ab', 'cd']);
    }
  });

  it('keeps its BOM if the first read is cancelled', async () => {
    const { source, reader } = liveReader([joined([save('ab')])]);
    await expect(reader.readLine({ timeout: 5 })).rejects.toThrow(TimeoutError);
    source.end();
    expect(await collect(reader)).toEqual(joined([save('ab')]));
  });
});

describe('the encoding option', () => {
  it.each([
    ['windows-1252', latin1('\x80 caf\xe9\r\n\x93x\x94'), ['€ café', '“x”']],
    ['Shift_JIS', latin1('\x93\xfa\x96\x7b\n\x83\x5c'), ['日本', 'ソ']],
    ['gb18030', latin1('\xd6\xd0\r\x94\x39\xfc\x36'), ['中', '😀']],
    ['utf-16le', utf16le('a\r\nb'), ['a', 'b']],
    ['utf-16be', utf16be('a\r\nb'), ['a', 'b']],
    ['utf-8', utf8('a\0b'), ['a\0b']],
  ])('reads %s', async (encoding, bytes, lines) => {
    for (const reader of readersOf(bytes, { encoding })) {
      expect(await forms.lines(reader)).toEqual(lines);
    }
    expect(await listOf(new PeekReader(bytes).lines({ encoding }))).toEqual(lines);
  });

  it('gives way to a BOM', async () => {
    for (const save of Object.values(savedAs).slice(1)) {
      expect(await new PeekReader(save('é')).readLine({ encoding: 'windows-1252' })).toBe('é');
    }
  });
});

describe('invalid text', () => {
  it('names the line, the offset and the options, and stays to be read with one', async () => {
    for (const reader of readersOf(latin1('ok\r\ncaf\xe9\ncaf\xe9'))) {
      await reader.readLine();
      const error = await rejectionOf(reader.readLine());
      expect(error).toBeInstanceOf(DecodeError);
      expect(error).toMatchObject({ line: 2, offset: 7 });
      expect(String(error)).toMatch(/Line 2 .*0xe9 at offset 7.*encoding.*replaceInvalid/);
      expect(await reader.readLine({ encoding: 'windows-1252' })).toBe('café');
      expect(await reader.readLine({ replaceInvalid: true })).toBe('caf\ufffd');
    }
  });

  it.each([
    ['a cut-off UTF-8 sequence', 'utf-8', latin1('\xef\xbf\xbd\xe2\x82'), 3],
    ['a lone surrogate', 'utf-16le', utf16le('\ufeffa\ud83db'), 4],
    ['a value past U+10FFFF', 'utf-32be', latin1('\0\0\0a\0\x11\0\0'), 4],
    ['half a code unit', 'utf-16be', latin1('\0a\0'), 2],
    ['a Shift_JIS lead byte alone', 'shift_jis', latin1('\x93\xfa\x93\n'), 2],
    ['one far into a line', 'shift_jis', latin1(`a${'\x93\xfa'.repeat(4096)}\x93 `), 8193],
  ])('is found to the byte: %s', async (_name, encoding, bytes, offset) => {
    const reader = new PeekReader(bytes, { encoding });
    await expect(reader.readLine()).rejects.toMatchObject({ line: 1, offset });
    expect(await reader.readLine({ replaceInvalid: true })).toContain('\ufffd');
  });

  it('fails only after every line before it was delivered', async () => {
    const bytes = latin1(`${'good line\n'.repeat(3000)}b\xffd\n${'more\n'.repeat(3000)}`);
    for (const form of ['lines', 'lineBatches'] as const) {
      const delivered: string[] = [];
      const read = async () => {
        for await (const some of new PeekReader(bytes)[form]()) delivered.push(...[some].flat());
      };
      await expect(read()).rejects.toMatchObject({ line: 3001, offset: 30_001 });
      expect(delivered).toHaveLength(3000);
    }
  });

  it.each([
    ['utf-16le', utf16le('id\n1'), 1],
    ['utf-16be', utf16be('id\n1'), 1],
    ['utf-16be', utf16be('\nid'), 1],
    ['utf-16le', utf16le('\nid'), 2],
  ])('includes %s without a BOM', async (encoding, bytes, line) => {
    for (const reader of readersOf(bytes)) {
      const error = await rejectionOf(forms.lines(reader));
      expect(error).toMatchObject({ code: 'ERR_DECODE', line });
      expect(String(error)).toContain(`set encoding to '${encoding}'`);
    }
  });

  it('does not include NULs further on', async () => {
    expect(await forms.lines(new PeekReader(['a\nb\0\n\0']))).toEqual(['a', 'b\0', '\0']);
  });
});

describe('text among other reads', () => {
  it('consumes just its own lines', async () => {
    const section = joined([
      utf8('héader\r\n'.repeat(500)),
      utf8('\r\n'),
      Uint8Array.of(10, 65, 13),
    ]);
    const reader = new PeekReader(joined([section, section]));
    let sections = 0;
    for await (const line of reader.lines()) {
      if (line !== '') continue;
      expect(textOf(await reader.readExactly(3))).toBe('\nA\r');
      expect(reader.position).toBe(++sections * section.length);
    }
    expect(sections).toBe(2);
  });

  it('follows bytes that were unread, and the options of each call', async () => {
    const reader = new PeekReader(['é-line\n'.repeat(3000)]);
    const readMany = () => Array.from({ length: 300 }, () => reader.tryReadLine());
    readMany();
    await reader.skip(2);
    reader.unread(utf8('xy'));
    expect(reader.tryReadLine()).toBe('xy-line');
    readMany();
    expect(reader.tryReadLine({ encoding: 'windows-1252' })).toBe('Ã©-line');
    readMany();
    expect(() => reader.tryReadLine({ maxLineLength: 3 })).toThrow(/maxLineLength/);
  });

  it("delivers a line ended by CR before the source's error", async () => {
    const { source, reader } = liveReader(['a\r']);
    source.fail(new Error('reset'));
    expect(await reader.readLine()).toBe('a');
    await expect(reader.readLine()).rejects.toThrow('reset');
  });

  it('gives a batch of what has arrived, without waiting for more', async () => {
    const batches = liveReader(['a\nb\nc']).reader.lineBatches();
    expect((await batches.next()).value).toEqual(['a', 'b']);
  });
});

it('keeps no neighbours of a kept line alive with copyLines', async () => {
  const bytes = utf8(`${'x'.repeat(99)}\n`.repeat(100_000));
  const before = liveHeap();
  const kept: unknown[] = [];
  for await (const batch of new PeekReader(bytes).lineBatches({ copyLines: true })) {
    kept.push(...batch.filter((_, index) => index % 100 === 50));
  }
  expect(kept.length).toBeGreaterThan(900);
  expect(liveHeap() - before).toBeLessThan(3_000_000);
});
