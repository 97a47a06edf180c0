import { copy } from '@x/ctxio';
import { IdleConn, watchSocket } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import {
  collect,
  digestOf,
  rejectionOf,
  ScriptedSource,
  seededBytes,
  socketPair,
  until,
  useFakeClock,
} from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { Throttle } from '@x/throttle';
import { throttleServer, throttleSocket } from '@x/throttle/node';
import { describe, expect, it, vi } from 'vitest';
import {
  FLOOD,
  LATEST,
  pass,
  passUntil,
  servedClient,
  TIMEOUT,
  watchedServer,
} from '../../packages/idle-conn/test/support.ts';

const limits = {
  idleTimeout: TIMEOUT,
  readTimeout: TIMEOUT,
  writeTimeout: TIMEOUT,
  minRate: { bytesPerSecond: 1_000_000, gracePeriod: TIMEOUT },
};

describe.each(serverKinds)('watchServer on $name', (kind) => {
  it('does not count a wait in limitServer', async () => {
    const server = await kind.create();
    const { port, told, watch, firstConnection } = await watchedServer(server, limits);
    using limit = limitServer(server, { max: 1, yieldAfter: Infinity });
    const first = kind.connect(port);
    await first.ask();
    watch.watchOf((await firstConnection()).socket)!.dispose();
    const answer = kind.connect(port).ask({ download: 3 });
    await until(() => limit.waiting === 1);
    await pass(3 * TIMEOUT);
    first.close();
    expect([(await answer).body.length, told]).toEqual([3, []]);
  });

  it.each(['read', 'write'] as const)('does not count a wait in a %s throttle', async (side) => {
    const server = await kind.create();
    const { port, told, firstConnection } = await watchedServer(server, limits);
    using throttled = throttleServer(server, {});
    const client = kind.connect(port);
    await client.ask();
    const connection = await firstConnection();
    throttled[side].pause();
    const answer = client.ask({ download: 3 });
    await until(() => connection[`${side}Holds`] > 0);
    await pass(3 * TIMEOUT);
    throttled[side].resume();
    await pass(TIMEOUT / 10);
    expect([(await answer).body.length, told]).toEqual([3, []]);
    await passUntil(() => told.length > 0);
    expect(told[0]!.connection).toBe(connection.socket);
    await client.closed;
  });

  it('closes a throttled peer that has stopped reading', async () => {
    const served = await servedClient(kind, { writeTimeout: TIMEOUT }, (server) =>
      throttleServer(server, { write: 1e9 }),
    );
    served.downstream.shut();
    served.client.ask({ download: FLOOD }).catch(() => {});
    await passUntil(() => served.told.length > 0);
    expect(served.told).toMatchObject([{ direction: 'write' }]);
  });
});

describe('a throttled socket', () => {
  it('carries an IdleConn through pauses longer than its timeout, then idles', async () => {
    useFakeClock();
    const [peer, socket] = await socketPair();
    const rate = { bytesPerSecond: 1, burst: 2 };
    const throttled = throttleSocket(socket, { read: rate, write: rate });
    await using conn = new IdleConn(throttled, { idleTimeout: TIMEOUT / 4 });
    expect(conn.remotePort).toBe(peer.localPort);
    const bytes = seededBytes(8);
    peer.end(bytes);
    await until(() => socket.bytesRead === 8);
    const echoing = collect(conn.reader).then((all) => conn.writer.write(all));
    const echo = collect(peer);
    await passUntil(() => socket.destroyed);
    await echoing;
    expect(digestOf(await echo)).toBe(digestOf(bytes));
    await expect(conn.writer.write(bytes)).rejects.toMatchObject({ kind: 'idle' });
  });

  it('keeps its deadlines while the throttle holds it', async () => {
    useFakeClock();
    const [peer, socket] = await socketPair();
    const read = new Throttle({ bytesPerSecond: Infinity });
    read.pause();
    await using conn = new IdleConn(throttleSocket(socket, { read }));
    conn.setReadDeadline(new Date(Date.now() + TIMEOUT));
    peer.write('x');
    const [error] = await Promise.all([rejectionOf(conn.reader.read()), pass(TIMEOUT)]);
    expect(error).toMatchObject({ kind: 'deadline' });
    conn.setReadDeadline(null);
    read.resume();
    await pass(TIMEOUT);
    expect(await conn.reader.read()).toHaveLength(1);
  });

  it('is understood by a watch that was there before the throttle', async () => {
    useFakeClock();
    const [peer, socket] = await socketPair();
    using _ = watchSocket(socket, { idleTimeout: TIMEOUT / 4 });
    const throttled = throttleSocket(socket, { write: { bytesPerSecond: 1, burst: 1 } });
    throttled.write('slowly');
    await passUntil(() => throttled.destroyed);
    peer.destroy();
    await until(() => vi.getTimerCount() === 0);
    expect(socket.bytesWritten).toBe(6);
  });
});

describe('an IdleConn that idles', () => {
  it('says so to a copy that is waiting for its source', async () => {
    useFakeClock();
    const [, socket] = await socketPair();
    await using conn = new IdleConn(socket, { idleTimeout: TIMEOUT });
    const copying = rejectionOf(copy(new ScriptedSource(), conn.writer));
    await pass(LATEST);
    expect(await copying).toMatchObject({ kind: 'idle' });
  });
});
