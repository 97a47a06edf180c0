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
