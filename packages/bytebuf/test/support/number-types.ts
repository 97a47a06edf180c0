import type { ByteBuf } from '@x/bytebuf';

type Value = number | bigint;
type Methods = Record<string, (...args: Value[]) => Value>;

/** One of the fixed-size types, with Node's `Buffer` as its oracle. */
export interface NumberType {
  readonly name: string;
  readonly size: number;
  /** The least and the greatest value, for an integer. */
  readonly range?: readonly [Value, Value];
  /** A value of this type, from a generator of numbers from 0 up to 1. */
  pick(random: () => number): Value;
  encode(value: Value): Buffer;
  decode(bytes: Buffer): Value;
}

/** Calls the read, write, get or set method for `type`. */
export function call(buf: ByteBuf, verb: string, type: NumberType, ...args: Value[]): Value {
  return (buf as unknown as Methods)[verb + type.name]!(...args);
}

function integer(bits: number, signed: boolean, order: string, big: boolean): NumberType {
  const size = bits / 8;
  const exactBits = big || bits < 64 ? bits : signed ? 54 : 53;
  const max = (1n << BigInt(signed ? exactBits - 1 : exactBits)) - 1n;
  const min = signed ? -max - (exactBits === bits ? 1n : 0n) : 0n;
  const cast = big ? BigInt : Number;
  const suffix = `${bits === 64 ? 'Big' : ''}${signed ? 'Int' : 'UInt'}${bits === 64 ? 64 : ''}${order || 'BE'}`;
  return {
    name: `${big ? 'Big' : ''}${signed ? 'Int' : 'Uint'}${bits}${order}`,
    size,
    range: [cast(min), cast(max)],
    pick(random) {
      const word = () => BigInt(Math.floor(random() * 2 ** 32));
      return cast(min + (((word() << 32n) | word()) % (max - min + 1n)));
    },
    encode(value) {
      const bytes = Buffer.alloc(size);
      (bytes as unknown as Methods)[`write${suffix}`]!(
        bits === 64 ? BigInt(value) : value,
        0,
        size,
      );
      return bytes;
    },
    decode: (bytes) => cast((bytes as unknown as Methods)[`read${suffix}`]!(0, size)),
  };
}

function float(bits: 32 | 64, order: string): NumberType {
  const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset);
  return {
    name: `Float${bits}${order}`,
    size: bits / 8,
    pick: (random) => (random() - 0.5) * 2 ** (random() * 200 - 100),
    encode(value) {
      const bytes = Buffer.alloc(bits / 8);
      viewOf(bytes)[`setFloat${bits}`](0, Number(value), order === 'LE');
      return bytes;
    },
    decode: (bytes) => viewOf(bytes)[`getFloat${bits}`](0, order === 'LE'),
  };
}

export const numberTypes: NumberType[] = ['', 'LE'].flatMap((order) => [
  ...[false, true].flatMap((signed) => [
    ...(order ? [16, 24, 32, 64] : [8, 16, 24, 32, 64]).map((bits) =>
      integer(bits, signed, order, false),
    ),
    integer(64, signed, order, true),
  ]),
  float(32, order),
  float(64, order),
]);
