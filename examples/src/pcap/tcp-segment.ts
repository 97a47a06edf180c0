import { type Bytes, Cursor, DecodeError, UnexpectedEndError } from '@x/peek';
import { SocketAddress } from 'node:net';
import type { Packet } from './packet.ts';

/** What reassembly needs of a TCP segment. */
export interface Segment {
  /** Names one direction of a connection: `127.0.0.1:50000 > 127.0.0.1:80`. */
  readonly flow: string;
  readonly syn: boolean;
  /** The sequence number of the first byte of the payload. */
  readonly sequence: number;
  /** As much of the payload as was captured. */
  readonly payload: Bytes;
  /** The length that the payload had on the wire. */
  readonly length: number;
}

interface IpHeader {
  readonly from: string;
  readonly to: string;
  /** The length that the TCP header and payload had on the wire. */
  readonly length: number;
}

const LINK = { null: 0, ethernet: 1, raw: 101, loop: 108, linuxCooked: 113, linuxCooked2: 276 };
const ETHER_TYPE = { ipv4: 0x0800, ipv6: 0x86dd, vlan: 0x8100 };
const TCP = 6;
const SYN = 0x02;
const FRAGMENT_BITS = 0x3fff;

/** Passes the link-layer header. False if what follows is known not to be IP. */
function skipLinkHeader(cursor: Cursor, linkType: number): boolean {
  const carriesIp = (before: number, after: number): boolean => {
    cursor.skip(before);
    const type = cursor.readUint16();
    cursor.skip(after);
    if (type === ETHER_TYPE.vlan) return carriesIp(2, 0);
    return type === ETHER_TYPE.ipv4 || type === ETHER_TYPE.ipv6;
  };
  switch (linkType) {
    case LINK.ethernet:
      return carriesIp(12, 0);
    case LINK.linuxCooked:
      return carriesIp(14, 0);
    case LINK.linuxCooked2:
      return carriesIp(0, 18);
    case LINK.null:
    case LINK.loop:
      cursor.skip(4);
      return true;
    case LINK.raw:
      return true;
    default:
      throw new DecodeError(`Link type ${linkType} is not supported`, { offset: 20 });
  }
}

function readIpv4Header(cursor: Cursor): IpHeader | undefined {
  const packetSize = cursor.remaining;
  const header = new Cursor(cursor.readExactly((cursor.peek(1)[0]! & 0x0f) * 4));
  header.skip(2);
  // It is 0 in a packet that was captured before the network card split it up.
  const totalLength = header.readUint16() || packetSize;
  header.skip(2);
  const isFragment = (header.readUint16() & FRAGMENT_BITS) !== 0;
  header.skip(1);
  if (header.readUint8() !== TCP || isFragment) return undefined;
  header.skip(2);
  const readAddress = (): string => header.readExactly(4).join('.');
  return { from: readAddress(), to: readAddress(), length: totalLength - header.length };
}

function readIpv6Header(cursor: Cursor): IpHeader | undefined {
  cursor.skip(4);
  const length = cursor.readUint16();
  if (cursor.readUint8() !== TCP) return undefined;
  cursor.skip(1);
  const readAddress = (): string => {
    const groups = Array.from({ length: 8 }, () => cursor.readUint16().toString(16));
    return `[${new SocketAddress({ address: groups.join(':'), family: 'ipv6' }).address}]`;
  };
  return { from: readAddress(), to: readAddress(), length };
}

function readSegment(cursor: Cursor, ip: IpHeader): Segment | undefined {
  const flow = `${ip.from}:${cursor.readUint16()} > ${ip.to}:${cursor.readUint16()}`;
  const sequence = cursor.readUint32();
  cursor.skip(4);
  const headerSize = (cursor.readUint8() >> 4) * 4;
  const syn = (cursor.readUint8() & SYN) !== 0;
  const length = ip.length - headerSize;
  if (headerSize < 20 || length < 0) return undefined;
  cursor.skip(headerSize - 14);
  // A SYN takes up a sequence number, and Ethernet pads short packets.
  return { flow, syn, sequence: sequence + Number(syn), payload: cursor.next(length), length };
}

/** The TCP segment in `packet`, if it has one whose headers were captured whole. */
export function segmentOf({ linkType, bytes }: Packet): Segment | undefined {
  const cursor = new Cursor(bytes);
  try {
    if (!skipLinkHeader(cursor, linkType)) return undefined;
    const version = (cursor.peek(1)[0] ?? 0) >> 4;
    if (version !== 4 && version !== 6) return undefined;
    const ip = version === 4 ? readIpv4Header(cursor) : readIpv6Header(cursor);
    return ip && readSegment(cursor, ip);
  } catch (error) {
    if (error instanceof UnexpectedEndError) return undefined;
    throw error;
  }
}
