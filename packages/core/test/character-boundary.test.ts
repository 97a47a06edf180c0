import { characterBoundary } from '@x/core/internal';
import { utf8 } from '@x/testing';
import { expect, it } from 'vitest';

it('moves a cut back to the start of the character that it would split', () => {
  const bytes = utf8('aé€😀b');
  const cuts = Array.from({ length: bytes.length + 1 }, (_, end) => characterBoundary(bytes, end));
  expect(cuts).toEqual([0, 1, 1, 3, 3, 3, 6, 6, 6, 6, 10, 11]);
});

it.each([
  [[0x80, 0x80, 0x80, 0x80, 0x80], 4],
  [[0x41, 0x80], 1],
  [[0xc3, 0xa9, 0x80], 2],
  [[0xe2, 0x41], 1],
])('leaves a cut of %j, which is no text, at %i', (bytes, end) => {
  expect(characterBoundary(Uint8Array.from(bytes), end)).toBe(end);
});
