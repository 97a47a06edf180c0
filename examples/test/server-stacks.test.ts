// The stages on the servers that teams run, each with its own client.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { matchTls, muxServer } from '@x/peek/node';
import {
  destroyedAfterTest,
  digestOf,
  isPending,
  listen,
  LOOPBACK,
  seededBytes,
  until,
  useFakeClock,
} from '@x/testing';
import {
  createSshServer,
  isMissing,
  serverStacks,
  socketIo,
  startStack,
} from '@x/testing/servers/stacks';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';

const upload = seededBytes(60_000);
const ASK = { upload, download: 30_000, delay: 10 };
const RATE = { bytesPerSecond: 2_000_000, burst: 10_000 };
const CLIENTS = 5;

const stackNamed = (name: string) => serverStacks.find((stack) => stack.name.includes(name))!;
const times = <T>(length: number, make: () => T) => Array.from({ length }, make);

async function expectAnswer(client) {
  const { uploaded, body, remoteAddress } = await client.ask(ASK);
  expect([uploaded, digestOf(body), remoteAddress]).toEqual([
    digestOf(upload),
    digestOf(seededBytes(ASK.download)),
    LOOPBACK,
  ]);
}

async function visit(stack, port: number) {
  const client = stack.connect(port);
  await expectAnswer(client);
  client.close();
}

/** Each puts a stage on a server, and returns the check to make after a crowd has been served. */
const stages = {
  limit(server, stack) {
    // Behind a proxy, the setting that docs/guides/load-balancer.md gives.
    const limit = limitServer(server, { max: 0, ...(stack.proxy && { yieldAfter: 1000 }) });
    let most = 0;
    server.on('connection', () => (most = Math.max(most, limit.active)));
    void until(() => limit.waiting === CLIENTS).then(() => limit.setMax(2));
    return async () => {
      if (!stack.proxy) await until(() => limit.active === 0);
      expect([most, limit.refused, limit.abandoned]).toEqual([2, 0, 0]);
    };
  },
  throttle(server, stack) {
    const startedAt = performance.now();
    const throttle = throttleServer(server, { read: RATE, write: RATE });
    return async () => {
      const allowed = RATE.burst + (RATE.bytesPerSecond * (performance.now() - startedAt)) / 1000;
      expect(throttle.read.bytesPassed).toBeGreaterThan(CLIENTS * upload.length);
      expect(throttle.read.bytesPassed).toBeLessThanOrEqual(allowed);
      expect(throttle.write.bytesPassed).toBeGreaterThan(CLIENTS * ASK.download);
      if (!stack.proxy) await until(() => throttle.connections === 0);
    };
  },
  watch(server, stack) {
    const idled = [];
    const watch = watchServer(server, { idleTimeout: 60_000, onIdle: (s) => idled.push(s) });
    let latest: net.Socket;
    server.on('connection', (socket) => (latest = socket));
    async function expectDropped(socket: net.Socket) {
      watch.watchOf(socket)!.setLimits({ idleTimeout: 20 });
      await until(() => socket.closed);
      expect(idled.splice(0)).toHaveLength(1);
    }
    return async (port: number) => {
      expect(idled).toEqual([]);
      if (!stack.proxy) {
        await expectAnswer(stack.connect(port));
        await expectDropped(latest);
      }
      const silent = destroyedAfterTest(net.connect(server.address().port, LOOPBACK)).resume();
      await Promise.all([once(server, 'connection'), once(silent, 'connect')]);
      await Promise.all([expectDropped(latest), once(silent, 'close')]);
    };
  },
};

describe.each(serverStacks)('$name', (stack) => {
  it.skipIf(isMissing(stack)).each(['limit', 'throttle', 'watch', 'limit, throttle, watch'])(
    'serves a crowd under %s',
    async (names) => {
      const server = stack.create();
      const checks = names.split(', ').map((name) => stages[name](server, stack));
      const port = await startStack(stack, server);
      await Promise.all(times(CLIENTS, () => visit(stack, port)));
      for (const check of checks) await check(port);
    },
  );
});

describe('smtp-server, which removes all listeners at STARTTLS', () => {
  it('lets a mux close', async () => {
    const stack = stackNamed('STARTTLS');
    const mux = muxServer([], { fallback: stack.create() });
    await visit(stack, await listen(mux));
    expect(await new Promise((resolve) => mux.close(resolve))).toBeUndefined();
  });

  it('survives closeAllConnections of a mux in the middle of a handshake', async () => {
    const server = stackNamed('implicit').create();
    const mux = muxServer([{ match: matchTls, server }]);
    const client = destroyedAfterTest(net.connect(await listen(mux), LOOPBACK)).resume();
    client.write(Buffer.from([0x16, 3, 1, 2, 0, 1]));
    await once(server, 'connection');
    await setTimeout(5);
    mux.closeAllConnections();
    expect(await once(client, 'close')).toEqual([false]);
  });
});

describe("ssh2's own server", () => {
  it.each([
    (server) => limitServer(server, { max: 1 }),
    (server) => watchServer(server, { idleTimeout: 1 }),
    (server) => throttleServer(server, { write: 1 }),
    (server) => muxServer([], { fallback: server }),
  ])('is refused with what to pass instead: %s', (attach) => {
    expect(() => attach(createSshServer())).toThrow(TypeError);
    expect(() => attach(createSshServer())).toThrow(/injectSocket/);
  });
});

describe('grpc-js behind a net server', () => {
  it('keeps a call whose handler takes longer than the watch allows the peer', async () => {
    const stack = stackNamed('grpc');
    const server = stack.create();
    const watch = watchServer(server, { idleTimeout: 1000 });
    useFakeClock();
    const accepted = once(server, 'connection');
    const client = stack.connect(await listen(server));
    await client.ask();
    const [socket] = await accepted;
    const before = socket.bytesRead;
    const answer = client.ask({ upload, delay: 60_000 });
    answer.catch(() => {});
    await until(() => socket.bytesRead > before + upload.length);
    await setTimeout(20);
    for (let second = 0; second < 5; second++) {
      vi.advanceTimersByTime(1000);
      expect(await isPending(answer)).toBe(true);
    }
    expect(watch.watchOf(socket)!.timesOutIn).toBe(Infinity);
  });
});

describe('socket.io', () => {
  it('serves ten of fifteen WebSocket clients at a cap of ten, and the rest as those leave', async () => {
    const stack = stackNamed('socket.io');
    const server = stack.create();
    const limit = limitServer(server, { max: 10 });
    const port = await listen(server);
    const served = [];
    const clients = times(15, () => stack.connect(port));
    const all = Promise.all(clients.map((client) => client.ask().then(() => served.push(client))));
    await until(() => served.length === 10 && limit.waiting === 5);
    for (const client of served) client.close();
    expect(await all).toHaveLength(15);
  });

  it('serves clients that poll first, with three slots for each', async () => {
    const stack = socketIo(['polling', 'websocket']);
    const server = stack.create();
    limitServer(server, { max: 3 * CLIENTS });
    const port = await listen(server);
    await Promise.all(times(CLIENTS, () => expectAnswer(stack.connect(port))));
  });

  it('serves or refuses, with a maxWaiting of 0, when early bytes are replayed by hand', async () => {
    const worker = http.createServer((_, response) => response.write('served'));
    limitServer(worker, { max: 1, maxWaiting: 0 });
    // As @socket.io/sticky passes a connection to a worker.
    const primary = net.createServer((socket) => {
      socket.once('data', (early) => {
        worker.emit('connection', socket);
        socket.emit('data', early);
      });
    });
    const port = await listen(primary);
    const ask = () => {
      const client = destroyedAfterTest(net.connect(port, LOOPBACK));
      client.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
      return client;
    };
    expect(String(await once(ask(), 'data'))).toMatch(/^HTTP\/1.1 200/);
    expect(await text(ask())).toMatch(/^HTTP\/1.1 503/);
  });
});

describe.each(serverStacks.filter(({ proxy }) => proxy))('$name', (stack) => {
  it.skipIf(isMissing(stack))('loses no POST at a cap of 4 with a yieldAfter of 1000', async () => {
    const server = stack.create();
    const limit = limitServer(server, { max: 4, yieldAfter: 1000 });
    const port = await startStack(stack, server);
    const post = async () => {
      const client = stack.connect(port);
      for (let count = 0; count < 10; count++) await client.ask({ delay: 2 });
    };
    await Promise.all(times(16, post));
    expect(limit.timeWaited).toBeGreaterThan(0);
  });
});
