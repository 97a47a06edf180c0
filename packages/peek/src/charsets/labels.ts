import { wrongType } from '@x/core/internal';
import { type Charset, UTF8 } from './charset.ts';
import { eucKrCharset } from './euc-kr.ts';
import { platformCharset } from './platform-charset.ts';
import { utf32Charset } from './utf32.ts';

function charsetOf(label: string): Charset {
  if (label === 'utf-32le' || label === 'utf-32be') return utf32Charset(label);
  // Buffer's names, which a decoder's input takes too.
  if (label === 'utf16le' || label === 'ucs2') return charsetNamed('utf-16le');
  const name = new TextDecoder(label).encoding;
  if (name === UTF8.name) return UTF8;
  if (name !== label) return charsetNamed(name);
  return name === 'euc-kr' ? eucKrCharset() : platformCharset(name);
}

const charsets = /* @__PURE__ */ new Map<string, Charset>();

/** The charset of an `encoding` option. */
export function charsetNamed(encoding: string): Charset {
  if (typeof encoding !== 'string') throw wrongType('encoding', 'a string', encoding);
  // Only valid labels are kept, and in this form there are a fixed few of them.
  const label = encoding.trim().toLowerCase();
  let charset = charsets.get(label);
  if (charset) return charset;
  try {
    charset = charsetOf(label);
  } catch (cause) {
    const { message } = wrongType('encoding', 'one that TextDecoder knows', encoding);
    throw new RangeError(message, { cause });
  }
  charsets.set(label, charset);
  return charset;
}
