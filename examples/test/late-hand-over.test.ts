// Node reads nothing from a new socket until the immediates of the 'connection' listeners have run.
// smtp-server counts on that: only then does it listen for errors, and start TLS.
import { addConnectionStage } from '@x/core/node';
import { limitServer } from '@x/limit-listener';
import { matchTls, muxServer, peekSocket, proxyProtocol } from '@x/peek/node';
import { certificate, destroyedAfterTest, listen, LOOPBACK, turns, until } from '@x/testing';
import { serverStacks } from '@x/testing/servers/stacks';
import { throttleServer, throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';

function waitAtLimit(server) {
  const limit = limitServer(server, { max: 0 });
  void until(() => limit.waiting > 0).then(() => limit.setMax(1));
  return server;
}

/** Each hands a connection to `server` from a timer, and gives the server that listens. */
const holders = {
  'a limit': waitAtLimit,
  'a limit and a throttle'(server) {
    throttleServer(server, { write: 1e6 });
    return waitAtLimit(server);
  },
  "an app's own stage"(server) {
    const accept = (socket, next) => void delay(10).then(() => next(socket));
    addConnectionStage(server, 'limit', { accept });
    return server;
  },
  'a mux': (fallback) =>
    muxServer([{ match: matchTls, server: net.createServer() }], { fallback, matchTimeout: 10 }),
};

const dial = (port) => destroyedAfterTest(net.connect(port, LOOPBACK).on('error', () => {}));
const smtpServers = serverStacks.filter(({ name }) => name.startsWith('smtp-server'));

describe.each(Object.keys(holders))('a client that was held by %s', (holder) => {
  describe.each(['destroy', 'resetAndDestroy'])('and leaves by %s as it is let in', (leave) => {
    async function visit(server) {
      const client = dial(await listen(holders[holder](server)));
      const [socket] = await new Promise((resolve) =>
        server.on('connection', (socket) => resolve([socket, client[leave]()])),
      );
      await until(() => socket.closed);
      return socket;
    }

    it("is seen to leave only after the listeners' immediates", async () => {
      const heard = [];
      const listenTo = (socket) =>
        socket.on('error', () => heard.push('error')).on('end', () => heard.push('end'));
      await visit(net.createServer((socket) => setImmediate(() => listenTo(socket).resume())));
      expect(heard).toEqual([leave === 'destroy' ? 'end' : 'error']);
    });

    it.each(smtpServers)('does no harm to $name', async (stack) => {
      expect((await visit(stack.create())).destroyed).toBe(true);
    });
  });
});

describe('a waiter that has filled its read buffer', () => {
  /** Has it wait until Node has stopped reading, so that what it does next stays in the kernel. */
  async function fill(server, head = '') {
    const limit = limitServer(server, { max: 0 });
    let held;
    addConnectionStage(server, 'proxy', { accept: (socket, next) => next((held = socket)) });
    const client = dial(await listen(server));
    await until(() => limit.waiting === 1);
    const size = held.readableHighWaterMark;
    client.write(head.replace('SIZE', size) + 'x'.repeat(size));
    await until(() => held.readableLength >= size);
    return { client, letIn: () => delay(10).then(() => limit.setMax(1)) };
  }

  it("is seen to reset only after the listeners' immediates", async () => {
    const heard = [];
    const server = net.createServer((socket) =>
      setImmediate(() => socket.on('error', ({ code }) => heard.push(code)).resume()),
    );
    throttleServer(server, {});
    const { client, letIn } = await fill(server);
    client.resetAndDestroy();
    await letIn();
    await until(() => heard.length > 0);
    expect(heard).toEqual(['ECONNRESET']);
  });

  it('is answered from an immediate, though it has half-closed', async () => {
    const server = http.createServer((request, response) =>
      request.resume().on('end', () => setImmediate(() => response.end('fine'))),
    );
    const head = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: SIZE\r\n\r\n';
    const { client, letIn } = await fill(server, head);
    const [answer] = await Promise.all([text(client.end()), letIn()]);
    expect(answer).toMatch(/200 OK.*fine$/s);
  });
});

const HEADER = 'PROXY TCP4 192.0.2.1 192.0.2.2 1 2\r\n';
const readToEnd = async (reader) => (await reader.peek(1000)).length > 0;

/** Each has seen the client's FIN by the time it hands the connection to `server`. */
const aheadOfServer = {
  'a matcher': (server) => muxServer([{ match: readToEnd, server }]),
  'a matcher, under a throttle'(server) {
    const front = muxServer([{ match: readToEnd, server }]);
    throttleServer(front, {});
    return front;
  },
  'a matcher, with a limit to come': (server) =>
    muxServer([{ match: readToEnd, server: waitAtLimit(server) }]),
  'two matchers': (server) =>
    muxServer([{ match: readToEnd, server: muxServer([{ match: readToEnd, server }]) }]),
  "an app's own stage"(server) {
    const accept = (socket, next) => void peekSocket(socket, 1000).then(() => next(socket));
    addConnectionStage(server, 'limit', { accept });
    return server;
  },
};

describe.each(Object.keys(aheadOfServer))('a client whose FIN was seen by %s', (stage) => {
  const answer = (socket) => socket.once('data', () => setImmediate(() => socket.write('fine')));

  it.each([
    ['an HTTP', () => http.createServer((_, reply) => setImmediate(() => reply.end('fine')))],
    ['a net', () => net.createServer(answer)],
    ['a late', () => net.createServer((socket) => setImmediate(answer, socket))],
    [
      'a paused',
      () =>
        net.createServer({ pauseOnConnect: true }, (socket) =>
          setTimeout(() => answer(socket).resume(), 20),
        ),
    ],
  ])('is answered from an immediate by %s server, and closed', async (_, create) => {
    const client = dial(await listen(aheadOfServer[stage](create())));
    expect(await text(client.end('GET / HTTP/1.1\r\nHost: a\r\n\r\n'))).toMatch(/fine$/);
  });
});

describe.each([
  ['a matcher', aheadOfServer['a matcher']],
  ['a limit behind a mux', (server) => toAnyone(waitAtLimit(server))],
  ['the server behind a mux', (server) => toAnyone(server)],
])('a client whose FIN was seen by %s, under a throttle', (_, guard) => {
  it('gets all of an answer that the throttle slows', async () => {
    const body = 'x'.repeat(3000);
    const front = guard(
      http.createServer((_, reply) => {
        reply.setHeader('Content-Length', 2 * body.length).write(body);
        setImmediate(() => reply.end(body));
      }),
    );
    throttleServer(front, { write: { bytesPerSecond: 50_000, burst: 500 } });
    const request = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
    const answers = await text(dial(await listen(front)).end(request + request));
    expect(answers.split(body + body)).toHaveLength(3);
  });
});

const toAnyone = (server) => muxServer([{ match: () => true, server }]);
const atFirstByte = (server) =>
  muxServer([{ match: async (reader) => (await reader.peek(1)).length > 0, server }]);
const throttled = (server) => (throttleServer(server, { read: 1e6 }), server);
const proxied = (server) => (proxyProtocol(server, { trust: [LOOPBACK] }), server);

describe.each([
  { name: 'nothing', guard: (server) => server },
  { name: 'a throttle', guard: throttled },
  { name: 'a limit and a throttle', guard: (server) => waitAtLimit(throttled(server)) },
  { name: 'a PROXY header', guard: proxied, head: HEADER },
  { name: 'a PROXY header and a throttle', guard: (s) => proxied(throttled(s)), head: HEADER },
  { name: 'a mux', guard: toAnyone },
  { name: 'a mux and a throttle', guard: (server) => toAnyone(throttled(server)) },
  { name: 'a throttle and a mux', guard: (server) => throttled(toAnyone(server)) },
])('a server with pauseOnConnect, behind $name', ({ guard, head = '' }) => {
  async function connect() {
    const server = net.createServer({ pauseOnConnect: true });
    const client = dial(await listen(guard(server)));
    client.write(head);
    const [socket] = await once(server, 'connection');
    await turns(5);
    return { client, socket: destroyedAfterTest(socket) };
  }

  it.each([
    ['end', 'end'],
    ['resetAndDestroy', 'error'],
  ])('hears of an early %s when it resumes', async (leave, event) => {
    const { client, socket } = await connect();
    client[leave]();
    await delay(20);
    const heard = [];
    for (const name of ['end', 'error', 'close']) socket.on(name, () => heard.push(name));
    socket.resume();
    await until(() => heard.includes('close'));
    expect(heard).toEqual([event, 'close']);
  });

  it.each(['on', 'once', 'addListener'])("starts to read at %s('readable')", async (method) => {
    const { client, socket } = await connect();
    client.write('hello');
    await new Promise((resolve) => socket[method]('readable', resolve));
    expect(String(socket.read())).toBe('hello');
  });

  it('can start TLS later', async () => {
    const { client, socket } = await connect();
    const secure = tls.connect({ socket: client, host: LOOPBACK, ca: certificate.cert });
    destroyedAfterTest(secure).end('hello');
    await delay(20);
    const inner = tls.createServer(certificate);
    inner.emit('connection', socket);
    expect(await text((await once(inner, 'secureConnection'))[0])).toBe('hello');
  });
});

describe('a server with pauseOnConnect, behind a mux whose throttle holds input', () => {
  it('hears of a reset only when it resumes', async () => {
    const server = net.createServer({ pauseOnConnect: true });
    const front = atFirstByte(server);
    throttleServer(front, { read: { bytesPerSecond: 20_000, burst: 100 } });
    const client = dial(await listen(front));
    client.write('x'.repeat(1000));
    const [socket] = await once(server, 'connection');
    await until(() => socket.readableLength === 1000);
    client.resetAndDestroy();
    await delay(20);
    expect(socket.destroyed).toBe(false);
    expect((await once(socket.resume(), 'error'))[0].code).toBe('ECONNRESET');
  });
});

const fine = (_, reply) => reply.end('fine');
const GET = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';
const askSecurely = (socket) => {
  const client = tls.connect({ socket, host: LOOPBACK, ca: certificate.cert });
  client.write(GET);
  return text(client);
};

describe.each([
  { name: 'a limit', guard: waitAtLimit },
  { name: "an app's own stage", guard: holders["an app's own stage"] },
  { name: 'a PROXY header', guard: proxied, head: HEADER },
  { name: 'a PROXY header and a limit', guard: (s) => proxied(waitAtLimit(s)), head: HEADER },
  { name: 'a mux', guard: atFirstByte },
  { name: 'a mux and a limit', guard: (server) => atFirstByte(waitAtLimit(server)) },
  { name: 'a throttle and a mux', guard: (server) => throttled(atFirstByte(server)) },
])('the early bytes of a client that was held by $name', ({ guard, head = '' }) => {
  async function connect(front) {
    const client = dial(await listen(front));
    await once(client, 'connect');
    client.write(head);
    return client;
  }

  describe.each([
    ['HTTP', () => http.createServer(fine), (client) => (client.write(GET), text(client))],
    ['HTTPS', () => https.createServer(certificate, fine), askSecurely],
    [
      'HTTP/2',
      () => http2.createServer(fine),
      (client) => {
        const session = http2.connect('http://a', { createConnection: () => client });
        return text(destroyedAfterTest(session.on('error', () => {})).request());
      },
    ],
  ])('reach an %s server that is given the socket, which is then resumed', (_, create, ask) => {
    const feed = (server, pauseOnConnect) =>
      net.createServer({ pauseOnConnect }, (socket) => {
        server.emit('connection', socket);
        socket.resume();
      });

    it.each([false, true])('after its wait (pauseOnConnect: %s)', async (isPaused) => {
      expect(await ask(await connect(guard(feed(create(), isPaused))))).toMatch(/fine$/);
    });

    it.each([false, true])('during its wait (pauseOnConnect: %s)', async (isPaused) => {
      expect(await ask(await connect(feed(guard(create()), isPaused)))).toMatch(/fine$/);
    });
  });

  it('reach an HTTPS server that also listens to the raw socket', async () => {
    const server = https.createServer(certificate, fine);
    server.on('connection', (socket) => socket.on('data', () => {}));
    expect(await askSecurely(await connect(guard(server)))).toMatch(/fine$/);
  });

  it('reach a TLS server with pauseOnConnect once', async () => {
    const server = tls.createServer({ ...certificate, pauseOnConnect: true }, (socket) =>
      socket.resume().end('fine'),
    );
    expect(await askSecurely(await connect(guard(server)))).toBe('fine');
  });
});

// Node 26 gives it one buffered chunk at a time, even once the first has destroyed its session.
describe('an HTTP/2 server survives two early chunks of another protocol', () => {
  const bothChunks = async (reader) => (await reader.peek(60)).length > 0;

  it.each([
    ['a mux', (server) => muxServer([{ match: bothChunks, server }])],
    [
      'a limit',
      (server) => {
        const limit = limitServer(server, { max: 0 });
        const accept = (socket, next) => {
          void until(() => socket.readableLength === 100).then(() => limit.setMax(1));
          next(socket);
        };
        addConnectionStage(server, 'proxy', { accept });
        return server;
      },
    ],
    [
      'peekSocket',
      (server) =>
        net.createServer((socket) =>
          peekSocket(socket, bothChunks).then(() => server.emit('connection', socket)),
        ),
    ],
  ])('behind %s', async (_, guard) => {
    const server = http2.createServer();
    const failed = once(server, 'sessionError');
    const client = dial(await listen(guard(server))).setNoDelay();
    client.resume().write('x'.repeat(50));
    await delay(20);
    client.write('x'.repeat(50));
    expect((await failed)[0].code).toBe('ERR_HTTP2_ERROR');
    await once(client, 'close');
  });
});

describe('a net server that starts TLS by hand', () => {
  it('is told of an end that a mux has read, through a throttled socket', async () => {
    const heard = [];
    const server = net.createServer((socket) => {
      const secure = new tls.TLSSocket(socket, { isServer: true, ...certificate });
      const throttled = throttleSocket(secure, { write: 1e6 }).resume();
      for (const name of ['end', 'error', 'close']) throttled.on(name, () => heard.push(name));
    });
    dial(await listen(muxServer([{ match: readToEnd, server }]))).end(Buffer.of(0x16));
    await until(() => heard.includes('close'));
    expect(heard).toEqual(['end', 'close']);
  });

  it('is told of an end that it has peeked at itself, and gives its slot back', async () => {
    const server = net.createServer(async (socket) => {
      await peekSocket(socket, 1000);
      new tls.TLSSocket(socket, { isServer: true, ...certificate }).on('error', () => {}).resume();
    });
    const limit = limitServer(server, { max: 1 });
    const ended = once(server, 'connection').then(async ([socket]) => {
      await until(() => socket.closed);
      return socket.writableEnded;
    });
    dial(await listen(server)).end(Buffer.of(0x16));
    // Its TLS closes it. Had it ended by itself, that would be from under the TLS.
    expect([await ended, limit.active]).toEqual([false, 0]);
  });

  it('is told of an end that a mux has read', async () => {
    const fallback = smtpServers.find(({ name }) => name.includes('implicit')).create();
    const front = muxServer([{ match: matchTls, server: net.createServer() }], { fallback });
    dial(await listen(front)).end(Buffer.of(0x16));
    const [socket] = await once(fallback, 'connection');
    await until(() => socket.closed);
    await turns(5);
    expect(socket.destroyed).toBe(true);
  });

  it.each([false, true])('is told that a waiter gave up (throttled: %s)', async (isThrottled) => {
    const server = smtpServers.find(({ name }) => name.includes('implicit')).create();
    const limit = limitServer(server, { max: 0 });
    if (isThrottled) throttleServer(server, { write: 1e6 });
    const wire = dial(await listen(server));
    const client = tls.connect({ socket: wire, ca: certificate.cert }).on('error', () => {});
    await until(() => limit.waiting === 1 && wire.bytesWritten > 0);
    await turns(3);
    client.destroy();
    await turns(5);
    limit.setMax(1);
    await until(() => limit.admitted === 1 && limit.active === 0);
    expect(limit.waiting).toBe(0);
  });

  it('has set its last client up when a drain resolves', async () => {
    let isSetUp = false;
    const server = net.createServer(() => setImmediate(() => (isSetUp = true)));
    const limit = limitServer(server, { max: 0 });
    const client = dial(await listen(server));
    await Promise.all([once(client, 'connect'), until(() => limit.waiting === 1)]);
    const drained = limit.drain();
    limit.setMax(1);
    await drained;
    expect(isSetUp).toBe(true);
  });
});
