// A throttled socket stays limited when the app itself hands it to HTTP, TLS or HTTP/2.
import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  seededBytes,
} from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { serverStacks } from '@x/testing/servers/stacks';
import { Throttle } from '@x/throttle';
import { throttleAgent, throttleServer, throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';
import { millisecondsOf } from './support.ts';

const BODY = Buffer.from(seededBytes(50_000));
const RATE = { bytesPerSecond: 500_000, burst: 2_000 };
/** What `BODY` takes at the least, in milliseconds. */
const SLOW = ((BODY.length - RATE.burst) / RATE.bytesPerSecond) * 1000;
const ca = certificate.cert;

/** Expects `transfer` to give the digest of `BODY` no faster than its limit, which counts it once. */
async function expectLimited(transfer: (throttle: Throttle) => Promise<() => Promise<string>>) {
  const throttle = new Throttle(RATE);
  const run = await transfer(throttle);
  let digest;
  expect(await millisecondsOf(async () => (digest = await run()))).toBeGreaterThan(SLOW);
  expect(digest).toBe(digestOf(BODY));
  expect(throttle.bytesPassed).toBeGreaterThanOrEqual(BODY.length);
  expect(throttle.bytesPassed).toBeLessThan(1.2 * BODY.length);
}

const askFor = (way, client) => async () =>
  way === 'read'
    ? (await client.ask({ upload: BODY })).uploaded
    : digestOf((await client.ask({ download: BODY.length })).body);

/** A stream with no handle, which passes bytes to and from `socket`. */
function plainDuplex(socket: net.Socket): Duplex {
  const stream = new Duplex({
    read: () => socket.resume(),
    write: (chunk, _, done) => socket.write(chunk, done),
    final: (done) => socket.end(done),
    destroy: (error, done) => (socket.destroy(), done(error)),
  });
  socket.on('data', (chunk) => stream.push(chunk) || socket.pause());
  socket.on('end', () => stream.push(null)).on('error', () => stream.destroy());
  return stream;
}

/** Each gives a server to listen with, which feeds `inner` under `limits`. */
const FRONTS = Object.entries({
  'a throttled net server': (inner, limits) => {
    const front = net.createServer((socket) => inner.emit('connection', socket));
    throttleServer(front, limits);
    return front;
  },
  'a throttled net server, once the limit holds its first bytes': (inner, limits) => {
    const front = net.createServer((socket) =>
      socket.once('readable', () => inner.emit('connection', socket)),
    );
    throttleServer(front, limits);
    return front;
  },
  throttleSocket: (inner, limits) =>
    net.createServer((socket) => inner.emit('connection', throttleSocket(socket, limits))),
  'a plain Duplex': (inner, limits) => {
    throttleServer(inner, limits);
    return net.createServer((socket) => inner.emit('connection', plainDuplex(socket)));
  },
});

describe.each(['read', 'write'])('a %s limit', (way) => {
  describe.each(serverKinds.slice(0, 7))('holds on a $name server that is fed by', (kind) => {
    it.each(FRONTS)('%s', (_, frontOf) =>
      expectLimited(async (throttle) => {
        const front = frontOf(await kind.create(), { [way]: throttle });
        return askFor(way, kind.connect(await listen(front)));
      }),
    );
  });

  it("holds on grpc-js's injector, behind a throttled net server", () =>
    expectLimited(async (throttle) => {
      const grpc = serverStacks.find(({ name }) => name === 'grpc-js');
      const server = grpc.create();
      throttleServer(server, { [way]: throttle });
      return askFor(way, grpc.connect(await listen(server)));
    }));

  const answer = async (request, response) => {
    const upload = await buffer(request);
    response.end(way === 'read' ? BODY : digestOf(upload));
  };
  const digestIn = (received) => (way === 'read' ? digestOf(received) : String(received));
  const upload = way === 'read' ? undefined : BODY;
  const secure = (socket, protocol) =>
    tls.connect({ socket, host: LOOPBACK, ca, ALPNProtocols: [protocol] });

  async function postOver(socket) {
    const request = http.request({ method: 'POST', createConnection: () => socket });
    const [response] = await once(request.end(upload), 'response');
    return digestIn(await buffer(response));
  }

  async function postOverHttp2(socket) {
    const session = http2.connect('http://localhost', { createConnection: () => socket });
    const request = destroyedAfterTest(session).request({ ':method': 'POST' });
    return digestIn(await buffer(request.end(upload)));
  }

  describe.each([
    ['HTTP', () => http.createServer(answer), postOver],
    ['HTTP/2', () => http2.createServer(answer), postOverHttp2],
    [
      'HTTPS',
      () => https.createServer(certificate, answer),
      (socket) => postOver(secure(socket, 'http/1.1')),
    ],
    [
      'secure HTTP/2',
      () => http2.createSecureServer(certificate, answer),
      (socket) => postOverHttp2(secure(socket, 'h2')),
    ],
  ])("holds on an %s client's createConnection", (_, create, post) => {
    it.each(['connecting', 'connected'])('with a socket that is %s', (state) =>
      expectLimited(async (throttle) => {
        const socket = destroyedAfterTest(net.connect(await listen(create()), LOOPBACK));
        if (state === 'connected') await once(socket, 'connect');
        return () => post(throttleSocket(socket, { [way]: throttle }));
      }),
    );
  });

  it("holds on TLS that is started on an agent's socket after CONNECT", () =>
    expectLimited(async (throttle) => {
      const inner = https.createServer(certificate, answer);
      const proxy = http.createServer().on('connect', (_, socket) => {
        socket.write('HTTP/1.1 200 OK\r\n\r\n', () => inner.emit('connection', socket));
      });
      const agent = throttleAgent(new http.Agent(), { [way]: throttle });
      const options = { host: LOOPBACK, port: await listen(proxy), path: 'inner:443', agent };
      const [, socket] = await once(
        http.request({ ...options, method: 'CONNECT' }).end(),
        'connect',
      );
      return () => postOver(secure(destroyedAfterTest(socket), 'http/1.1'));
    }));
});
