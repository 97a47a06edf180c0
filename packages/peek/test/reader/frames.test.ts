import { ByteBuf } from '@x/bytebuf';
import { ClosedError, DecodeError, type FramePrefix, LimitError, PeekReader } from '@x/peek';
import { digestOf, joined, rejectionOf, seededBytes, textOf } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { listOf, liveBuffers, liveReader, readersOf } from '../helpers.ts';

function fixedLength(size: number, littleEndian = false) {
  return (length: number): Uint8Array => {
    const bytes = Buffer.from(length.toString(16).padStart(2 * size, '0'), 'hex');
    return littleEndian ? bytes.reverse() : bytes;
  };
}

const prefixes: Record<FramePrefix, (length: number) => Uint8Array> = {
  uint8: fixedLength(1),
  uint16: fixedLength(2),
  uint16LE: fixedLength(2, true),
  uint24: fixedLength(3),
  uint24LE: fixedLength(3, true),
  uint32: fixedLength(4),
  uint32LE: fixedLength(4, true),
  uint64: fixedLength(8),
  uint64LE: fixedLength(8, true),
  varint: (length) => new ByteBuf().writeVarUint(length).toBytes(),
};

describe.each(Object.keys(prefixes) as FramePrefix[])('frames with a %s length', (lengthPrefix) => {
  const encode = prefixes[lengthPrefix];
  const sizes = [0, 1, 200, 0, lengthPrefix === 'uint8' ? 254 : 1000];
  const payloads = sizes.map((size) => seededBytes(size, size));

  it.each([false, true])('come whole, with lengthIncludesPrefix %s', async (counted) => {
    const own = (length: number) => (counted ? encode(length).length : 0);
    const wire = joined(payloads.flatMap((p) => [encode(p.length + own(p.length)), p]));
    for (const reader of readersOf(wire, { lengthPrefix, lengthIncludesPrefix: counted })) {
      expect((await listOf(reader.frames())).map(digestOf)).toEqual(payloads.map(digestOf));
    }
  });

  it('fail if cut short anywhere, and leave the bytes', async () => {
    const wire = joined([encode(130), seededBytes(130)]);
    for (const available of [1, encode(130).length, wire.length - 1]) {
      const reader = new PeekReader(wire.subarray(0, available), { lengthPrefix });
      const error = await rejectionOf(reader.readFrame());
      expect(error).toMatchObject({ code: 'ERR_UNEXPECTED_END', available });
      expect(await reader.peek(999)).toHaveLength(available);
    }
  });

  it('are refused as soon as the length is over the limit', async () => {
    const { reader } = liveReader([joined([encode(201)])], { lengthPrefix, maxFrameLength: 200 });
    const error = await rejectionOf(reader.readFrame());
    expect(error).toMatchObject({ code: 'ERR_LIMIT', limit: 200, option: 'maxFrameLength' });
    expect(reader.position).toBe(0);
  });
});

it('takes a 4-byte length that does not count itself, unless a call says otherwise', async () => {
  const reader = new PeekReader(['\0\0\0\x02ab\x02c\0\0\0\x01d']);
  expect(textOf(await reader.readFrame())).toBe('ab');
  expect(textOf(reader.tryReadFrame({ lengthPrefix: 'uint8', lengthIncludesPrefix: true }))).toBe(
    'c',
  );
  expect(textOf(await reader.readFrame({ timeout: 60_000 }))).toBe('d');
  expect(await reader.readFrame()).toBeNull();
});

it('limits a frame to 64 MiB, and allocates nothing for a length alone', async () => {
  const before = liveBuffers();
  const { reader } = liveReader([joined([prefixes.uint32(2 ** 26)]), 'a', 'b']);
  await expect(reader.readFrame({ timeout: 5 })).rejects.toThrow(/Timed out/);
  expect(liveBuffers() - before).toBeLessThan(2 ** 20);
  await reader.close();
  await expect(new PeekReader(prefixes.uint32(2 ** 26 + 1)).readFrame()).rejects.toThrow(
    LimitError,
  );
});

it('refuses lengths past 2^53, a varint past 64 bits, and a length shorter than itself', async () => {
  const ones = (count: number) => new Uint8Array(count).fill(0xff);
  const read = (bytes: Uint8Array, lengthPrefix: FramePrefix, lengthIncludesPrefix = false) =>
    new PeekReader(bytes).readFrame({ lengthPrefix, lengthIncludesPrefix });
  await expect(read(ones(8), 'uint64')).rejects.toThrow(LimitError);
  await expect(read(Uint8Array.of(...ones(9), 1), 'varint')).rejects.toThrow(LimitError);
  await expect(read(ones(11), 'varint')).rejects.toThrow(DecodeError);
  await expect(read(Uint8Array.of(0, 1), 'uint16', true)).rejects.toThrow(DecodeError);
});

it('closes when a loop over frames is left early, unless preventCancel is set', async () => {
  const reader = new PeekReader(['\x01a\x01b\x01c'], { lengthPrefix: 'uint8' });
  for await (const _ of reader.frames({ preventCancel: true })) break;
  for await (const frame of reader.frames()) if (textOf(frame) === 'b') break;
  await expect(reader.readFrame()).rejects.toThrow(ClosedError);
});

it('names the cause when the memory of the next frame has been transferred', async () => {
  const reader = new PeekReader([Uint8Array.of(1, 7, 1, 8)], { lengthPrefix: 'uint8' });
  const { buffer } = (await reader.readFrame())!;
  structuredClone(buffer, { transfer: [buffer] });
  await expect(reader.readFrame()).rejects.toThrow('has lost its memory');
  expect(reader.position).toBe(2);
});
