import { ByteBuf, LimitError } from '@x/bytebuf';
import { utf8 } from '@x/testing';
import { expect, it } from 'vitest';
import { stateOf } from './support/kinds.ts';

/** A full buffer of 10 bytes, of which 4 have been read. */
function partlyRead(maxCapacity?: number): ByteBuf {
  const buf = new ByteBuf(10, { maxCapacity }).writeString('0123456789');
  buf.skip(4);
  return buf;
}

it('starts empty, and may grow to 2 GiB - 1', () => {
  expect(new ByteBuf()).toMatchObject({ readableBytes: 0, capacity: 64, maxCapacity: 2 ** 31 - 1 });
  expect(new ByteBuf(5000).capacity).toBe(5000);
  expect(new ByteBuf({ maxCapacity: 3 }).capacity).toBe(3);
  expect(() => new ByteBuf().grow(2 ** 31)).toThrow(LimitError);
  expect(() => new ByteBuf(4, { maxCapacity: 3 })).toThrow(LimitError);
  expect(() => ByteBuf.wrap(utf8('four'), { maxCapacity: 3 })).toThrow(LimitError);
});

it('grows to the next power of two, and shifts no index, on a plain write or grow', () => {
  expect(partlyRead().writeUint8(1)).toMatchObject({
    capacity: 16,
    readerIndex: 4,
    writerIndex: 11,
  });
  expect(partlyRead().grow(23)).toMatchObject({ capacity: 64, readerIndex: 4, writerIndex: 10 });
  expect(partlyRead(12).grow(1).capacity).toBe(12);
});

it('ensures capacity by compacting if that is enough, and else by growing', () => {
  expect(partlyRead().ensureCapacity(0)).toMatchObject({ capacity: 10, readerIndex: 4 });
  expect(partlyRead().ensureCapacity(4)).toMatchObject({ capacity: 10, readerIndex: 0 });
  expect(partlyRead().ensureCapacity(5)).toMatchObject({ capacity: 16, readerIndex: 4 });
  expect(partlyRead(12).ensureCapacity(6)).toMatchObject({ capacity: 12, readerIndex: 0 });

  const buf = partlyRead(12);
  expect(() => buf.ensureCapacity(7)).toThrow(LimitError);
  expect(buf.readerIndex).toBe(4);
});

it('moves the marks when it compacts, and reuses the room', () => {
  const buf = partlyRead();
  buf.readerIndex = 6;
  buf.markReaderIndex().markWriterIndex().readerIndex = 4;
  buf.compact().writeString('abcd');
  expect([buf.capacity, buf.toString()]).toEqual([10, '456789abcd']);
  expect(buf.resetReaderIndex().resetWriterIndex().toString()).toBe('6789');
  buf.skip(1);
  expect(buf.compact().resetReaderIndex().toString()).toBe('789');
});

it('seldom moves its bytes, however often it is compacted while full', () => {
  const count = 20_000;
  const buf = new ByteBuf(count * 4);
  for (let i = 0; i < count; i++) buf.writeUint32(i);
  let moves = 0;
  let wrong = 0;
  for (let i = 0; i < count * 3; i++) {
    if (buf.readUint32() !== i) wrong++;
    const { byteOffset } = buf.view();
    if (
      buf
        .ensureCapacity(4)
        .writeUint32(count + i)
        .view().byteOffset !== byteOffset
    )
      moves++;
  }
  expect([wrong, buf.capacity]).toEqual([0, count * 4]);
  expect(moves).toBeLessThan(10);
});

it('names a bad index, length or option, and changes nothing', () => {
  const buf = partlyRead();
  const before = stateOf(buf);
  const calls: [string, (bad: number) => unknown][] = [
    ['capacity', (bad) => new ByteBuf(bad)],
    ['maxCapacity', (bad) => new ByteBuf({ maxCapacity: bad })],
    ['readerIndex', (bad) => (buf.readerIndex = bad)],
    ['writerIndex', (bad) => (buf.writerIndex = bad)],
    ['index', (bad) => buf.getUint8(bad)],
    ['index', (bad) => buf.setUint8(bad, 0)],
    ['start', (bad) => buf.view(bad)],
    ['end', (bad) => buf.slice(0, bad)],
    ['from', (bad) => buf.indexOf(0, bad)],
    ['max', (bad) => buf.readUpTo(bad)],
    ['byteLength', (bad) => buf.readString(bad)],
    ...(
      [
        'skip',
        'readBytes',
        'readView',
        'readSlice',
        'truncate',
        'grow',
        'ensureCapacity',
        'writeZeros',
      ] as const
    ).map((method): [string, (bad: number) => unknown] => ['length', (bad) => buf[method](bad)]),
  ];
  for (const [name, call] of calls) {
    for (const bad of [-1, 1.5, NaN, '1' as never]) {
      expect(() => call(bad), String(call)).toThrow(
        typeof bad === 'number' ? RangeError : TypeError,
      );
      expect(() => call(bad)).toThrow(new RegExp(`^${name} must be`));
    }
  }
  expect(() => (buf.readerIndex = 11)).toThrow(RangeError);
  expect(() => (buf.writerIndex = 3)).toThrow(RangeError);
  expect(() => buf.truncate(7)).toThrow(RangeError);
  expect(() => buf.view(5, 4)).toThrow(RangeError);
  expect(() => buf.readUntil('')).toThrow('delimiter must not be empty');
  expect(() => buf.writeBytes([1] as never)).toThrow('bytes must be a Uint8Array');
  expect(() => new ByteBuf(utf8('a') as never)).toThrow('capacity must be');
  expect(stateOf(buf)).toEqual(before);
});
