import { turns, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { LATEST, pass, rawClient, TIMEOUT, watchedServer } from './support.ts';

async function withClient(options) {
  const setup = await watchedServer(net.createServer(), options);
  const client = rawClient(setup.port);
  const { socket } = await setup.firstConnection();
  return { ...setup, client, socket };
}

describe.each(serverKinds)('setLimits on the watch of $name', (kind) => {
  it.each([{}, { idleTimeout: 100 * TIMEOUT }])(
    'after %o spares only the active',
    async (options) => {
      const { watch, port, told } = await watchedServer(await kind.create(), options);
      const [idle, active] = [kind.connect(port), kind.connect(port)];
      await Promise.all([idle.ask(), active.ask()]);
      watch.setLimits({ idleTimeout: TIMEOUT });
      for (let round = 0; round < 3; round++) {
        await pass(TIMEOUT / 2);
        await active.ask();
      }
      await idle.closed;
      expect([told.length, watch.connections]).toEqual([1, 1]);
    },
  );
});

describe("a change of a server's limits", () => {
  it('counts the time that a peer has been idle already', async () => {
    const { watch, told } = await withClient({ idleTimeout: 100 * TIMEOUT });
    await pass(2 * TIMEOUT);
    watch.setLimits({ idleTimeout: TIMEOUT });
    await turns(3);
    expect(told).toMatchObject([{ error: { timeout: TIMEOUT } }]);
  });

  it('sees the bytes that came while no limit was on', async () => {
    const { watch, told, client, socket } = await withClient({});
    await pass(5 * TIMEOUT);
    client.write('a');
    await once(socket, 'data');
    watch.setLimits({ idleTimeout: TIMEOUT });
    await pass(TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(LATEST - TIMEOUT);
    expect(told).toHaveLength(1);
  });

  it.each([{ idleTimeout: TIMEOUT }, { minRate: { bytesPerSecond: 9, gracePeriod: TIMEOUT } }])(
    'to the same %o puts no timeout off',
    async (limits) => {
      const { watch, told } = await withClient(limits);
      await pass(TIMEOUT / 2);
      watch.setLimits(limits);
      await pass(LATEST - TIMEOUT / 2);
      expect(told).toHaveLength(1);
    },
  );

  it.each([5 * TIMEOUT, Infinity])(
    'to %d calls off a timeout that is near',
    async (idleTimeout) => {
      const { watch, told } = await withClient({ idleTimeout: TIMEOUT });
      await pass(TIMEOUT - 1);
      watch.setLimits({ idleTimeout });
      await pass(3 * TIMEOUT);
      expect(told).toEqual([]);
    },
  );

  it('reaches later connections, and leaves what was set on one', async () => {
    const { watch, socket, port, sockets } = await withClient({ writeTimeout: 7000 });
    watch.watchOf(socket).setLimits({ idleTimeout: Infinity });
    watch.setLimits({ idleTimeout: 5000, readTimeout: 6000 });
    rawClient(port);
    await until(() => sockets.length === 2);
    const limits = { idleTimeout: 5000, readTimeout: 6000, writeTimeout: 7000, minRate: null };
    expect([watch.limits, watch.watchOf(sockets[1]).limits]).toEqual([limits, limits]);
    expect(watch.watchOf(socket).limits).toEqual({ ...limits, idleTimeout: Infinity });
  });

  it('puts no minRate on a connection that was upgraded before', async () => {
    const { server, watch, port, told } = await watchedServer(http.createServer(), {});
    rawClient(port).write('GET / HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: a\r\n\r\n');
    const [, upgraded] = await once(server, 'upgrade');
    upgraded.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
    rawClient(port);
    await until(() => watch.connections === 2);
    watch.setLimits({ minRate: { bytesPerSecond: 100, gracePeriod: TIMEOUT } });
    await pass(2 * TIMEOUT);
    expect(told).toMatchObject([{ error: { kind: 'rate' } }]);
    expect(upgraded.destroyed).toBe(false);
  });

  it.each([
    ['readTimeout', -1],
    ['minRate', 5],
    ['preventClose', true],
  ])('with %s of %o is refused whole', async (name, value) => {
    const { watch, socket } = await withClient({ idleTimeout: TIMEOUT });
    expect(() => watch.setLimits({ idleTimeout: 1, [name]: value })).toThrow(name);
    expect([watch.limits, watch.watchOf(socket).limits]).toMatchObject(
      Array(2).fill({ idleTimeout: TIMEOUT }),
    );
  });
});
