// A kernel takes what is written to a peer that has closed, until its reset comes back.
import {
  certificate,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleAgent, throttleResponse, throttleServer, throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it, vi } from 'vitest';
import { advance } from './support.ts';

const CRUMBS = { bytesPerSecond: 2_000, burst: 10 };

const dial = (port, secure) =>
  destroyedAfterTest(
    secure
      ? tls.connect({ port, host: LOOPBACK, ca: certificate.cert })
      : net.connect(port, LOOPBACK),
  );

const written = (socket, size) =>
  new Promise((resolve) => socket.write(new Uint8Array(size), (error) => resolve(error?.code)));

describe.each([
  { name: 'a net server', secure: false, whole: true },
  { name: 'a tls server', secure: true, whole: true },
  { name: 'a socket', secure: false, whole: false },
  { name: 'a TLS socket', secure: true, whole: false },
])('$name, throttled, whose client has closed', ({ secure, whole }) => {
  async function connect() {
    const options = { ...certificate, allowHalfOpen: true };
    const server = (secure ? tls : net).createServer(options);
    const write = new Throttle({ bytesPerSecond: Infinity });
    if (whole) throttleServer(server, { write });
    const accepted = once(server, secure ? 'secureConnection' : 'connection');
    const client = dial(await listen(server), secure);
    const [first] = await accepted;
    const socket = destroyedAfterTest(whole ? first : throttleSocket(first, { write }));
    const events = [];
    socket.on('error', ({ code }) => events.push(code)).on('close', (bad) => events.push(bad));
    socket.resume().write('hello');
    await once(client, 'data');
    const leave = () => (client.destroy(), once(socket, 'end'));
    return { client, socket, write, events, leave };
  }

  it('has no error from the pieces of one write', async () => {
    const { socket, write, events, leave } = await connect();
    await leave();
    write.setRate(CRUMBS);
    socket.end('x'.repeat(100));
    await until(() => events.length > 0);
    expect(events).toEqual([false]);
  });

  it('has none from what was written before that, and held', async () => {
    const { socket, write, events, leave } = await connect();
    write.pause();
    const results = [written(socket, 5), written(socket, 5_000), written(socket, 5)];
    await leave();
    write.resume();
    expect(await Promise.all(results)).toEqual([undefined, undefined, undefined]);
    expect(await written(socket, 5)).toBe(undefined);
    socket.end();
    await until(() => events.length > 0);
    expect(events).toEqual([false]);
  });

  it('learns of it at once from a long write', async () => {
    const { socket, write, events, leave } = await connect();
    await leave();
    write.setRate(CRUMBS);
    socket.write(new Uint8Array(100_000));
    await until(() => events.length > 0);
    expect(events[0]).toBe('EPIPE');
  });

  it('learns of it from short writes after 64 KiB', async () => {
    const { socket, write, events, leave } = await connect();
    await leave();
    write.setRate(CRUMBS);
    expect(await written(socket, 100)).toBe(undefined);
    socket.write(new Uint8Array(65_536));
    await until(() => events.length > 0);
    expect(events[0]).toBe('EPIPE');
  });

  it('is closed in the end, though it writes no more', async () => {
    const { socket, write, events, leave } = await connect();
    await leave();
    write.setRate(CRUMBS);
    expect(await written(socket, 100)).toBe(undefined);
    await until(() => events.length > 0);
    expect(events).toEqual([false]);
  });

  /** Meets the reset with three bytes of input unread, and with the clock faked. */
  async function leaveUnread() {
    const { client, socket, write, events } = await connect();
    socket.pause();
    await new Promise((resolve) => client.write('abc', resolve));
    await until(() => socket.readableLength === 3);
    await once(client.destroy(), 'close');
    useFakeClock();
    write.setRate(CRUMBS);
    let result = 'pending';
    void written(socket, 100).then((code) => (result = code));
    for (let step = 0; step < 200 && result === 'pending'; step++) {
      await Promise.all([advance(5), turns(2)]);
    }
    expect(result).toBe(undefined);
    return { socket, events };
  }

  it('is closed in the end, though it leaves its input unread', async () => {
    const { events } = await leaveUnread();
    await advance(13_000);
    vi.useRealTimers();
    await until(() => events.length > 0);
    expect(events).toEqual([false]);
  });

  it('may take its time over that input', async () => {
    const { socket, events } = await leaveUnread();
    for (const letter of 'abc') {
      await advance(8_000);
      expect(String(socket.read(1))).toBe(letter);
    }
    vi.useRealTimers();
    socket.resume();
    await until(() => events.length > 0);
    expect(events).toEqual([false]);
  });

  it.each([5, 100])(
    'learns of it from a write of %d after one that was not slowed',
    async (size) => {
      const { socket, write, events, leave } = await connect();
      await leave();
      expect(await written(socket, 5)).toBe(undefined);
      await turns(3);
      write.setRate({ ...CRUMBS, burst: 50 });
      socket.write(new Uint8Array(size));
      await until(() => events.length > 0);
      expect(events[0]).toBe('EPIPE');
    },
  );
});

it('gives an https server no clientError for a close_notify that goes out in pieces', async () => {
  const server = https.createServer(certificate, (_, response) => response.end('fine'));
  const limits = throttleServer(server, {});
  const errors = [];
  server.on('clientError', ({ code }) => errors.push(code));
  const client = dial(await listen(server), true);
  client.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
  await once(client, 'data');
  limits.write.setRate(CRUMBS);
  client.destroy();
  await until(() => limits.connections === 0);
  await turns(5);
  expect(errors).toEqual([]);
});

it('gives an HTTP/2 server no sessionError for its answers to frames that were slowed', async () => {
  const server = http2.createServer();
  const limits = throttleServer(server, {});
  const errors = [];
  server.on('sessionError', ({ code }) => errors.push(code));
  const client = dial(await listen(server), false);
  const frame = (type, size) =>
    Buffer.concat([Buffer.of(0, 0, size, type), Buffer.alloc(5 + size)]);
  const acknowledgement = Buffer.of(0, 0, 0, 4, 1, 0, 0, 0, 0);
  client.write(Buffer.concat([Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'), frame(4, 0)]));
  await new Promise((resolve) =>
    client.on('data', (got) => got.includes(acknowledgement) && resolve()),
  );
  limits.read.setRate(CRUMBS);
  client.write(Buffer.concat([frame(6, 8), frame(6, 8), frame(6, 8)]), () => client.destroy());
  await until(() => limits.connections === 0);
  await turns(5);
  expect(errors).toEqual([]);
});

describe.each([false, true])('one exchange, with TLS: %s', (secure) => {
  const web = secure ? https : http;

  it('gives no clientError for the rest of a short response', async () => {
    const server = web.createServer(certificate, (_, response) => {
      throttleResponse(response, { bytesPerSecond: 20_000, burst: 100 });
      response.end('x'.repeat(5_000));
    });
    const errors = [];
    server.on('clientError', ({ code }, socket) => (errors.push(code), socket.destroy()));
    const client = dial(await listen(server), secure);
    client.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
    const [[{ socket }]] = await Promise.all([
      once(server, 'request'),
      once(client, 'data').then(() => client.destroy()),
    ]);
    await until(() => socket.closed);
    expect(errors).toEqual([]);
  });

  it('gives a client the early answer to a short upload, and no error', async () => {
    const server = web.createServer(certificate, (_, response) => {
      response.writeHead(413, { connection: 'close' }).end('x'.repeat(3_000));
    });
    const agent = new web.Agent({ ca: certificate.cert });
    throttleAgent(agent, { read: 40_000, write: 40_000 });
    const options = { host: LOOPBACK, port: await listen(server), method: 'POST', agent };
    const errors = [];
    const request = web.request(options).on('error', ({ code }) => errors.push(code));
    const [response] = await once(request.end(Buffer.alloc(20_000)), 'response');
    expect(await text(response)).toHaveLength(3_000);
    await until(() => request.closed);
    expect(errors).toEqual([]);
  });
});
