import { ClosedError, Limiter, type LimiterLike, limitServer } from '@x/limit-listener';
import { listenerCounts, turns, until, useFakeClock } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { kindNamed, limited, limitedKind, rawClient } from './support.ts';

function handTo(server: net.Server, count = 1): net.Socket[] {
  const sockets = Array.from({ length: count }, () => new net.Socket());
  for (const socket of sockets) server.emit('connection', socket);
  return sockets;
}

/** Gives every answer a turn late, as a limiter on another machine would. */
function distant(limiter: Limiter): LimiterLike {
  return {
    max: limiter.max,
    active: 0,
    waiting: 0,
    tryAcquire: () => turns().then(() => limiter.tryAcquire()),
    acquire: (options) => limiter.acquire(options),
    setMax: (max) => turns().then(() => limiter.setMax(max)),
  };
}

describe('the queue', () => {
  it('holds 1,024 by default', async () => {
    const server = net.createServer();
    using limit = limitServer(server, { max: 1 });
    handTo(server, 1030);
    await turns();
    expect(limit).toMatchObject({ waiting: 1024, refused: 5 });
  });

  it('is passed synchronously while there is room', () => {
    const served: net.Socket[] = [];
    const server = net.createServer((socket) => served.push(socket));
    using _limit = limitServer(server, { max: 2, maxWaiting: 0 });
    expect(handTo(server, 3).slice(0, 2)).toEqual(served);
  });

  it('adds up the time that the admitted waited, and refuses on the dot', async () => {
    useFakeClock();
    const server = net.createServer();
    using limit = limitServer(server, { max: 1, waitTimeout: 1000 });
    handTo(server, 4);
    await vi.advanceTimersByTimeAsync(300);
    limit.setMax(2);
    await vi.advanceTimersByTimeAsync(699);
    limit.setMax(3);
    await vi.advanceTimersByTimeAsync(0);
    expect(limit).toMatchObject({ admitted: 3, waiting: 1, timeWaited: 300 + 999 });
    await vi.advanceTimersByTimeAsync(1);
    expect([limit.refused, limit.timeWaited, vi.getTimerCount()]).toEqual([1, 1299, 0]);
  });

  it("keeps a socket that has waited in V8's fast form", async () => {
    setFlagsFromString('--allow-natives-syntax');
    const hasFastProperties = runInThisContext('(object) => %HasFastProperties(object)');
    const server = net.createServer();
    using limit = limitServer(server, { max: 0 });
    const [socket] = handTo(server, 1);
    limit.setMax(1);
    await turns(3);
    expect([limit.active, hasFastProperties(socket)]).toEqual([1, true]);
  });

  it('leaves nothing on its sockets after dispose', async () => {
    const server = net.createServer();
    const limit = limitServer(server, { max: 1 });
    const sockets = handTo(server, 2);
    limit.dispose();
    await turns();
    for (const socket of sockets) {
      expect(listenerCounts(socket)).toEqual(listenerCounts(new net.Socket()));
      expect(Object.hasOwn(socket, 'push')).toBe(false);
    }
  });

  it('is one for all servers that share a limiter', async () => {
    const limiter = new Limiter(1);
    const secure = await limitedKind(kindNamed('tls'), { limiter });
    const plain = await limitedKind(kindNamed('ws'), { limiter });
    const clients = [];
    for (const { join } of [secure, plain, plain, secure, plain]) clients.push(await join());
    expect([secure.limit.waiting, plain.limit.waiting, limiter.waiting]).toEqual([1, 3, 4]);
    for (const client of clients) {
      await client.ask();
      expect(secure.limit.active + plain.limit.active).toBe(1);
      client.close();
    }
  });
});

describe('a limiter that answers later', () => {
  it('has nobody refused while there is room, even if nobody may wait', async () => {
    const server = net.createServer();
    const options = { limiter: distant(new Limiter(3)), maxWaiting: 0, waitTimeout: 0 };
    using limit = limitServer(server, options);
    const sockets = handTo(server, 4);
    await turns(2);
    expect(sockets.map((socket) => socket.destroyed)).toEqual([false, false, false, true]);
    expect(limit).toMatchObject({ active: 3, refused: 1 });
  });

  it.each(['close', 'dispose'])('gets back a permit that comes after %s', async (ending) => {
    const [server, limiter] = [net.createServer(), new Limiter(1)];
    using limit = limitServer(server, { limiter: distant(limiter) });
    handTo(server, 2);
    if (ending === 'close') server.close();
    else limit.dispose();
    await turns(3);
    expect(limiter).toMatchObject({ active: 0, waiting: 0 });
  });
});

describe('a refusal', () => {
  it('names the client while its socket is still open', async () => {
    let seen: unknown;
    const onRefuse = ({ socket }) => (seen = socket.remotePort);
    const { port } = await limited(net.createServer(), { max: 0, maxWaiting: 0, onRefuse });
    const client = rawClient(port);
    await once(client.socket, 'connect');
    const { localPort } = client.socket;
    await client.closed;
    expect(seen).toBe(localPort);
  });

  it('reaches a client in the middle of a large upload', async () => {
    const { join } = await limited(http.createServer(), { max: 0, waitTimeout: 20 });
    const client = await join();
    client.socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 500000\r\n\r\n`);
    client.socket.write(Buffer.alloc(500_000));
    await client.closed;
    expect(client).toMatchObject({ received: expect.stringMatching(/ 503 /), error: undefined });
  });

  it('is understood by fetch', async () => {
    const { port } = await limited(http.createServer(), { max: 0, maxWaiting: 0 });
    const response = await fetch(`http://127.0.0.1:${port}/`);
    expect([response.status, await response.text()]).toEqual([503, '']);
  });

  it('lingers for a second at most, on at most 256 sockets', async () => {
    const { server, limit, port } = await limited(http.createServer(), { max: 0, maxWaiting: 0 });
    useFakeClock();
    for (let count = 0; count < 260; count++) rawClient(port).socket.allowHalfOpen = true;
    await until(() => limit.refused === 260);
    const open = () => new Promise((resolve) => server.getConnections((_, n) => resolve(n)));
    expect(await open()).toBe(256);
    await vi.advanceTimersByTimeAsync(1000);
    expect(await open()).toBe(0);
  });

  it('is not undone by dispose', async () => {
    let served = 0;
    const server = http.createServer().on('connection', () => served++);
    const { limit, arrive } = await limited(server, { max: 0, maxWaiting: 0 });
    await arrive((port) => (rawClient(port).socket.allowHalfOpen = true));
    limit.dispose();
    await setTimeout(10);
    expect(served).toBe(0);
  });

  it('meets the waiting and all later clients once the limiter is closed', async () => {
    const limiter = new Limiter(1);
    const { join, refusals } = await limitedKind(kindNamed('net'), { limiter });
    const [active, waiting] = [await join(), await join()];
    limiter.close();
    await waiting.closed;
    await Promise.all([(await join()).closed, active.ask()]);
    expect(refusals).toMatchObject(
      Array(2).fill({ reason: 'error', error: expect.any(ClosedError) }),
    );
  });

  it('meets a client for whom clientKey throws', async () => {
    const error = new Error('no such tenant');
    const clientKey = () => {
      throw error;
    };
    const { join, refusals } = await limited(net.createServer(), { max: 1, clientKey });
    await (
      await join()
    ).closed;
    expect(refusals).toMatchObject([{ reason: 'error', error }]);
  });

  it('closes the socket even if onRefuse throws', () => {
    const [server, limiter, socket] = [net.createServer(), new Limiter(1), new net.Socket()];
    limiter.close();
    const onRefuse = () => {
      throw new Error('in the callback');
    };
    using _limit = limitServer(server, { limiter, onRefuse });
    expect(() => server.emit('connection', socket)).toThrow('in the callback');
    expect(socket.destroyed).toBe(true);
  });
});

describe('limitServer', () => {
  it.each([
    [undefined, /^options must be/],
    [128, /^options must be/],
    [{}, /max, limiter or maxPerClient/],
    [{ max: 1, limiter: new Limiter(1) }, /not both/],
    [{ max: -1 }, /^max must/],
    [{ limiter: {} }, /^limiter must/],
    [{ limiter: null }, /^limiter must/],
    [{ max: 1, maxWaiting: 0.5 }, /^maxWaiting must/],
    [{ max: 1, waitTimeout: NaN }, /^waitTimeout must/],
    [{ maxPerClient: 0 }, /^maxPerClient must/],
    [{ max: 1, yieldAfter: '1s' }, /^yieldAfter must/],
    [{ max: 1, clientKey: 'ip' }, /^clientKey must/],
    [{ max: 1, onRefuse: 1 }, /^onRefuse must/],
  ])('refuses %j and leaves the server alone', (options, message) => {
    const server = net.createServer();
    expect(() => limitServer(server, options as never)).toThrow(message);
    expect(Object.hasOwn(server, 'emit')).toBe(false);
  });

  it('says where the server is, when given an app', () => {
    expect(() => limitServer({ listen() {} } as never, { max: 1 })).toThrow(/app\.server/);
  });
});
