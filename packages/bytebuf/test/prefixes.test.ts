import { ByteBuf, UnexpectedEndError } from '@x/bytebuf';
import { utf8 } from '@x/testing';
import { describe, expect, it, vi } from 'vitest';
import { hex, kinds, stateOf, thrownBy } from './support/kinds.ts';

const PREFIXES_OF_200 = [
  ['uint8', 'c8'],
  ['uint16', '00 c8'],
  ['uint16LE', 'c8 00'],
  ['uint24', '00 00 c8'],
  ['uint24LE', 'c8 00 00'],
  ['uint32', '00 00 00 c8'],
  ['uint32LE', 'c8 00 00 00'],
  ['uint64', '00 00 00 00 00 00 00 c8'],
  ['uint64LE', 'c8 00 00 00 00 00 00 00'],
  ['varint', 'c8 01'],
] as const;

describe.each(Object.entries(kinds))('length prefixes in a %s buffer', (_, make) => {
  it.each(PREFIXES_OF_200)('count the bytes of the payload as a %s', (prefix, digits) => {
    const text = 'é'.repeat(100);
    const frame = hex(digits + 'c3a9'.repeat(100));
    expect(make(hex('')).writePrefixedString(prefix, text).toBytes()).toEqual(frame);
    expect(
      make(hex(''))
        .writePrefixed(prefix, (buf) => buf.writeString(text))
        .toBytes(),
    ).toEqual(frame);
    expect(make(frame).readPrefixedString(prefix)).toBe(text);
    expect(make(frame).readPrefixedSlice(prefix).toString()).toBe(text);

    const short = make(frame.subarray(0, -1));
    const error = thrownBy(() => short.readPrefixedString(prefix));
    expect(error).toBeInstanceOf(UnexpectedEndError);
    expect(error).toMatchObject({ expected: frame.length, available: frame.length - 1 });
    expect(short.readerIndex).toBe(0);
  });

  it('nest', () => {
    const buf = make(hex('ff')).writePrefixed('varint', (outer) =>
      outer.writeUint8(1).writePrefixed('varint', (inner) => inner.writeZeros(200)),
    );
    expect(buf.toBytes()).toEqual(hex(`ff cb01 01 c801 ${'00'.repeat(200)}`));
  });

  it('can be filled in at a noted index, however much the buffer has grown', () => {
    const buf = make(utf8('read'));
    buf.skip(4);
    const noted = buf.writerIndex;
    buf.writeUint32(0).writeZeros(70_000);
    expect(buf.setUint32(noted, 70_000).readPrefixedSlice('uint32').readableBytes).toBe(70_000);
  });

  it('find their place after the payload has compacted the buffer', () => {
    const buf = make(utf8('abc'));
    buf.skip(2);
    buf.writePrefixed('uint16', () => buf.compact().writeString('de'));
    expect(stateOf(buf)).toEqual([0, 5, '6300026465']);
  });

  it('take all of it back if the payload fails or is too long', () => {
    const buf = make(utf8('ab'));
    expect(() => buf.writePrefixed('uint8', () => buf.writeUint8(1).writeUint8(256))).toThrow(
      RangeError,
    );
    expect(() => buf.writePrefixed('uint8', () => buf.writeZeros(256))).toThrow('256 does not fit');
    expect(() => buf.writePrefixedString('uint8', 'é'.repeat(128))).toThrow('256 does not fit');
    expect(() => buf.writePrefixed('uint8', async () => buf.writeUint8(1))).toThrow(
      'must not be async',
    );
    expect(() => buf.writePrefixed('int8' as never, () => {})).toThrow('prefix must be');
    expect(() => buf.readPrefixedString(4 as never)).toThrow('prefix must be');
    expect(stateOf(buf)).toEqual([0, 2, '6162']);
  });
});

it('allocates nothing for a declared length', () => {
  const buf = ByteBuf.from(hex('ff ff ff ff 00'));
  expect(thrownBy(() => buf.readPrefixedSlice('uint32'))).toMatchObject({ expected: 2 ** 32 + 3 });
  expect(buf.capacity).toBe(5);
});

it('leaves the prefix unread when the text is longer than a string can be', () => {
  const buf = new ByteBuf().writePrefixedString('uint32', 'text');
  // The real failure takes a gigabyte of memory and seconds to reach.
  const tooLong = new RangeError('Invalid string length');
  vi.spyOn(buf, 'readString').mockImplementation(() => {
    throw tooLong;
  });
  expect(thrownBy(() => buf.readPrefixedString('uint32'))).toBe(tooLong);
  expect(buf.readerIndex).toBe(0);
});

it.each(Object.entries(kinds))('reads text after a short length from a %s buffer', (_, make) => {
  for (const prefix of ['uint8', 'varint'] as const) {
    for (const length of [0, 1, 127, 128, 255]) {
      const text = 'x'.repeat(length);
      const bytes = new ByteBuf().writeUint8(9).writePrefixedString(prefix, text).toBytes();
      const [whole, short] = [make(bytes), make(bytes.subarray(0, -1))];
      expect([whole.readUint8(), short.readUint8()]).toEqual([9, 9]);
      expect([whole.readPrefixedString(prefix), whole.readableBytes]).toEqual([text, 0]);
      expect(() => short.readPrefixedString(prefix)).toThrow(UnexpectedEndError);
      expect(short.readerIndex).toBe(1);
    }
  }
});
