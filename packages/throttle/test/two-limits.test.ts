// A stream under two read limits has two gates, and the later one may find bytes inside the earlier.
import { certificate, destroyedAfterTest, listen, LOOPBACK, seededBytes, until } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleRequest, throttleServer, throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';

const BODY = Buffer.from(seededBytes(30_000));
const FIRST = { bytesPerSecond: 200_000, burst: 100 };
const SECOND = { bytesPerSecond: 150_000, burst: 50 };

const overHttp1 = (web) => ({
  create: (handler) => web.createServer(certificate, handler),
  async post(port) {
    const options = { host: LOOPBACK, port, method: 'POST', agent: false, ca: certificate.cert };
    return text((await once(web.request(options).end(BODY), 'response'))[0]);
  },
});

const KINDS = {
  HTTP: overHttp1(http),
  HTTPS: overHttp1(https),
  'HTTP/2': {
    create: (handler) => http2.createServer(handler),
    post(port) {
      const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
      return text(session.request({ ':method': 'POST' }).end(BODY));
    },
  },
};

const check = async (request, response) =>
  response.end(BODY.equals(await buffer(request)) ? 'intact' : 'damaged');

it('a socket that gets a second limit keeps its order, and both count every byte', async () => {
  const [first, second] = [new Throttle(FIRST), new Throttle(SECOND)];
  const server = net.createServer();
  throttleServer(server, { read: first });
  net.connect(await listen(server), LOOPBACK).end(BODY);
  const [socket] = await once(server, 'connection');
  await until(() => socket.readableLength > 0);

  expect(BODY.equals(await buffer(throttleSocket(socket, { read: second })))).toBe(true);
  expect([first.bytesPassed, second.bytesPassed]).toEqual([BODY.length, BODY.length]);
});

describe.each(Object.entries(KINDS))('over %s', (_, kind) => {
  it('a throttled server behind a throttled front gets the bytes in order', async () => {
    const inner = kind.create(check);
    const front = net.createServer((socket) =>
      socket.once('readable', () => inner.emit('connection', socket)),
    );
    throttleServer(front, { read: FIRST });
    throttleServer(inner, { read: SECOND });
    expect(await kind.post(await listen(front))).toBe('intact');
  });

  it("a request's own limit counts what its server's limit was holding", async () => {
    const own = new Throttle(SECOND);
    const server = kind.create(async (request, response) => {
      await until(() => (request.stream ?? request).readableLength > 0);
      throttleRequest(request, own);
      await check(request, response);
    });
    throttleServer(server, { read: FIRST });
    expect(await kind.post(await listen(server))).toBe('intact');
    expect(own.bytesPassed).toBe(BODY.length);
  });
});
