import { Throttle } from '@x/throttle';
import { throttleStream } from '@x/throttle/node';
import { rejectionOf, seededBytes } from '@x/testing';
import { finished } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';

const gather = async (chunks) => {
  const pieces = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return pieces;
};

/** Each passes `bytes` through `throttle`, and gives the pieces. */
const ways = {
  reader: (throttle, bytes) => gather(throttle.reader(bytes)),
  transformStream: (throttle, bytes) =>
    gather(new Response(bytes).body.pipeThrough(throttle.transformStream())),
  async throttleStream(throttle, bytes) {
    const pieces = [];
    const stream = throttleStream(throttle).on('data', (piece) => pieces.push(piece));
    await finished(stream.end(bytes));
    return pieces;
  },
  async writer(throttle, bytes) {
    const pieces = [];
    const writer = throttle.writer(
      new WritableStream({ write: (piece) => void pieces.push(piece) }),
    );
    await writer.write(bytes);
    await writer.close();
    return pieces;
  },
};

describe.each(Object.entries(ways))('a throttled %s', (_name, pass) => {
  it.each([1, 2, 4, 100])('cuts between UTF-8 characters, with a burst of %i', async (burst) => {
    const text = 'a€é😀€'.repeat(burst + 2);
    const bytes = new TextEncoder().encode(text);
    const throttle = new Throttle({ bytesPerSecond: 100_000, burst });
    const pieces = await pass(throttle, bytes);
    expect(pieces.map((piece) => new TextDecoder().decode(piece)).join('')).toBe(text);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(Math.max(burst, 4));
    expect(throttle.bytesPassed).toBe(bytes.length);
  });

  it.each([1, 7])('passes bytes that are no text, with a burst of %i', async (burst) => {
    const bytes = Uint8Array.of(0x80, 0x80, ...seededBytes(100), 0xf0, 0x9f);
    const throttle = new Throttle({ bytesPerSecond: 100_000, burst });
    expect(Buffer.concat(await pass(throttle, bytes))).toEqual(Buffer.from(bytes));
    expect(throttle.bytesPassed).toBe(bytes.length);
  });
});

it('does not count part of a character for which a read was cancelled', async () => {
  const throttle = new Throttle({ bytesPerSecond: 1, burst: 2 });
  const reader = throttle.reader(new TextEncoder().encode('€'));
  await expect(reader.read({ timeout: 1 })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(throttle.bytesPassed).toBe(0);
  throttle.setRate({ bytesPerSecond: Infinity });
  expect(await reader.read()).toHaveLength(3);
});

it.each([0, 1])('passes part of a character at a quota, of which others use %i', async (used) => {
  const throttle = new Throttle({ bytesPerSecond: 1, burst: 2, quota: 2 + used });
  const pieces = [];
  const stream = throttleStream(throttle).on('data', (piece) => pieces.push(piece));
  const failure = rejectionOf(finished(stream.end('😀')));
  throttle.setRate({ bytesPerSecond: Infinity });
  await throttle.take(used);
  expect(await failure).toMatchObject({ code: 'ERR_LIMIT' });
  expect(Buffer.concat(pieces)).toEqual(Buffer.from('😀').subarray(0, 2));
});
