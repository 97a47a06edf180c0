import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { textOf, utf8 } from '@x/testing';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { kinds, stateOf } from './support/kinds.ts';

it('shares a wrapped array until it must grow', () => {
  const whole = utf8('<abcd>');
  const buf = ByteBuf.wrap(whole.subarray(1, 5));
  whole[1] = 0x41;
  expect(buf.toString()).toBe('Abcd');
  buf.clear().writeString('wxyz');
  expect(textOf(whole)).toBe('<wxyz>');
  buf.writeString('!').setUint8(0, 0x57);
  expect([buf.toString(), textOf(whole)]).toEqual(['Wxyz!', '<wxyz>']);
});

it('takes in what was put straight into a wrapped array', () => {
  const array = new Uint8Array(8);
  const buf = ByteBuf.wrap(array.buffer).clear();
  array.set(utf8('abc'));
  buf.writerIndex = 3;
  expect(buf.toString()).toBe('abc');
});

it('copies in from', () => {
  const bytes = utf8('abc');
  const copies = [ByteBuf.from(bytes), ByteBuf.from(bytes.buffer), ByteBuf.from('abc')];
  bytes.fill(0);
  expect(copies.map(String)).toEqual(['abc', 'abc', 'abc']);
});

it('keeps small buffers apart, also when someone tries to transfer the view of one', () => {
  const bufs = Array.from({ length: 1000 }, (_, i) => new ByteBuf(4).writeUint32(i));
  for (const [i, buf] of bufs.entries()) buf.writeUint32(i);
  const { buffer } = bufs[500]!.view();
  try {
    structuredClone(buffer, { transfer: [buffer] });
  } catch {
    // Node 20 copies instead, and later versions refuse.
  }
  expect(bufs.filter((buf, i) => buf.readUint32() !== i || buf.readUint32() !== i)).toEqual([]);
});

it('writes a slice or a composite of itself as it was before the write', () => {
  const shifted = ByteBuf.from('xyabcdef');
  const slice = shifted.slice(0, 6);
  expect(shifted.truncate(2).writeBuf(slice).toString()).toBe('xyxyabcd');

  const swapped = ByteBuf.from('abcdefgh');
  const halves = new CompositeByteBuf([swapped.slice(4), swapped.slice(0, 4)]);
  expect(swapped.clear().writeBuf(halves).toString()).toBe('efghabcd');
});

it('keeps a view valid through the writes that grow has made room for, also after compaction', () => {
  const buf = ByteBuf.from('abcdefgh');
  buf.skip(4);
  const view = buf.compact().grow(4).view();
  buf.writeString('1234');
  expect([textOf(view), buf.capacity]).toEqual(['efgh', 8]);
});

describe.each(Object.entries(kinds))('a %s buffer', (_, make) => {
  it('gives plain arrays: views that follow it, and copies that do not', () => {
    const buf = make(utf8('abcdef'));
    const views = [buf.view(0, 1), buf.readView(1)];
    const copies = [buf.toBytes(0, 2), buf.readBytes(1), buf.readUntil('d'), buf.readUpTo(9)];
    buf.setBytes(0, utf8('ABCDEF'));
    expect(views).toStrictEqual([utf8('A'), utf8('A')]);
    expect(copies).toStrictEqual(['ab', 'b', 'cd', 'ef'].map(utf8));
    expect(copies.map(({ buffer }) => buffer.byteLength)).toEqual([2, 1, 2, 2]);
  });

  it("reads into the caller's array as much as there is", () => {
    const buf = make(utf8('abcde'));
    const target = new Uint8Array(3);
    expect([buf.readInto(target), buf.readInto(target), buf.readInto(target)]).toEqual([3, 2, 0]);
    expect(textOf(target)).toBe('dec');
  });

  it('shares bytes with a slice, but not indexes', () => {
    const parent = make(utf8('abcdef'));
    parent.skip(1);
    const slice = parent.readSlice(3);
    slice.setUint8(0, 0x42);
    parent.setUint8(2, 0x43);
    expect([slice.readString(2), slice.readerIndex, slice.writerIndex]).toEqual(['BC', 2, 3]);
    expect([parent.getString(0, 6), parent.readerIndex]).toEqual(['aBCdef', 4]);
  });

  it("is untouched by a write past a slice's end, as the slice is by its own", () => {
    const parent = make(utf8('abc')).writeString('def');
    const inner = parent.slice(1, 3).writeString('XY');
    const last = parent.duplicate().writeString('1');
    parent.writeString('2');
    expect([parent, inner, last].map(String)).toEqual(['abcdef2', 'bcXY', 'abcdef1']);
  });

  it("leaves a slice's bytes alone when it compacts, refills and closes", () => {
    const parent = make(utf8('abcdefgh'));
    const slice = parent.readSlice(4);
    parent.compact().writeZeros(parent.writableBytes).close();
    expect(slice.toString()).toBe('abcd');
  });

  it('has the same indexes as its duplicate, which shares, and its clone, which does not', () => {
    const buf = make(utf8('abc'));
    buf.skip(1);
    const [duplicate, clone] = [buf.duplicate(), buf.clone()];
    buf.setUint8(0, 0).skip(1);
    expect([stateOf(duplicate), stateOf(clone)]).toEqual([
      [1, 3, '006263'],
      [1, 3, '616263'],
    ]);
  });

  it('equals whatever has the same readable bytes', () => {
    const text = 'long enough to be compared natively';
    const buf = make(utf8(`-${text}`));
    buf.skip(1);
    for (const other of Object.values(kinds)) expect(buf.equals(other(utf8(text)))).toBe(true);
    for (const other of [text.slice(1), `${text}.`, `${text.slice(0, -1)}Y`, `L${text.slice(1)}`]) {
      expect(buf.equals(utf8(other))).toBe(false);
    }
  });

  it('dumps its readable bytes as hexdump -C does', () => {
    const buf = make(utf8('-Hello, wörld!\n\0and more'));
    buf.skip(1);
    expect(buf.hexDump().split('\n')).toEqual([
      '00000001  48 65 6c 6c 6f 2c 20 77  c3 b6 72 6c 64 21 0a 00  |Hello, w..rld!..|',
      '00000011  61 6e 64 20 6d 6f 72 65                           |and more|',
    ]);
  });
});

it('shows its indexes and its first bytes in console.log', () => {
  const buf = ByteBuf.from(utf8('abc'));
  buf.skip(1);
  expect(inspect(buf)).toBe(
    'ByteBuf { readerIndex: 1, writerIndex: 3, capacity: 3, readable: <62 63> }',
  );
  expect(inspect(buf.writeZeros(100))).toMatch(/<62 63( 00){30} \.\.\. 70 more> }$/);
  buf.close();
  expect(inspect(buf)).toBe('ByteBuf { closed }');
});
