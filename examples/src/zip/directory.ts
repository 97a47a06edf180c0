// The central directory of a ZIP file, ZIP64 included, as in section 4.3 of PKWARE's APPNOTE.
import { Cursor, PeekReader, type ReadableBuf, type SharedSource } from '@x/peek';

export interface Entry {
  /** As the archive has it, so it is not safe to write to. It is taken for UTF-8. */
  name: string;
  method: number;
  crc32: number;
  compressedSize: number;
  size: number;
  /** Of its local header. */
  offset: number;
}

const ENTRY = 'PK\x01\x02';
const END = 'PK\x05\x06';
const END_64 = 'PK\x06\x06';
const LOCATOR_64 = 'PK\x06\x07';
const [END_SIZE, END_64_SIZE, LOCATOR_64_SIZE] = [22, 56, 20];
const LONGEST_TAIL = END_64_SIZE + LOCATOR_64_SIZE + END_SIZE + 0xffff;
const LARGEST_DIRECTORY = 2 ** 28;
/** In place of a number that is in the ZIP64 field. */
const TOO_LARGE = 0xffff_ffff;

/** Reads only the end of `zip`, and then its directory. */
export async function* entries(zip: SharedSource): AsyncGenerator<Entry> {
  const { offset, size } = await findDirectory(zip);
  if (size > LARGEST_DIRECTORY) throw new RangeError(`The directory claims ${size} bytes`);
  const directory = await zip.readAt(offset, size);
  if (directory.length < size) throw new SyntaxError('The directory lies past the end of the file');
  yield* new PeekReader(directory).messages(entry);
}

async function findDirectory(zip: SharedSource): Promise<{ offset: number; size: number }> {
  const tailAt = Math.max((await zip.size()) - LONGEST_TAIL, 0);
  const tail = new Cursor(await zip.readAt(tailAt, LONGEST_TAIL));
  // The last record ends in a comment, which may hold anything. Its length must reach to the end.
  let at = tail.length - END_SIZE;
  while (at >= 0 && (at = tail.lastIndexOf(END, at)) >= 0) {
    if (at + END_SIZE + tail.at(at + 20, (end) => end.readUint16LE()) === tail.length) break;
    at--;
  }
  if (at < 0) throw new SyntaxError('This is no ZIP file, or its end is missing');

  tail.seek(Math.max(at - LOCATOR_64_SIZE, 0));
  if (!tail.startsWith(LOCATOR_64)) {
    return tail.at(at + 12, (end) => ({ size: end.readUint32LE(), offset: end.readUint32LE() }));
  }
  tail.skip(8);
  const end = new Cursor(await zip.readAt(tail.readUint64LE(), END_64_SIZE));
  if (!end.startsWith(END_64)) throw new SyntaxError('The ZIP64 record is missing');
  end.seek(40);
  return { size: end.readUint64LE(), offset: end.readUint64LE() };
}

function entry(input: ReadableBuf): Entry {
  if (input.readString(4) !== ENTRY) throw new SyntaxError('The directory has a broken entry');
  input.skip(6); // Two versions, and the flags.
  const method = input.readUint16LE();
  input.skip(4); // The time and date.
  const crc32 = input.readUint32LE();
  let [compressedSize, size] = [input.readUint32LE(), input.readUint32LE()];
  const [nameSize, extraSize] = [input.readUint16LE(), input.readUint16LE()];
  const commentSize = input.readUint16LE();
  input.skip(8); // The disk, and the attributes.
  let offset = input.readUint32LE();
  const name = input.readString(nameSize);
  input.within(extraSize, (extra) => {
    while (extra.readableBytes >= 4) {
      const isZip64 = extra.readUint16LE() === 1;
      extra.within(extra.readUint16LE(), (field) => {
        if (isZip64 && size === TOO_LARGE) size = field.readUint64LE();
        if (isZip64 && compressedSize === TOO_LARGE) compressedSize = field.readUint64LE();
        if (isZip64 && offset === TOO_LARGE) offset = field.readUint64LE();
      });
    }
  });
  input.skip(commentSize);
  return { name, method, crc32, compressedSize, size, offset };
}
