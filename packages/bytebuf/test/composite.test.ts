import { ByteBuf, ClosedError, CompositeByteBuf, LimitError } from '@x/bytebuf';
import { chunkings, seededBytes, seededRandom, textOf, utf8 } from '@x/testing';
import { expect, it } from 'vitest';

const compositeOf = (...texts: string[]) => new CompositeByteBuf(texts.map(utf8));

it('gives any range, and shares the memory of one that lies inside a part', () => {
  const first = utf8('abcdef');
  const buf = new CompositeByteBuf([first, utf8('gh')]);
  const ranges = [
    [2, 4],
    [0, 0],
    [5, 7],
    [8, 8],
  ] as const;
  expect(ranges.map(([start, end]) => textOf(buf.view(start, end)))).toEqual(['cd', '', 'fg', '']);
  expect(ranges.map(([start, end]) => buf.slice(start, end).toString())).toEqual([
    'cd',
    '',
    'fg',
    '',
  ]);
  expect(buf.view(2, 4).buffer).toBe(first.buffer);
  expect(buf.slice(2, 4).view().buffer).toBe(first.buffer);
  expect(buf.views(5).map(textOf)).toEqual(['f', 'gh']);
});

it('is a ByteBuf that aliases arrays, buffers and other composites', () => {
  const [array, plain, nested] = [utf8('ab'), ByteBuf.from('-cd'), compositeOf('e', 'f')];
  plain.skip(1);
  const buf = new CompositeByteBuf([array]).add(plain, nested);
  array[0] = 0x41;
  plain.setUint8(1, 0x43);
  buf.setUint16(3, 0x4445);
  expect(buf).toBeInstanceOf(ByteBuf);
  expect([buf, plain, nested].map(String)).toEqual(['AbCDEf', 'CD', 'Ef']);
  expect(buf.partCount).toBe(4);
});

it('sees a change to a part after a read across its border has failed', () => {
  const second = Uint8Array.of(0xff, 0xff, 0xff, 0xff);
  const buf = new CompositeByteBuf([new Uint8Array(4).fill(0xff), second]);
  expect(() => buf.readUint64()).toThrow(RangeError);
  second.fill(0);
  expect(buf.readBigUint64()).toBe(0xffff_ffff_0000_0000n);
});

it('writes to a tail of its own, between and after its parts', () => {
  const part = new ByteBuf().writeString('part');
  const buf = new CompositeByteBuf().writeString('<').add(part).writeString('>').writeString('!');
  part.writeString('ly');
  expect([buf.toString(), buf.partCount]).toEqual(['<part>!', 3]);
  buf.truncate(3).writeString('XY');
  expect([buf, part].map(String)).toEqual(['<paXY', 'partly']);
});

it('keeps what it was given when that buffer compacts, grows or closes', () => {
  const part = new ByteBuf(4).writeString('abcd');
  const buf = new CompositeByteBuf([part]);
  part.skip(2);
  part.compact().writeString('ef').writeZeros(100).close();
  expect(buf.toString()).toBe('abcd');
});

it('drops consumed parts when it compacts, and becomes one part when it is flattened', () => {
  const last = utf8('gh');
  const buf = compositeOf('ab', 'cd', 'ef').add(last);
  buf.skip(3);
  expect(buf.compact()).toMatchObject({ partCount: 3, readerIndex: 0, writerIndex: 5 });
  buf.skip(1);
  expect(buf.flatten()).toMatchObject({ partCount: 1, readerIndex: 1, writerIndex: 5 });
  last.fill(0);
  expect(buf.toString()).toBe('efgh');
});

it('adds nothing if any part is refused', () => {
  const buf = new CompositeByteBuf([utf8('ab')], { maxCapacity: 4 });
  const closed = new ByteBuf();
  closed.close();
  expect(() => buf.add(utf8('c'), 'd' as never)).toThrow(TypeError);
  expect(() => buf.add(utf8('c'), closed)).toThrow(ClosedError);
  expect(() => buf.add(utf8('c'), utf8('de'))).toThrow(LimitError);
  expect(() => new CompositeByteBuf(utf8('ab') as never)).toThrow('parts must be');
  expect(buf.add(buf).toString()).toBe('abab');
});

it('finds a needle of any length across any borders', () => {
  const random = seededRandom(9);
  for (let seed = 0; seed < 300; seed++) {
    const bytes = Buffer.from(seededBytes(120, seed).map((byte) => byte & 1));
    const start = Math.floor(random() * 120);
    const needle = bytes.subarray(start, start + 1 + random() * 50);
    const buf = new CompositeByteBuf(chunkings[seed % 3 ? 'random' : 'one byte'](bytes, seed));
    expect(buf.indexOf(needle, seed % 40)).toBe(bytes.indexOf(needle, seed % 40));
  }
});

it('reads 100,000 parts in any order', () => {
  const bytes = Buffer.from(seededBytes(300_000));
  const buf = new CompositeByteBuf(
    Array.from({ length: 100_000 }, (_, i) => bytes.subarray(i * 3, i * 3 + 3)),
  );
  const random = seededRandom(2);
  let wrong = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const ahead = Math.floor(random() * (buf.readableBytes - 3));
    if (buf.getUint32(ahead) !== bytes.readUint32BE(at + ahead)) wrong++;
    if (buf.readUint32() !== bytes.readUint32BE(at)) wrong++;
    buf.compact();
  }
  expect([wrong, buf.partCount]).toEqual([0, 0]);
});
