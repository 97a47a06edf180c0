import { connectionOf } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { destroyedAfterTest, listen, liveHeap, LOOPBACK, until, useFakeClock } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleServer, type ThrottleServerOptions } from '@x/throttle/node';
import { once } from 'node:events';
import net from 'node:net';
import { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { about, advance } from './support.ts';

/** A client with no kernel in between, so that the fake clock alone decides what it gets. */
class Peer extends Duplex {
  received = 0;
  readonly remoteAddress: string | undefined;

  constructor(remoteAddress: string | undefined) {
    super();
    this.remoteAddress = remoteAddress;
  }

  override _read(): void {}

  override _write(chunk: Buffer, _: unknown, done: () => void): void {
    this.received += chunk.length;
    done();
  }
}

const FLOOD = new Uint8Array(10_000_000);

/** A server that floods each client, and counts what it reads from each. */
function floodingServer(options: ThrottleServerOptions) {
  const sockets: net.Socket[] = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.resume());
    socket.write(FLOOD);
  });
  const limits = throttleServer(server, options);
  const peers: Peer[] = [];
  const connect = (...addresses: (string | undefined)[]) => {
    for (const address of addresses) {
      const peer = destroyedAfterTest(new Peer(address));
      peers.push(peer);
      peer.push(FLOOD);
      server.emit('connection', peer);
    }
  };
  const ratesOf = async (count: (index: number) => number) => {
    await advance(200);
    const before = peers.map((_, index) => count(index));
    await advance(2_000);
    return before.map((bytes, index) => (count(index) - bytes) / 2);
  };
  const writeRates = () => ratesOf((index) => peers[index]!.received);
  const readRates = () => ratesOf((index) => sockets[index]!.bytesRead);
  return { limits, peers, connect, writeRates, readRates };
}

const near = (...rates: number[]) => rates.map((rate) => about(rate, 0.05));

describe('throttleServer', () => {
  it('keeps reads and writes apart, shares each equally by connection, and changes live', async () => {
    useFakeClock();
    const { limits, connect, writeRates, readRates } = floodingServer({
      read: 30_000,
      write: 90_000,
    });
    connect('a', 'a', 'b');
    expect(await writeRates()).toEqual(near(30_000, 30_000, 30_000));
    expect(await readRates()).toEqual(near(10_000, 10_000, 10_000));
    limits.write.setRate({ bytesPerSecond: 60_000 });
    expect(await writeRates()).toEqual(near(20_000, 20_000, 20_000));
  });

  it('caps each client, leaves the rest to others, and changes that live', async () => {
    useFakeClock();
    const { limits, connect, writeRates, readRates } = floodingServer({
      read: 100_000,
      write: 100_000,
      perClient: { write: 20_000 },
    });
    connect('a', 'a', 'b', undefined);
    expect(await writeRates()).toEqual(near(10_000, 10_000, 20_000, 60_000));
    limits.setPerClient({ read: 10_000 });
    expect(await readRates()).toEqual(near(5_000, 5_000, 10_000, 80_000));
    connect('c');
    expect(await writeRates()).toEqual(near(10_000, 10_000, 20_000, 40_000, 20_000));
    limits.setPerClient({ write: Infinity });
    expect(await writeRates()).toEqual(near(20_000, 20_000, 20_000, 20_000, 20_000));
  });

  it('caps each connection, open or new, within its client', async () => {
    useFakeClock();
    const { limits, connect, writeRates, readRates } = floodingServer({
      perClient: { write: 10_000 },
      perConnection: { read: 1_000, write: { bytesPerSecond: 8_000, burst: 500 } },
    });
    connect('a', 'a', 'b');
    expect(await writeRates()).toEqual(near(5_000, 5_000, 8_000));
    limits.setPerConnection({ write: 2_000 });
    connect('c');
    expect(await writeRates()).toEqual(near(2_000, 2_000, 2_000, 2_000));
    expect(await readRates()).toEqual(near(1_000, 1_000, 1_000, 1_000));
  });

  it('switches each kind of limit on and off under connections that are waiting', async () => {
    useFakeClock();
    const { limits, connect, writeRates } = floodingServer({ write: 60_000 });
    connect('a', 'a', 'b');
    limits.setPerConnection({ write: 10_000 });
    expect(await writeRates()).toEqual(near(10_000, 10_000, 10_000));
    limits.setPerClient({ write: 16_000 });
    expect(await writeRates()).toEqual(near(8_000, 8_000, 10_000));
    limits.setPerConnection({ write: Infinity });
    expect(await writeRates()).toEqual(near(8_000, 8_000, 16_000));
    for (const write of [Infinity, 1, Infinity]) limits.setPerClient({ write });
    expect(await writeRates()).toEqual(near(20_000, 20_000, 20_000));
  });

  it("tells clients apart by the user's key, and forgets each with its last connection", async () => {
    useFakeClock();
    const { limits, peers, connect, writeRates } = floodingServer({
      read: 1_000,
      perClient: { write: 6_000 },
      clientKey: (socket) => socket.remoteAddress?.[0],
    });
    connect('a1', 'a2', 'b1');
    expect(await writeRates()).toEqual(near(3_000, 3_000, 6_000));
    const counts = [[limits.connections, limits.clients]];
    for (const peer of peers) {
      peer.destroy();
      await advance(0);
      counts.push([limits.connections, limits.clients]);
    }
    expect(counts.join(' ')).toBe('3,2 2,2 1,1 0,0');
    expect(vi.getTimerCount()).toBe(0);
  });

  it('holds a client to its allowance, however often it reconnects', async () => {
    useFakeClock();
    const server = net.createServer((socket) => socket.end(FLOOD.subarray(0, 900_000)));
    throttleServer(server, { perClient: { write: { bytesPerSecond: 1e6, burst: 1e6 } } });
    for (let range = 0; range < 5; range++) {
      const peer = new Peer('a');
      server.emit('connection', peer);
      await advance(0);
      while (peer.received < 900_000) await advance(10);
      await once(peer.destroy(), 'close');
    }
    expect(performance.now()).toEqual(about(3_500));
  });

  it('lets servers share a Throttle, which outlives them', async () => {
    useFakeClock();
    const write = new Throttle({ bytesPerSecond: 20_000 });
    const [first, second] = [floodingServer({ write }), floodingServer({ write })];
    first.connect('a');
    second.connect('b');
    expect(first.limits.write).toBe(write);
    expect(await second.writeRates()).toEqual(near(10_000));
    first.limits[Symbol.dispose]();
    first.limits.dispose();
    expect(await second.writeRates()).toEqual(near(20_000));
    expect(first.peers[0]!.received).toBe(FLOOD.length);
  });

  it('keeps nothing of the clients that came and went', async () => {
    const server = net.createServer((socket) => socket.write('hello'));
    const limits = throttleServer(server, { write: 1, perClient: { write: 1 } });
    const visit = async (round: number) => {
      for (let i = 0; i < 1_000; i++) {
        const peer = new Peer(`${round}.${i}`);
        server.emit('connection', peer);
        peer.destroy();
      }
      await until(() => limits.connections === 0);
      return liveHeap();
    };
    const before = await visit(0);
    for (let round = 1; round < 10; round++) await visit(round);
    // 150 B a client. Compiled code alone moves the heap by some 300 KB.
    expect((await visit(10)) - before).toBeLessThan(1_500_000);
  });

  it('keeps nothing of many clients once their buckets have refilled', async () => {
    useFakeClock();
    const server = net.createServer((socket) => socket.write('hello'));
    const limits = throttleServer(server, {
      perClient: { write: { bytesPerSecond: 1, burst: 9 } },
    });
    const visit = async (round: number) => {
      for (let i = 0; i < 8_000; i++) {
        const peer = new Peer(`${round}.${i}`);
        server.emit('connection', peer);
        peer.destroy();
      }
      await until(() => limits.connections === 0);
      return liveHeap();
    };
    await visit(0);
    await advance(5_000);
    const before = liveHeap();
    expect((await visit(1)) - before).toBeGreaterThan(2_400_000);
    await advance(5_000);
    expect(liveHeap() - before).toBeLessThan(1_200_000);
    expect(vi.getTimerCount()).toBe(0);

    await visit(2);
    limits.dispose();
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([100_000, 1e10])('holds back a fast sender at %i B/s for a slow app', async (read) => {
    const server = net.createServer();
    const accepted: net.Socket[] = [];
    addConnectionStage(server, 'limit', { accept: (raw, next) => next((accepted[0] = raw)) });
    throttleServer(server, { read });
    const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
    client.on('error', () => {}).write(FLOOD);
    const [socket] = await once(server, 'connection');
    let taken = 0;
    for (let i = 0; i < 100; i++, await delay(1)) taken += socket.read(5_000)?.length ?? 0;
    expect(accepted[0].bytesRead - taken).toBeLessThan(400_000);
    socket.destroy();
  });

  it('notices a reset while it holds input', async () => {
    const server = net.createServer((socket) => socket.on('error', () => {}).resume());
    const limits = throttleServer(server, {});
    limits.read.pause();
    const client = net.connect(await listen(server), LOOPBACK);
    const [socket] = await once(server, 'connection');
    client.write('held');
    await until(() => connectionOf(socket).readHolds > 0);
    client.resetAndDestroy();
    expect(await once(socket, 'error')).toMatchObject([{ code: 'ECONNRESET' }]);
  });

  it('leaves a connection paused under pauseOnConnect', async () => {
    const server = net.createServer({ pauseOnConnect: true });
    throttleServer(server, { read: 1_000 });
    net.connect(await listen(server), LOOPBACK).end('early');
    const [socket] = (await once(server, 'connection')) as [net.Socket];
    expect(socket.isPaused()).toBe(true);
    expect(await text(socket)).toBe('early');
  });

  it('closes a connection whose key cannot be had, and says why', async () => {
    const failure = new Error('no such tenant');
    const server = net.createServer();
    const clientKey = () => {
      throw failure;
    };
    throttleServer(server, { clientKey });
    const client = net.connect(await listen(server), LOOPBACK);
    const [[error]] = await Promise.all([once(server, 'clientError'), once(client, 'close')]);
    expect(error).toBe(failure);
  });

  it('refuses bad options, and leaves the server and the old limits alone', async () => {
    const server = net.createServer();
    const refusals: [unknown, RegExp][] = [
      [undefined, /options must/],
      [{ read: 0 }, /read must .*pause/],
      [{ write: '1mb' }, /write must/],
      [{ write: { burst: 5 } }, /write\.bytesPerSecond must/],
      [{ perClient: 1_000 }, /perClient must be an object with read, write/],
      [{ perClient: { bytesPerSecond: 1 } }, /perClient must be an object with read, write/],
      [{ perConnection: { read: NaN } }, /perConnection\.read must/],
      [
        { perClient: { read: new Throttle({ bytesPerSecond: 1 }) } },
        /perClient\.read must be a rate/,
      ],
      [{ clientKey: 'ip' }, /clientKey must/],
    ];
    for (const [options, message] of refusals) {
      expect(() => throttleServer(server, options as never)).toThrow(message);
    }
    expect(Object.hasOwn(server, 'emit')).toBe(false);
    expect(() => throttleServer({} as never, {})).toThrow(/server must/);

    useFakeClock();
    const { limits, connect, readRates } = floodingServer({ perConnection: { read: 1_000 } });
    expect(() => limits.setPerConnection({ read: 5_000, write: 0 })).toThrow(RangeError);
    connect('a');
    expect(await readRates()).toEqual(near(1_000));
  });
});
