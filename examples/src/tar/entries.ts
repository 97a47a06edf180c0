// Archives in the ustar and pax formats of POSIX, and with GNU's long names and large sizes.
import { PeekReader, type ReadableBuf, type Source, type SourceReader } from '@x/peek';

interface Header {
  /** As the archive has it, so it is not safe to write to. */
  path: string;
  /** '0' for a file, '1' for a hard link, '2' for a symbolic one, '5' for a folder. */
  type: string;
  mode: number;
  size: number;
  linkPath: string;
}

export interface Entry extends Header {
  /** Asking for the next entry skips what is left of it. */
  body: SourceReader;
}

const BLOCK = 512;
const LONGEST_EXTENSION = 2 ** 20;
const POSIX_MAGIC = 'ustar';
const SPACE = 0x20;

/** The entries of the archive in `source`. One that is cut off is an error, wherever the cut is. */
export async function* entries(source: Source): AsyncGenerator<Entry> {
  const reader = new PeekReader(source);
  let extended: Partial<Header> = {};
  for (;;) {
    const next = reader.tryReadMessage(header) ?? (await reader.readMessage(header));
    if (next === 'no more') return;
    if (next === null) throw new SyntaxError('The archive ends without its block of zeros');
    const { type } = next;
    let { size } = next;
    if (type === 'x' || type === 'g' || type === 'L' || type === 'K') {
      if (size > LONGEST_EXTENSION) throw new RangeError(`An extended header has ${size} bytes`);
      Object.assign(extended, extension(type, await reader.require(size), size));
    } else if (type === 'S') {
      throw new SyntaxError(`${next.path} is a sparse file, which this does not read`);
    } else {
      size = extended.size ?? size;
      const { path = next.path, linkPath = next.linkPath } = extended;
      yield { path, type, mode: next.mode, size, linkPath, body: reader.section(size) };
      extended = {};
    }
    // The padding. Left unread, it is skipped along with the rest of the body.
    reader.section((BLOCK - (size % BLOCK)) % BLOCK);
  }
}

function header(input: ReadableBuf): Header | 'no more' {
  const block = input.readView(BLOCK);
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) sum += block[at]!;
  if (sum === 0) return 'no more';
  // The checksum counts its own field as spaces.
  for (let at = 148; at < 156; at++) sum += SPACE - block[at]!;
  if (number(block, 148, 8) !== sum) throw new SyntaxError('A header has a wrong checksum');

  const text = (offset: number, size: number): string => {
    let length = 0;
    while (length < size && block[offset + length] !== 0) length++;
    return length === 0 ? '' : input.at(offset, (field) => field.readString(length));
  };
  const folder = text(257, 6) === POSIX_MAGIC ? text(345, 155) : '';
  const path = folder ? `${folder}/${text(0, 100)}` : text(0, 100);
  const size = number(block, 124, 12);
  if (!Number.isSafeInteger(size)) throw new SyntaxError('A header has no valid size');
  const mode = number(block, 100, 8);
  const type = block[156] === 0 ? '0' : String.fromCharCode(block[156]!);
  return { path, type, mode, size, linkPath: text(157, 100) };
}

/** A field of octal digits, or behind a byte 0x80 of binary ones. NaN if it is neither. */
function number(block: Uint8Array, offset: number, size: number): number {
  const binary = block[offset] === 0x80;
  let value = 0;
  for (let at = binary ? offset + 1 : offset; at < offset + size; at++) {
    const byte = block[at]!;
    if (binary) value = value * 256 + byte;
    else if (byte >= 0x30 && byte <= 0x37) value = value * 8 + byte - 0x30;
    else if (byte !== 0 && byte !== SPACE) return NaN;
  }
  return value;
}

/** What an entry of `type` says about the one after it. */
function extension(type: string, input: ReadableBuf, size: number): Partial<Header> {
  return input.within(size, (body) => {
    if (type === 'L') return { path: body.readCString() };
    if (type === 'K') return { linkPath: body.readCString() };
    const fields: Partial<Header> = {};
    // Each record is "<length> <key>=<value>\n", and its length counts all of that.
    while (type === 'x' && body.readableBytes > 0) {
      const start = body.offset;
      const length = body.readDecimal() - (body.offset - start);
      const record = body.within(length, (rest) => rest.readString(length));
      const [, key, value = ''] = /^ ([^=]+)=(.*)\n$/s.exec(record) ?? [];
      if (key === 'path') fields.path = value;
      else if (key === 'linkpath') fields.linkPath = value;
      else if (key === 'size' && /^\d{1,15}$/.test(value)) fields.size = Number(value);
      else if (key === undefined || key === 'size' || key.startsWith('GNU.sparse.')) {
        throw new SyntaxError(`An extended header has a record that this cannot read:${record}`);
      }
    }
    return fields;
  });
}
