import { crc32c } from '../../src/node/proxy-protocol/crc32c.ts';

export const CLIENT = { address: '203.0.113.7', family: 'IPv4', port: 56_324 };
export const SITE = { address: '198.51.100.1', family: 'IPv4', port: 443 };

export const V1 = 'PROXY TCP4 203.0.113.7 198.51.100.1 56324 443\r\n';

export const hex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** The address block from `CLIENT` to `SITE`. */
export const INET = hex('cb007107 c6336401 dc04 01bb');
/** From 2001:db8::7 to ::ffff:198.51.100.1, with the same ports. */
export const INET6 = hex(
  '20010db8 00000000 00000000 00000007 00000000 00000000 0000ffff c6336401 dc04 01bb',
);

const withLength = (head: Buffer, body: Buffer): Buffer =>
  Buffer.concat([head, Buffer.of(body.length >> 8, body.length), body]);

export const tlv = (type: number, value: string | Buffer): Buffer =>
  withLength(Buffer.of(type), Buffer.from(value));

export function v2(command: number, protocol: number, ...block: Buffer[]): Buffer {
  const head = Buffer.concat([hex('0d0a0d0a000d0a515549540a'), Buffer.of(command, protocol)]);
  return withLength(head, Buffer.concat(block));
}

/** A header from `CLIENT` that ends in its checksum. */
export function checksummed(...tlvs: Buffer[]): Buffer {
  const header = v2(0x21, 0x11, INET, ...tlvs, tlv(3, Buffer.alloc(4)));
  header.writeUInt32BE(crc32c(header), header.length - 4);
  return header;
}
