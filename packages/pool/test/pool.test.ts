import { ClosedError, defaultPool, Pool } from '@x/pool';
import { seededRandom } from '@x/testing';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, it } from 'vitest';

const KIB = 1024;
const MIB = 1024 * KIB;

it('rounds each request up to a size class, and lends exactly what was asked for', () => {
  const pool = new Pool();
  const sizes = [
    [0, 64],
    [1, 64],
    [64, 64],
    [65, 128],
    [1000, KIB],
    [MIB, MIB],
    [MIB + 1, 2 * MIB],
    [4 * MIB + 1, 4 * MIB + 1],
  ] as const;
  for (const [length, capacity] of sizes) {
    using lease = pool.lease(length);
    using buf = pool.acquire(length);
    expect([lease.bytes.length, lease.length, lease.capacity, buf.capacity]).toEqual([
      length,
      length,
      capacity,
      capacity,
    ]);
  }
});

it('counts 2,048 bytes in use and 1,024 cached after three leases and one release', () => {
  const pool = new Pool();
  const leases = [pool.lease(KIB), pool.lease(KIB), pool.lease(KIB)];
  const { buffer } = leases[1]!.bytes;
  leases[1]!.release();
  expect(pool.stats()).toEqual({ inUseBytes: 2048, cachedBytes: 1024, hits: 0, misses: 3 });
  expect(pool.lease(600).bytes.buffer).toBe(buffer);
  expect(pool.stats()).toEqual({ inUseBytes: 3072, cachedBytes: 0, hits: 1, misses: 3 });
});

it('does not keep a 64 MiB buffer, and goes on reusing small ones', () => {
  const pool = new Pool({ maxCachedBytes: Infinity });
  pool.acquire(64 * MIB).release();
  for (let i = 0; i < 100; i++) pool.acquire(KIB).release();
  expect(pool.stats()).toEqual({ inUseBytes: 0, cachedBytes: KIB, hits: 99, misses: 2 });
});

it('keeps the classes up to maxPooledSize', () => {
  const pool = new Pool({ maxPooledSize: 1000 });
  for (const length of [KIB, KIB + 1]) pool.lease(length).release();
  expect(pool.stats().cachedBytes).toBe(KIB);
});

it('stays under its cap and never lends memory twice, in any order of leases', () => {
  const pool = new Pool({ maxCachedBytes: 10 * KIB });
  const random = seededRandom(4);
  const held = Array.from({ length: 20 }, () => pool.lease(1));
  for (let i = 0; i < 2000; i++) {
    const slot = Math.floor(random() * held.length);
    held[slot]!.release();
    held[slot] = pool.lease(Math.floor(2 ** (random() * 15)));
    const { inUseBytes, cachedBytes } = pool.stats();
    expect(cachedBytes).toBeLessThanOrEqual(10 * KIB);
    expect(inUseBytes).toBe(held.reduce((sum, { capacity }) => sum + capacity, 0));
    expect(new Set(held.map(({ bytes }) => bytes.buffer)).size).toBe(held.length);
  }
});

it('makes room in a full cache for the size that is now asked for', () => {
  const pool = new Pool({ maxCachedBytes: 8 * KIB });
  for (const lease of Array.from({ length: 9 }, () => pool.lease(KIB))) lease.release();
  for (let i = 0; i < 5; i++) pool.lease(4 * KIB).release();
  expect(pool.stats()).toMatchObject({ cachedBytes: 8 * KIB, hits: 4 });
});

it('trims the largest first, and leaves what is in use', () => {
  const pool = new Pool();
  const held = pool.lease(KIB);
  for (const length of [64, KIB, 4 * KIB]) pool.lease(length).release();
  expect([pool.trim(2 * KIB), pool.trim(), pool.trim()]).toEqual([4 * KIB, KIB + 64, 0]);
  expect([pool.stats().inUseBytes, held.bytes.length]).toEqual([KIB, KIB]);
});

it('gives its initial size where none is asked for', () => {
  const pool = new Pool({ initialSize: 4 * KIB });
  const handles = [pool.acquire(), pool.lease(), pool.stringBuilder()];
  expect(handles.map(({ capacity }) => capacity)).toEqual([4 * KIB, 4 * KIB, 4 * KIB]);
  expect(pool.acquire(undefined, { maxCapacity: 10 }).capacity).toBe(10);
  using shared = defaultPool.acquire();
  expect(shared.capacity).toBe(256);
});

it('refuses a released lease, also once its memory has a new owner', () => {
  const pool = new Pool();
  const stale = pool.lease(KIB);
  stale.release();
  const owner = pool.lease(KIB);
  expect(() => stale.bytes).toThrow(ClosedError);
  expect(() => stale.release()).toThrow(ClosedError);
  stale.close();
  stale[Symbol.dispose]();
  expect([stale.closed, stale.length, stale.capacity, owner.closed]).toEqual([true, 0, 0, false]);
  expect(pool.stats()).toMatchObject({ inUseBytes: KIB, cachedBytes: 0 });
});

it('clears a lease only when asked to', () => {
  const pool = new Pool();
  {
    using lease = pool.lease(128);
    lease.bytes.fill(7);
  }
  {
    using lease = pool.lease(100);
    expect(lease.bytes[99]).toBe(7);
  }
  expect(new Uint8Array(pool.lease(100, { zeroFill: true }).bytes.buffer)).toEqual(
    new Uint8Array(128),
  );
});

it.each([false, true])("survives a lease's transfer to a worker (debug: %s)", async (debug) => {
  const pool = new Pool({ debug });
  const [sent, kept] = [pool.lease(64), pool.lease(64)];
  sent.bytes.fill(1);
  kept.bytes.fill(2);
  const worker = new Worker(
    "const { parentPort, workerData } = require('node:worker_threads'); parentPort.postMessage(workerData[63]);",
    { eval: true, workerData: sent.bytes, transferList: [sent.bytes.buffer] },
  );
  const exited = once(worker, 'exit');
  expect(await once(worker, 'message')).toEqual([1]);
  await exited;
  sent.release();
  expect(pool.stats()).toMatchObject({ inUseBytes: 64, cachedBytes: 0 });
  expect(kept.bytes).toEqual(new Uint8Array(64).fill(2));
  expect(pool.lease(64).bytes.fill(3)).toEqual(new Uint8Array(64).fill(3));
});

it('does not lend memory that was transferred after its release', () => {
  const pool = new Pool();
  const lease = pool.lease(64);
  const { buffer } = lease.bytes;
  lease.release();
  structuredClone(buffer, { transfer: [buffer] });
  expect([pool.lease(64).bytes.length, pool.stats().cachedBytes]).toEqual([64, 0]);
});

it('names a bad argument, and takes no memory for it', () => {
  const pool = new Pool();
  for (const bad of [-1, 1.5, NaN, '1' as never]) {
    for (const name of ['initialSize', 'maxPooledSize', 'maxCachedBytes', 'debug', 'onLeak']) {
      expect(() => new Pool({ [name]: bad })).toThrow(`${name} must be`);
    }
    expect(() => pool.acquire(bad)).toThrow('capacity must be');
    expect(() => pool.acquire(1, { maxCapacity: bad })).toThrow('maxCapacity must be');
    expect(() => pool.lease(bad)).toThrow('length must be');
    expect(() => pool.lease(1, { zeroFill: bad as never })).toThrow('zeroFill must be');
    expect(() => pool.trim(bad)).toThrow('maxBytes must be');
  }
  expect(pool.stats().misses).toBe(0);
});
