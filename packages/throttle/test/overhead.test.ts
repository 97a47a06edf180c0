// Headers, frames and TLS records go through no gate, and are charged afterwards.
import { connectionOf } from '@x/core/internal/node';
import { certificate, destroyedAfterTest, isPending, listen, LOOPBACK, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { Throttle } from '@x/throttle';
import { throttleServer, throttleSocket } from '@x/throttle/node';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { millisecondsOf } from './support.ts';

const ca = certificate.cert;
/** At least 6,000 bytes, however HTTP/2 compresses it. */
const padding = () => randomBytes(6_000).toString('base64');

function http1(web, keepAlive) {
  return {
    create: (handler) => web.createServer(certificate, handler),
    connect(port) {
      const agent = destroyedAfterTest(new web.Agent({ keepAlive, maxSockets: 1, ca }));
      return async (headers) => {
        const [response] = await once(
          web.get({ host: LOOPBACK, port, agent, headers }),
          'response',
        );
        await once(response.resume(), 'end');
      };
    },
  };
}

function overHttp2(scheme, create) {
  return {
    create: (handler) => create(certificate, handler),
    connect(port) {
      const session = destroyedAfterTest(http2.connect(`${scheme}://${LOOPBACK}:${port}`, { ca }));
      return (headers) => once(session.request(headers).resume(), 'close');
    },
  };
}

describe.each(
  Object.entries({
    HTTP: http1(http, true),
    HTTPS: http1(https, true),
    'HTTP, with a connection for each request': http1(http, false),
    'HTTP/2': overHttp2('http', http2.createServer),
    'secure HTTP/2': overHttp2('https', http2.createSecureServer),
  }),
)('over %s', (_, kind) => {
  const RATE = { bytesPerSecond: 400_000, burst: 1_000 };

  it('a client that sends only headers is held to the rate', async () => {
    const server = kind.create((_, response) => response.writeHead(204).end());
    throttleServer(server, { perClient: { read: RATE } });
    const get = kind.connect(await listen(server));
    const took = await millisecondsOf(async () => {
      for (let i = 0; i < 22; i++) await get({ padding: padding() });
    });
    expect(took).toBeGreaterThan(295);
  });

  it('so is one that is sent only headers', async () => {
    const server = kind.create((_, response) =>
      response.writeHead(204, { padding: padding() }).end(),
    );
    throttleServer(server, { write: RATE });
    const get = kind.connect(await listen(server));
    const took = await millisecondsOf(async () => {
      for (let i = 0; i < 25; i++) await get({});
    });
    expect(took).toBeGreaterThan(295);
  });

  it.each([0, 1])('a pause keeps a request from its handler, after %i others', async (others) => {
    let handled = 0;
    const server = kind.create((_, response) => response.end(String(handled++)));
    const limits = throttleServer(server, {});
    const get = kind.connect(await listen(server));
    if (others) await get({});
    limits.read.pause();
    const answer = get({});
    await delay(50);
    expect([handled, await isPending(answer)]).toEqual([others, true]);
    limits.read.resume();
    await answer;
  });
});

describe.each(serverKinds.slice(0, 7))('on a $name server', (kind) => {
  it.each([1e10, 1e6])('every byte of the wire is counted once, at %i B/s', async (rate) => {
    const server = await kind.create();
    const { read, write } = throttleServer(server, { read: rate, write: rate });
    const client = kind.connect(await listen(server));
    const [socket] = await once(server, 'connection');
    for (let i = 0; i < 2; i++)
      await client.ask({ upload: Buffer.alloc(40_000), download: 40_000 });
    const wire = connectionOf(socket).wire;
    await until(() => read.bytesPassed >= wire.bytesRead && write.bytesPassed >= wire.bytesWritten);
    expect([read.bytesPassed, write.bytesPassed]).toEqual([wire.bytesRead, wire.bytesWritten]);
  });
});

it('holds back blank lines, which lead to no request', async () => {
  const server = http.createServer();
  throttleServer(server, { read: 1_000 });
  const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
  const [socket] = await once(server, 'connection');
  client.on('error', () => {}).write('\r\n'.repeat(5_000));
  await until(() => !socket.parser._consumed);
  client.write('\r\n'.repeat(1e6));
  await delay(100);
  expect(connectionOf(socket).wire.bytesRead).toBeLessThan(300_000);
});

it('does not let a client that leaves in debt stall the others for long', async () => {
  const server = http.createServer((_, response) => response.end());
  const limits = throttleServer(server, { read: 200_000 });
  const port = await listen(server);
  await once(net.connect(port, LOOPBACK).end('\r\n'.repeat(2e6)).resume(), 'close');
  await until(() => limits.connections === 0);
  expect(await millisecondsOf(() => limits.read.take(1))).toBeLessThan(5_000);
});

describe('a throttled HTTP/2 client', () => {
  const RATE = { bytesPerSecond: 400_000, burst: 1_000 };

  async function connect(limits) {
    const server = http2.createServer().on('stream', (stream) => {
      stream.respond({ padding: padding() }, { endStream: true });
    });
    const socket = throttleSocket(net.connect(await listen(server), LOOPBACK), limits);
    const session = http2.connect('http://localhost', { createConnection: () => socket });
    await once(destroyedAfterTest(session), 'connect');
    const get = () => once(session.request({ padding: padding() }).resume(), 'response');
    return { session, get };
  }

  it.each(['read', 'write'])('is held to its %s limit by headers alone', async (way) => {
    const { get } = await connect({ [way]: RATE });
    const taken = await millisecondsOf(async () => {
      for (let count = 0; count < 25; count++) await get();
    });
    expect(taken).toBeGreaterThan(((20 * 6_000) / RATE.bytesPerSecond) * 1000);
  });

  it('sends no request during a pause, and then sends them in order', async () => {
    const write = new Throttle(RATE);
    const { session, get } = await connect({ write });
    write.pause();
    await Promise.race([get(), delay(50)]);
    const held = [session.request(), session.request()];
    await delay(20);
    expect(held.map(({ pending }) => pending)).toEqual([true, true]);
    write.resume();
    await Promise.all(held.map((request) => once(request, 'response')));
    expect(held[1].id).toBe(held[0].id + 2);
  });

  it('still sends a waiting request when the session is closed', async () => {
    const { session, get } = await connect({ write: { ...RATE, bytesPerSecond: 10_000 } });
    await get();
    const request = session.request();
    expect(request.pending).toBe(true);
    const closing = once(request.resume(), 'ready');
    session.close();
    await closing;
    await new Promise((resolve) => request.on('error', () => {}).on('close', resolve));
    expect(request.id).toBe(3);
  });
});
