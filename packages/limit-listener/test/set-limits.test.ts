import { Limiter } from '@x/limit-listener';
import { turns, until, useFakeClock } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { AsyncLocalStorage } from 'node:async_hooks';
import net from 'node:net';
import { describe, expect, it, vi } from 'vitest';
import { limited, limitedKind } from './support.ts';

/** Connects one client for each letter of `clients`. `states` is upper case for the active ones. */
async function crowd(clients, options) {
  const keys = clients.split('');
  const setup = await limited(net.createServer(), { clientKey: () => keys.shift(), ...options });
  const sockets = [];
  while (keys.length > 0) sockets.push((await setup.join()).socket);
  const states = async () => {
    await turns(3);
    const letter = ({ client, state }) => (state === 'active' ? client.toUpperCase() : client);
    return setup.limit.connections().map(letter).join('');
  };
  const close = async (index) => {
    const { socket } = setup.limit.connections()[index];
    await new Promise((resolve) => socket.destroy().on('close', resolve));
  };
  return { ...setup, keys, sockets, states, close };
}

describe.each(serverKinds)('setLimits on $name', (kind) => {
  it('lets waiters in, refuses them, and closes none that is active', async () => {
    const { limit, join } = await limitedKind(kind, { max: 1, yieldAfter: Infinity });
    const [first, second, third] = [await join(), await join(), await join()];
    limit.setLimits({ max: 2 });
    await second.ask();
    limit.setLimits({ max: 0, maxPerClient: 1, maxWaiting: 0, waitTimeout: 0 });
    await Promise.all([third.closed, first.ask(), second.ask()]);
    expect(limit).toMatchObject({ active: 2, refused: 1 });
  });
});

describe('a change of maxPerClient', () => {
  it('counts the open connections, though it was off when they came', async () => {
    const { limit, states, close } = await crowd('aaaab', { max: 2 });
    limit.setLimits({ max: 9, maxPerClient: 1 });
    expect(await states()).toBe('AAaaB');
    await close(0);
    expect(await states()).toBe('AaaB');
    await close(0);
    expect(await states()).toBe('AaB');
  });

  it("keeps the order of the line, and of each client's connections", async () => {
    const { limit, states, close } = await crowd('abaaac', { max: 0, maxPerClient: 3 });
    limit.setLimits({ maxPerClient: 1 });
    limit.setMax(2);
    expect(await states()).toBe('ABaaac');
    await close(0);
    expect(await states()).toBe('BaaaC');
    await close(0);
    expect(await states()).toBe('AaaC');
  });

  it('lets waiters in when it is raised or lifted, and can come back', async () => {
    const { limit, states, keys, join } = await crowd('aaaa', { maxPerClient: 1 });
    limit.setLimits({ maxPerClient: 2 });
    expect(await states()).toBe('AAaa');
    limit.setLimits({ maxPerClient: Infinity });
    expect(await states()).toBe('AAAA');
    limit.setLimits({ maxPerClient: 5 });
    keys.push('a', 'a');
    await join();
    await join();
    expect(await states()).toBe('AAAAAa');
  });

  it('loses no permit of a shared limiter, however often it comes in one tick', async () => {
    const limiter = new Limiter(0);
    const { limit, states } = await crowd('aaabb', { limiter });
    for (const maxPerClient of [1, 3, Infinity, 2, 1]) limit.setLimits({ max: 9, maxPerClient });
    expect(await states()).toBe('AaaBb');
    expect(limiter).toMatchObject({ max: 9, active: 2, waiting: 0 });
  });

  it('holds for a connection whose limiter has yet to answer', async () => {
    const [inner, answers] = [new Limiter(9), []];
    const limiter = {
      tryAcquire: () => new Promise((resolve) => answers.push(() => resolve(inner.tryAcquire()))),
      acquire: (options) => inner.acquire(options),
      setMax() {},
    };
    const { limit, port } = await limited(net.createServer(), { limiter });
    const clients = [0, 1].map(() => net.connect(port, '127.0.0.1'));
    await until(() => answers.length === 2);
    limit.setLimits({ maxPerClient: 1 });
    for (const answer of answers) answer();
    await turns(2);
    expect([limit.active, limit.waiting, inner.active]).toEqual([1, 1, 1]);
    for (const client of clients) client.destroy();
  });

  it("does not serve a connection in the caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const { server, limit, states } = await crowd('aa', { maxPerClient: 1 });
    const stores = [];
    server.on('connection', () => stores.push(storage.getStore()));
    storage.run('admin', () => limit.setLimits({ maxPerClient: 2 }));
    expect([await states(), stores]).toEqual(['AA', [undefined]]);
  });
});

describe('a lower maxWaiting', () => {
  it('refuses those over their own cap first, and then the newest', async () => {
    const { limit, states, refusals } = await crowd('aabcd', { max: 1, maxPerClient: 1 });
    limit.setLimits({ maxWaiting: 2 });
    expect(await states()).toBe('Abc');
    expect(refusals).toMatchObject(['a', 'd'].map((client) => ({ client, reason: 'queue-full' })));
  });

  it('refuses nobody for whom the same change makes room', async () => {
    const { limit, states } = await crowd('aabc', { max: 1, maxPerClient: 1 });
    limit.setLimits({ max: 4, maxPerClient: 2, maxWaiting: 0 });
    expect(await states()).toBe('AABC');
  });
});

describe('a change of waitTimeout', () => {
  it.each([Infinity, 5000])("from %d counts from each client's arrival", async (waitTimeout) => {
    useFakeClock();
    const { limit, states, keys, join, refusals } = await crowd('a', { max: 0, waitTimeout });
    await vi.advanceTimersByTimeAsync(1000);
    keys.push('b');
    await join();
    limit.setLimits({ waitTimeout: 500 });
    await vi.advanceTimersByTimeAsync(499);
    expect(await states()).toBe('b');
    await vi.advanceTimersByTimeAsync(1);
    expect(refusals).toMatchObject([1000, 500].map((waited) => ({ reason: 'timeout', waited })));
  });

  it.each([Infinity, 5000])('to %d spares those who wait', async (waitTimeout) => {
    useFakeClock();
    const { limit, states } = await crowd('a', { max: 0, waitTimeout: 100 });
    limit.setLimits({ waitTimeout });
    await vi.advanceTimersByTimeAsync(4999);
    expect(await states()).toBe('a');
    limit.setMax(1);
    await vi.advanceTimersByTimeAsync(5000);
    expect(await states()).toBe('A');
  });
});

describe('a refused change', () => {
  const limits = { max: 1, maxPerClient: 2, maxWaiting: 3, waitTimeout: 60_000 };
  const changes = { max: 5, maxPerClient: 5, maxWaiting: 0, waitTimeout: 50_000 };

  it.each([
    ['max', -1],
    ['maxPerClient', 0],
    ['maxWaiting', null],
    ['waitTimeout', '5'],
    ['yieldAfter', 5],
  ])('of %s to %o leaves every old value', async (name, value) => {
    const { limit, states } = await crowd('aa', limits);
    expect(() => limit.setLimits({ ...changes, [name]: value })).toThrow(name);
    expect([await states(), limit.limits]).toEqual(['Aa', limits]);
  });

  it.each(['throws', 'rejects'])('leaves every old value if the limiter %s', async (how) => {
    const limiter = new Limiter(1);
    const { limit, states } = await crowd('aa', { ...limits, max: undefined, limiter });
    const setMax = () => {
      if (how === 'throws') throw new Error('no');
      return Promise.reject(new Error('no'));
    };
    Object.assign(limiter, { setMax });
    await expect(async () => limit.setLimits(changes)).rejects.toThrow('no');
    expect([await states(), limit.limits]).toEqual(['Aa', limits]);
  });
});
