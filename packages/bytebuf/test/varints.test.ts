import { ByteBuf, CompositeByteBuf, DecodeError, UnexpectedEndError } from '@x/bytebuf';
import { seededRandom } from '@x/testing';
import protobuf from 'protobufjs/minimal.js';
import { describe, expect, it } from 'vitest';
import { hex, kinds, thrownBy } from './support/kinds.ts';

const random = seededRandom(3);
/** Each side of every power of two, and a random value of every length. */
const unsigned = Array.from({ length: 65 }, (_, bits) => 1n << BigInt(bits))
  .flatMap((power) => [power - 1n, power, power + 1n, BigInt(Math.floor(Number(power) * random()))])
  .filter((value) => value < 2n ** 64n);
const signed = unsigned
  .flatMap((value) => [value, -value])
  .filter((value) => BigInt.asIntN(64, value) === value);

function byProtobuf(type: 'uint64' | 'sint64' | 'int64', value: bigint): Uint8Array {
  const halves = {
    low: Number(BigInt.asIntN(32, value)),
    high: Number(BigInt.asIntN(32, value >> 32n)),
  };
  return new Uint8Array(
    protobuf.Writer.create()
      [type](halves as never)
      .finish(),
  );
}

describe.each(Object.entries(kinds))('varints in a %s buffer', (_, make) => {
  it.each([
    ['uint64', 'VarUint', unsigned],
    ['sint64', 'VarInt', signed],
  ] as const)("are protobuf's %s, as numbers where those are exact", (type, name, values) => {
    for (const value of values) {
      const bytes = byProtobuf(type, value);
      expect(make(hex(''))[`writeBig${name}`](value).toBytes()).toEqual(bytes);
      const buf = make(bytes);
      if (Number.isSafeInteger(Number(value))) {
        expect(make(hex(''))[`write${name}`](Number(value)).toBytes()).toEqual(bytes);
        expect([buf[`read${name}`](), buf.readableBytes]).toEqual([Number(value), 0]);
        buf.readerIndex = 0;
      } else {
        expect(() => buf[`read${name}`]()).toThrow(RangeError);
      }
      expect([buf[`readBig${name}`](), buf.readableBytes]).toEqual([value, 0]);
    }
  });

  it('are left unread when cut short, and can be read once the rest has come', () => {
    const buf = make(hex('ff ff'));
    const error = thrownBy(() => buf.readVarUint());
    expect(error).toBeInstanceOf(UnexpectedEndError);
    expect(error).toMatchObject({ expected: 3, available: 2 });
    expect(buf.writeUint8(1).readVarUint()).toBe(0x7fff);
  });

  it.each(['ff'.repeat(9) + '02', '80'.repeat(11)])('are refused past 64 bits: %s', (digits) => {
    const buf = make(hex(`00 ${digits}`));
    buf.skip(1);
    for (const read of ['readVarUint', 'readVarInt', 'readBigVarUint', 'readBigVarInt'] as const) {
      const error = thrownBy(() => buf[read]());
      expect(error).toBeInstanceOf(DecodeError);
      expect(error).toMatchObject({ offset: 1 });
    }
    expect(buf.readerIndex).toBe(1);
  });

  it('may be padded', () => {
    expect(make(hex('81 80 80 80 80 00')).readVarUint()).toBe(1);
  });
});

it("gives protobuf's negative int64 by way of its unsigned form", () => {
  const buf = new ByteBuf().writeBigVarUint(BigInt.asUintN(64, -2n));
  expect(buf.toBytes()).toEqual(byProtobuf('int64', -2n));
  expect(BigInt.asIntN(64, buf.readBigVarUint())).toBe(-2n);
});

it('keeps 2^32 + 5, 2^64 - 1 and -2^63 exact across two parts, wherever they are split', () => {
  const whole = new ByteBuf().writeVarUint(2 ** 32 + 5);
  whole.writeBigVarUint(2n ** 64n - 1n).writeBigVarInt(-(2n ** 63n));
  whole.writeBigUint64(2n ** 64n - 1n).writeBigInt64LE(-(2n ** 63n));
  for (let split = 0; split <= whole.writerIndex; split++) {
    const buf = new CompositeByteBuf([whole.view(0, split), whole.view(split)]);
    expect(buf.readVarUint()).toBe(2 ** 32 + 5);
    expect([buf.readBigVarUint(), buf.readBigVarInt()]).toEqual([2n ** 64n - 1n, -(2n ** 63n)]);
    expect([buf.readBigUint64(), buf.readBigInt64LE()]).toEqual([2n ** 64n - 1n, -(2n ** 63n)]);
  }
});

it('refuses a value that no varint holds, and writes nothing', () => {
  const buf = new ByteBuf();
  for (const value of [-1, 0.5, NaN, 2 ** 53])
    expect(() => buf.writeVarUint(value)).toThrow(RangeError);
  for (const value of [0.5, -(2 ** 53)]) expect(() => buf.writeVarInt(value)).toThrow(RangeError);
  for (const value of [-1n, 2n ** 64n])
    expect(() => buf.writeBigVarUint(value)).toThrow(RangeError);
  expect(() => buf.writeBigVarInt(2n ** 63n)).toThrow(RangeError);
  expect(() => buf.writeVarUint(1n as never)).toThrow('value must be a safe integer of 0 or more');
  expect(buf.writerIndex).toBe(0);
});
