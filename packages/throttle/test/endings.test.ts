// However a connection ends, its peer gets what it would have got without the throttle.
import { connectionOf } from '@x/core/internal/node';
import {
  certificate,
  collect,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  textOf,
  turns,
  until,
} from '@x/testing';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';

const GET = 'GET / HTTP/1.1\r\nHost: test\r\n\r\n';
const BODY = 'x'.repeat(20_000);

const transports = [
  {
    name: 'TCP',
    accepts: 'connection',
    raw: () => net.createServer(),
    web: (handler: http.RequestListener) => http.createServer(handler),
    over: (socket: net.Socket) => socket,
  },
  {
    name: 'TLS',
    accepts: 'secureConnection',
    raw: () => tls.createServer(certificate),
    web: (handler: http.RequestListener) => https.createServer(certificate, handler),
    over: (socket: net.Socket) => tls.connect({ socket, host: LOOPBACK, ca: certificate.cert }),
  },
];

describe.each(transports)('the end of a throttled connection over $name', (transport) => {
  async function connect(server: net.Server) {
    const accepted = once(server, transport.accepts);
    const wire = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
    const client = destroyedAfterTest(transport.over(wire));
    const [socket] = (await accepted) as [net.Socket];
    return { wire, client, socket };
  }

  it('sends all that was written when the client half-closes', async () => {
    const server = transport.raw();
    throttleServer(server, { write: 400_000 });
    const { client, socket } = await connect(server);
    for (let i = 0; i < 3; i++) socket.write(BODY);
    socket.resume();
    expect((await collect(client.end())).length).toBe(3 * BODY.length);
  });

  it('keeps input for a slow consumer after both sides have finished', async () => {
    const server = transport.raw();
    const limits = throttleServer(server, {});
    const { client, socket } = await connect(server);
    client.end('last words').resume();
    socket.end();
    await once(client, 'close');
    await delay(50);
    expect(textOf(await collect(socket))).toBe('last words');
    await until(() => limits.connections === 0);
  });

  it('reports a reset once, also in mid-write', async () => {
    const server = transport.raw();
    throttleServer(server, { write: 400_000 });
    const { wire, client, socket } = await connect(server);
    const errors: unknown[] = [];
    socket.on('error', (error) => errors.push(error)).resume();
    const written = new Promise((resolve) => socket.write(new Uint8Array(2 ** 24), resolve));
    await once(client, 'data');
    wire.resetAndDestroy();
    await written;
    await until(() => socket.closed);
    await delay(20);
    expect(errors).toEqual([expect.any(Error)]);
  });

  it("sends the server's own refusal, after which it destroys the socket", async () => {
    const server = transport.web((_, response) => response.end('fine'));
    const limits = throttleServer(server, {});
    const { client } = await connect(server);
    client.write(GET);
    await once(client, 'data');
    limits.write.setRate({ bytesPerSecond: 1 });
    await delay(20);
    client.write('NONSENSE\r\n\r\n');
    expect(textOf(await collect(client))).toMatch(/^HTTP\/1.1 400 .*\r\n\r\n$/s);
  });

  it.each(['the server closes', 'the client half-closes'])(
    'gives both of two pipelined answers when %s',
    async (ending) => {
      const server = transport.web(({ url }, response) => response.end(url === '/' ? BODY : 'two'));
      const limits = throttleServer(server, { write: 40_000 });
      const { client } = await connect(server);
      const received = collect(client);
      client.write(GET + GET.replace('/', '/second'));
      await until(() => limits.write.bytesPassed > 5_000);
      if (ending === 'the server closes') server.close();
      else client.end();
      expect(textOf(await received)).toMatch(/x{20000}HTTP\/1.1 200 .*two$/s);
    },
  );

  it.each(['', ', though the app resumes the socket'])(
    'takes an upload that is pipelined behind a slowed answer%s',
    async (resumes) => {
      const server = transport.web((request, response) => {
        const answer = request.method === 'GET' ? BODY.repeat(5) : 'two';
        request.resume().on('end', () => response.end(answer));
        if (resumes) request.socket.resume();
      });
      const read = { bytesPerSecond: Infinity, burst: 40_000 };
      const limits = throttleServer(server, { read, write: 1e6 });
      const { client } = await connect(server);
      const received = collect(client);
      client.write(GET);
      await once(server, 'request');
      limits.write.pause();
      await turns(3);
      client.write(`POST / HTTP/1.0\r\nContent-Length: 100000\r\n\r\n${BODY.repeat(5)}`);
      await once(server, 'request');
      limits.write.resume();
      expect(textOf(await received)).toMatch(/x{100000}HTTP\/1.1 200 .*two$/s);
    },
  );

  it('streams an answer to its end for a client that half-closes while it is slowed', async () => {
    const server = transport.web((_, response) => {
      response.setHeader('content-length', 10 * BODY.length);
      Readable.from(Array(10).fill(BODY)).pipe(response);
    });
    const limits = throttleServer(server, { write: 1e6 });
    const { client } = await connect(server);
    const received = collect(client);
    client.write(GET);
    await until(() => limits.write.bytesPassed > 5_000);
    client.end();
    expect(textOf(await received).endsWith(BODY.repeat(10))).toBe(true);
  });

  it('ends an endless answer to a client that has half-closed', async () => {
    const chunk = Buffer.alloc(200_000);
    const server = transport.web((_, response) => {
      new Readable({
        read() {
          this.push(chunk);
        },
      }).pipe(response);
    });
    throttleServer(server, { write: { bytesPerSecond: 2e7, burst: 50_000 } });
    const { client } = await connect(server);
    client.write(GET);
    await once(client, 'readable');
    expect((await collect(client.end())).length).toBeLessThan(2 ** 24);
  });

  it('sends 431 for a header that comes with the end of the handshake', async () => {
    const server = transport.web((_, response) => response.end());
    throttleServer(server, { write: 1e10 });
    const client = destroyedAfterTest(transport.over(net.connect(await listen(server), LOOPBACK)));
    client.write(`GET / HTTP/1.1\r\nCookie: ${'x'.repeat(17_000)}\r\n\r\n`);
    expect(textOf(await collect(client))).toMatch(/^HTTP\/1.1 431 /);
  });

  it.each([
    { what: 'a short tail, at the rate', size: 5_000, bytesPerSecond: 100_000, arrives: true },
    { what: 'no tail that is long', size: 200_000, bytesPerSecond: 1e6, arrives: false },
    { what: 'no tail that would be slow', size: 5_000, bytesPerSecond: 1_000, arrives: false },
  ])('sends $what after destroy', async ({ size, bytesPerSecond, arrives }) => {
    const server = transport.raw();
    const limits = throttleServer(server, {});
    const { client, socket } = await connect(server);
    await turns(5);
    limits.write.setRate({ bytesPerSecond, burst: 100 });
    const start = performance.now();
    socket.write(new Uint8Array(size));
    socket.destroy();
    expect((await collect(client)).length === size).toBe(arrives);
    if (arrives) expect(performance.now() - start).toBeGreaterThan(45);
    await until(() => limits.connections === 0);
  });

  it('finishes a slowed answer when close follows dispose at once', async () => {
    const server = transport.web((_, response) => response.end(BODY));
    const limits = throttleServer(server, {});
    const { client } = await connect(server);
    limits.write.setRate({ bytesPerSecond: 1_000 });
    client.write(GET);
    await once(server, 'request');
    await delay(20);
    limits.dispose();
    server.close();
    expect(textOf(await collect(client)).endsWith(BODY)).toBe(true);
    await until(() => !Object.hasOwn(server, 'closeIdleConnections'));
  });

  it('answers a request that the throttle holds when the server closes', async () => {
    const server = transport.web((_, response) => response.end('fine'));
    const limits = throttleServer(server, {});
    const accepted = once(server, 'connection');
    const { client } = await connect(server);
    const connection = connectionOf((await accepted)[0]);
    client.write(GET);
    await once(client, 'data');
    limits.read.pause();
    client.write('GET / HTTP/1.0\r\n\r\n');
    await until(() => connection.readHolds > 0);
    server.close();
    limits.read.resume();
    expect(textOf(await collect(client))).toMatch(/fine$/);
  });
});
