import type { Charset } from './charset.ts';
import { wideLineEnds } from './line-ends.ts';
import { scannedCharset } from './scanned-charset.ts';

/** UTF-32, which `TextDecoder` lacks. */
export function utf32Charset(name: 'utf-32le' | 'utf-32be'): Charset {
  const littleEndian = name === 'utf-32le';
  const unitAt = (data: Uint8Array, at: number): number => {
    let unit = 0;
    for (let i = 0; i < 4; i++) unit = unit * 256 + data[at + (littleEndian ? 3 - i : i)]!;
    return unit;
  };
  return scannedCharset(name, wideLineEnds(4, littleEndian, unitAt), (data, at, end, units) => {
    if (at + 4 > end) return at - end;
    const codePoint = unitAt(data, at);
    if (codePoint > 0x10ffff || (codePoint >= 0xd800 && codePoint <= 0xdfff)) return -4;
    if (codePoint <= 0xffff) units.add(codePoint);
    else {
      units.add(0xd800 + ((codePoint - 0x10000) >> 10));
      units.add(0xdc00 + (codePoint & 0x3ff));
    }
    return 4;
  });
}
