import { limitServer } from '@x/limit-listener';
import {
  destroyedAfterTest,
  listen,
  LOOPBACK,
  temporaryFolder,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { limited, rawClient } from './support.ts';

const POST = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nhi';
const OLD_POST = POST.replace('1.1', '1.0');
const INTERIM = 'HTTP/1.1 100 Continue\r\n\r\n';

const afterInterim = (all: string): string => all.replace(new RegExp(`^(${INTERIM})+`), '');

const handlers: Record<string, http.RequestListener> = {
  'at once': (_, response) => response.end('é'),
  'after the body': (request, response) => request.resume().on('end', () => response.end('é')),
  'in the same turn': (_, response) => setImmediate(() => response.end('é')),
  'in several writes': (_, response) => {
    response.write(Buffer.from('one'));
    response.end('é');
  },
  'on the socket': ({ socket }) => {
    socket.write('H');
    socket.write('5454', 'hex');
    socket.end(Buffer.from('P/1.0 200 é\r\n\r\n'));
  },
};

function serverOf(handler: http.RequestListener): http.Server {
  return http.createServer((request, response) => {
    response.sendDate = false;
    handler(request, response);
  });
}

/** A client that has sent a request and its FIN, and that the server has begun to probe. */
async function halfClosed(port: number) {
  const client = rawClient(port);
  client.socket.end(POST);
  await once(client.socket, 'data');
  return client;
}

describe('an HTTP client that ends its side after its request, while it waits', () => {
  it.each(Object.keys(handlers))('gets the bytes of a bare server that answers %s', async (how) => {
    const bare = rawClient(await listen(serverOf(handlers[how]!)));
    bare.socket.end(POST);
    await bare.closed;
    expect(bare.received).toContain('é');

    const { limit, port } = await limited(serverOf(handlers[how]!), { max: 0 });
    const client = await halfClosed(port);
    limit.setMax(1);
    await client.closed;
    expect(afterInterim(client.received)).toBe(bare.received);
  });

  it.each(Object.keys(handlers))('gets only those bytes in HTTP/1.0, answered %s', async (how) => {
    const bare = rawClient(await listen(serverOf(handlers[how]!)));
    bare.socket.end(OLD_POST);
    const { limit, join } = await limited(serverOf(handlers[how]!), { max: 0 });
    const client = await join();
    await once(client.socket.end(OLD_POST), 'finish');
    await turns(5);
    limit.setMax(1);
    await Promise.all([client.closed, bare.closed]);
    expect(client.received).toBe(bare.received);
  });

  it('gets no part of a response that the handler is too late to give', async () => {
    const { limit, port } = await limited(http.createServer(), { max: 0 });
    const client = await halfClosed(port);
    limit.setMax(1);
    await client.closed;
    expect(afterInterim(client.received)).toBe('');
  });

  it("gets a 'clientError' listener's own words, if it speaks no HTTP", async () => {
    const server = http
      .createServer()
      .on('clientError', (_, socket) => socket.end('-ERR not this'));
    const { limit, join } = await limited(server, { max: 0 });
    const client = await join();
    await once(client.socket.end('PING\r\n'), 'finish');
    await turns(5);
    limit.setMax(1);
    await client.closed;
    expect(client.received).toBe('-ERR not this');
  });

  it("is understood by Node's client", async () => {
    const { limit, port } = await limited(serverOf(handlers['at once']!), { max: 0 });
    const request = http.get({ host: LOOPBACK, port }).on('finish', () => request.socket!.end());
    await once(request, 'continue');
    limit.setMax(1);
    expect(await text((await once(request, 'response'))[0])).toBe('é');
  });

  it('gives up its place if it closes a moment later', async () => {
    const { limit, port } = await limited(http.createServer(), { max: 0 });
    useFakeClock();
    (await halfClosed(port)).socket.destroy();
    await until(() => limit.abandoned === 1 || void vi.advanceTimersByTime(50));
    expect(limit.waiting).toBe(0);
  });

  it('is answered late by a server that allows half-open', async () => {
    const server = serverOf((_, response) => setTimeout(() => response.end('late'), 20));
    Object.assign(server, { httpAllowHalfOpen: true });
    const { limit, port } = await limited(server, { max: 0 });
    const client = await halfClosed(port);
    limit.dispose();
    await client.closed;
    expect(afterInterim(client.received)).toMatch(/^HTTP\/1.1 200 .*late$/s);
  });

  it('is sent four interim responses at most, and can still get a whole 503', async () => {
    const { port } = await limited(http.createServer(), { max: 0, waitTimeout: 60_000 });
    useFakeClock();
    const client = await halfClosed(port);
    await vi.advanceTimersByTimeAsync(59_000);
    await until(() => client.received === INTERIM.repeat(4));
    await vi.advanceTimersByTimeAsync(1000);
    await client.closed;
    expect(afterInterim(client.received)).toMatch(/^HTTP\/1.1 503 .*\r\n\r\n$/s);
  });

  const seenToClose = process.platform === 'linux' ? [POST, OLD_POST] : [POST];
  it.each(seenToClose)('never reaches the handler if it closes after %j', async (post) => {
    const handler = vi.fn<http.RequestListener>();
    const { limit, join } = await limited(http.createServer(handler), { max: 0 });
    const { socket } = await join();
    socket.write(post, () => socket.destroy());
    await until(() => limit.abandoned === 1);
    limit.setMax(1);
    const next = await join();
    next.socket.write('GET /next HTTP/1.0\r\n\r\n');
    await until(() => handler.mock.calls.length > 0);
    expect(handler.mock.calls.map(([request]) => request.url)).toEqual(['/next']);
  });

  it('leaves no timer when the server closes', async () => {
    const { server, limit, port } = await limited(http.createServer(), { max: 0 });
    useFakeClock();
    await halfClosed(port);
    await new Promise((resolve) => server.close(resolve));
    await turns(2);
    expect([limit.abandoned, vi.getTimerCount()]).toEqual([1, 0]);
  });
});

describe.runIf(process.platform === 'linux').each([
  { way: 'IPv4', at: () => ({ host: LOOPBACK }) },
  { way: 'a Unix socket', at: async () => ({ path: `${await temporaryFolder()}/socket` }) },
])('HTTP/1.0 clients on this machine, over $way', ({ at }) => {
  async function crowd(count) {
    const urls = [];
    const server = http.createServer(({ url }, response) => response.end(String(urls.push(url))));
    const limit = limitServer(server, { max: 0 });
    const place = await at();
    await once(server.listen(place.path ?? { ...place, port: 0 }), 'listening');
    onTestFinished(() => void server.close());
    const clients = Array.from({ length: count }, (_, index) => {
      const socket = destroyedAfterTest(net.connect({ ...place, port: server.address().port }));
      return socket.end(`GET /${index} HTTP/1.0\r\n\r\n`);
    });
    await Promise.all(clients.map((socket) => once(socket, 'finish')));
    await until(() => limit.waiting === count);
    return { limit, clients, urls };
  }

  it('give up their places if they close, and keep them if they listen', async () => {
    const { limit, clients, urls } = await crowd(20);
    await delay(30);
    const staying = clients.filter((socket, index) => index % 2 || !socket.destroy());
    await until(() => limit.abandoned === 10);
    limit.setMax(20);
    for (const socket of staying) expect(await text(socket)).toMatch(/^HTTP\/1.1 200 /);
    expect(new Set(urls)).toEqual(new Set(staying.map((socket) => `/${clients.indexOf(socket)}`)));
  });
});
