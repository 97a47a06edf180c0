import { DecodeError, PeekReader, type Source } from '@x/peek';
import type { Packet } from './packet.ts';
import { PCAPNG_MAGIC, pcapngPackets } from './pcapng-file.ts';

const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;
// Each for timestamps in microseconds, then in nanoseconds.
const BIG_ENDIAN_MAGIC = [
  Uint8Array.of(0xa1, 0xb2, 0xc3, 0xd4),
  Uint8Array.of(0xa1, 0xb2, 0x3c, 0x4d),
];
const LITTLE_ENDIAN_MAGIC = BIG_ENDIAN_MAGIC.map((magic) => magic.toReversed());

async function isLittleEndian(reader: PeekReader): Promise<boolean> {
  if ((await reader.matchPrefix(LITTLE_ENDIAN_MAGIC)) >= 0) return true;
  if ((await reader.matchPrefix(BIG_ENDIAN_MAGIC)) >= 0) return false;
  throw new DecodeError('This is not a pcap file, nor a pcapng file', { offset: 0 });
}

/** The packets of a pcap file, as `tcpdump -w` writes it, or of a pcapng file. */
export async function* packetsOf(source: Source): AsyncGenerator<Packet> {
  await using reader = new PeekReader(source);
  if (await reader.startsWith(PCAPNG_MAGIC)) return yield* pcapngPackets(reader);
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
    yield { linkType, amongOthers: false, bytes: await reader.readExactly(capturedLength) };
  }
}
