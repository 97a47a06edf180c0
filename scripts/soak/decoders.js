// Every decoder of untrusted bytes. Each takes chunks, and adds what it decodes to `seen`.
import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { Cursor, LostDataError, PeekReader, SharedSource, TcpReassembler } from '@x/peek';
import { matchHttp1, matchHttp2, matchPrefix, matchTls } from '@x/peek/node';
import { parseHeader } from '../../packages/peek/dist/modules/node/proxy-protocol/parse-header.js';

const PREFIXES = ['uint8', 'uint16', 'uint24LE', 'uint32', 'varint'];
const ENCODINGS = [undefined, undefined, 'utf-16le', 'utf-16be', 'windows-1252', 'shift_jis'];

async function untilEnd(seen, read) {
  for (let value; (value = await read()) !== null;) seen.add(value);
}

function inMemory(read) {
  return (chunks, seen, pick) => {
    const whole = Buffer.concat(chunks);
    const kinds = [
      () => ByteBuf.wrap(whole),
      () => new Cursor(whole),
      () => new CompositeByteBuf(chunks),
    ];
    const buf = pick(kinds)();
    while (buf.readableBytes > 0) seen.add(read(buf, pick));
  };
}

const streamed = (read, optionsOf) => (chunks, seen, pick) => {
  const reader = new PeekReader(chunks, optionsOf?.(pick));
  return untilEnd(seen, () => read(reader));
};

const shared = (use) => async (chunks, seen, pick) => {
  const source = new SharedSource(chunks);
  await use(source, seen, pick).finally(() => source.close());
};

const sharedLines = (method) =>
  shared((source, seen, pick) => {
    const reader = source[method](textOptions(pick));
    return untilEnd(seen, () => reader.readLine());
  });

const textOptions = (pick) => ({
  encoding: pick(ENCODINGS),
  replaceInvalid: pick([true, false]),
  maxLineLength: pick([undefined, 8]),
  skipLongLines: pick([true, false]),
});

const frameOptions = (pick) => ({
  lengthPrefix: pick([...PREFIXES, 'uint64', 'uint64LE']),
  lengthIncludesPrefix: pick([true, false]),
});

/** Takes the input as records: a 32-bit sequence number, or a small step, and a payload. */
async function segments(chunks, seen, pick) {
  const input = new Cursor(Buffer.concat(chunks));
  let sequence = pick([0, 2 ** 31 - 9, 2 ** 32 - 9]);
  const tcp = new TcpReassembler({ sequence });
  const feed = async () => {
    while (input.readableBytes >= 6) {
      const jumps = input.readUint8() > 250;
      sequence = jumps ? input.readUint32() : (sequence + (input.readInt8() >> 2) + 8) >>> 0;
      await tcp.push(sequence, input.readUpTo(input.readUint8() % 24));
    }
    tcp.end();
  };
  const noteLoss = (error) => (error instanceof LostDataError ? error.lost : Promise.reject(error));
  await Promise.all([feed(), untilEnd(seen, () => tcp.reader.readLineBytes().catch(noteLoss))]);
}

const PROXY_STARTS = ['', 'PROXY ', 'PROXY TCP6 ::1 ::', 'PROXY UNKNOWN'].concat(
  ['', ' ', '!\x11\0\x14', '!\x22\0\x2c', '!\x31\0\xe0'].map(
    (rest) => `\r\n\r\n\0\r\nQUIT\n${rest}`,
  ),
);

/** Behind a valid start, as it is tried again after each chunk. */
function proxyHeader(chunks, seen, pick) {
  let bytes = Buffer.from(pick(PROXY_STARTS), 'latin1');
  for (const chunk of chunks) {
    const header = parseHeader((bytes = Buffer.concat([bytes, chunk])), 1024);
    if (header) return seen.add(header);
  }
}

export const decoders = {
  varints: inMemory((buf, pick) =>
    buf[pick(['readVarUint', 'readVarInt', 'readBigVarUint', 'readBigVarInt'])](),
  ),
  'prefixed strings': inMemory((buf, pick) => buf.readPrefixedString(pick(PREFIXES))),
  'zero-terminated strings': inMemory((buf) => buf.readCString()),
  'runes in memory': inMemory((buf) => buf.readCodePoint()),
  frames: streamed((reader) => reader.readFrame(), frameOptions),
  'lines of bytes': streamed((reader) => reader.readLineBytes(), textOptions),
  'lines of text': streamed((reader) => reader.readLine(), textOptions),
  runes: streamed((reader) => reader.readCodePoint()),
  'text type': shared(async (source, seen) => seen.add(await source.textType())),
  'shared text': sharedLines('textReader'),
  'shared text, backwards': sharedLines('reverseTextReader'),
  segments,
  'PROXY headers': proxyHeader,
  async matchers(chunks, seen) {
    for (const match of [matchTls, matchHttp1, matchHttp2, matchPrefix('SSH-')]) {
      seen.add(await match(new PeekReader(chunks)));
    }
  },
};
