// However a connection ends, its peer gets what it would have got without the throttle.
import { connectionOf } from '@x/core/internal/node';
import {
  certificate,
  collect,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  textOf,
  until,
} from '@x/testing';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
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
