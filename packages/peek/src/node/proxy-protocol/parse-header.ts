// https://www.haproxy.org/download/2.6/doc/proxy-protocol.txt
import { Buffer } from 'node:buffer';
import { type AddressInfo, isIPv4, isIPv6, SocketAddress } from 'node:net';
import { DecodeError } from '@x/core';
import { overLimit } from '@x/core/internal';
import { crc32c } from './crc32c.ts';
import type { ParsedHeader } from './header.ts';

const TEXT_SIGNATURE = 'PROXY ';
export const LONGEST_LINE = 107;

const BINARY_SIGNATURE = '\r\n\r\n\0\r\nQUIT\n';
const FIXED_PART = 16;
const LOCAL = 0x20;
const PROXY = 0x21;
const TRANSPORTS = [undefined, 'stream', 'datagram'] as const;
/** The bytes of one address, by family: unspecified, IPv4, IPv6 and UNIX. */
const ADDRESS_SIZES = [0, 4, 16, 108];
const UNIX = 3;
const CHECKSUM = 0x03;
const PADDING = 0x04;

const NOBODY = { source: undefined, destination: undefined, transport: undefined };

/**
 * The header that `input` starts with, or `undefined` if more bytes may yet make one. The result
 * shares no memory with `input`, and does not depend on what follows the header.
 */
export function parseHeader(input: Uint8Array, maxBytes: number): ParsedHeader | undefined {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const startsLike = (signature: string): boolean =>
    signature.startsWith(bytes.toString('latin1', 0, signature.length));
  if (startsLike(TEXT_SIGNATURE)) return parseText(bytes.toString('latin1', 0, LONGEST_LINE));
  if (startsLike(BINARY_SIGNATURE)) return parseBinary(bytes, maxBytes);
  throw new DecodeError('A trusted peer did not begin with a PROXY header', { offset: 0 });
}

function malformed(fault: string, offset: number): DecodeError {
  return new DecodeError(`The PROXY header ${fault}`, { offset });
}

function parseText(text: string): ParsedHeader | undefined {
  const end = text.indexOf('\r\n');
  const line = end < 0 ? text : text.slice(0, end);
  // Whatever follows this word is to be ignored.
  const isUnknown = line.startsWith('PROXY UNKNOWN');
  const stray = isUnknown ? -1 : line.search(/[\r\n]/);
  // A last CR may yet be followed by its LF.
  if (stray >= 0 && text.slice(stray) !== '\r') throw malformed('has a lone CR or LF', stray);
  if (end < 0) {
    if (text.length < LONGEST_LINE) return undefined;
    throw malformed(`has no CRLF in its first ${LONGEST_LINE} bytes`, LONGEST_LINE);
  }
  return { version: 1, ...(isUnknown ? NOBODY : parseFields(line)), tlvs: [], length: end + 2 };
}

function parseFields(line: string): Pick<ParsedHeader, keyof typeof NOBODY> {
  const fields = line.split(' ');
  const field = (index: number, name: string, isValid: (text: string) => boolean): string => {
    const text = fields[index] ?? '';
    if (isValid(text)) return text;
    const offset = Math.min(fields.slice(0, index).join(' ').length + 1, line.length);
    throw malformed(`has ${JSON.stringify(text)} for its ${name}`, offset);
  };
  const isV4 = field(1, 'protocol', (text) => text === 'TCP4' || text === 'TCP6') === 'TCP4';
  const endpoint = (
    index: number,
    name: string,
    isValid: (text: string) => boolean,
  ): AddressInfo => {
    const address = field(index, `${name} address`, isValid);
    const port = Number(field(index + 2, `${name} port`, isPort));
    if (isIPv4(address)) return { address, family: 'IPv4', port };
    return ipv6Endpoint(address, port);
  };
  const source = endpoint(2, 'source', isV4 ? isIPv4 : isZonelessIpv6);
  // The spec wants one family. Behind another hop, nginx names the client's, and its own address.
  const destination = endpoint(3, 'destination', (text) => isIPv4(text) || isZonelessIpv6(text));
  if (fields.length === 6) return { source, destination, transport: 'stream' };
  throw malformed('goes on after its ports', fields.slice(0, 6).join(' ').length);
}

const isZonelessIpv6 = (text: string): boolean => isIPv6(text) && !text.includes('%');

const isPort = (text: string): boolean => /^(0|[1-9]\d*)$/.test(text) && Number(text) <= 65_535;

function parseBinary(bytes: Buffer, maxBytes: number): ParsedHeader | undefined {
  if (bytes.length < FIXED_PART) return undefined;
  const command = bytes[12]!;
  if (command >> 4 !== 2) throw malformed(`has the unknown version ${command >> 4}`, 12);
  if (command > PROXY) throw malformed(`has the unknown command ${command & 15}`, 12);
  // With LOCAL, the family is to be ignored along with the whole block.
  const protocol = command === LOCAL ? 0 : bytes[13]!;
  const [family, kind] = [protocol >> 4, protocol & 15];
  if (!(family in ADDRESS_SIZES)) throw malformed(`has the unknown address family ${family}`, 13);
  if (!(kind in TRANSPORTS)) throw malformed(`has the unknown transport ${kind}`, 13);
  const length = FIXED_PART + bytes.readUInt16BE(14);
  if (length > maxBytes) {
    throw overLimit(`A PROXY header of ${length} bytes`, maxBytes, 'maxHeaderBytes');
  }
  if (bytes.length < length) return undefined;

  const [size, transport] = [ADDRESS_SIZES[family]!, TRANSPORTS[kind]];
  // Nothing says where such a block's addresses end, and so where its TLVs would start.
  if (size === 0 || !transport) return { version: 2, ...NOBODY, tlvs: [], length };
  const portsAt = FIXED_PART + 2 * size;
  const tlvsAt = family === UNIX ? portsAt : portsAt + 4;
  if (length < tlvsAt) throw malformed('is too short for its addresses', 14);
  const [source, destination] = [0, 1].map((index) => {
    const address = bytes.subarray(FIXED_PART + index * size, FIXED_PART + (index + 1) * size);
    return family === UNIX
      ? pathOf(address)
      : ipOf(address, bytes.readUInt16BE(portsAt + 2 * index));
  });
  const tlvs = parseTlvs(bytes.subarray(0, length), tlvsAt);
  return { version: 2, source, destination, transport, tlvs, length };
}

function ipOf(bytes: Buffer, port: number): AddressInfo {
  if (bytes.length === 4) return { address: bytes.join('.'), family: 'IPv4', port };
  const groups = Array.from({ length: 8 }, (_, index) => bytes.readUInt16BE(2 * index));
  return ipv6Endpoint(groups.map((group) => group.toString(16)).join(':'), port);
}

/** With the address spelled as a socket would report it. */
function ipv6Endpoint(address: string, port: number): AddressInfo {
  return { address: new SocketAddress({ address, family: 'ipv6' }).address, family: 'IPv6', port };
}

/** A name in Linux's abstract namespace starts with a zero, and keeps it, as it does in Node. */
function pathOf(bytes: Buffer): string {
  const end = bytes.indexOf(0, bytes[1] === 0 ? 0 : 1);
  return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
}

function parseTlvs(header: Buffer, start: number): ParsedHeader['tlvs'] {
  const tlvs = [];
  for (let offset = start, end; offset < header.length; offset = end) {
    const [type, valueAt] = [header[offset]!, offset + 3];
    end = valueAt > header.length ? Infinity : valueAt + header.readUInt16BE(offset + 1);
    if (end > header.length) throw malformed('ends in the middle of a TLV', offset);
    if (type === CHECKSUM) verifyChecksum(header, valueAt, end);
    if (type !== PADDING) tlvs.push({ type, value: new Uint8Array(header.subarray(valueAt, end)) });
  }
  return tlvs;
}

function verifyChecksum(header: Buffer, start: number, end: number): void {
  if (end - start !== 4) throw malformed(`has a checksum of ${end - start} bytes`, start);
  const actual = crc32c(new Uint8Array(header).fill(0, start, end));
  if (actual !== header.readUInt32BE(start)) throw malformed('fails its CRC32c checksum', start);
}
