import { AbortError, relay, TimeoutError } from '@x/ctxio';
import {
  certificate,
  destroyedAfterTest,
  digestOf,
  isPending,
  listen,
  LOOPBACK,
  rejectionOf,
  seededBytes,
  socketPair,
  turns,
  until,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import tls from 'node:tls';
import { afterEach, describe, expect, it, vi } from 'vitest';

const UP = Buffer.from(seededBytes(300_000, 1));
const DOWN = Buffer.from(seededBytes(700_000, 2));

/** Reads `stream` as a peer would. `ending` gives `'end'`, or the code of its error. */
function observe(stream) {
  const chunks = [];
  stream.on('data', (chunk) => chunks.push(chunk));
  const ending = new Promise((resolve) => {
    stream.on('end', () => resolve(stream.rstCode ? 'reset' : 'end'));
    stream.on('error', () => resolve('reset'));
  });
  return { ending, bytes: () => Buffer.concat(chunks) };
}

async function tcp() {
  const [peer, side] = await socketPair();
  peer.allowHalfOpen = true;
  side.allowHalfOpen = false;
  return { peer, side, resetPeer: () => peer.resetAndDestroy() };
}

async function overTls(relayIsServer) {
  const server = tls.createServer({ ...certificate, allowHalfOpen: true });
  const options = { port: await listen(server), host: LOOPBACK, allowHalfOpen: true };
  const raw = relayIsServer ? net.connect(options) : undefined;
  const client = destroyedAfterTest(tls.connect({ ...options, socket: raw, ca: certificate.cert }));
  const [[rawAccepted], [accepted]] = await Promise.all([
    once(server, 'connection'),
    once(server, 'secureConnection'),
  ]);
  return relayIsServer
    ? { peer: client, side: accepted, resetPeer: () => raw.resetAndDestroy() }
    : { peer: accepted, side: client, resetPeer: () => rawAccepted.resetAndDestroy() };
}

/** Each gives a connection: `side` is the relay's end of it. */
const KINDS = {
  TCP: tcp,
  'TLS, accepted': () => overTls(true),
  'TLS, connected': () => overTls(false),
  async 'an HTTP CONNECT'() {
    const server = http.createServer();
    const options = { port: await listen(server), host: LOOPBACK, allowHalfOpen: true };
    const peer = destroyedAfterTest(net.connect(options));
    peer.write('CONNECT origin:1 HTTP/1.1\r\nhost: origin:1\r\n\r\n');
    const [, side] = await once(server, 'connect');
    return { peer, side, resetPeer: () => peer.resetAndDestroy() };
  },
  async 'an HTTP/2 stream'() {
    const server = http2.createServer();
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${await listen(server)}`));
    const peer = session.request({ ':method': 'CONNECT', ':authority': 'origin:1' });
    const [side] = await once(server, 'stream');
    side.respond();
    return { peer, side, resetPeer: () => peer.destroy(new Error('gone')) };
  },
};

afterEach(() => void vi.useRealTimers());

describe.each(Object.entries(KINDS))('between %s and TCP', (_, open) => {
  async function start(options) {
    const [a, b] = [await open(), await tcp()];
    const relaying = relay(a.side, b.side, options);
    relaying.catch(() => {});
    return { a, b, relaying, atA: observe(a.peer), atB: observe(b.peer) };
  }

  it.each(['a', 'b'])('passes a half-close by %s, and the answer after it', async (first) => {
    const { a, b, atA, atB, relaying } = await start();
    const steps = [() => (a.peer.end(UP), atB.ending), () => (b.peer.end(DOWN), atA.ending)];
    for (const step of first === 'a' ? steps : steps.toReversed()) expect(await step()).toBe('end');

    expect(await relaying).toEqual({ aToB: UP.length, bToA: DOWN.length });
    expect([digestOf(atB.bytes()), digestOf(atA.bytes())]).toEqual([digestOf(UP), digestOf(DOWN)]);
    await until(() => a.side.destroyed && b.side.destroyed);
  });

  it.each(['a', 'b'])('passes a reset by %s, and gives both counts', async (name) => {
    const { a, b, atA, atB, relaying } = await start();
    a.peer.write('up');
    b.peer.write('down');
    await until(() => atA.bytes().length === 4 && atB.bytes().length === 2);
    ({ a, b })[name].resetPeer();

    expect(await (name === 'a' ? atB : atA).ending).toBe('reset');
    expect(await rejectionOf(relaying)).toMatchObject({ aToB: 2, bToA: 4 });
    expect([a.side.destroyed, b.side.destroyed]).toEqual([true, true]);
  });

  it('passes a reset that comes after the other direction has ended', async () => {
    const { a, b, atA, atB, relaying } = await start();
    a.peer.end('request');
    await atB.ending;
    b.peer.write('half');
    await until(() => atA.bytes().length === 4);
    b.resetPeer();
    expect(await atA.ending).toBe('reset');
    expect(await rejectionOf(relaying)).toMatchObject({ code: 'ECONNRESET', aToB: 7, bToA: 4 });
  });

  it('resets both when it is cancelled', async () => {
    const controller = new AbortController();
    const { atA, atB, relaying } = await start({ signal: controller.signal });
    controller.abort();
    expect(await rejectionOf(relaying)).toBeInstanceOf(AbortError);
    expect([await atA.ending, await atB.ending]).toEqual(['reset', 'reset']);
  });

  it('resets the other side when the app destroys one', async () => {
    const { a, atB, relaying } = await start();
    a.side.destroy();
    expect(await atB.ending).toBe('reset');
    expect(await rejectionOf(relaying)).toMatchObject({ aToB: 0, bToA: 0 });
  });

  it('closes a side whose output has ended when the other fails', async () => {
    const { a, b, atA, relaying } = await start();
    b.peer.end('all');
    expect(await atA.ending).toBe('end');
    b.side.destroy(new Error('gone'));
    expect(await rejectionOf(relaying)).toMatchObject({ message: 'gone', bToA: 3 });
    expect(a.side.destroyed).toBe(true);
  });

  it('with preventAbort, carries on after any number of cancels and loses no byte', async () => {
    const [a, b] = [await open(), await tcp()];
    const [atA, atB] = [observe(a.peer), observe(b.peer)];
    a.peer.end(UP);
    b.peer.end(DOWN);
    const total = { aToB: 0, bToA: 0 };
    for (let timeout = 0, isDone = false; !isDone; timeout++) {
      const outcome = await relay(a.side, b.side, { timeout, preventAbort: true }).catch((e) => e);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(TimeoutError);
      isDone = !(outcome instanceof Error);
      total.aToB += outcome.aToB;
      total.bToA += outcome.bToA;
    }
    expect([await atA.ending, await atB.ending]).toEqual(['end', 'end']);
    expect([digestOf(atB.bytes()), digestOf(atA.bytes())]).toEqual([digestOf(UP), digestOf(DOWN)]);
    expect(total).toEqual({ aToB: UP.length, bToA: DOWN.length });
  });
});

it('passes a reset that comes in one read with the last bytes', async () => {
  const [a, b] = [await tcp(), await tcp()];
  const [atA, failing] = [observe(a.peer), rejectionOf(relay(a.side, b.side))];
  await delay(1);
  b.peer.write('half');
  b.resetPeer();
  expect(await failing).toMatchObject({ code: 'ECONNRESET', bToA: 4 });
  expect([await atA.ending, String(atA.bytes())]).toEqual(['reset', 'half']);
});

it("gives up a failed side's last bytes if the other takes none", async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const [stuck, failed] = [new Duplex({ read() {}, write() {} }), new PassThrough()];
  failed.write('last');
  const failing = rejectionOf(relay(stuck, failed));
  await turns(2);
  failed.destroy(new Error('gone'));
  await turns(2);
  expect(stuck.destroyed).toBe(false);
  await vi.advanceTimersByTimeAsync(2_000);
  expect(await failing).toMatchObject({ message: 'gone', bToA: 4 });
  expect(stuck.destroyed).toBe(true);
});

it('resets the client of an upstream that refuses to connect', async () => {
  const closed = net.createServer();
  const port = await listen(closed);
  await new Promise((resolve) => closed.close(resolve));
  const a = await tcp();
  const atA = observe(a.peer);
  const error = await rejectionOf(relay(a.side, net.connect(port, LOOPBACK)));
  expect([error.code, await atA.ending]).toEqual(['ECONNREFUSED', 'reset']);
});

it('closes an upstream that is still connecting', async () => {
  const a = await tcp();
  const upstream = net.connect(await listen(net.createServer((peer) => observe(peer))), LOOPBACK);
  const closing = new Promise((resolve) => upstream.on('close', resolve));
  await expect(relay(a.side, upstream, { signal: AbortSignal.abort() })).rejects.toThrow(
    AbortError,
  );
  await closing;
});

it('reads no further ahead than a peer that takes nothing has room for', async () => {
  const [a, b] = [await tcp(), await tcp()];
  const failing = rejectionOf(relay(a.side, b.side, { idleTimeout: 200 }));
  b.peer.on('error', () => {});
  a.peer.on('error', () => {}).write(Buffer.alloc(64 * 2 ** 20));
  const { kind, aToB } = await failing;
  expect(kind).toBe('idle');
  expect(aToB).toBeLessThan(32 * 2 ** 20);
  expect(a.side.bytesRead - aToB).toBeLessThan(2 ** 20);
});

it('joins pairs of Web streams', async () => {
  const [a, echo] = [await tcp(), new TransformStream()];
  const atA = observe(a.peer.end(UP));
  expect(await relay(a.side, echo)).toEqual({ aToB: UP.length, bToA: UP.length });
  await atA.ending;
  expect(digestOf(atA.bytes())).toBe(digestOf(UP));
});

describe('idleTimeout', () => {
  const inMemory = () => new Duplex({ read() {}, write: (_, __, done) => done() });

  it('counts silence in both directions together', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const [a, b] = [inMemory(), inMemory()];
    const failing = rejectionOf(relay(a, b, { idleTimeout: 1_000 }));
    for (const side of [a, a, a, b, b, b]) {
      await vi.advanceTimersByTimeAsync(900);
      side.push('x');
    }
    await vi.advanceTimersByTimeAsync(900);
    expect(await isPending(failing)).toBe(true);
    await vi.advanceTimersByTimeAsync(200);
    expect(await failing).toMatchObject({ kind: 'idle', timeout: 1_000, aToB: 3, bToA: 3 });
    expect(vi.getTimerCount()).toBe(0);
  });

  it('does not blame the peers for a blocked event loop', async () => {
    const [a, b] = [await tcp(), await tcp()];
    const relaying = relay(a.side, b.side, { idleTimeout: 300 });
    await delay(1);
    a.peer.end('in time');
    b.peer.end();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    expect(await relaying).toEqual({ aToB: 7, bToA: 0 });
  });
});

it('gives each relay its own counts when one error fails several', async () => {
  const cause = new Error('shutting down');
  const errors = await Promise.all(
    ['x', 'yy'].map(async (bytes) => {
      const [a, b] = [await tcp(), await tcp()];
      const [atB, failing] = [observe(b.peer), rejectionOf(relay(a.side, b.side))];
      observe(a.peer);
      a.peer.write(bytes);
      await until(() => atB.bytes().length > 0);
      a.side.destroy(cause);
      return failing;
    }),
  );
  expect(errors.map(({ aToB }) => aToB)).toEqual([1, 2]);
  expect(errors.map((error) => error.cause ?? error)).toEqual([cause, cause]);
});

it.each([
  [(a) => relay(a, new Blob([])), 'b must be a socket'],
  [(a) => relay(undefined, a), 'a must be a socket'],
  [(a) => relay(a, { readable: [], writable: {} }), 'sink must be'],
  [(a) => relay(a, a), 'b must not be a'],
  [(a) => relay(a, new PassThrough(), { idleTimeout: -1 }), 'idleTimeout must be'],
  [(a) => relay(a, new PassThrough(), AbortSignal.abort()), 'options must be'],
])('refuses a bad call, and touches no stream: %#', async (call, message) => {
  const a = new PassThrough({ allowHalfOpen: false });
  await expect(call(a)).rejects.toThrow(message);
  expect([a.destroyed, a.allowHalfOpen, a.listenerCount('error')]).toEqual([false, false, 0]);
});
