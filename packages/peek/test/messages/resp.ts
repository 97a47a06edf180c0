import type { ReadableBuf } from '@x/peek';
import fc from 'fast-check';

export type Reply = string | number | null | Reply[];

export function reply(input: ReadableBuf): Reply {
  const type = input.readUint8();
  if (type === 0x2b) return input.readLine();
  if (type !== 0x3a && type !== 0x2a && type !== 0x24) throw new SyntaxError(`Type ${type}`);
  const count = input.readDecimal();
  input.skip(2);
  if (type === 0x3a) return count;
  if (count < 0) return null;
  if (type === 0x2a) {
    const items: Reply[] = [];
    while (items.length < count) items.push(reply(input));
    return items;
  }
  const text = input.readString(count);
  input.skip(2);
  return text;
}

export function encode(value: Reply): string {
  if (value === null) return '$-1\r\n';
  if (typeof value === 'number') return `:${value}\r\n`;
  if (Array.isArray(value)) return `*${value.length}\r\n${value.map(encode).join('')}`;
  const simple = value.length % 2 === 0 && !/[\r\n]/.test(value);
  return simple ? `+${value}\r\n` : `$${Buffer.byteLength(value)}\r\n${value}\r\n`;
}

const scalar = fc.oneof(
  fc.constant(null),
  fc.maxSafeInteger(),
  fc.nat(999),
  fc.string({ maxLength: 400, size: 'medium' }),
  fc.string({ unit: fc.constantFrom('a', 'é', '\r', '\n', '😀', '\ufeff') }),
);

export const replies = fc.array(
  fc.oneof(scalar, fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 3 })))),
);
