import { LimitError, PeekReader } from '@x/peek';
import { cut, isPending } from '@x/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { drain, liveReader, readersOf } from '../helpers.ts';

const codePointsOf = (text: string) => Array.from(text, (rune) => rune.codePointAt(0));

it('unreads a code point after a peek, wherever the chunks were cut', async () => {
  for (const reader of readersOf('a€😀é')) {
    await reader.readCodePoint();
    expect(await reader.readCodePoint()).toBe(0x20ac);
    expect(await reader.peekCodePoints(5)).toEqual(codePointsOf('😀é'));
    await reader.peek(6);
    expect([reader.unreadCodePoint(), reader.unreadCodePoint()]).toEqual([true, false]);
    expect(reader.position).toBe(1);
    expect(await drain(() => reader.readCodePoint())).toEqual(codePointsOf('€😀é'));
  }
});

it('unreads the invalid bytes themselves, and nothing after another read', async () => {
  for (const reader of readersOf(Uint8Array.of(0xe2, 0x82, 0x41, 0x42))) {
    expect(await reader.readCodePoint()).toBe(0xfffd);
    reader.unreadCodePoint();
    expect(await reader.readExactly(2)).toEqual(Uint8Array.of(0xe2, 0x82));
    await reader.readCodePoint();
    await reader.readByte();
    expect(reader.unreadCodePoint()).toBe(false);
  }
});

it('gives U+FFFD exactly where TextDecoder does', async () => {
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbb, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
  ];
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...edges), { maxLength: 12 }),
    fc.integer({ min: 1, max: 5 }),
    async (list, size) => {
      const bytes = Uint8Array.from(list);
      const expected = codePointsOf(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
      const reader = new PeekReader(cut(bytes, () => size));
      expect(await reader.peekCodePoints(99)).toEqual(expected);
      expect(await drain(() => reader.readCodePoint())).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

it('waits for the rest of a code point, and for no more', async () => {
  const { source, reader } = liveReader([Uint8Array.of(0x61, 0xe2, 0x82)]);
  const peeked = reader.peekCodePoints(2);
  expect(await isPending(peeked)).toBe(true);
  source.push(Uint8Array.of(0xac));
  expect(await peeked).toEqual(codePointsOf('a€'));
});

it('holds a peek to maxLookAhead', async () => {
  const reader = new PeekReader(['€€€'], { maxLookAhead: 6 });
  expect(await reader.peekCodePoints(2)).toHaveLength(2);
  await expect(reader.peekCodePoints(3)).rejects.toThrow(LimitError);
});
