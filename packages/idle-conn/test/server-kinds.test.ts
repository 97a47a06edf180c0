import { TimeoutError } from '@x/idle-conn';
import { rejectionOf, turns, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { describe, expect, it, vi } from 'vitest';
import {
  FLOOD,
  LATEST,
  pass,
  passUntil,
  rawClient,
  servedClient,
  settled,
  TIMEOUT,
  watchedServer,
} from './support.ts';

const minRate = { bytesPerSecond: 100, gracePeriod: TIMEOUT };

describe.each(serverKinds)('watchServer on $name', (kind) => {
  it('closes an idle connection on time, and tells once', async () => {
    const { client, connection, told } = await servedClient(kind, { idleTimeout: TIMEOUT });
    await pass(TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(LATEST - TIMEOUT);
    expect(told).toHaveLength(1);
    await client.closed;
    await pass(5 * TIMEOUT);
    expect(told).toMatchObject([{ direction: 'both', error: { kind: 'idle', timeout: TIMEOUT } }]);
    expect(told[0]!.error).toBeInstanceOf(TimeoutError);
    expect(told[0]!.connection).toBe(connection.socket);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('closes a client that never says a word', async () => {
    const watched = await watchedServer(await kind.create(), { idleTimeout: TIMEOUT });
    const client = rawClient(watched.port);
    await watched.firstConnection();
    await passUntil(() => client.closed);
    expect(watched.told).toHaveLength(1);
  });

  it('keeps a connection that is in use', async () => {
    const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, writeTimeout: TIMEOUT };
    const { client, told } = await servedClient(kind, limits);
    for (let round = 0; round < 6; round++) {
      await pass(TIMEOUT - 1);
      await client.ask();
    }
    expect(told).toEqual([]);
  });

  it('keeps a slow upload that beats the minimum rate, and closes it when it stops', async () => {
    const served = await servedClient(kind, { readTimeout: 2 * TIMEOUT, minRate });
    const { client, upstream, told, connection } = served;
    upstream.shut();
    const answer = rejectionOf(client.ask({ upload: new Uint8Array(50_000) }));
    for (let step = 0; step < 10; step++) {
      await upstream.allow(4_000);
      await until(() => connection.accepted.bytesRead >= upstream.passed);
      await pass(TIMEOUT / 2);
    }
    expect(told).toEqual([]);
    await pass(2 * LATEST);
    expect(told).toMatchObject([{ direction: 'read' }]);
    await answer;
  });

  // The start of an HTTP/2 request cannot be told from a ping.
  const headStarts = kind.protocol === 'http2' ? [20_000] : [20_000, 0];
  it.each(headStarts)(
    'drops a client that trickles after %i bytes of a request',
    async (headStart) => {
      const served = await servedClient(kind, { idleTimeout: TIMEOUT, minRate });
      const { client, upstream, told, connection, watch } = served;
      if (kind.protocol === 'ws') watch.watchOf(connection.socket)!.setLimits({ minRate });
      upstream.shut();
      const answer = rejectionOf(client.ask({ upload: new Uint8Array(50_000) }));
      await upstream.allow(headStart);
      for (let step = 0; step < 8 && told.length === 0; step++) {
        await upstream.allow(1);
        await until(() => connection.accepted.bytesRead >= upstream.passed);
        await pass(TIMEOUT / 4);
      }
      expect(told).toMatchObject([{ direction: 'read', error: { kind: 'rate' } }]);
      await answer;
    },
  );

  it.each([
    ['idleTimeout', 'both'],
    ['writeTimeout', 'write'],
  ])('closes a peer that has stopped reading, under %s', async (limit, direction) => {
    const { client, downstream, told, connection } = await servedClient(kind, { [limit]: TIMEOUT });
    downstream.shut();
    client.ask({ download: FLOOD }).catch(() => {});
    await until(() => connection.accepted.bytesWritten > 30_000);
    await settled(() => connection.accepted.bytesWritten);
    await passUntil(() => told.length > 0);
    expect(told).toMatchObject([{ direction }]);
    await until(() => connection.accepted.closed);
  });

  it('lifts and restores the limits of one connection', async () => {
    const { watch, connection, told, port, sockets } = await servedClient(kind, {
      idleTimeout: TIMEOUT,
    });
    rawClient(port);
    await until(() => sockets.length === 2);
    const own = watch.watchOf(connection.socket)!;
    const { limits } = own;
    expect(watch.watchOf(connection.accepted)).toBe(own);
    own.setLimits({ idleTimeout: Infinity });
    await passUntil(() => sockets[1]!.destroyed);
    await pass(10 * TIMEOUT);
    expect([connection.accepted.destroyed, own.timesOutIn]).toEqual([false, Infinity]);
    own.setLimits(limits);
    await pass(LATEST);
    expect([connection.accepted.destroyed, told.length]).toEqual([true, 2]);
    expect(watch.watchOf(connection.socket)).toBeUndefined();
  });

  it('leaves connections open and the server as it was when disposed', async () => {
    const { watch, server, client, connection } = await servedClient(kind, {
      idleTimeout: TIMEOUT,
    });
    watch[Symbol.dispose]();
    watch.dispose();
    expect(vi.getTimerCount()).toBe(0);
    expect(watch.watchOf(connection.socket)).toBeUndefined();
    expect(Object.hasOwn(server, 'emit')).toBe(false);
    await pass(10 * TIMEOUT);
    expect((await client.ask({ download: 3 })).body).toHaveLength(3);
  });

  it('forgets a connection that the client closes', async () => {
    const { client, connection, told } = await servedClient(kind, { idleTimeout: TIMEOUT });
    client.close();
    await until(() => connection.accepted.closed);
    await turns(3);
    await pass(10 * TIMEOUT);
    expect([told, vi.getTimerCount()]).toEqual([[], 0]);
  });
});

describe.each(serverKinds.filter(({ protocol }) => protocol.startsWith('http')))(
  'watchServer and the requests of $name',
  (kind) => {
    it('waits for a handler that is working on its answer', async () => {
      const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, writeTimeout: TIMEOUT, minRate };
      const { client, connection, told, watch } = await servedClient(kind, limits);
      client.ask({ delay: 60_000 }).catch(() => {});
      await until(() => connection.exchanges);
      await until(() => watch.watchOf(connection.socket)!.timesOutIn === Infinity);
      await pass(20 * TIMEOUT);
      expect(told).toEqual([]);
    });

    it('asks no minimum rate between requests', async () => {
      const { client, told } = await servedClient(kind, { minRate });
      await pass(20 * TIMEOUT);
      await client.ask();
      expect(told).toEqual([]);
    });
  },
);
