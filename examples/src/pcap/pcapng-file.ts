import { Cursor, DecodeError, type PeekReader, UnexpectedEndError } from '@x/peek';
import type { Packet } from './packet.ts';

/** The type of a section's header, which reads the same in both byte orders. */
export const PCAPNG_MAGIC = '\n\r\r\n';
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const BLOCK = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 };
/** A block's type and length, and that length again at its end. */
const FRAMING_SIZE = 12;

interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
}

/** Each section has its own byte order, and numbers its interfaces from 0. */
class Section {
  readonly #littleEndian: boolean;
  readonly #interfaces: Interface[] = [];

  /** `start` is the first 12 bytes of its header. */
  constructor(start: Uint8Array, offset: number) {
    const magic = Buffer.from(start.subarray(8));
    this.#littleEndian = magic.readUint32LE() === BYTE_ORDER_MAGIC;
    if (!this.#littleEndian && magic.readUint32BE() !== BYTE_ORDER_MAGIC) {
      throw damaged(offset, 'has no byte-order magic');
    }
  }

  uint16(cursor: Cursor): number {
    return this.#littleEndian ? cursor.readUint16LE() : cursor.readUint16();
  }

  uint32(cursor: Cursor): number {
    return this.#littleEndian ? cursor.readUint32LE() : cursor.readUint32();
  }

  /** Takes in a block's body, and gives its packet if it has one. */
  read(type: number, body: Cursor, offset: number): Packet | undefined {
    if (type === BLOCK.section) {
      body.skip(4);
      const version = this.uint16(body);
      if (version !== 1) throw damaged(offset, `is of version ${version}, which is not supported`);
    } else if (type === BLOCK.interface) {
      const linkType = this.uint16(body);
      body.skip(2);
      this.#interfaces.push({ linkType, snapLength: this.uint32(body) || Infinity });
    } else if (type === BLOCK.simplePacket) {
      const { linkType, snapLength } = this.#interface(0, offset);
      return this.#packet(linkType, body, Math.min(this.uint32(body), snapLength));
    } else if (type === BLOCK.packet || type === BLOCK.oldPacket) {
      const id = type === BLOCK.packet ? this.uint32(body) : this.uint16(body);
      body.skip(12 - body.position);
      const capturedLength = this.uint32(body);
      body.skip(4);
      return this.#packet(this.#interface(id, offset).linkType, body, capturedLength);
    }
    return undefined;
  }

  #interface(id: number, offset: number): Interface {
    const found = this.#interfaces[id];
    if (!found) throw damaged(offset, `names interface ${id}, which its section does not have`);
    return found;
  }

  #packet(linkType: number, body: Cursor, length: number): Packet {
    const amongOthers = this.#interfaces.some((other) => other.linkType !== linkType);
    return { linkType, amongOthers, bytes: body.readExactly(length) };
  }
}

function damaged(offset: number, fault: string): DecodeError {
  return new DecodeError(`The pcapng block at offset ${offset} ${fault}`, { offset });
}

/** The packets of a pcapng file, as Wireshark saves it. `reader` is at its `PCAPNG_MAGIC`. */
export async function* pcapngPackets(reader: PeekReader): AsyncGenerator<Packet> {
  let section!: Section;
  while ((await reader.peek(1)).length > 0) {
    const offset = reader.position;
    await reader.require(FRAMING_SIZE);
    const start = new Cursor(await reader.peek(FRAMING_SIZE));
    if (start.startsWith(PCAPNG_MAGIC)) section = new Section(start.peek(FRAMING_SIZE), offset);
    const [type, length] = [section.uint32(start), section.uint32(start)];
    if (length < FRAMING_SIZE || length % 4 !== 0) {
      throw damaged(offset, `has an impossible length of ${length}`);
    }
    const block = await reader.readExactly(length);
    if (section.uint32(new Cursor(block.subarray(-4))) !== length) {
      throw damaged(offset, 'ends with another length than it starts with');
    }
    let packet;
    try {
      packet = section.read(type, new Cursor(block.subarray(8, -4)), offset);
    } catch (error) {
      throw error instanceof UnexpectedEndError
        ? damaged(offset, 'is too short for its contents')
        : error;
    }
    if (packet) yield packet;
  }
}
