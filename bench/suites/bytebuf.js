import {
  decodeBare,
  encodeRecords,
  fold,
  hashOf,
  makeRecords,
} from '../support/bytebuf-records.js';
import { scaling } from '../support/bytebuf-scaling.js';

const RECORDS = 2_000;
const BATCHES = 500;
const MESSAGES = 500_000;
/** Enough for a batch. Every encoder that can be told its size is told this. */
const BATCH_BYTES = 65_536;

/** A round that decodes a batch of records again and again. */
function decoding(decode) {
  const bytes = encodeRecords(makeRecords(RECORDS));
  return () => {
    let digest = 0;
    for (let i = 0; i < BATCHES; i++) digest += decode(bytes);
    return { amount: RECORDS * BATCHES, digest };
  };
}

/** A round that encodes a batch again and again. `encode` passes the bytes to `use`. */
function encoding(encode) {
  const records = makeRecords(RECORDS);
  return () => {
    let length = 0;
    let hash;
    for (let i = 1; i < BATCHES; i++) encode(records, (bytes) => (length += bytes.length));
    encode(records, (bytes) => (hash = hashOf(bytes)));
    return { amount: RECORDS * BATCHES, digest: [length, hash] };
  };
}

function writeRecords(buf, records) {
  for (const { kind, port, id, value, name } of records) {
    buf.writeUint8(kind).writeUint16(port).writeUint32(id).writeFloat64(value);
    buf.writePrefixedString('uint8', name);
  }
  return buf.view();
}

async function byteBufDecoder() {
  const { ByteBuf } = await import('@x/bytebuf');
  return decoding((bytes) => {
    const buf = ByteBuf.wrap(bytes);
    let sum = 0;
    while (buf.readableBytes > 0) {
      const kind = buf.readUint8();
      const port = buf.readUint16();
      const id = buf.readUint32();
      const value = buf.readFloat64();
      sum = fold(sum, kind, port, id, value, buf.readString(buf.readUint8()));
    }
    return sum;
  });
}

/** Shows the engine, as a real program does, the same methods on every kind of buffer and memory. */
async function useEveryKind() {
  const { ByteBuf, CompositeByteBuf } = await import('@x/bytebuf');
  const { Cursor, PeekReader } = await import('@x/peek');
  const { defaultPool } = await import('@x/pool');
  const records = makeRecords(RECORDS);
  const bytes = encodeRecords(records);
  const pieces = () => [bytes.subarray(0, 101), bytes.subarray(101, 9_999), bytes.subarray(9_999)];
  const record = (input) => [
    input.readUint8(),
    input.readUint16(),
    input.readUint32(),
    input.readFloat64(),
    input.readString(input.readUint8()),
  ];
  for (let i = 0; i < 20; i++) {
    const written = [new ByteBuf(), defaultPool.acquire(), new CompositeByteBuf()];
    for (const buf of written) writeRecords(buf, records);
    const inputs = [
      ...written,
      ByteBuf.wrap(bytes).slice(),
      ByteBuf.wrap(encodeRecords(records.slice(0, 3))),
      new CompositeByteBuf(pieces()),
      new Cursor(bytes),
      await new PeekReader(pieces()).require(bytes.length),
    ];
    for (const input of inputs) while (input.readableBytes > 0) record(input);
    for (const buf of written) buf.release();
    for await (const _ of new PeekReader(pieces()).messageBatches(record));
  }
}

const decodeRecords = {
  name: 'mixed records, decoding',
  unit: 'records/s',
  contenders: {
    ByteBuf: byteBufDecoder,
    async 'ByteBuf, after every kind of buffer'() {
      await useEveryKind();
      return byteBufDecoder();
    },
    'bare DataView': async () => decoding(decodeBare),
    async 'smart-buffer'() {
      const { SmartBuffer } = await import('smart-buffer');
      return decoding((bytes) => {
        const buf = SmartBuffer.fromBuffer(bytes);
        let sum = 0;
        while (buf.remaining() > 0) {
          const kind = buf.readUInt8();
          const port = buf.readUInt16BE();
          const id = buf.readUInt32BE();
          const value = buf.readDoubleBE();
          sum = fold(sum, kind, port, id, value, buf.readString(buf.readUInt8()));
        }
        return sum;
      });
    },
    async '@jsonjoy.com/buffers'() {
      const { Reader } = await import('@jsonjoy.com/buffers/lib/Reader.js');
      return decoding((bytes) => {
        const reader = new Reader(bytes);
        let sum = 0;
        while (reader.size() > 0) {
          const kind = reader.u8();
          const port = reader.u16();
          const id = reader.u32();
          const value = reader.f64();
          sum = fold(sum, kind, port, id, value, reader.utf8(reader.u8()));
        }
        return sum;
      });
    },
  },
  targets: [
    { of: 'ByteBuf', over: 'bare DataView', atLeast: 0.85 },
    { of: 'ByteBuf', over: 'smart-buffer', atLeast: 4 },
    { of: 'ByteBuf', over: '@jsonjoy.com/buffers', atLeast: 1.1 },
    { of: 'ByteBuf, after every kind of buffer', over: 'ByteBuf', atLeast: 0.8 },
  ],
};

const encodeRecordsWorkload = {
  name: 'mixed records, encoding',
  unit: 'records/s',
  contenders: {
    async 'pooled ByteBuf'() {
      const { defaultPool } = await import('@x/pool');
      return encoding((records, use) => {
        const buf = defaultPool.acquire(BATCH_BYTES);
        use(writeRecords(buf, records));
        buf.release();
      });
    },
    async ByteBuf() {
      const { ByteBuf } = await import('@x/bytebuf');
      return encoding((records, use) => use(writeRecords(new ByteBuf(BATCH_BYTES), records)));
    },
    // It checks nothing, and knows that the strings are ASCII.
    async 'bare DataView'() {
      const bytes = new Uint8Array(BATCH_BYTES);
      const view = new DataView(bytes.buffer);
      return encoding((records, use) => {
        let at = 0;
        for (const { kind, port, id, value, name } of records) {
          view.setUint8(at, kind);
          view.setUint16(at + 1, port);
          view.setUint32(at + 3, id);
          view.setFloat64(at + 7, value);
          view.setUint8(at + 15, name.length);
          at += 16;
          for (let i = 0; i < name.length; i++) bytes[at++] = name.charCodeAt(i);
        }
        use(bytes.subarray(0, at));
      });
    },
    async '@jsonjoy.com/buffers'() {
      const { Writer } = await import('@jsonjoy.com/buffers/lib/Writer.js');
      return encoding((records, use) => {
        const writer = new Writer(BATCH_BYTES);
        for (const { kind, port, id, value, name } of records) {
          writer.u8(kind);
          writer.u16(port);
          writer.u32(id);
          writer.f64(value);
          writer.ensureCapacity(1 + name.length * 4);
          const lengthAt = writer.x++;
          writer.uint8[lengthAt] = writer.utf8(name);
        }
        use(writer.flush());
      });
    },
  },
  targets: [
    { of: 'pooled ByteBuf', over: 'bare DataView', atLeast: 0.7 },
    { of: 'ByteBuf', over: '@jsonjoy.com/buffers', atLeast: 0.9 },
  ],
};

// A message is a record in protobuf's wire types: two varints, a fixed32, a double and a string.
const MESSAGE_KINDS = 1024;

function encodingMessages(encode) {
  const records = makeRecords(MESSAGE_KINDS);
  const sent = Array.from(records, encode);
  return () => {
    for (let i = 0; i < MESSAGES; i++) sent[i % 64] = encode(records[i % MESSAGE_KINDS]);
    return { amount: MESSAGES, digest: hashOf(Buffer.concat(sent)) };
  };
}

function decodingMessages(decode) {
  const varint = (n) => (n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...varint(n >>> 7)]);
  const messages = makeRecords(MESSAGE_KINDS).map(({ kind, port, id, value, name }) => {
    const fixed = Buffer.alloc(12);
    fixed.writeUInt32LE(id, 0);
    fixed.writeDoubleLE(value, 4);
    return Buffer.from([
      ...varint(kind),
      ...varint(port),
      ...fixed,
      name.length,
      ...Buffer.from(name),
    ]);
  });
  return () => {
    let digest = 0;
    for (let i = 0; i < MESSAGES; i++) digest += decode(messages[i % MESSAGE_KINDS]);
    return { amount: MESSAGES, digest };
  };
}

const encodeMessages = {
  name: 'a new buffer for each small message, encoding',
  unit: 'messages/s',
  contenders: {
    async ByteBuf() {
      const { ByteBuf } = await import('@x/bytebuf');
      return encodingMessages(({ kind, port, id, value, name }) => {
        const buf = new ByteBuf().writeVarUint(kind).writeVarUint(port).writeUint32LE(id);
        return buf.writeFloat64LE(value).writePrefixedString('varint', name).view();
      });
    },
    async protobufjs() {
      const { Writer } = (await import('protobufjs/minimal.js')).default;
      return encodingMessages(({ kind, port, id, value, name }) =>
        Writer.create().uint32(kind).uint32(port).fixed32(id).double(value).string(name).finish(),
      );
    },
  },
  targets: [{ of: 'ByteBuf', over: 'protobufjs', atLeast: 2 }],
};

const protobufDecoder = (open) => async () => {
  const { Reader } = (await import('protobufjs/minimal.js')).default;
  return decodingMessages((bytes) => {
    const reader = open(Reader, bytes);
    const kind = reader.uint32();
    const port = reader.uint32();
    const id = reader.fixed32();
    return fold(0, kind, port, id, reader.double(), reader.string());
  });
};

const decodeMessages = {
  name: 'a new buffer for each small message, decoding',
  unit: 'messages/s',
  contenders: {
    async ByteBuf() {
      const { ByteBuf } = await import('@x/bytebuf');
      return decodingMessages((bytes) => {
        const buf = ByteBuf.wrap(bytes);
        const kind = buf.readVarUint();
        const port = buf.readVarUint();
        const id = buf.readUint32LE();
        return fold(0, kind, port, id, buf.readFloat64LE(), buf.readPrefixedString('varint'));
      });
    },
    protobufjs: protobufDecoder((Reader, bytes) => Reader.create(bytes)),
    // `create` picks the reader for Buffers, which makes a native call for each string.
    'protobufjs, plain Reader': protobufDecoder((Reader, bytes) => new Reader(bytes)),
  },
  targets: [
    { of: 'ByteBuf', over: 'protobufjs', atLeast: 1.4 },
    { of: 'ByteBuf', over: 'protobufjs, plain Reader', atLeast: 1.2 },
  ],
};

async function fillingByteBuf() {
  const { ByteBuf } = await import('@x/bytebuf');
  return (count) => {
    const buf = new ByteBuf();
    for (let i = 0; i < count; i++) buf.writeUint32(i);
    return buf.readableBytes / 4;
  };
}

/** The least that any growing buffer does, so what it loses at scale is the allocator's doing. */
function fillByDoubling(count) {
  let bytes = new Uint8Array(64);
  let view = new DataView(bytes.buffer);
  let at = 0;
  for (let i = 0; i < count; i++, at += 4) {
    if (at === bytes.length) {
      const larger = new Uint8Array(at * 2);
      larger.set(bytes);
      bytes = larger;
      view = new DataView(bytes.buffer);
    }
    view.setUint32(at, i);
  }
  return at / 4;
}

// malloc reuses small blocks but maps large ones afresh, and each of their pages then faults.
const growth = [
  ['400 KB against 4 MB', 100_000, 10],
  ['4 MB against 40 MB', 1_000_000, 1],
].map(([sizes, writes, repeats]) =>
  scaling(`growth, ${sizes}`, 'writes/s', writes, fillingByteBuf, {
    repeats,
    controls: { 'plain doubling': async () => fillByDoubling },
  }),
);

// The worst case: a full buffer wins four bytes by each compaction.
const compaction = scaling('compaction', 'compactions/s', 200_000, async () => {
  const { ByteBuf } = await import('@x/bytebuf');
  return (count) => {
    const buf = new ByteBuf(count * 4).writeZeros(count * 4);
    for (let i = 0; i < count; i++) {
      buf.skip(4);
      buf.compact().writeUint32(i);
    }
    return buf.capacity / 4;
  };
});

export default [
  decodeRecords,
  encodeRecordsWorkload,
  encodeMessages,
  decodeMessages,
  ...growth,
  compaction,
];
