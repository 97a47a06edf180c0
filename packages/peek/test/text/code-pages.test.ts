import { spawnSync } from 'node:child_process';
import { PeekReader } from '@x/peek';
import { expect, it } from 'vitest';
import { readersOf } from '../helpers.ts';
import { hex } from '../shared-source/encodings.ts';

it.each([
  ['euc-kr', '8c63 b9e6 b0a2 c7cf', '똠방각하'],
  ['windows-949', '8141 c652 a2e6 a2e7', '갂힣€®'],
  ['shift_jis', '1a 1c 7f 93fa', '\x1a\x1c\x7f日'],
  ['ibm866', '1a 1c 7f 80', '\x1a\x1c\x7fА'],
  ['gbk', 'd6d0 80 a2e3 9439fc36', '中€€😀'],
  ['big5', 'a4a4 a3e1', '中€'],
])('reads %s %s', async (encoding, bytes, text) => {
  for (const reader of readersOf(hex(bytes), { encoding })) {
    expect(await reader.readLine()).toBe(text);
  }
});

it.each([
  ['euc-kr', 'b0a1 81 30', 2, '가\ufffd0'],
  ['euc-kr', '61 80 b0a1', 1, 'a\ufffd가'],
  ['euc-kr', 'c7a0 61', 0, '\ufffda'],
  ['euc-kr', '61 b0', 1, 'a\ufffd'],
  ['gbk', '61 ff', 1, 'a\ufffd'],
  ['windows-874', 'a1 db', 1, 'ก\ufffd'],
  ['windows-1253', 'e1 aa', 1, 'α\ufffd'],
])('refuses %s %s, or replaces it if asked to', async (encoding, bytes, offset, replaced) => {
  const reader = new PeekReader(hex(bytes), { encoding });
  await expect(reader.readLine()).rejects.toMatchObject({ code: 'ERR_DECODE', offset });
  expect(await reader.readLine({ replaceInvalid: true })).toBe(replaced);
});

it('reads a Hong Kong character of Big5, or says that the runtime lacks it', async () => {
  const reader = new PeekReader(hex('a4a4 9def'), { encoding: 'big5-hkscs' });
  expect(await reader.readLine().catch(String)).toMatch(/^中嘅$|Hong Kong.*0x9d at offset 2/);
});

const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const iconv = (args: string[], input: string | Uint8Array) =>
  spawnSync('iconv', args, { input, maxBuffer: 2 ** 24 }).stdout;
const hasGlibc = /GLIBC|GNU libc/.test(String(iconv(['--version'], '')));

/** Each label, its name in iconv, and where the Encoding Standard's table differs from glibc's. */
const CODE_PAGES = [
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15].map((part) => [`iso-8859-${part}`]),
  ...[874, ...range(1250, 1257)].map((page) => [`windows-${page}`, `CP${page}`]),
  ['windows-1258', 'CP1258', 'ṌṍṎṏṸṹ'],
  ['ibm866'],
  ['koi8-r'],
  ['koi8-u', 'KOI8-U', '╝╬'],
  ['macintosh', 'MACINTOSH', 'Δ'],
  ['x-mac-cyrillic', 'MAC-CYRILLIC', '¤'],
  ['euc-kr', 'CP949'],
  ['gbk'],
  ['gb18030'],
  ['big5', 'CP950'],
  ['shift_jis', 'CP932'],
  ['euc-jp', 'EUC-JP', '〜‖−¢£¬'],
  ['iso-2022-jp', 'ISO-2022-JP', '〜‖−¢£¬'],
];
const CHARACTERS = [...range(0x0e, 0xd7ff), ...range(0xf900, 0xfffc)]
  .filter((unit) => ![0x0e, 0x0f, 0x1b].includes(unit))
  .map((unit) => String.fromCharCode(unit))
  .join('\n');

it
  .runIf(hasGlibc)
  .each(CODE_PAGES.map(([label, name = label, differs = '']) => [label!, name!, differs]))(
  'reads each character of %s as iconv does',
  (encoding, name, differs) => {
    const encoded = iconv(['-c', '-f', 'UTF-8', '-t', name], CHARACTERS).toString('latin1');
    const bytes = Buffer.from(encoded.replace(/\n+/g, '\n'), 'latin1');
    const expected = String(iconv(['-f', name, '-t', 'UTF-8'], bytes))
      .replace(/\n$/, '')
      .split('\n');
    expect(expected.length).toBeGreaterThan(128);
    const reader = new PeekReader(bytes, { encoding });
    const misread = expected.filter((line) => {
      const read = reader.tryReadLine()!;
      // iconv joins a letter and its accent in the Hebrew and Vietnamese pages.
      return read.normalize() !== line.normalize() && !differs.includes(line);
    });
    expect(misread).toEqual([]);
  },
);
