import { LOOPBACK, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { limited, limitedKind, rawClient } from './support.ts';

describe.each(serverKinds)('the connections of $name', (kind) => {
  it('have the socket that the app sees, and destroying it frees its place', async () => {
    const { server, limit, join } = await limitedKind(kind, { max: 1, yieldAfter: Infinity });
    const seen = once(server, kind.secure ? 'secureConnection' : 'connection');
    const [first, second, third] = [await join(), await join(), await join()];
    await first.ask();
    const [active, waiting] = limit.connections();
    expect(limit.connections().map(({ state, client }) => [state, client])).toEqual(
      ['active', 'waiting', 'waiting'].map((state) => [state, LOOPBACK]),
    );
    expect(active.socket).toBe((await seen)[0]);
    waiting.socket.destroy();
    active.socket.destroy();
    expect(limit.connections()).toHaveLength(1);
    await Promise.all([first.closed, second.closed, third.ask()]);
    expect(limit).toMatchObject({ active: 1, waiting: 0, abandoned: 1 });
  });
});

it('each connection has its client, its state and since when', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: 1000 });
  onTestFinished(() => void vi.useRealTimers());
  let count = 0;
  const { limit, join, port } = await limited(net.createServer(), {
    max: 1,
    clientKey: () => `user ${++count}`,
    exempt: () => count === 3,
  });
  for (let index = 0; index < 3; index++) await join();
  vi.setSystemTime(2000);
  rawClient(port);
  await until(() => limit.connections().length === 4);
  vi.setSystemTime(3000);
  limit.release(limit.connections()[0].socket);
  await until(() => limit.admitted === 2);
  expect(limit.connections().map(({ client, state, since }) => [client, state, +since])).toEqual([
    ['user 1', 'released', 3000],
    ['user 2', 'active', 3000],
    ['user 3', 'waiting', 1000],
    [undefined, 'exempt', 2000],
  ]);
  limit.dispose();
  expect(limit.connections()).toEqual([]);
});
