// A throttled server's listeners get what Node made, and it does what it would have done unthrottled.
import {
  certificate,
  collect,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  rejectionOf,
  socketPair,
  temporaryFolder,
  turns,
  until,
} from '@x/testing';
import { FtpClient, FtpSrv } from '@x/testing/servers/stacks';
import { ClosedError, Throttle, ThrottleGroup } from '@x/throttle';
import {
  throttleAgent,
  throttleConnector,
  throttleRequest,
  throttleResponse,
  throttleServer,
  throttleSocket,
} from '@x/throttle/node';
import { hasSubscribers } from 'node:diagnostics_channel';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { millisecondsOf } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nHost: test\r\n\r\n';
const ca = certificate.cert;
const dial = (port, secure = false) =>
  destroyedAfterTest(
    secure ? tls.connect({ port, host: LOOPBACK, ca }) : net.connect(port, LOOPBACK),
  );

describe('throttleServer', () => {
  it.each([http, https])(
    "hands out Node's own socket, with the parser on its handle",
    async (web) => {
      const server = web.createServer(certificate, (_, response) => response.end());
      throttleServer(server, { read: 1e6, write: 1e6 });
      const client = dial(await listen(server), web === https);
      client.write(GET);
      const [{ socket }] = await once(server, 'request');
      await once(client, 'data');
      expect(Object.getPrototypeOf(socket)).toBe(
        (web === https ? tls.TLSSocket : net.Socket).prototype,
      );
      expect(socket.parser._consumed).toBe(true);
    },
  );

  it('stops listening to the process with its last connection', async () => {
    await until(() => !hasSubscribers('http.server.request.start'));
    const server = net.createServer();
    throttleServer(server, {});
    dial(await listen(server));
    const [socket] = await once(server, 'connection');
    expect(hasSubscribers('http.server.request.start')).toBe(true);
    await once(socket.destroy(), 'close');
    expect(hasSubscribers('http.server.request.start')).toBe(false);
  });

  it.each([1e9, 20_000])('lets ftp-srv start TLS, at %i B/s', async (rate) => {
    const log = new Proxy({}, { get: () => () => log });
    const ftp = new FtpSrv({ url: `ftp://${LOOPBACK}:0`, tls: certificate, log });
    const root = await temporaryFolder();
    ftp.on('login', (_, resolve) => resolve({ root }));
    const limits = throttleServer(ftp.server, { read: rate, write: rate });
    const client = new FtpClient();
    onTestFinished(() => client.close());
    const port = await listen(ftp.server);
    await client.access({ host: LOOPBACK, port, secure: true, secureOptions: { ca } });
    const before = limits.write.bytesPassed;
    expect(await client.pwd()).toBe('/');
    expect(limits.write.bytesPassed).toBeGreaterThan(before);
  });

  it('lets go at once of a client that has left behind bytes that nobody reads', async () => {
    const server = net.createServer({ allowHalfOpen: true });
    const limits = throttleServer(server, { write: { bytesPerSecond: 2_000, burst: 10 } });
    const client = dial(await listen(server));
    const [socket] = await once(server, 'connection');
    await new Promise((resolve) => client.write('unread', resolve));
    await once(client.destroy(), 'close');
    await until(() => socket.readableLength === 6);
    socket.on('error', () => {}).write('x'.repeat(100));
    expect(await millisecondsOf(() => until(() => limits.connections === 0))).toBeLessThan(1_900);
  });

  it('slows the rest of one large write when the rate is lowered', async () => {
    const server = net.createServer((socket) =>
      socket.on('error', () => {}).write(Buffer.alloc(6e7)),
    );
    const limits = throttleServer(server, {});
    const client = dial(await listen(server));
    await once(client, 'readable');
    limits.write.setRate({ bytesPerSecond: 1_000 });
    const passed = limits.write.bytesPassed;
    expect(passed).toBeLessThan(2e7);
    await until(() => client.resume().bytesRead >= passed);
    await delay(50);
    expect(client.bytesRead).toBeLessThan(passed + 100_000);
  });

  it('cuts off a quiet socket when the Throttle of its user is closed', async () => {
    const users = new ThrottleGroup({ bytesPerSecond: 1e6 });
    const [, socket] = await socketPair();
    throttleSocket(socket, { write: users.get('ada') });
    await until(() => users.size === 0);
    users.get('ada').close();
    const failed = once(socket, 'error');
    socket.write('more');
    expect(await failed).toEqual([expect.any(ClosedError)]);
  });
});

describe('throttleSocket', () => {
  it('returns the socket, which can connect afterwards, and again', async () => {
    const port = await listen(net.createServer((socket) => socket.end('x'.repeat(5_000))));
    const read = new Throttle({ bytesPerSecond: 100_000, burst: 100 });
    const socket = destroyedAfterTest(new net.Socket());
    expect(throttleSocket(socket, { read })).toBe(socket);
    let received = 0;
    socket.on('data', ({ length }) => (received += length));
    for (const total of [5_000, 10_000]) {
      const took = await millisecondsOf(() =>
        once(socket.connect(port, LOOPBACK).resume(), 'close'),
      );
      expect([received, read.bytesPassed, took > 45]).toEqual([total, total, true]);
    }
  });

  it('refuses a socket that TLS has taken over', async () => {
    const [socket] = await socketPair();
    const secure = destroyedAfterTest(
      new tls.TLSSocket(socket, { isServer: true, ...certificate }),
    );
    expect(() => throttleSocket(socket, { read: 1 })).toThrow(/throttle the TLSSocket/);
    expect(throttleSocket(secure, { read: 1 })).toBe(secure);
  });

  it('refuses a read limit that the onread option would bypass', () => {
    const onread = { buffer: Buffer.alloc(9), callback: () => true };
    expect(() => throttleSocket(new net.Socket({ onread }), { read: 1 })).toThrow(/onread/);
  });
});

describe('throttleRequest', () => {
  it('keeps one listener, however many requests are pipelined', async () => {
    const responses = [];
    const server = http.createServer((request, response) => {
      throttleRequest(request, 1e6);
      responses.push(response);
    });
    const warn = vi.spyOn(process, 'emitWarning');
    onTestFinished(() => warn.mockRestore());
    const client = dial(await listen(server));
    client.write(GET.repeat(2_400));
    await until(() => responses.length === 2_400);
    const listeners = [];
    for (const response of responses) {
      response.prependListener('finish', () => listeners.push(response.listenerCount('finish')));
      response.end();
    }
    client.resume();
    await until(() => listeners.length === 2_400);
    expect([Math.max(...listeners), warn.mock.calls]).toEqual([3, []]);
  });

  it('frees the discarded body of a pipelined request', async () => {
    const throttle = new Throttle({ bytesPerSecond: 1 });
    const server = http.createServer((request, response) => {
      throttleRequest(request, throttle);
      setImmediate(() => response.end());
    });
    const post = `POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 200000\r\n\r\n${'x'.repeat(200_000)}`;
    const client = dial(await listen(server));
    client.write(`${GET}${post}GET / HTTP/1.0\r\n\r\n`);
    expect((await text(client)).match(/200 OK/g)).toHaveLength(3);
  });
});

describe('throttleAgent', () => {
  it.each(['', 'Content-Length: 200000\r\n'])(
    'fails a response when its Throttle closes, with the header %j',
    async (header) => {
      const server = net.createServer((socket) => {
        socket.on('error', () => {}).resume();
        socket.end(`HTTP/1.1 200 OK\r\n${header}\r\n${'x'.repeat(200_000)}`);
      });
      const read = new Throttle({ bytesPerSecond: 100_000 });
      const agent = throttleAgent(new http.Agent(), { read });
      const request = http.get({ host: LOOPBACK, port: await listen(server), agent });
      const [response] = await once(request, 'response');
      const failure = rejectionOf(collect(response));
      await turns(3);
      read.close();
      expect(await failure).toBeInstanceOf(ClosedError);
    },
  );
});

describe('a limit in the wrong place is a TypeError that shows the right form', () => {
  const rate = { bytesPerSecond: 1_000 };
  const takers = {
    throttleServer: (options) => throttleServer(net.createServer(), options),
    perClient: (perClient) => throttleServer(net.createServer(), { perClient }),
    setPerConnection: (rates) => throttleServer(net.createServer(), {}).setPerConnection(rates),
    throttleSocket: (options) => throttleSocket(new net.Socket(), options),
    throttleAgent: (options) => throttleAgent(new http.Agent(), options),
    throttleConnector: (options) => throttleConnector(() => {}, options),
  };

  it.each(Object.entries(takers))('for %s', (_, take) => {
    for (const limit of [1_000, rate, new Throttle(rate), new ThrottleGroup(rate), [rate]]) {
      expect(() => take(limit)).toThrow(/must be an object with read, write .* \{ write: /);
    }
  });

  it("for a server's options on a socket, a parent in a rate, and directions in a Throttle", () => {
    const parent = new Throttle(rate);
    const response = new http.ServerResponse({ method: 'GET' });
    expect(() => takers.throttleAgent({ perConnection: { read: 1 } })).toThrow(
      /only throttleServer/,
    );
    expect(() => takers.throttleServer({ write: { ...rate, parent } })).toThrow(/write\.parent/);
    expect(() => throttleResponse(response, { ...rate, parent })).toThrow(/new Throttle/);
    expect(() => throttleResponse(response, { write: 1 })).toThrow(/limit\.bytesPerSecond/);
    expect(() => new ThrottleGroup({ parent, write: 1 })).toThrow(/\{ bytesPerSecond \}/);
  });
});

it.each(['pause', 'resume'])(
  'throttleSocket gives a socket that waits for its consumer, also after %s()',
  async (method) => {
    const [client, accepted] = await socketPair();
    const socket = throttleSocket(accepted[method](), { read: 1e6 });
    client.write('early');
    await until(() => socket.bytesRead > 0);
    await turns(2);
    expect(String((await once(socket, 'data'))[0])).toBe('early');
  },
);
