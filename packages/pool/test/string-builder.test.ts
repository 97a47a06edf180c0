import { ClosedError, LimitError, Pool } from '@x/pool';
import { utf8 } from '@x/testing';
import { expect, it } from 'vitest';

it('joins strings, code points and bytes, and counts bytes', () => {
  using builder = new Pool().stringBuilder();
  builder
    .append('é')
    .appendCodePoint(0x1f600)
    .appendBytes(utf8('€').subarray(0, 2))
    .appendByte(0xac);
  expect([builder.toString(), builder.length]).toEqual(['é😀€', 9]);
  expect(builder.toBytes()).toEqual(utf8('é😀€'));
});

it('gives what += gives, wherever the text is split', () => {
  const text = 'a😀😀\ud800😀\udc00b\ud800';
  using builder = new Pool().stringBuilder();
  for (let first = 0; first <= text.length; first++) {
    for (let second = first; second <= text.length; second++) {
      builder.reset().append(text.slice(0, first)).append(text.slice(first, second));
      expect(builder.append(text.slice(second)).toBytes()).toEqual(utf8(text));
    }
  }
});

it('joins no halves of a pair that something has come between', () => {
  using builder = new Pool().stringBuilder();
  expect(builder.append('\ud83d').appendByte(0x2d).append('\ude00').toString()).toBe(
    '\ufffd-\ufffd',
  );
  expect(builder.append('\ud83d').reset().append('\ude00').toString()).toBe('\ufffd');
});

it('is left as it was by an append that does not fit', () => {
  using builder = new Pool().stringBuilder(0, { maxCapacity: 5 }).append('a\ud83d');
  expect(() => builder.append('\ude00!')).toThrow(LimitError);
  expect(builder.append('\ude00').toString()).toBe('a😀');
});

it('grows through the pool, and keeps its memory when it is reset', () => {
  const pool = new Pool();
  const builder = pool.stringBuilder(64).append('kept').grow(200);
  expect([builder.toString(), builder.capacity]).toEqual(['kept', 256]);
  expect([builder.reset().length, builder.capacity]).toEqual([0, 256]);
  expect(pool.stats()).toMatchObject({ inUseBytes: 256, cachedBytes: 64 });
});

it('refuses every use once it is released', () => {
  const pool = new Pool();
  const builder = pool.stringBuilder().append('\ud83d');
  builder.release();
  const uses = [
    () => builder.append(''),
    () => builder.append('\ude00'),
    () => builder.appendCodePoint(1),
    () => builder.appendByte(1),
    () => builder.appendBytes(utf8('')),
    () => builder.grow(0),
    () => builder.reset(),
    () => builder.toString(),
    () => builder.toBytes(),
    () => builder.release(),
  ];
  for (const use of uses) expect(use).toThrow(ClosedError);
  builder.close();
  expect([builder.closed, builder.length, builder.capacity]).toEqual([true, 0, 0]);
  expect(pool.stats()).toMatchObject({ inUseBytes: 0, cachedBytes: 256 });
});
