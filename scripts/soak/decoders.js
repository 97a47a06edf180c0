// Every decoder of untrusted bytes. Each takes chunks, and adds what it decodes to `seen`.
import { BufferedWriter, ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { Cursor, LostDataError, PeekReader, SharedSource, TcpReassembler } from '@x/peek';
import { matchHttp1, matchHttp2, matchPrefix, matchTls } from '@x/peek/node';
import { parseHeader } from '../../packages/peek/dist/modules/node/proxy-protocol/parse-header.js';
import assert from 'node:assert/strict';
import { message as dnsMessage } from '../../examples/dist/dns/message.js';
import { brokerPacket } from '../../examples/dist/mqtt/packets.js';
import { backendMessage } from '../../examples/dist/postgres/messages.js';
import { reply } from '../../examples/dist/redis/resp.js';
import { serverName, tlsRecord } from '../../examples/dist/tls/records.js';

const PREFIXES = ['uint8', 'uint16', 'uint24LE', 'uint32', 'uint64', 'uint64LE', 'varint'];
/** For one input, as each costs a stack trace. */
const MOST_ERRORS = 16;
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
  lengthPrefix: pick(PREFIXES),
  lengthIncludesPrefix: pick([true, false]),
});

/** Each way to read messages. Only the iterators can tell a `null` message from the end. */
const MESSAGE_READS = [
  async (reader, decode, seen) => {
    for await (const message of reader.messages(decode)) seen.add(message);
  },
  async (reader, decode, seen) => {
    for await (const batch of reader.messageBatches(decode))
      batch.forEach((each) => seen.add(each));
  },
  (reader, decode, seen) => {
    const boxed = (input) => [decode(input)];
    return untilEnd(seen, async () => reader.tryReadMessage(boxed) ?? reader.readMessage(boxed));
  },
];

/** Bytes hardly ever start with a valid message, so each error is noted and a byte passed over. */
const messages = (decode) => async (chunks, seen, pick) => {
  const limits = { maxMessageLength: pick([undefined, 24]), copyStrings: pick([true, false]) };
  const reader = new PeekReader(chunks, limits);
  const read = pick(MESSAGE_READS);
  for (let errors = 0; errors < MOST_ERRORS; errors++) {
    await read(reader, decode, seen).catch((error) => seen.addError(error));
    if ((await reader.readByte()) === null) break;
  }
};

/** Writes each chunk as a frame, of which `readFrame` must make the same chunks. */
async function writtenFrames(chunks, _seen, pick) {
  const options = frameOptions(pick);
  const payloads = chunks.map((chunk) => chunk.subarray(0, 250));
  const wire = new ByteBuf();
  const out = new BufferedWriter(wire, options);
  await Promise.all([...payloads.map((payload) => out.writeFrame(payload)), out.close()]);
  const reader = new PeekReader(wire.view(), options);
  for (const payload of payloads) assert(payload.equals(await reader.readFrame()));
  assert.equal(await reader.readFrame(), null);
}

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
  'lines and decimals in memory': inMemory((buf, pick) =>
    buf.lookAhead((input) => input.readUint8()) < 0x3a && pick([true, false])
      ? buf.readDecimal()
      : buf.readLine(),
  ),
  'Redis replies': messages(reply),
  'PostgreSQL messages': messages(backendMessage),
  'TLS records': messages((input) => {
    const record = tlsRecord(input);
    return [record, serverName(record)];
  }),
  'MQTT packets': messages(brokerPacket),
  'DNS messages': messages(dnsMessage),
  'written frames': writtenFrames,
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
