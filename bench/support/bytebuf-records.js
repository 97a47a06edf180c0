import { createHash } from 'node:crypto';

const NAMES = ['id', 'alice', 'sensor-7', 'eu-west-1', 'ok', 'temperature', 'GET', 'order:48213'];

/** Records of a u8, a u16, a u32, an f64 and a short string. */
export function makeRecords(count) {
  return Array.from({ length: count }, (_, i) => ({
    kind: i & 0xff,
    port: (i * 31) & 0xffff,
    id: Math.imul(i, 0x9e3779b1) >>> 2,
    value: i * 0.37 + 0.5,
    name: NAMES[(i * 5 + (i >> 4)) % NAMES.length],
  }));
}

/** What a decoder does with each record, so that none of its work can be optimised away. */
export function fold(sum, kind, port, id, value, name) {
  return sum + kind + port + id + value + name.length + name.charCodeAt(name.length - 1);
}

/**
 * The limit for a decoder of the Buffer `b`: it checks nothing, and knows that the strings are ASCII.
 * One `fromCharCode` with each byte as an argument makes a flat string at once, which for short ones
 * beats both `+=` and a native call. The switch is in the loop as it is too long to be inlined.
 */
// prettier-ignore
export function decodeBare(b) {
  const text = String.fromCharCode;
  const view = new DataView(b.buffer, b.byteOffset, b.length);
  let sum = 0;
  for (let at = 0, end = b.length; at < end;) {
    const length = b[at + 15];
    const i = at + 16;
    let name;
    switch (length) {
      case 1: name = text(b[i]); break;
      case 2: name = text(b[i], b[i + 1]); break;
      case 3: name = text(b[i], b[i + 1], b[i + 2]); break;
      case 4: name = text(b[i], b[i + 1], b[i + 2], b[i + 3]); break;
      case 5: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4]); break;
      case 6: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5]); break;
      case 7: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6]); break;
      case 8: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7]); break;
      case 9: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8]); break;
      case 10: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9]); break;
      case 11: name = text(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10]); break;
      default: name = b.latin1Slice(i, i + length);
    }
    sum = fold(sum, b[at], view.getUint16(at + 1), view.getUint32(at + 3), view.getFloat64(at + 7), name);
    at = i + length;
  }
  return sum;
}

export const hashOf = (bytes) => createHash('md5').update(bytes).digest('hex');

/** Big-endian, the string after a one-byte length. */
export function encodeRecords(records) {
  const parts = records.map(({ kind, port, id, value, name }) => {
    const head = Buffer.alloc(16);
    head.writeUInt8(kind, 0);
    head.writeUInt16BE(port, 1);
    head.writeUInt32BE(id, 3);
    head.writeDoubleBE(value, 7);
    head.writeUInt8(name.length, 15);
    return Buffer.concat([head, Buffer.from(name)]);
  });
  return Buffer.concat(parts);
}
