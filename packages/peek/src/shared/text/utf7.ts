import { decodeLatin1 } from '@x/bytebuf/internal';
import type { Charset } from '../../text/charset.ts';
import { ASCII_LINE_ENDS } from '../../text/line-ends.ts';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** What does not stand for itself: a run of base64, or a byte that is not ASCII. */
const ESCAPE = /\+[A-Za-z\d+/]*-?|[\x80-\xff]/g;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The text of one match of `ESCAPE`, or `undefined` if it is invalid. */
function unescape(escape: string): string | undefined {
  if (escape === '+-') return '+';
  let text = '';
  let bits = 0;
  let bitCount = 0;
  for (const digit of escape.slice(1).replace('-', '')) {
    bits = (bits << 6) | BASE64.indexOf(digit);
    bitCount += 6;
    if (bitCount < 16) continue;
    bitCount -= 16;
    text += String.fromCharCode(bits >> bitCount);
    bits &= (1 << bitCount) - 1;
  }
  const valid = text !== '' && bitCount < 6 && bits === 0 && !LONE_SURROGATE.test(text);
  return valid ? text : undefined;
}

/** UTF-7, which `TextDecoder` lacks. Its BOM may share its bytes with the next character. */
export const UTF7: Charset = {
  name: 'utf-7',
  lineEnds: ASCII_LINE_ENDS,
  decode: (data, start, end) =>
    decodeLatin1(data, start, end).replace(ESCAPE, (escape) => unescape(escape) ?? '\ufffd'),
  findInvalid(bytes) {
    for (const match of decodeLatin1(bytes, 0, bytes.length).matchAll(ESCAPE)) {
      if (unescape(match[0]) === undefined) return match.index;
    }
    return -1;
  },
};
