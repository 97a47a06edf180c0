// Our slowness is never the peer's silence, whichever way a stream is read.
import { toReader } from '@x/core';
import { copy } from '@x/ctxio';
import { IdleConn, watchAgent, watchServer, watchSocket } from '@x/idle-conn';
import { PeekReader } from '@x/peek';
import { proxyProtocol } from '@x/peek/node';
import {
  destroyedAfterTest,
  listen,
  LOOPBACK,
  seededBytes,
  socketPair,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const LIMITS = { idleTimeout: 400, readTimeout: 400 };
const BODY = Buffer.from(seededBytes(9000));

beforeEach(() => void useFakeClock());

async function passManyTimeouts() {
  for (let step = 0; step < 10; step++) {
    vi.advanceTimersByTime(200);
    await turns(2);
  }
}

const sinkOf = (take) =>
  new Writable({ highWaterMark: 1, write: (chunk, _, done) => void take(chunk).then(done) });

async function readEach(reader, take) {
  for (let chunk; (chunk = await reader.read({ max: 1000 }));) await take(chunk);
}

/** Each hands the chunks of `stream` to `take`, and waits for that. */
const READERS = {
  pipeline: (stream, take) => pipeline(stream, sinkOf(take)),
  "'data'"(stream, take) {
    stream.on('data', (chunk) => void take(chunk, stream.pause()).then(() => stream.resume()));
    return once(stream, 'end');
  },
  async "'readable'"(stream, take) {
    const ended = once(stream, 'end');
    let queue = Promise.resolve();
    const readOn = async () => {
      for (let chunk; (chunk = stream.read());) await take(chunk);
    };
    stream.on('readable', () => (queue = queue.then(readOn)));
    await ended;
    await queue;
  },
  async 'read, with no listener between calls'(stream, take) {
    while (!stream.readableEnded && !stream.destroyed) {
      const chunk = stream.read();
      await (chunk ? take(chunk) : delay(1));
    }
  },
  async 'for await'(stream, take) {
    for await (const chunk of stream) await take(chunk);
  },
  copy: (stream, take) => copy(stream, sinkOf(take)),
  toReader: (stream, take) => readEach(toReader(stream), take),
  PeekReader: (stream, take) => readEach(new PeekReader(stream), take),
};

async function serverSide(server, event, options) {
  watchServer(server, options);
  return { port: await listen(server), arrival: once(server, event) };
}

const dial = (port) => destroyedAfterTest(net.connect({ port, host: LOOPBACK, noDelay: true }));

/** Each gives a watched `stream` and the `peer` that writes to it. */
const WATCHES = {
  async "watchSocket on a client's socket"(options) {
    const [stream, peer] = await socketPair();
    watchSocket(stream, options);
    return { stream, peer };
  },
  async 'watchServer on a net server'(options) {
    const { port, arrival } = await serverSide(net.createServer(), 'connection', options);
    return { peer: dial(port), stream: (await arrival)[0] };
  },
  async "watchSocket on a client's socket that has ended its output"(options) {
    const [stream, peer] = await socketPair();
    watchSocket(stream.end(), options);
    return { stream, peer };
  },
  async 'watchServer on an HTTP server'(options) {
    const { port, arrival } = await serverSide(http.createServer(), 'request', options);
    const peer = http.request({ port, host: LOOPBACK, method: 'POST', agent: false });
    peer.on('error', () => {}).flushHeaders();
    return { peer, stream: (await arrival)[0] };
  },
  async "watchSocket on an HTTP/2 client's socket"(options) {
    const server = http2.createServer();
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${await listen(server)}`));
    const stream = session.request();
    const [peer] = await once(server, 'stream');
    watchSocket(session.socket, options);
    peer.respond();
    return { peer, stream };
  },
  async watchAgent(options) {
    const server = http.createServer();
    const agent = destroyedAfterTest(watchAgent(new http.Agent(), options));
    const request = http.get({ port: await listen(server), host: LOOPBACK, agent });
    const [, peer] = await once(server, 'request');
    peer.flushHeaders();
    return { peer, stream: (await once(request, 'response'))[0] };
  },
};

/** The reader is stuck in its first chunk while the rest comes, and for many timeouts. */
async function expectWholeBody(open, read, { endsEarly }) {
  const onIdle = vi.fn();
  const { stream, peer } = await open({ ...LIMITS, onIdle });
  const chunks = [];
  let goOn;
  const stuck = new Promise((resolve) => (goOn = resolve));
  const reading = read(stream, (chunk) => (chunks.push(Buffer.from(chunk)), stuck));
  reading.catch(() => {});
  peer.write(BODY.subarray(0, 3000));
  await until(() => chunks.length > 0);
  for (const at of [3000, 5000, 7000]) {
    await new Promise((resolve) => peer.write(BODY.subarray(at, at + 2000), resolve));
    await turns(3);
  }
  if (endsEarly) peer.end();
  await turns(10);
  await passManyTimeouts();
  expect(onIdle).not.toHaveBeenCalled();
  goOn();
  if (!endsEarly) peer.end();
  await reading;
  await until(() => Buffer.concat(chunks).length >= BODY.length, 5000);
  expect(Buffer.concat(chunks).equals(BODY)).toBe(true);
}

describe.each([
  { peer: 'has ended', endsEarly: true },
  { peer: 'waits', endsEarly: false },
])('a slow reader whose peer $peer gets all', (when) => {
  describe.each(Object.entries(WATCHES))('under %s', (_, open) => {
    it.each(Object.entries(READERS))('by %s', (_, read) => expectWholeBody(open, read, when));
  });

  it.each(['pipeline', 'for await', 'copy'])('on a server that has ended first, by %s', (name) => {
    const open = async (options) => {
      const server = net.createServer((socket) => socket.end());
      const { port, arrival } = await serverSide(server, 'connection', options);
      const peer = Object.assign(dial(port), { allowHalfOpen: true });
      return { peer, stream: (await arrival)[0] };
    };
    return expectWholeBody(open, READERS[name], when);
  });

  it.each(['copy', 'PeekReader'])('from an IdleConn, by %s', (name) => {
    const open = async (options) => {
      const [peer, socket] = await socketPair();
      return { peer, stream: new IdleConn(socket, options).reader };
    };
    return expectWholeBody(open, READERS[name], when);
  });
});

describe.each(Object.entries(WATCHES))('a peer that stops in a frame, under %s,', (_, open) => {
  it.each([
    ["read(size) at 'readable'", (stream) => stream.on('readable', () => stream.read(100))],
    ['a PeekReader', (stream) => new PeekReader(stream).readExactly(100).catch(() => {})],
  ])('is idle to %s', async (_, read) => {
    const onIdle = vi.fn();
    const { stream, peer } = await open({ ...LIMITS, onIdle });
    for (const each of [stream, peer]) each.on('error', () => {});
    read(stream);
    await new Promise((resolve) => peer.write('half a frame', resolve));
    await turns(10);
    await passManyTimeouts();
    expect(onIdle).toHaveBeenCalledOnce();
  });
});

it('does not take the reading of a PROXY header for a handler that has begun to read', async () => {
  const server = net.createServer();
  proxyProtocol(server, { trust: [LOOPBACK] });
  const { port, arrival } = await serverSide(server, 'connection', LIMITS);
  dial(port).write('PROXY UNKNOWN\r\nnever read');
  const [socket] = await arrival;
  await passManyTimeouts();
  expect(socket.destroyed).toBe(true);
});

describe.each(['closes', 'stays'])(
  'a handler that reads no further, whose client %s,',
  (leaving) => {
    async function abandonedBy(handle) {
      const { port, arrival } = await serverSide(net.createServer(), 'connection', LIMITS);
      const client = Object.assign(dial(port), { allowHalfOpen: true });
      client.on('error', () => {}).write('HELLO\n');
      const [socket] = await arrival;
      await handle(socket);
      client[leaving === 'closes' ? 'end' : 'write']('more\n');
      await until(() => socket.readableLength > 0);
      await turns(10);
      await passManyTimeouts();
      return socket;
    }

    it('loses the connection at once if it has answered', async () => {
      const socket = await abandonedBy(async (each) => {
        await new PeekReader(each).readLine();
        each.end('no\n');
      });
      expect(socket.destroyed).toBe(true);
    });

    it.each([
      ['a Reader', (socket) => new PeekReader(socket).readLine()],
      ['an iterator', (socket) => socket[Symbol.asyncIterator]().next()],
    ])('loses it after five minutes if it has left %s behind', async (_, handle) => {
      const socket = await abandonedBy(handle);
      expect(socket.destroyed).toBe(false);
      vi.advanceTimersByTime(300_000);
      await passManyTimeouts();
      expect(socket.destroyed).toBe(true);
    });
  },
);

it('closes an HTTP/2 connection whose handler has refused a body that it had begun', async () => {
  const onIdle = vi.fn();
  const { port, arrival } = await serverSide(http2.createServer(), 'stream', { ...LIMITS, onIdle });
  const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
  const request = session.on('error', () => {}).request({ ':method': 'POST' });
  request.end('not a picture').resume();
  const [stream] = await arrival;
  await once(stream, 'readable');
  stream.read(4);
  stream.respond({ ':status': 415 }, { endStream: true });
  await once(request, 'close');
  await passManyTimeouts();
  expect(onIdle).toHaveBeenCalledOnce();
});

it("does not call a busy 'readable' listener again while no timeout is near", async () => {
  const [socket, peer] = await socketPair();
  watchSocket(socket, { idleTimeout: 60_000 });
  const listener = vi.fn(() => socket.read(1));
  socket.on('readable', listener);
  peer.write('ab');
  await until(() => listener.mock.calls.length > 0);
  vi.advanceTimersByTime(30_000);
  await turns(5);
  expect(listener).toHaveBeenCalledOnce();
});
