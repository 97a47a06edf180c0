import { type Leak, Pool } from '@x/pool';
import { turns, until } from '@x/testing';
import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, it, onTestFinished, vi } from 'vitest';

function forgetsItsBuffer(pool: Pool): void {
  pool.acquire(64).writeZeros(100);
}

const collectUntil = (condition: () => unknown) =>
  until(() => {
    globalThis.gc!();
    return condition();
  });

it('reports a collected buffer with the stack that acquired it, and nothing that was released', async () => {
  const leaks: Leak[] = [];
  const pool = new Pool({ debug: true, maxCachedBytes: 0, onLeak: (leak) => leaks.push(leak) });
  pool.lease(256).release();
  const held = pool.lease(512);
  forgetsItsBuffer(pool);
  await collectUntil(() => leaks.length > 0);
  await turns(3);
  expect(leaks).toEqual([{ size: 128, stack: expect.stringContaining('forgetsItsBuffer') }]);
  held.release();
  expect(pool.leaks()).toEqual(leaks);
});

it('reports a leak in the async context in which the pool was made', async () => {
  const storage = new AsyncLocalStorage<string>();
  const stores: unknown[] = [];
  const onLeak = () => stores.push(storage.getStore());
  const pool = storage.run('maker', () => new Pool({ debug: true, onLeak }));
  storage.run('user', () => forgetsItsBuffer(pool));
  await collectUntil(() => stores.length > 0);
  expect([stores, pool.leaks().length]).toEqual([['maker'], 1]);
});

it('warns of a leak by default', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const pool = new Pool({ debug: true });
  forgetsItsBuffer(pool);
  await collectUntil(() => warn.mock.calls.length > 0);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/^128 pooled bytes[^]*forgetsItsBuffer/)],
  ]);
  expect(pool.leaks()).toHaveLength(1);
});

it('lists what has not come back at once, and only in debug mode', () => {
  const pool = new Pool({ debug: true });
  const handles = [pool.lease(64), pool.acquire(128), pool.stringBuilder(256)];
  expect(pool.leaks().map(({ size }) => size)).toEqual([64, 128, 256]);
  for (const handle of handles) handle.release();
  expect(pool.leaks()).toEqual([]);
  expect(() => new Pool().leaks()).toThrow('debug: true');
});

it('poisons released memory, so that an expired view shows', () => {
  const pool = new Pool({ debug: true, maxPooledSize: 64 });
  const [lease, large, buf] = [pool.lease(2), pool.lease(65), pool.acquire(2)];
  const views = [lease.bytes, large.bytes, buf.writeUint16(1).view()];
  for (const handle of [lease, large, buf]) handle.release();
  expect(new Set(views.flatMap((view) => [...view]))).toEqual(new Set([0xdd]));
});
