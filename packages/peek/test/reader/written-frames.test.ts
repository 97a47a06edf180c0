import { BufferedWriter, ByteBuf } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import { digestOf, seededBytes } from '@x/testing';
import { describe, expect, it } from 'vitest';

/** Each prefix of a payload of 200 bytes: without its own bytes, and with them. */
const PREFIXES = [
  ['uint8', 'c8', 'c9'],
  ['uint16', '00c8', '00ca'],
  ['uint16LE', 'c800', 'ca00'],
  ['uint24', '0000c8', '0000cb'],
  ['uint24LE', 'c80000', 'cb0000'],
  ['uint32', '000000c8', '000000cc'],
  ['uint32LE', 'c8000000', 'cc000000'],
  ['uint64', '00000000000000c8', '00000000000000d0'],
  ['uint64LE', 'c800000000000000', 'd000000000000000'],
  ['varint', 'c801', 'ca01'],
] as const;

/** Around the lengths at which a varint grows, or a prefix is full. */
const SIZES = [0, 126, 127, 128, 254, 255, 256, 16_381, 16_382, 16_384, 65_533, 65_534, 65_536];
const source = seededBytes(65_536);

describe.each([false, true])('with lengthIncludesPrefix %s', (lengthIncludesPrefix) => {
  it.each(PREFIXES)('readFrame reads what is written as %s', async (lengthPrefix, ...digits) => {
    const options = { lengthPrefix, lengthIncludesPrefix };
    const prefix = digits[Number(lengthIncludesPrefix)]!;
    const ownSize = prefix.length / 2;
    const largest = 256 ** ownSize - 1 - (lengthIncludesPrefix ? ownSize : 0);
    const [streamed, built] = [new ByteBuf(), new ByteBuf()];
    const out = new BufferedWriter(streamed, options);
    const written = [];
    const refusals = [];
    for (const size of [200, ...SIZES]) {
      const payload = source.subarray(0, size);
      const outcomes = await Promise.allSettled([
        out.writeFrame(payload),
        (async () =>
          built.writePrefixed(lengthPrefix, (buf) => buf.writeBytes(payload), options))(),
      ]);
      if (lengthPrefix === 'varint' || size <= largest) written.push(digestOf(payload));
      else refusals.push(...outcomes.map((each) => 'reason' in each && each.reason));
    }
    await out.close();
    expect(refusals.filter((error) => !(error instanceof RangeError))).toEqual([]);
    expect(Buffer.from(streamed.view(0, ownSize)).toString('hex')).toBe(prefix);
    expect(built.equals(streamed)).toBe(true);

    const read = [];
    for await (const frame of new PeekReader(built.view(), options).frames()) {
      read.push(digestOf(frame));
    }
    expect(read).toEqual(written);
  });
});

it("lets a call's options override the writer's, one by one", async () => {
  const sink = new ByteBuf();
  const out = new BufferedWriter(sink, { lengthPrefix: 'uint8', lengthIncludesPrefix: true });
  await out.writeFrame(Uint8Array.of(9), { lengthPrefix: 'uint16' });
  await out.writeFrame(Uint8Array.of(9), { lengthIncludesPrefix: false });
  await out.writeFrame(Uint8Array.of(9), { timeout: 1_000 });
  await out.flush();
  expect([...sink.view()]).toEqual([0, 3, 9, 1, 9, 2, 9]);
});
