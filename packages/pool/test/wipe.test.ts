import { CompositeByteBuf } from '@x/bytebuf';
import { Pool } from '@x/pool';
import { expect, it } from 'vitest';

const SECRET = 'hunter2';
const isZeros = (view: Uint8Array) => new Uint8Array(view.buffer).every((byte) => byte === 0);

it.each([
  ['is kept', {}],
  ['is too large to be kept', { maxPooledSize: 64 }],
  ['finds the cache full', { maxCachedBytes: 0 }],
])('wipes all of a block that %s', (_name, options) => {
  const pool = new Pool({ ...options, wipe: true });
  const [lease, buf] = [pool.lease(100), pool.acquire(100)];
  const views = [new Uint8Array(lease.bytes.buffer).fill(7), buf.writeString(SECRET).view()];
  expect(views.map(isZeros)).toEqual([false, false]);
  lease.release();
  buf.clear().release();
  expect(views.map(isZeros)).toEqual([true, true]);
});

it('wipes what growth leaves behind, and keeps the contents', () => {
  const buf = new Pool({ wipe: true, maxPooledSize: 256 }).acquire(64).writeString(SECRET);
  for (const size of [100, 1000, 10_000]) {
    const before = buf.view();
    buf.grow(size);
    expect([isZeros(before), buf.toString()]).toEqual([true, SECRET]);
  }
});

it("shows no lease a string builder's text, which it does without the option", () => {
  for (const wipe of [true, false]) {
    const pool = new Pool({ wipe });
    pool.stringBuilder(64).append(SECRET).append('x'.repeat(100)).release();
    expect([64, 128].map((size) => isZeros(pool.lease(size).bytes))).toEqual([wipe, wipe]);
  }
});

it('waits for the last slice or composite', () => {
  const buf = new Pool({ wipe: true }).acquire(64).writeString(SECRET);
  const [view, slice, composite] = [buf.view(), buf.slice(), new CompositeByteBuf([buf])];
  buf.grow(1000).release();
  slice.release();
  expect(composite.readString(SECRET.length)).toBe(SECRET);
  composite.close();
  expect(isZeros(view)).toBe(true);
});

it('takes back memory that was transferred, and names a bad option', () => {
  const pool = new Pool({ wipe: true });
  const lease = pool.lease(64);
  structuredClone(lease.bytes.buffer, { transfer: [lease.bytes.buffer] });
  lease.release();
  expect(pool.stats()).toMatchObject({ inUseBytes: 0, cachedBytes: 0 });
  expect(() => new Pool({ wipe: 1 as never })).toThrow(/wipe must be/);
});
