import type { Charset } from './charset.ts';
import { wideLineEnds } from './line-ends.ts';

/** UTF-32, which `TextDecoder` lacks. */
export function utf32Charset(name: 'utf-32le' | 'utf-32be'): Charset {
  const unitAt = (data: Uint8Array, at: number): number => {
    let unit = 0;
    for (let i = 0; i < 4; i++) unit = unit * 256 + data[at + (name === 'utf-32le' ? 3 - i : i)]!;
    return unit;
  };
  const codePointAt = (data: Uint8Array, at: number, end: number): number | undefined => {
    if (at + 4 > end) return undefined;
    const unit = unitAt(data, at);
    return unit > 0x10ffff || (unit >= 0xd800 && unit <= 0xdfff) ? undefined : unit;
  };
  return {
    name,
    lineEnds: wideLineEnds(4, unitAt),
    decode(data, start, end) {
      let text = '';
      for (let at = start; at < end; at += 4) {
        text += String.fromCodePoint(codePointAt(data, at, end) ?? 0xfffd);
      }
      return text;
    },
    findInvalid(bytes) {
      for (let at = 0; at < bytes.length; at += 4) {
        if (codePointAt(bytes, at, bytes.length) === undefined) return at;
      }
      return -1;
    },
  };
}
