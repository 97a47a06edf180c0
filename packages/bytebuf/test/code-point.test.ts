import { decodeCodePoint } from '@x/bytebuf/internal';
import fc from 'fast-check';
import { expect, it } from 'vitest';

it('decodes code points exactly as TextDecoder does', () => {
  const edges = [
    0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
  ];
  const property = fc.property(fc.array(fc.constantFrom(...edges)), (values) => {
    const bytes = Uint8Array.from(values);
    let text = '';
    for (let offset = 0; offset < bytes.length;) {
      const { codePoint, size } = decodeCodePoint(bytes, offset, bytes.length);
      text += String.fromCodePoint(codePoint);
      offset += size;
    }
    expect(text).toBe(new TextDecoder().decode(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 3_000 });
});
