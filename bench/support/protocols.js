// For three protocols: a stream of messages, a plain decoder, and what is done with each message.
import { sizesBetween } from './parsing-input.js';

const MESSAGES = 300_000;
const LETTERS = 'the quick brown fox jumps over the lazy dog 0123456789 '.repeat(4);
const CITIES = ['London', 'Zürich', 'New York', 'São Paulo', 'Oslo', '東京', 'Nairobi', 'Sydney'];

const streamOf = (encode) => Buffer.concat(Array.from({ length: MESSAGES }, (_, i) => encode(i)));

/** A quarter each: simple strings, integers, bulk strings of 8 to 64 B, and arrays of 2 to 5 of those. */
export const resp = {
  input() {
    const [nextSize, nextKind, nextCount] = [
      sizesBetween(8, 64),
      sizesBetween(0, 3),
      sizesBetween(2, 5),
    ];
    const bulk = (i, size = nextSize()) =>
      `$${size}\r\n${LETTERS.slice(i % 50, (i % 50) + size)}\r\n`;
    const kinds = [
      (i) => (i % 3 ? '+OK\r\n' : '+QUEUED\r\n'),
      (i) => `:${(i * 7919) % 1_000_000}\r\n`,
      (i) => bulk(i),
      (i, count = nextCount()) =>
        `*${count}\r\n${Array.from({ length: count }, (_, item) => bulk(i + item)).join('')}`,
    ];
    return streamOf((i) => Buffer.from(kinds[nextKind()](i)));
  },

  decode: function reply(input) {
    const type = input.readUint8();
    if (type === 0x2b) return input.readLine();
    const count = input.readDecimal();
    input.skip(2);
    if (type === 0x3a) return count;
    if (type === 0x2a) {
      const items = [];
      while (items.length < count) items.push(reply(input));
      return items;
    }
    const text = input.readString(count);
    input.skip(2);
    return text;
  },

  use(tally, reply) {
    if (typeof reply === 'number') tally.add(0, reply);
    else if (typeof reply === 'string') tally.addText(reply);
    else tally.add(reply.length, sumOf(reply));
  },
};

/** Rows of an id, a name, an address, a city and a time. Three cities in eight are not ASCII. */
export const postgres = {
  input: () =>
    streamOf((i) => {
      const time = new Date(1.7e12 + i * 61_001).toISOString();
      const fields = [`${i}`, `user ${i % 977}`, `user${i}@example.com`, CITIES[i % 8], time];
      const parts = fields.map((field) => {
        const part = Buffer.from(`....${field}`);
        part.writeInt32BE(part.length - 4);
        return part;
      });
      const row = Buffer.concat([Buffer.from('D....\0\x05'), ...parts]);
      row.writeUInt32BE(row.length - 1, 1);
      return row;
    }),

  decode(input) {
    const type = input.readUint8();
    const length = input.readUint32();
    if (type !== 0x44) return { type, length, body: input.readView(length - 4) };
    const fields = [];
    for (let count = input.readUint16(); count > 0; count--) {
      const size = input.readInt32();
      fields.push(size < 0 ? null : input.readString(size));
    }
    return { type, length, fields };
  },

  use: (tally, { length, fields }) => tally.add(length, sumOf(fields)),
};

/** Publishes of 16 to 256 B, every other one with QoS 1. */
export const mqtt = {
  input() {
    const nextSize = sizesBetween(16, 256);
    return streamOf((i) => {
      const qos = i & 1;
      const topic = Buffer.from(`sensors/floor-${i % 12}/room-${i % 97}/temperature`);
      const id = qos ? [(i >> 8) & 0xff, i & 0xff] : [];
      const body = Buffer.concat([
        Buffer.of(0, topic.length),
        topic,
        Buffer.from(id),
        Buffer.alloc(nextSize(), i),
      ]);
      const { length } = body;
      const size = length < 0x80 ? [length] : [0x80 | (length & 0x7f), length >> 7];
      return Buffer.concat([Buffer.of(0x30 | (qos << 1), ...size), body]);
    });
  },

  decode(input) {
    const first = input.readUint8();
    const length = input.readVarUint();
    if (first >> 4 !== 3) return { type: first >> 4, body: input.readView(length) };
    const qos = (first >> 1) & 3;
    const topicSize = input.readUint16();
    const topic = input.readString(topicSize);
    const messageId = qos > 0 ? input.readUint16() : undefined;
    const payload = input.readView(length - 2 - topicSize - (qos > 0 ? 2 : 0));
    return {
      type: 3,
      dup: (first & 8) > 0,
      retain: (first & 1) > 0,
      qos,
      topic,
      messageId,
      payload,
    };
  },

  use(tally, { qos, topic, messageId = 0, payload }) {
    const head = qos + messageId + topic.length + topic.charCodeAt(topic.length - 13);
    tally.add(head + payload.length, payload[payload.length - 1]);
  },
};

function sumOf(texts) {
  let sum = 0;
  for (const text of texts) sum += text.length + text.charCodeAt(text.length - 1);
  return sum;
}
