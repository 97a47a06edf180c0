import { BitReader, BitWriter, ByteBuf, LimitError, UnexpectedEndError } from '@x/bytebuf';
import fc from 'fast-check';
import { inflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';

const field = fc
  .tuple(fc.nat(53), fc.bigInt(0n, 2n ** 53n))
  .map(([count, bits]) => ({ count, value: Number(BigInt.asUintN(count, bits)) }));

it.each(['msb', 'lsb'])('lays fields out as a string of digits does, %s first', (bitOrder) => {
  const ordered = (digits) => (bitOrder === 'msb' ? digits : [...digits].toReversed().join(''));
  const property = fc.property(fc.array(field), (fields) => {
    const buf = new ByteBuf();
    const writer = new BitWriter(buf, { bitOrder });
    for (const { value, count } of fields) writer.writeBits(value, count);
    writer.align().align();
    const digits = fields
      .map(({ value, count }) => (count ? ordered(value.toString(2).padStart(count, '0')) : ''))
      .join('');
    const bytes = (digits.match(/.{1,8}/g) ?? []).map((byte) =>
      parseInt(ordered(byte.padEnd(8, '0')), 2),
    );
    expect([...buf.view()]).toEqual(bytes);

    const reader = new BitReader(buf, { bitOrder });
    let bits = 0;
    for (const { value, count } of fields) {
      expect([reader.readBits(count), buf.offset]).toEqual([value, Math.ceil((bits += count) / 8)]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('writes a block of DEFLATE that zlib reads', () => {
  const buf = new ByteBuf();
  new BitWriter(buf, { bitOrder: 'lsb' }).writeBits(1, 1).writeBits(0, 2).align();
  buf.writeUint16LE(2).writeUint16LE(0xfffd).writeString('hi');
  expect(inflateRawSync(buf.view()).toString()).toBe('hi');
});

it('reads from the next byte after align', () => {
  const bits = new BitReader(ByteBuf.wrap(Uint8Array.of(0xff, 0x40)));
  bits.readBits(1);
  bits.align();
  expect(bits.readBits(2)).toBe(1);
});

it('changes nothing when a call fails', () => {
  const buf = new ByteBuf(0, { maxCapacity: 2 });
  const writer = new BitWriter(buf).writeBits(5, 3);
  expect(() => writer.writeBits(0, 21)).toThrow(LimitError);
  expect(() => writer.writeBits(8, 3)).toThrow(/value must be an integer from 0 to 7/);
  expect(() => writer.writeBits(0, 54)).toThrow(/count/);
  writer.writeBits(4097, 13);
  const reader = new BitReader(buf);
  expect(reader.readBits(3)).toBe(5);
  expect(() => reader.readBits(14)).toThrow(UnexpectedEndError);
  expect(() => reader.readBits(-1)).toThrow(/count/);
  expect(reader.readBits(13)).toBe(4097);
});

it('names a bad argument', () => {
  expect(() => new BitReader(Uint8Array.of(1))).toThrow(/input must be/);
  expect(() => new BitWriter(Uint8Array.of(1))).toThrow(/buf must be/);
  expect(() => new BitReader(new ByteBuf(), { bitOrder: 'big' })).toThrow(/bitOrder/);
});
