import { type ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { ClosedError, Pool } from '@x/pool';
import { expect, it } from 'vitest';
import { runAgainstModel } from '../../bytebuf/test/support/model.ts';
import { byteBufSuite } from '../../bytebuf/test/support/suite.ts';

// Debug mode poisons what is released, so that any use of it shows.
const poisoning = new Pool({ debug: true, onLeak: () => {} });
byteBufSuite('pooled', (bytes, options) => poisoning.acquire(0, options).writeBytes(bytes));

it('gets all memory back, whatever was done with a buffer or a composite of some', () => {
  const pool = new Pool({ debug: true });
  const pooled = (bytes: Uint8Array) => pool.acquire(0).writeBytes(bytes);
  const composite = (bytes: Uint8Array) => {
    using head = pooled(bytes.subarray(0, 5));
    using rest = pooled(bytes.subarray(5));
    return new CompositeByteBuf([head, rest]);
  };
  for (let seed = 1; seed <= 200; seed++) runAgainstModel(seed % 4 ? composite : pooled, seed, 30);
  expect([pool.stats().inUseBytes, pool.leaks()]).toEqual([0, []]);
});

it.each<[string, (buf: ByteBuf) => unknown]>([
  ['at refCount 0', (buf) => [buf.retain().release(), buf.release()]],
  ['on close, whatever its refCount', (buf) => [buf.retain().close(), buf.close()]],
  ['on disposal', (buf) => [buf[Symbol.dispose](), buf[Symbol.dispose]()]],
])('takes a buffer back once %s', (_, finish) => {
  const pool = new Pool();
  finish(pool.acquire(1024));
  expect(pool.stats()).toMatchObject({ inUseBytes: 0, cachedBytes: 1024 });
});

it('grows a buffer through the pool', () => {
  const pool = new Pool();
  pool.lease(1024).release();
  const buf = pool.acquire(64).writeString('kept').writeZeros(1000);
  expect(pool.stats()).toEqual({ inUseBytes: 1024, cachedBytes: 64, hits: 1, misses: 2 });
  expect(buf.readString(4)).toBe('kept');
});

it("keeps a released handle away from its memory's new owner", () => {
  const pool = new Pool();
  const stale = pool.acquire(64).writeString('old');
  stale.release();
  const owner = pool.acquire(64).writeString('new');
  expect(() => stale.readUint8()).toThrow(ClosedError);
  expect(() => stale.writeUint8(0)).toThrow(ClosedError);
  expect(() => stale.setUint8(0, 0)).toThrow(ClosedError);
  expect(() => stale.release()).toThrow(ClosedError);
  stale.close();
  expect([owner.toString(), pool.stats()]).toMatchObject(['new', { hits: 1, cachedBytes: 0 }]);
});

it.each<[string, (buf: ByteBuf) => unknown]>([
  ['as it is', () => {}],
  ['after growing', (buf) => buf.grow(100)],
  [
    'after a rewind and growth',
    (buf) => buf.markWriterIndex().truncate(1).grow(100).resetWriterIndex(),
  ],
  ['after a compaction', (buf) => [buf.truncate(30).skip(20), buf.compact()]],
  ['after its bytes have moved', (buf) => [buf.skip(20), buf.compact().grow(44)]],
  ['after a clear', (buf) => [buf.skip(20), buf.compact().clear()]],
  ['after writeZeros', (buf) => buf.writeZeros(10)],
])("never shows a former owner's bytes %s", (_, prepare) => {
  const pool = new Pool();
  for (const size of [64, 128, 256]) {
    using former = pool.lease(size);
    former.bytes.fill(0xee);
  }
  const buf = pool.acquire(64).writeString('a'.repeat(40));
  prepare(buf);
  expect(() => buf.getUint8(buf.writerIndex)).toThrow('only 0 are left');
  buf.writerIndex = buf.capacity;
  expect(buf.indexOf(0xee, 0)).toBe(-1);
  expect(pool.stats().misses).toBe(3);
});

it.each<[string, (buf: ByteBuf) => ByteBuf]>([
  ['slice', (buf) => buf.slice()],
  ['read slice', (buf) => buf.readSlice(4)],
  ['duplicate', (buf) => buf.duplicate()],
  ['composite', (buf) => new CompositeByteBuf([buf])],
  [
    'slice of a composite',
    (buf) => {
      using composite = new CompositeByteBuf([buf]);
      return composite.slice();
    },
  ],
])('stays out of the pool while a %s holds it', (_, share) => {
  const pool = new Pool({ debug: true });
  const buf = pool.acquire(64).writeString('kept');
  const holder = share(buf);
  buf.writeZeros(100).release();
  expect([holder.toString(), pool.stats().inUseBytes]).toEqual(['kept', 64]);
  holder.release();
  expect(pool.stats().inUseBytes).toBe(0);
});

it('gets each part back as a composite drops it', () => {
  const pool = new Pool();
  const composite = new CompositeByteBuf();
  for (const text of ['ab', 'cd', 'ef', 'gh']) {
    using part = pool.acquire(64);
    composite.add(part.writeString(text));
  }
  const inUse = () => pool.stats().inUseBytes / 64;
  composite.skip(3);
  expect(inUse()).toBe(4);
  composite.compact();
  expect(inUse()).toBe(3);
  composite.truncate(3);
  expect(inUse()).toBe(2);
  expect([composite.flatten().toString(), inUse()]).toEqual(['def', 0]);
});
