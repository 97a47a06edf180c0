import { connectionOf } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { digestOf, isPending, listen, rejectionOf, seededBytes, until } from '@x/testing';
import { type ServerKind, serverKinds } from '@x/testing/servers';
import { throttleServer, type ThrottleServerOptions } from '@x/throttle/node';
import { once } from 'node:events';
import type http from 'node:http';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { millisecondsOf } from './support.ts';

const SIZE = 60_000;
const RATE = { bytesPerSecond: 400_000, burst: 4_000 };
/** What `SIZE` takes at the least, in milliseconds. */
const SLOW = ((SIZE - RATE.burst) / RATE.bytesPerSecond) * 1000;
const upload = seededBytes(SIZE);

/** A front server that peeks at each socket and hands it to `inner`, as a multiplexer does. */
function peekingFront(inner: net.Server): net.Server {
  inner.emit('listening');
  return net.createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    socket.on('readable', function peek() {
      const bytes: Buffer | null = socket.read();
      if (!bytes) return;
      socket.off('readable', peek).unshift(bytes);
      inner.emit('connection', socket);
    });
  });
}

async function throttled(kind: ServerKind, options: ThrottleServerOptions) {
  const server = await kind.create();
  const limits = throttleServer(server, options);
  const port = await listen(server);
  return { server, limits, port, client: kind.connect(port) };
}

describe.each(serverKinds)('throttleServer on $name', (kind) => {
  it('slows uploads, and keeps every byte and the remote address', async () => {
    const { client, limits } = await throttled(kind, { read: RATE });
    const answer = client.ask({ upload });
    expect(await millisecondsOf(() => answer)).toBeGreaterThan(SLOW);
    expect(await answer).toMatchObject({ uploaded: digestOf(upload), remoteAddress: '127.0.0.1' });
    expect(limits.read.bytesPassed).toBeGreaterThan(SIZE);
    expect(limits.write.bytesPassed).toBeLessThan(SIZE / 10);
  });

  it('slows downloads, also when it is attached after listen', async () => {
    const server = await kind.create();
    const port = await listen(server);
    throttleServer(server, { write: RATE });
    const answer = kind.connect(port).ask({ download: SIZE });
    expect(await millisecondsOf(() => answer)).toBeGreaterThan(SLOW);
    expect(digestOf((await answer).body)).toBe(digestOf(upload));
  });

  it('carries large messages both ways under limits that do not bind', async () => {
    const { client } = await throttled(kind, { read: 1e10, write: 1e10 });
    const large = seededBytes(1_000_000);
    for (let i = 0; i < 2; i++) {
      const answer = await client.ask({ upload: large, download: large.length });
      expect([answer.uploaded, digestOf(answer.body)]).toEqual([digestOf(large), digestOf(large)]);
    }
  });

  it.each(['read', 'write'] as const)('tells other stages when it holds a %s', async (way) => {
    const server = await kind.create();
    const limits = throttleServer(server, {});
    const accepted = once(server, 'connection');
    const client = kind.connect(await listen(server));
    await client.ask();
    const connection = connectionOf((await accepted)[0]);
    const holds = () => ({ read: connection.readHolds, write: connection.writeHolds });
    limits[way].pause();
    const answer = client.ask({ download: 5 });
    await until(() => holds()[way] > 0);
    expect(holds()).toEqual({ read: 0, write: 0, [way]: 1 });
    expect(await isPending(answer)).toBe(true);
    limits[way].resume();
    await answer;
    expect(holds()).toEqual({ read: 0, write: 0 });
  });

  it('lets a connection in mid-transfer run free when it is disposed', async () => {
    const { server, client, limits, port } = await throttled(kind, {});
    await client.ask();
    limits.read.setRate({ bytesPerSecond: 1_000 });
    limits.setPerConnection({ write: 1 });
    const before = limits.read.bytesPassed;
    const answer = client.ask({ upload: seededBytes(500_000), download: SIZE });
    await until(() => limits.read.bytesPassed > before);
    limits.dispose();
    expect((await answer).uploaded).toBe(digestOf(seededBytes(500_000)));
    expect((await kind.connect(port).ask({ download: SIZE })).body).toHaveLength(SIZE);
    expect(['emit', 'closeIdleConnections'].filter((name) => Object.hasOwn(server, name))).toEqual(
      [],
    );
    expect([limits.connections, limits.clients]).toEqual([0, 0]);
  });

  it('forgets a client that leaves while it is held, and lets the server close', async () => {
    const { server, client, limits } = await throttled(kind, {});
    await client.ask();
    limits.setPerClient({ write: 20_000 });
    const before = limits.write.bytesPassed;
    client.ask({ download: 5_000_000 }).catch(() => {});
    await until(() => limits.write.bytesPassed > before + 500);
    expect([limits.connections, limits.clients]).toEqual([1, 1]);
    client.close();
    await until(() => limits.connections === 0);
    expect(limits.clients).toBe(0);
    await new Promise((resolve) => server.close(resolve));
  });

  it('finishes a slowed answer when the server closes gracefully', async () => {
    const { server, client, limits } = await throttled(kind, { write: RATE });
    const answer = client.ask({ download: SIZE });
    await until(() => limits.write.bytesPassed > SIZE / 4);
    const closed = new Promise((resolve) => server.close(resolve));
    expect(digestOf((await answer).body)).toBe(digestOf(upload));
    // An HTTP/1 server closes the connection by itself.
    if (kind.protocol !== 'http1') client.close();
    await closed;
  });

  if (kind.protocol === 'http1')
    it('is cut off by closeAllConnections', async () => {
      const { server, client, limits } = await throttled(kind, { write: 20_000 });
      const error = rejectionOf(client.ask({ download: 1_000_000 }));
      await until(() => limits.write.bytesPassed > 4_000);
      (server as http.Server).closeAllConnections();
      expect(await error).toBeInstanceOf(Error);
      await until(() => limits.connections === 0);
    });

  if (kind.name.includes('http'))
    it("keeps the server's timeout, to which a trickle is no silence", async () => {
      const server = (await kind.create()) as http.Server;
      server.setTimeout(700);
      server.keepAliveTimeout = 0;
      throttleServer(server, { write: 15_000 });
      const client = kind.connect(await listen(server));
      expect((await client.ask({ download: 24_000 })).body).toHaveLength(24_000);
      await client.closed;
    });

  it('counts the bytes that came while an earlier stage held the socket', async () => {
    const server = await kind.create();
    const limits = throttleServer(server, { read: RATE });
    let accepted: net.Socket | undefined;
    const release = addConnectionStage(server, 'limit', {
      accept: (socket) => (accepted = socket),
    });
    const answer = kind.connect(await listen(server)).ask({ upload });
    await until(() => accepted?.bytesRead);
    release();
    expect((await answer).uploaded).toBe(digestOf(upload));
    await until(() => limits.read.bytesPassed === accepted!.bytesRead);
  });

  it.each(['front', 'inner'])('works on the %s server of a multiplexer', async (place) => {
    const inner = await kind.create();
    const front = peekingFront(inner);
    const limits = throttleServer(place === 'front' ? front : inner, { read: 2e6, write: 2e6 });
    const answer = await kind.connect(await listen(front)).ask({ upload, download: SIZE });
    expect(answer).toMatchObject({ uploaded: digestOf(upload), remoteAddress: '127.0.0.1' });
    expect(Math.min(limits.read.bytesPassed, limits.write.bytesPassed)).toBeGreaterThan(SIZE);
    inner.close();
  });
});
