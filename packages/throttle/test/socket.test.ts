import { toReader, toWriter } from '@x/core';
import { connectionOf } from '@x/core/internal/node';
import {
  certificate,
  collect,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  readerConformance,
  seededBytes,
  socketPair,
  textOf,
  trackTimers,
  until,
  writerConformance,
} from '@x/testing';
import { ClosedError, Throttle } from '@x/throttle';
import { throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { pipeline, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import tls from 'node:tls';
import { describe, expect, it, vi } from 'vitest';
import { millisecondsOf } from './support.ts';

const BINDING = { bytesPerSecond: 3e8, burst: 50_000 };

readerConformance('a throttled socket', {
  async over(source) {
    const [client, accepted] = await socketPair();
    pipeline(Readable.from(source), client, () => {});
    return throttleSocket(accepted, { read: BINDING });
  },
  wrap: toReader,
  departures: {
    sourceError: 'An error does not cross the wire.',
    closesSource: 'The peer hears of a close only when it next sends.',
  },
});

writerConformance('a throttled socket', {
  async open(sink) {
    const [client, accepted] = await socketPair();
    pipeline(accepted, sink.asNodeStream(), () => {});
    return toWriter(throttleSocket(client, { write: BINDING }));
  },
  departures: {
    sinkError: 'An error does not cross the wire.',
    abortsSink: 'To its peer, a destroyed socket looks like one that was ended.',
  },
});

describe('throttleSocket', () => {
  it('spends no write on the framing around a slowed chunk', async () => {
    const [client, accepted] = await socketPair();
    const spies = [vi.spyOn(client, '_write'), vi.spyOn(client, '_writev')];
    const socket = throttleSocket(client, { write: { bytesPerSecond: 1e5, burst: 1_000 } });
    socket.cork();
    for (const part of ['5dc\r\n', 'x'.repeat(1_500), '\r\n']) socket.write(part);
    socket.end();
    expect(await text(accepted)).toMatch(/^5dc\r\nx{1500}\r\n$/);
    expect(spies.flatMap(({ mock }) => mock.calls)).toHaveLength(2);
  });

  it('answers after the peer has ended, though its last bytes were still held', async () => {
    const server = net.createServer((accepted) => {
      const socket = throttleSocket(accepted, { read: { bytesPerSecond: 200, burst: 2 } });
      socket.pipe(socket);
    });
    const client = net.connect(await listen(server), LOOPBACK).end('a slow echo');
    expect(await text(client)).toBe('a slow echo');
  });

  it('delivers what it holds after both ends have finished, and then closes', async () => {
    const [client, accepted] = await socketPair();
    const read = new Throttle({ bytesPerSecond: 1_000 });
    read.pause();
    const socket = throttleSocket(accepted, { read }).end();
    client.end('last words').resume();
    await once(client, 'close');
    await delay(20);
    read.resume();
    const closed = once(socket, 'close');
    expect(await text(socket)).toBe('last words');
    expect(await closed).toEqual([false]);
  });

  it('sends strings, buffers and corked writes in order, and counts them', async () => {
    const [client, accepted] = await socketPair();
    const socket = throttleSocket(accepted, { write: { bytesPerSecond: 2_000, burst: 3 } });
    socket.write('€');
    socket.cork();
    socket.write('c3a9', 'hex');
    socket.write('');
    socket.write(Buffer.from('abcdefg'));
    socket.uncork();
    socket.write('é');
    expect(socket.bytesWritten).toBe(14);
    socket.destroySoon();
    expect(await text(client)).toBe('€éabcdefgé');
  });

  it('keeps its writes behind those that the socket had queued', async () => {
    const [client, accepted] = await socketPair();
    accepted.cork();
    accepted.write('first ');
    throttleSocket(accepted, {}).end('second');
    accepted.uncork();
    expect(await text(client)).toBe('first second');
  });

  it('holds a fast sender back, so that little is in memory', async () => {
    const [client, accepted] = await socketPair();
    const read = new Throttle({ bytesPerSecond: 10_000 });
    throttleSocket(accepted, { read }).resume();
    client.on('error', () => {}).write(new Uint8Array(64 * 2 ** 20));
    await until(() => read.bytesPassed > 2_000);
    expect(accepted.bytesRead - read.bytesPassed).toBeLessThan(300_000);
    expect(client.writableLength).toBeGreaterThan(0);
  });

  it("shows each byte once to 'data' listeners, on it and on the socket", async () => {
    const [client, accepted] = await socketPair();
    const socket = throttleSocket(accepted, { read: { bytesPerSecond: 1e6, burst: 999 } });
    const counts = [0, 0];
    [accepted, socket].forEach((each, i) => each.on('data', ({ length }) => (counts[i] += length)));
    client.end(new Uint8Array(50_000));
    await once(socket, 'end');
    expect(counts).toEqual([50_000, 50_000]);
  });

  it('takes the socket of an upgrade that has a body', async () => {
    // Node 26 destroys the socket if no listener is left when the body ends.
    const server = http.createServer().on('upgrade', () => {});
    const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
    const head = 'Connection: upgrade\r\nUpgrade: x\r\nContent-Length: 4';
    client.write(`POST / HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`);
    const [, given] = await once(server, 'upgrade');
    const write = new Throttle({ bytesPerSecond: 1_000, burst: 2 });
    const socket = throttleSocket(given, { write });
    expect(socket).toBe(given);
    socket.pipe(socket);
    // Before Node 26 the body is part of the upgraded stream.
    const echo = await text(client.end('bodyupgraded'));
    expect(echo).toMatch(/^(body)?upgraded$/);
    expect(write.bytesPassed).toBe(echo.length);
  });

  it('takes no tokens for a peer or consumer that does not read, and claims no hold', async () => {
    const [client, accepted] = await socketPair();
    const throttle = new Throttle(BINDING);
    const socket = throttleSocket(accepted, { read: throttle, write: throttle });
    for (const end of [client, socket]) end.on('error', () => {}).write(new Uint8Array(2 ** 26));
    for (let before = -1; before !== throttle.bytesPassed; await delay(100)) {
      before = throttle.bytesPassed;
    }
    expect(throttle.bytesPassed).toBeLessThan(2 ** 25);
    await until(() => connectionOf(socket).readHolds + connectionOf(socket).writeHolds === 0);
    expect(connectionOf(accepted).socket).toBe(socket);
  });

  it('fails, with its waiting write, when the throttle closes, and leaves nothing', async () => {
    const [client, accepted] = await socketPair();
    const timersSet = trackTimers();
    const throttle = new Throttle({ bytesPerSecond: 1 });
    const socket = throttleSocket(accepted, { write: throttle });
    const written = new Promise((resolve) => socket.write('abc', resolve));
    const failed = once(socket, 'error');
    const closed = new Promise((resolve) => socket.on('close', resolve));
    throttle.close();
    expect([await written, ...(await failed)]).toEqual(Array(2).fill(expect.any(ClosedError)));
    expect([await closed, accepted.destroyed, await text(client)]).toEqual([true, true, 'a']);
    expect([timersSet(), connectionOf(socket).writeHolds]).toEqual([0, 0]);
  });

  it("passes on the socket's own error, and its own reset", async () => {
    const [client, accepted] = await socketPair();
    const failed = once(throttleSocket(accepted, { read: 1 }), 'error');
    throttleSocket(client, {}).resetAndDestroy();
    expect(await failed).toEqual([expect.objectContaining({ code: 'ECONNRESET' })]);
  });

  it.each(['before', 'after'])(
    'closes quietly with a socket destroyed %s the call',
    async (when) => {
      const [, accepted] = await socketPair();
      if (when === 'before') accepted.destroy();
      const socket = throttleSocket(accepted, { write: 1_000 });
      accepted.destroy();
      const written = new Promise((resolve) => socket.write('late', resolve));
      expect(await once(socket, 'close')).toEqual([false]);
      expect(await written).toBeInstanceOf(Error);
    },
  );

  it('times out on silence, but not while it holds bytes itself', async () => {
    const [, accepted] = await socketPair();
    const write = new Throttle({ bytesPerSecond: 1_000 });
    write.pause();
    const onTimeout = vi.fn();
    const socket = throttleSocket(accepted, { write }).setTimeout(20, onTimeout);
    socket.write('a');
    await delay(100);
    expect([socket.timeout, onTimeout.mock.calls.length]).toEqual([20, 0]);
    write.resume();
    await once(socket, 'timeout');
    expect(onTimeout).toHaveBeenCalledOnce();
  });

  it('limits an HTTP client from before it has connected', async () => {
    const body = seededBytes(20_000);
    const port = await listen(http.createServer((_, response) => response.end(body)));
    const socket = throttleSocket(net.connect(port, LOOPBACK), { read: 100_000 });
    expect([socket.connecting, socket.readyState]).toEqual([true, 'opening']);
    const connected = once(socket, 'connect');
    const download = async () => {
      const [response] = await once(http.get({ createConnection: () => socket }), 'response');
      expect([socket.remotePort, socket.readyState]).toEqual([port, 'open']);
      expect(digestOf(await collect(response))).toBe(digestOf(body));
    };
    expect(await millisecondsOf(download)).toBeGreaterThan(170);
    await connected;
  });

  it.each(['under', 'over'])('goes %s TLS with addresses and options intact', async (layer) => {
    const port = await listen(tls.createServer(certificate, (socket) => socket.end('secret')));
    const raw = destroyedAfterTest(net.connect(port, LOOPBACK));
    await once(raw, 'connect');
    const secure = (socket: net.Socket) =>
      tls.connect({ socket, host: LOOPBACK, ca: certificate.cert });
    const limits = { read: 1e6, write: 1e6 };
    const socket =
      layer === 'under' ? secure(throttleSocket(raw, limits)) : throttleSocket(secure(raw), limits);
    await once(socket, 'secureConnect');
    const { localPort } = raw;
    expect(socket).toMatchObject({
      remotePort: port,
      localPort,
      encrypted: true,
      authorized: true,
    });
    expect(socket.address()).toEqual(raw.address());
    expect(socket.getPeerCertificate().subject).toBeDefined();
    const calls = (['setNoDelay', 'setKeepAlive', 'unref', 'ref'] as const).map((name) =>
      vi.spyOn(tls.TLSSocket.prototype, name),
    );
    expect(socket.setNoDelay(true).setKeepAlive(true, 2_000).unref().ref()).toBe(socket);
    expect(calls.map((spy) => spy.mock.lastCall)).toEqual([[true], [true, 2_000], [], []]);
    vi.restoreAllMocks();
    expect(textOf(await collect(socket))).toBe('secret');
  });

  it('refuses bad arguments, and leaves the socket as it was', async () => {
    const [client, accepted] = await socketPair();
    expect(() => throttleSocket({} as never, {})).toThrow(/socket must be/);
    expect(() => throttleSocket(accepted, 5 as never)).toThrow(/options must/);
    expect(() => throttleSocket(accepted, { read: 5, write: 0 })).toThrow(/write must/);
    expect(() => throttleSocket(accepted, { read: { bytesPerSecond: 5, burst: 0 } })).toThrow(
      /read\.burst/,
    );
    expect(() => throttleSocket(accepted.setEncoding('utf8'), {})).toThrow(/setEncoding/);
    client.end('intact');
    expect(await text(accepted)).toBe('intact');
  });
});
