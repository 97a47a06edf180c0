import { bareLoop, parser, pipeThrough, sizesBetween } from '../support/parsing-input.js';

const FRAMES = 400_000;

/** Frames of 16 to 256 bytes. `writeLength` returns the offset after what it wrote. */
function framesWith(writeLength) {
  const nextSize = sizesBetween(16, 256);
  const bytes = Buffer.alloc(FRAMES * 260);
  let end = 0;
  for (let frame = 0; frame < FRAMES; frame++) {
    const size = nextSize();
    const start = writeLength(bytes, size, end);
    bytes.fill(frame % 251, start, (end = start + size));
  }
  return bytes.subarray(0, end);
}

const uint32Frames = () => framesWith((bytes, size, at) => bytes.writeUInt32BE(size, at));

const varintFrames = () =>
  framesWith((bytes, size, at) =>
    size < 0x80
      ? bytes.writeUInt8(size, at)
      : bytes.writeUInt16LE(0x80 | (size & 0x7f) | ((size >> 7) << 8), at),
  );

function ours(input, lengthPrefix) {
  return {
    'tryReadFrame ?? readFrame': parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
      const reader = new PeekReader(stream, { lengthPrefix });
      for (let frame; (frame = reader.tryReadFrame() ?? (await reader.readFrame()));) {
        tally.addBytes(frame);
      }
    }),
    'await readFrame': parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
      const reader = new PeekReader(stream, { lengthPrefix });
      for (let frame; (frame = await reader.readFrame());) tally.addBytes(frame);
    }),
  };
}

// length-prefixed-stream knows only varints, and the exact-read peers are at their best without.
const varint = {
  name: 'frames of 16-256 B, varint length',
  warmups: 4,
  unit: 'frames/s',
  contenders: {
    ...ours(varintFrames, 'varint'),
    'length-prefixed-stream': parser(varintFrames, 'length-prefixed-stream', (stream, tally, lps) =>
      pipeThrough(stream, lps.default.decode(), (frame) => tally.addBytes(frame)),
    ),
    'bare loop': bareLoop(varintFrames, ({ buffer, length }, tally) => {
      const bytes = new Uint8Array(buffer);
      for (let at = 0, size; at < length; at += size) {
        size = bytes[at++];
        if (size >= 0x80) size = (size & 0x7f) | (bytes[at++] << 7);
        tally.addBytes(new Uint8Array(buffer, at, size));
      }
    }),
  },
  targets: [
    { of: 'tryReadFrame ?? readFrame', over: 'length-prefixed-stream', atLeast: 2 },
    { of: 'tryReadFrame ?? readFrame', over: 'bare loop' },
  ],
};

const uint32 = {
  name: 'frames of 16-256 B, 4-byte length',
  warmups: 4,
  unit: 'frames/s',
  contenders: {
    ...ours(uint32Frames, 'uint32'),
    'for await of frames': parser(
      uint32Frames,
      '@x/peek',
      async (stream, tally, { PeekReader }) => {
        const reader = new PeekReader(stream);
        for await (const frame of reader.frames()) tally.addBytes(frame);
      },
    ),
    'it-byte-stream': parser(
      uint32Frames,
      'it-byte-stream',
      async (source, tally, { byteStream }) => {
        const reader = byteStream({ source, sink: async () => {} });
        for (let count = 0; count < FRAMES; count++) {
          const length = (await reader.read({ bytes: 4 })).getUint32(0);
          tally.addBytes((await reader.read({ bytes: length })).subarray());
        }
      },
    ),
    strtok3: parser(uint32Frames, 'strtok3', async (stream, tally, { fromStream }) => {
      const reader = await fromStream(stream);
      const lengthToken = {
        len: 4,
        get: (bytes, at) =>
          (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3],
      };
      for (let count = 0; count < FRAMES; count++) {
        const frame = Buffer.allocUnsafe(await reader.readNumber(lengthToken));
        await reader.readBuffer(frame);
        tally.addBytes(frame);
      }
    }),
    'bare loop': bareLoop(uint32Frames, (bytes, tally) => {
      const { buffer } = bytes;
      for (let at = 0, size; at < bytes.length; at += 4 + size) {
        size = bytes.readUInt32BE(at);
        tally.addBytes(new Uint8Array(buffer, at + 4, size));
      }
    }),
  },
  targets: [
    { of: 'await readFrame', over: 'it-byte-stream', atLeast: 2 },
    { of: 'await readFrame', over: 'strtok3', atLeast: 8 },
    { of: 'tryReadFrame ?? readFrame', over: 'bare loop' },
  ],
};

export default [varint, uint32];
