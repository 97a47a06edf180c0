import { chunkings, ScriptedSource, seededBytes, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { hex, unicodeEncodings } from './encodings.ts';
import { share } from './fixtures.ts';

describe('the text type', () => {
  it.each(Object.entries(unicodeEncodings))(
    'of %s is known in any chunking',
    async (type, encode) => {
      for (const chunk of Object.values(chunkings)) {
        expect(await share(chunk(encode('Grüße 😀\r\n'))).textType()).toBe(type);
      }
    },
  );

  it.each([
    ['ascii', 'letters and the usual controls', '61 07 08 09 0a 0b 0c 0d 1b 7e'],
    ['ascii', 'NEL', '61 85 62'],
    ['utf-8', 'a BOM alone', 'ef bb bf'],
    ['utf-8-bom', 'ASCII after a BOM', 'ef bb bf 61'],
    ['latin-1', 'bytes from 0xA0', '63 61 66 e9 20'],
    ['latin-1', 'a first character of UTF-8 cut short', '61 62 c3'],
    ['latin-1', 'an encoded surrogate', '61 ed a0 a0'],
    ['extended-ascii', 'the quotes of windows-1252', '93 61 94'],
    ['ebcdic', 'a greeting', 'c8 85 93 93 96 40 a6 96 99 93 84 15'],
    ['international-ebcdic', 'an accented letter', 'c3 81 86 51 15'],
    ['binary', 'no bytes', ''],
    ['binary', 'one byte', '61'],
    ['binary', 'a NUL', '61 00 62'],
    ['binary', 'a control character in UTF-8', 'c3 a9 01'],
    ['binary', 'UTF-16 without a BOM', '61 00 62 00'],
    ['binary', 'a lone surrogate in UTF-16', 'ff fe 00 dc 61 00'],
    ['binary', 'a control character in UTF-32', 'ff fe 00 00 01 00 00 00'],
  ])('is %s for %s', async (type, _what, bytes) => {
    expect(await share(hex(bytes)).textType()).toBe(type);
  });

  it('is decided by the first 4,096 bytes, which may end inside a character', async () => {
    const typeOf = (text: string) => share(new ScriptedSource().push(utf8(text))).textType();
    expect(await typeOf(`${'a'.repeat(4096)}\0`)).toBe('ascii');
    expect(await typeOf(`${'a'.repeat(4095)}\0`)).toBe('binary');
    expect(await typeOf('日'.repeat(2000))).toBe('utf-8');
    expect(await share(unicodeEncodings['utf-16le']('😀'.repeat(2000))).textType()).toBe(
      'utf-16le',
    );
    expect(await share(seededBytes(5000)).textType()).toBe('binary');
  });
});
