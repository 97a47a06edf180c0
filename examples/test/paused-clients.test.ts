import { limitServer } from '@x/limit-listener';
import { destroyedAfterTest, listen, LOOPBACK, until } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleResponse, throttleServer, throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';

const REQUEST = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';
const onLinux = process.platform === 'linux';

const answer = (socket) => socket.once('data', () => socket.end('answer'));
const rawServer = (listener) => net.createServer({ allowHalfOpen: true }, listener);
const respond = (_, response) => response.end('answer');
const throttled = (server, limits) => (throttleServer(server, limits), server);

const SERVERS = {
  'input of a socket': (read) => rawServer((socket) => answer(throttleSocket(socket, { read }))),
  'output of a socket': (write) => rawServer((socket) => answer(throttleSocket(socket, { write }))),
  'input of an HTTP server': (read) => throttled(http.createServer(respond), { read }),
  'output of an HTTP server': (write) => throttled(http.createServer(respond), { write }),
  'a response': (write) =>
    Object.assign(
      http.createServer((_, response) => (throttleResponse(response, write), respond(_, response))),
      { httpAllowHalfOpen: true },
    ),
};

async function serve(makeServer) {
  const throttle = new Throttle({ bytesPerSecond: Infinity });
  throttle.pause();
  const server = makeServer(throttle);
  const limit = limitServer(server, { max: 2 });
  const port = await listen(server);
  async function connect() {
    const accepted = once(server, 'connection');
    const client = destroyedAfterTest(net.connect(port, LOOPBACK));
    const [socket] = await accepted;
    client.write(REQUEST);
    await until(() => socket.on('error', () => {}).bytesRead > 0);
    return { client, socket };
  }
  return { throttle, server, limit, port, connect };
}

describe.each(Object.keys(SERVERS))('while a pause holds %s', (kind) => {
  it.runIf(onLinux)(
    'a client that closes loses its place, and a half-closed one keeps it',
    async () => {
      const { throttle, limit, connect } = await serve(SERVERS[kind]);
      const [staying, leaving] = [await connect(), await connect()];
      staying.client.end();
      leaving.client.destroy();
      await until(() => limit.active < 2);
      expect([leaving.socket.destroyed, staying.socket.destroyed]).toEqual([true, false]);
      throttle.resume();
      expect(await text(staying.client)).toMatch(/answer$/);
    },
  );

  it('a client that resets behind unread input loses its place', async () => {
    const { limit, connect } = await serve(SERVERS[kind]);
    const { client, socket } = await connect();
    await new Promise((resolve) => client.write(REQUEST.repeat(4000), resolve));
    client.resetAndDestroy();
    await until(() => limit.active === 0);
    expect(socket.destroyed).toBe(true);
  });
});

it.runIf(onLinux)('closes an HTTP/2 connection whose client has left during a pause', async () => {
  const { limit, port } = await serve((read) => throttled(http2.createServer(respond), { read }));
  const socket = net.connect(port, LOOPBACK);
  const session = http2.connect('http://a', { createConnection: () => socket });
  session
    .on('error', () => {})
    .request()
    .on('error', () => {});
  await once(session, 'remoteSettings');
  expect(limit.active).toBe(1);
  socket.destroy();
  await until(() => limit.active === 0);
});
