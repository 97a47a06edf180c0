// DNS messages as they go over TCP, each behind its length: section 4 of RFC 1035.
import { BitReader, BitWriter, type ByteBuf, type ReadableBuf } from '@x/bytebuf';

export const TYPES = { A: 1, NS: 2, CNAME: 5, PTR: 12, MX: 15, AAAA: 28 } as const;

export interface Question {
  name: string;
  type: number;
}

interface ResourceRecord extends Question {
  ttl: number;
  /** An address, a name, a mail server, or the bytes of any other type. */
  data: string | { preference: number; exchange: string } | Uint8Array;
}

export interface Message {
  id: number;
  isResponse: boolean;
  opcode: number;
  recursionDesired: boolean;
  rcode: number;
  questions: Question[];
  answers: ResourceRecord[];
  authorities: ResourceRecord[];
  additionals: ResourceRecord[];
}

/** Pointers count from behind the length. */
const LENGTH_SIZE = 2;
const POINTER = 0xc0;
const LONGEST_LABEL = 63;
const LONGEST_NAME = 253;
const INTERNET = 1;

export function message(input: ReadableBuf): Message {
  return input.within(input.readUint16(), (body) => {
    const id = body.readUint16();
    const bits = new BitReader(body);
    const [isResponse, opcode] = [bits.readBits(1) === 1, bits.readBits(4)];
    bits.readBits(2); // Authoritative, and truncated.
    const recursionDesired = bits.readBits(1) === 1;
    bits.readBits(4); // Recursion available, and three bits for extensions.
    const rcode = bits.readBits(4);
    const counts = [body.readUint16(), body.readUint16(), body.readUint16(), body.readUint16()];
    const listOf = <T>(item: (input: ReadableBuf) => T): T[] => {
      const items: T[] = [];
      for (let left = counts.shift()!; left > 0; left--) items.push(item(body));
      return items;
    };
    const head = { id, isResponse, opcode, recursionDesired, rcode, questions: listOf(question) };
    return {
      ...head,
      answers: listOf(record),
      authorities: listOf(record),
      additionals: listOf(record),
    };
  });
}

function question(input: ReadableBuf): Question {
  const asked = { name: name(input), type: input.readUint16() };
  input.skip(2); // The class.
  return asked;
}

function record(input: ReadableBuf): ResourceRecord {
  const head = { ...question(input), ttl: input.readUint32() };
  return { ...head, data: input.within(input.readUint16(), (body) => data(head.type, body)) };
}

function data(type: number, body: ReadableBuf): ResourceRecord['data'] {
  if (type === TYPES.A) return body.readView(4).join('.');
  if (type === TYPES.AAAA) return body.readString(16, 'hex').match(/..../g)!.join(':');
  if (type === TYPES.NS || type === TYPES.CNAME || type === TYPES.PTR) return name(body);
  if (type === TYPES.MX) return { preference: body.readUint16(), exchange: name(body) };
  return body.readBytes(body.readableBytes);
}

/** A name is labels, up to an empty one or to a pointer to the rest. `at` refuses a loop of those. */
function name(input: ReadableBuf, text = ''): string {
  for (let size; (size = input.readUint8()) > 0;) {
    if (size >= POINTER) {
      const offset = LENGTH_SIZE + (size - POINTER) * 256 + input.readUint8();
      return input.at(offset, (rest) => name(rest, text));
    }
    text += `${text && '.'}${input.readString(size)}`;
    if (size > LONGEST_LABEL || text.length > LONGEST_NAME) {
      throw new SyntaxError(`A name is too long at offset ${input.offset} of its message`);
    }
  }
  return text || '.';
}

/** A name that ends as an earlier one does points there. */
export function writeQuery(buf: ByteBuf, id: number, questions: readonly Question[]): void {
  buf.writePrefixed('uint16', () => {
    const start = buf.writerIndex;
    const offsets = new Map<string, number>();
    const writeName = (labels: readonly string[]): unknown => {
      const [label, offset] = [labels[0], offsets.get(labels.join('.'))];
      if (!label) return buf.writeUint8(0);
      if (offset !== undefined) return buf.writeUint16(POINTER * 256 + offset);
      if (label.length > LONGEST_LABEL) throw new RangeError(`The label ${label} is too long`);
      if (buf.writerIndex - start < 2 ** 14) offsets.set(labels.join('.'), buf.writerIndex - start);
      buf.writePrefixedString('uint8', label, 'ascii');
      return writeName(labels.slice(1));
    };
    buf.writeUint16(id);
    // All flags are 0 but the eighth, which asks for recursion.
    new BitWriter(buf).writeBits(0, 7).writeBits(1, 1).writeBits(0, 8);
    buf.writeUint16(questions.length).writeZeros(6);
    for (const asked of questions) {
      writeName(asked.name.split('.'));
      buf.writeUint16(asked.type).writeUint16(INTERNET);
    }
  });
}
