import { DecodeError, LimitError } from '@x/peek/node';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../testing/src/seeded.js';
import { crc32c } from '../../src/node/proxy-protocol/crc32c.ts';
import { parseHeader } from '../../src/node/proxy-protocol/parse-header.ts';
import { checksummed, CLIENT, hex, INET, INET6, SITE, tlv, V1, v2 } from './proxy-fixtures.ts';

const MAX = 1000;
const parse = (input: string | Buffer) => parseHeader(Buffer.from(input), MAX);

const v6 = (address: string, port: number) => ({ address, family: 'IPv6', port });
const path = (name: string) => Buffer.from(name.padEnd(108, '\0'));
const FULL = 'ffff:'.repeat(7) + 'ffff';
const nobody = { source: undefined, destination: undefined, transport: undefined, tlvs: [] };
const tcp4 = { source: CLIENT, destination: SITE, transport: 'stream', tlvs: [] };
const tcp6 = {
  ...tcp4,
  source: v6('2001:db8::7', 56_324),
  destination: v6('::ffff:198.51.100.1', 443),
};
const unix = { ...tcp4, source: '/run/client', destination: '\0abstract' };
const UNIX = Buffer.concat([path('/run/client'), path('\0abstract')]);
const text = (type: number, value: string) => ({ type, value: new TextEncoder().encode(value) });

const VALID: [string, string | Buffer, object][] = [
  ['TCP4', V1, tcp4],
  ['TCP6, spelled as Node does', 'PROXY TCP6 2001:0DB8:0::7 ::ffff:c633:6401 56324 443\r\n', tcp6],
  [
    'the longest TCP6',
    `PROXY TCP6 ${FULL} ${FULL} 65535 0\r\n`,
    { ...tcp4, source: v6(FULL, 65_535), destination: v6(FULL, 0) },
  ],
  [
    'TCP6 to an IPv4 address, as nginx sends behind another hop',
    'PROXY TCP6 2001:db8::7 198.51.100.1 56324 443\r\n',
    { ...tcp6, destination: SITE },
  ],
  [
    'TCP4 to an IPv6 address, likewise',
    `PROXY TCP4 ${CLIENT.address} ::ffff:198.51.100.1 56324 443\r\n`,
    { ...tcp6, source: CLIENT },
  ],
  ['UNKNOWN', 'PROXY UNKNOWN\r\n', nobody],
  ['the longest UNKNOWN', `PROXY UNKNOWN ${FULL} ${FULL} 65535 65535\r\n`, nobody],
  ['UNKNOWN with anything', 'PROXY UNKNOWN \n\r \0\r\n', nobody],
  ['TCP over IPv4', v2(0x21, 0x11, INET), tcp4],
  ['UDP over IPv4', v2(0x21, 0x12, INET), { ...tcp4, transport: 'datagram' }],
  ['TCP over IPv6', v2(0x21, 0x21, INET6), tcp6],
  ['UDP over IPv6', v2(0x21, 0x22, INET6), { ...tcp6, transport: 'datagram' }],
  ['a UNIX stream', v2(0x21, 0x31, UNIX, tlv(5, 'id')), { ...unix, tlvs: [text(5, 'id')] }],
  [
    'UNIX datagrams, unnamed and at full length',
    v2(0x21, 0x32, path(''), path('x'.repeat(108))),
    { source: '', destination: 'x'.repeat(108), transport: 'datagram', tlvs: [] },
  ],
  ['LOCAL', v2(0x20, 0), nobody],
  ['LOCAL with any family and block', v2(0x20, 0xff, INET, hex('01')), nobody],
  ['an unspecified family', v2(0x21, 0x01, INET), nobody],
  ['an unspecified transport', v2(0x21, 0x10, INET), nobody],
  [
    'TLVs that are empty, repeated or padding',
    v2(0x21, 0x11, INET, tlv(0xea, 'a'), tlv(4, '...'), tlv(0xea, 'b'.repeat(300)), tlv(2, '')),
    { ...tcp4, tlvs: [text(0xea, 'a'), text(0xea, 'b'.repeat(300)), text(2, '')] },
  ],
  [
    'a checksum',
    checksummed(tlv(1, 'h2')),
    { ...tcp4, tlvs: [text(1, 'h2'), { type: 3, value: expect.any(Uint8Array) }] },
  ],
];

describe('the PROXY header', () => {
  it.each(VALID)('is read with %s, once it is whole', (_, input, expected) => {
    const bytes = Buffer.from(input);
    const version = typeof input === 'string' ? 1 : 2;
    const followed = Buffer.concat([bytes, Buffer.from('GET / HTTP/1.1\r\n')]);
    expect(parse(followed)).toEqual({ ...expected, version, length: bytes.length });
    for (let end = 0; end < bytes.length; end++)
      expect(parse(bytes.subarray(0, end))).toBeUndefined();
  });

  it.each([
    ['G', 'did not begin with a PROXY header', 0],
    ['proxy ', 'did not begin with a PROXY header', 0],
    ['\r\n\r\n\0\r\nQUIZ', 'did not begin with a PROXY header', 0],
    ['PROXY UDP4 1.1.1.1 2.2.2.2 1 2\r\n', '"UDP4" for its protocol', 6],
    ['PROXY TCP4  1.1.1.1 2.2.2.2 1 2\r\n', '"" for its source address', 11],
    ['PROXY TCP4 01.1.1.1 2.2.2.2 1 2\r\n', 'source address', 11],
    ['PROXY TCP4 1.1.1.1 2.2.2.256 1 2\r\n', 'destination address', 19],
    ['PROXY TCP4 ::1 ::1 1 2\r\n', 'source address', 11],
    ['PROXY TCP6 ::1 2.2.2 1 2\r\n', 'destination address', 15],
    ['PROXY TCP6 fe80::1%lo ::1 1 2\r\n', 'source address', 11],
    ['PROXY TCP6 ::1 ::1 01 2\r\n', 'source port', 19],
    ['PROXY TCP6 ::1 ::1 +1 2\r\n', 'source port', 19],
    ['PROXY TCP6 ::1 ::1 1 65536\r\n', 'destination port', 21],
    ['PROXY TCP6 ::1 ::1 1\r\n', '"" for its destination port', 20],
    ['PROXY TCP6 ::1 ::1 1 2 \r\n', 'goes on after its ports', 22],
    ['PROXY TCP6 ::1 ::1 1 2\n', 'lone CR or LF', 22],
    ['PROXY TCP6 ::1 ::1 1 2\rG', 'lone CR or LF', 22],
    ['PROXY TCP6 ::1 ::1 1 2\r\r\n', 'lone CR or LF', 22],
    [`${'PROXY UNKNOWN'.padEnd(106)}\r\n`, 'no CRLF in its first 107 bytes', 107],
    [v2(0x11, 0x11, INET), 'unknown version 1', 12],
    [v2(0x22, 0x11, INET), 'unknown command 2', 12],
    [v2(0x21, 0x41, INET), 'unknown address family 4', 13],
    [v2(0x21, 0x13, INET), 'unknown transport 3', 13],
    [v2(0x21, 0x21, INET), 'too short for its addresses', 14],
    [v2(0x21, 0x11, INET, hex('0100')), 'middle of a TLV', 28],
    [v2(0x21, 0x11, INET, hex('010002 68')), 'middle of a TLV', 28],
    [v2(0x21, 0x11, INET, tlv(3, 'abc')), 'checksum of 3 bytes', 31],
    [checksummed().fill(9, 16, 17), 'fails its CRC32c checksum', 31],
  ])('is refused for fault %#', (input, message, offset) => {
    expect(() => parse(input)).toThrow(message);
    expect(() => parse(input)).toThrow(expect.objectContaining({ code: 'ERR_DECODE', offset }));
  });

  it('is refused as soon as it says that it is too long', () => {
    const ofLength = (length: number) => v2(0x20, 0, Buffer.alloc(length - 16));
    expect(parse(ofLength(MAX))).toMatchObject({ length: MAX });
    expect(() => parse(ofLength(MAX + 1).subarray(0, 16))).toThrow(/raise maxHeaderBytes/);
  });

  it('has the checksum of the standard', () => {
    expect(crc32c(Buffer.from('123456789'))).toBe(0xe3069283);
  });

  it('gives one verdict on damaged input, whatever of it has come and whatever follows', () => {
    const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
    const below = (limit: number) => Math.floor(random() * limit);
    const sample = () => [...Buffer.from(VALID[below(VALID.length)]![1])];
    const verdictOn = (bytes: Buffer) => {
      try {
        const header = parse(bytes);
        return header && `length ${header.length} ${JSON.stringify(header)}`;
      } catch (error) {
        if (!(error instanceof DecodeError || error instanceof LimitError)) throw error;
        return `${error.name} ${error.message}`;
      }
    };
    const kinds = new Set<string | undefined>();
    for (let round = Number(process.env.FUZZ_ROUNDS ?? 3000); round > 0; round--) {
      const damaged = sample();
      for (let edits = below(4); edits > 0; edits--) {
        const donor = below(2) ? sample().slice(below(40)) : [below(256)];
        damaged.splice(below(damaged.length), below(3), ...donor.slice(0, below(4)));
      }
      const input = Buffer.from([...damaged, ...sample().slice(below(60))]);
      const verdict = verdictOn(input);
      const end = below(input.length + 1);
      const early = verdictOn(input.subarray(0, end));
      const [kind, length] = verdict?.split(' ') ?? [];
      const isDue = kind === 'length' ? end >= Number(length) : early !== undefined;
      expect(early, input.toString('hex')).toBe(isDue ? verdict : undefined);
      kinds.add(kind);
    }
    expect(kinds).toEqual(new Set(['length', 'DecodeError', 'LimitError', undefined]));
  });
});
