import { certificate, until } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { kindNamed, limited, limitedKind, rawClient } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';

describe("a limited server's own behaviour", () => {
  it('reads the hi of a second client once the first leaves, and never resets it', async () => {
    const server = net.createServer((socket) => socket.pipe(socket));
    const { join } = await limited(server, { max: 1 });
    const [first, second] = [await join(), await join()];
    second.socket.write('hi');
    await setTimeout(20);
    expect(second.received).toBe('');
    first.socket.end();
    await until(() => second.received === 'hi');
    expect(second.error).toBeUndefined();
  });

  it('serves two good clients together after five TLS handshakes fail at a cap of 2', async () => {
    const { server, limit, join, port } = await limitedKind(kindNamed('tls'), { max: 2 });
    let failures = 0;
    server.on('tlsClientError', () => failures++);
    for (let count = 0; count < 5; count++) rawClient(port).socket.write('not a ClientHello');
    await until(() => failures === 5);
    await Promise.all([(await join()).ask(), (await join()).ask()]);
    expect(limit).toMatchObject({ active: 2, admitted: 7 });
  });

  it('starts headersTimeout at admission, and enforces it then', async () => {
    const server = http.createServer({ headersTimeout: 40, connectionsCheckingInterval: 5 });
    const { limit, join } = await limited(server, { max: 0 });
    const client = await join();
    client.socket.write('GET / HT');
    await setTimeout(120);
    expect([client.received, limit.waiting]).toEqual(['', 1]);
    limit.setMax(1);
    await client.closed;
    expect(client.received).toMatch(/^HTTP\/1.1 408/);
  });

  it.each([
    ['handshakeTimeout', () => https.createServer({ ...certificate, handshakeTimeout: 20 })],
    ['timeout', () => http.createServer().setTimeout(20)],
  ])('frees the slot of a silent client by %s', async (_, create) => {
    const { limit, join } = await limited(create(), { max: 1 });
    await Promise.all([await join(), await join()].map((client) => client.closed));
    expect(limit.admitted).toBe(2);
  });

  it.each(['http', 'https'])(
    'closes all, waiting too, by closeAllConnections: %s',
    async (name) => {
      const options = { max: 1, yieldAfter: Infinity };
      const { server, limit, join } = await limitedKind(kindNamed(name), options);
      const clients = [await join(), await join(), await join()];
      await clients[0]!.ask();
      (server as http.Server).closeAllConnections();
      await Promise.all(clients.map((client) => client.closed));
      await (await join()).ask();
      expect(limit).toMatchObject({ admitted: 2, abandoned: 2 });
    },
  );

  it('leaves a socket paused under pauseOnConnect', async () => {
    const server = net.createServer({ pauseOnConnect: true });
    const { limit, join } = await limited(server, { max: 0 });
    (await join()).socket.end('early');
    limit.setMax(1);
    const [socket] = await once(server, 'connection');
    expect(socket.isPaused()).toBe(true);
    expect(await text(socket)).toBe('early');
  });

  it('works on a server that is only ever handed its connections', async () => {
    const { server, limit } = await limited(
      http.createServer((_, response) => response.end('inner')),
      { max: 1 },
    );
    const front = net.createServer((socket) => server.emit('connection', socket));
    const { join } = await limited(front, { max: Infinity });
    const clients = [await join(), await join()];
    for (const { socket } of clients) socket.write(GET);
    await until(() => clients.every((client) => client.received.endsWith('inner')));
    expect(limit.admitted).toBe(2);
  });

  it('counts a tunnel that is fed back into the server once', async () => {
    const server = http.createServer((_, response) => response.end('through'));
    server.on('connect', (_, socket) => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      server.emit('connection', socket);
    });
    const { limit, join } = await limited(server, { max: 1 });
    const client = await join();
    client.socket.write('CONNECT a:80 HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(() => client.received);
    client.socket.write(GET);
    await until(() => client.received.endsWith('through'));
    expect(limit).toMatchObject({ active: 1, admitted: 1 });
  });
});

describe('a client that ends its side while it waits', () => {
  it.each([
    ['', 'setMax'],
    ['all of it', 'setMax'],
    ['', 'dispose'],
  ] as const)('is served by a half-open server, after %j and %s', async (said, admit) => {
    const server = net.createServer({ allowHalfOpen: true }, (socket) => {
      let heard = '';
      socket.on('data', (chunk) => (heard += String(chunk)));
      socket.on('end', () => socket.end(`heard ${heard}`));
    });
    const { limit, join } = await limited(server, { max: 0 });
    const client = await join();
    await once(client.socket.end(said), 'finish');
    await setTimeout(20);
    limit[admit](1);
    await client.closed;
    expect(client.received).toBe(`heard ${said}`);
  });

  it('has its bytes read by any raw server', async () => {
    const { server, limit, join } = await limited(net.createServer(), { max: 0 });
    await once((await join()).socket.end('a log line'), 'finish');
    await setTimeout(20);
    limit.setMax(1);
    expect(await text((await once(server, 'connection'))[0])).toBe('a log line');
  });

  it.each(['http', 'https', 'http2', 'tls', 'ws'])('has given up on %s', async (name) => {
    const { limit, join } = await limitedKind(kindNamed(name), { max: 0 });
    const client = await join();
    client.ask().catch(() => {});
    await setTimeout(20);
    client.close();
    await until(() => limit.waiting === 0);
    expect(limit).toMatchObject({ abandoned: 1, admitted: 0 });
  });
});
