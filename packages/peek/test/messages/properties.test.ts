import { AbortError, LimitError, PeekReader, TimeoutError, UnexpectedEndError } from '@x/peek';
import { collect, cut, textOf, utf8 } from '@x/testing';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { liveReader } from '../helpers.ts';
import { encode, replies, reply } from './resp.ts';

const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 300 })), {
  minLength: 1,
});

function chunksOf(bytes, pattern) {
  let next = 0;
  return cut(bytes, () => pattern[next++ % pattern.length]);
}

function swallowing(input) {
  try {
    return reply(input);
  } catch {
    return 'swallowed';
  }
}

afterEach(() => void vi.useRealTimers());

it('gives whole messages, then the same ending, however a stream is cut, ended and limited', async () => {
  const limits = fc.option(fc.nat(200), { nil: Infinity, freq: 2 });
  const property = fc.asyncProperty(
    replies,
    sizes,
    fc.nat(30),
    limits,
    fc.boolean(),
    async (values, pattern, missing, maxMessageLength, copyStrings) => {
      const wires = values.map((value) => utf8(encode(value)));
      const all = Buffer.concat(wires);
      const bytes = new Uint8Array(all.subarray(0, Math.max(0, all.length - missing)));
      let [count, length] = [0, 0];
      for (const wire of wires) {
        if (wire.length > maxMessageLength || length + wire.length > bytes.length) break;
        [count, length] = [count + 1, length + wire.length];
      }

      const endings = [];
      for (const chunks of [[bytes], chunksOf(bytes, pattern)]) {
        const reader = new PeekReader(chunks, { maxMessageLength, copyStrings });
        const seen = [];
        const loop = async () => {
          for await (const batch of reader.messageBatches(reply)) seen.push(...batch);
        };
        endings.push(await loop().catch((error) => error.constructor));
        expect(seen).toEqual(values.slice(0, count));
        expect(await collect(reader)).toEqual(bytes.subarray(length));
      }
      expect(endings[1]).toBe(endings[0]);
      expect(length === bytes.length ? [undefined] : [LimitError, UnexpectedEndError]).toContain(
        endings[0],
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it('loses no message to any mix of arrivals, cancels, timeouts and kinds of call', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const calls = {
    read: async (reader, decode, options) => [await reader.readMessage(decode, options)],
    next: async (reader, decode, options) => [
      (await reader.messages(decode, options).next()).value,
    ],
    batch: async (reader, decode, options) =>
      (await reader.messageBatches(decode, options).next()).value,
    try: async (reader, decode) =>
      [reader.tryReadMessage(decode)].filter((value) => value !== undefined),
  };
  const step = fc.record({
    call: fc.constantFrom(...Object.keys(calls)),
    decode: fc.constantFrom(reply, swallowing),
    arrivals: fc.nat(6),
    ticks: fc.nat(8),
    stop: fc.constantFrom('abort', 'timeout'),
  });
  const property = fc.asyncProperty(
    replies,
    sizes,
    fc.array(step, { maxLength: 25, size: 'max' }),
    async (values, pattern, steps) => {
      const wire = values.map(encode).join('');
      const chunks = chunksOf(utf8(wire), pattern);
      const { source, reader } = liveReader();
      const seen = [];
      for (const { call, decode, arrivals, ticks, stop } of steps) {
        const controller = new AbortController();
        const reading = calls[call](reader, decode, { signal: controller.signal, timeout: 5 }).then(
          (messages) => seen.push(...messages),
          (error) => expect(error).toBeInstanceOf(stop === 'abort' ? AbortError : TimeoutError),
        );
        source.push(...chunks.splice(0, arrivals));
        for (let i = 0; i < ticks; i++) await Promise.resolve();
        if (stop === 'abort') controller.abort();
        else await vi.advanceTimersByTimeAsync(6);
        await reading;
        expect(seen).toEqual(values.slice(0, seen.length));
        expect(reader.position).toBe(utf8(seen.map(encode).join('')).length);
      }
      source.push(...chunks).end();
      expect(seen.map(encode).join('') + textOf(await collect(reader))).toBe(wire);
      expect(vi.getTimerCount()).toBe(0);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 150 });
});
