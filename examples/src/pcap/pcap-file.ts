import { type Bytes, DecodeError, PeekReader, type Source } from '@x/peek';

/** As much of one packet as was captured. */
export interface Packet {
  /** Which link-layer header `bytes` starts with, in the numbering of the pcap format. */
  readonly linkType: number;
  readonly bytes: Bytes;
}

const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;
const PCAPNG_MAGIC = '\n\r\r\n';
// Each for timestamps in microseconds, then in nanoseconds.
const BIG_ENDIAN_MAGIC = [
  Uint8Array.of(0xa1, 0xb2, 0xc3, 0xd4),
  Uint8Array.of(0xa1, 0xb2, 0x3c, 0x4d),
];
const LITTLE_ENDIAN_MAGIC = BIG_ENDIAN_MAGIC.map((magic) => magic.toReversed());

async function isLittleEndian(reader: PeekReader): Promise<boolean> {
  if ((await reader.matchPrefix(LITTLE_ENDIAN_MAGIC)) >= 0) return true;
  if ((await reader.matchPrefix(BIG_ENDIAN_MAGIC)) >= 0) return false;
  const message = (await reader.startsWith(PCAPNG_MAGIC))
    ? 'This is a pcapng file; convert it with: tcpdump -r FILE -w FILE.pcap'
    : 'This is not a pcap file';
  throw new DecodeError(message, { offset: 0 });
}

/** The packets of a pcap file, as `tcpdump -w` writes it. */
export async function* packetsOf(source: Source): AsyncGenerator<Packet> {
  await using reader = new PeekReader(source);
  const littleEndian = await isLittleEndian(reader);

  /** Consumes a header, and gives its 32-bit field at `offset`. */
  async function readField(headerSize: number, offset: number): Promise<number> {
    const header = await reader.require(headerSize);
    header.skip(offset);
    const value = littleEndian ? header.readUint32LE() : header.readUint32();
    header.skip(headerSize - offset - 4);
    return value;
  }

  const linkType = (await readField(FILE_HEADER_SIZE, 20)) & 0xffff;
  while ((await reader.peek(1)).length > 0) {
    const capturedLength = await readField(RECORD_HEADER_SIZE, 8);
    yield { linkType, bytes: await reader.readExactly(capturedLength) };
  }
}
