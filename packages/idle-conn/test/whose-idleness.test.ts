import { watchSocket } from '@x/idle-conn';
import { certificate, destroyedAfterTest, LOOPBACK, socketPair, until } from '@x/testing';
import { once } from 'node:events';
import type net from 'node:net';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';
import {
  blockEventLoop,
  deliver,
  drain,
  FLOOD,
  idleLog,
  LATEST,
  pass,
  passUntil,
  settled,
  TIMEOUT,
  watchedPair,
  watchedServer,
} from './support.ts';

const MIB = 2 ** 20;
const allTimeouts = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, writeTimeout: TIMEOUT };

describe('one large write', () => {
  const limits = { idleTimeout: TIMEOUT, writeTimeout: TIMEOUT };
  const ends = {
    net: () => watchedPair(limits),
    async tls() {
      const server = tls.createServer(certificate);
      const { port, told } = await watchedServer(server, limits);
      const peer = destroyedAfterTest(tls.connect({ port, host: LOOPBACK, ca: certificate.cert }));
      const [socket] = (await once(server, 'secureConnection')) as [net.Socket];
      return { peer, socket, told };
    },
  };

  it.each(['net', 'tls'] as const)(
    'that drains steadily for ten times the timeout is idle only when it stops, over %s',
    async (kind) => {
      const { peer, socket, told } = await ends[kind]();
      let written = false;
      socket.write(new Uint8Array(12 * 6 * MIB + 2 * FLOOD), () => (written = true));
      for (let step = 0; step < 12; step++) {
        await drain(peer, 6 * MIB);
        await pass(0.9 * TIMEOUT);
      }
      expect([told, written]).toEqual([[], false]);
      await passUntil(() => socket.destroyed);
      expect(told).toMatchObject([{ direction: 'write' }]);
    },
  );

  it('to a peer that keeps sending but has stopped reading runs out writeTimeout', async () => {
    const { peer, socket, told } = await watchedPair(allTimeouts);
    peer.on('error', () => {});
    socket.write(new Uint8Array(FLOOD));
    while (!socket.destroyed) {
      await deliver(peer, socket, 'x');
      await pass(TIMEOUT / 2);
    }
    expect(told).toMatchObject([{ direction: 'write', error: { kind: 'idle' } }]);
  });

  it('is held to the minimum rate, with credit for what the kernel took at once', async () => {
    const minRate = { bytesPerSecond: 10_000, gracePeriod: TIMEOUT };
    const { socket, told } = await watchedPair({ minRate });
    socket.write(new Uint8Array(FLOOD));
    await pass(3 * TIMEOUT);
    expect(told).toEqual([]);
    for (let step = 0; step < 20 && told.length === 0; step++) await pass(100 * TIMEOUT);
    expect(told).toMatchObject([{ direction: 'write', error: { kind: 'rate' } }]);
  });
});

describe('our own back-pressure', () => {
  it('is not idleness, and the whole timeout runs once it ends', async () => {
    const minRate = { bytesPerSecond: 1, gracePeriod: TIMEOUT };
    const { peer, socket, watch, told } = await watchedPair({ ...allTimeouts, minRate });
    peer.write(new Uint8Array(MIB));
    await until(() => watch.timesOutIn === Infinity);
    await pass(10 * TIMEOUT);
    socket.resume();
    await until(() => socket.bytesRead === MIB);
    await pass(TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(LATEST - TIMEOUT);
    expect(told).toHaveLength(1);
  });

  it('includes a pause with a short message unread, but not a pause with none', async () => {
    const [spoken, silent] = [await watchedPair(allTimeouts), await watchedPair(allTimeouts)];
    silent.socket.pause();
    await deliver(spoken.peer, spoken.socket.pause(), 'waiting for your answer');
    await pass(10 * TIMEOUT);
    expect([spoken.told.length, silent.told.length]).toEqual([0, 1]);
  });

  it('does not include waiting for the rest of a frame', async () => {
    const { peer, socket, told } = await watchedPair(allTimeouts);
    socket.on('readable', () => socket.read(100));
    await deliver(peer, socket, 'half a frame');
    await pass(LATEST);
    expect(told).toHaveLength(1);
  });

  it('does not excuse a peer that causes it, by not reading its echo', async () => {
    const { peer, socket, told } = await watchedPair({ idleTimeout: TIMEOUT });
    socket.pipe(socket);
    peer.on('error', () => {}).write(new Uint8Array(2 * FLOOD));
    await settled(() => socket.bytesRead);
    await passUntil(() => socket.destroyed);
    expect(told).toMatchObject([{ direction: 'both' }]);
  });
});

describe('a blocked event loop', () => {
  it('does not hide data that arrived meanwhile', async () => {
    const [peer, socket] = await socketPair();
    const { told, onIdle } = idleLog();
    // The verdict on the blocked time is due by the turn in which the data is read.
    const verdicts = new Promise((resolve) => {
      const report = () => setImmediate(() => resolve(told.length));
      socket.once('data', report).once('close', report);
    });
    setImmediate(() => {
      watchSocket(socket, { idleTimeout: 10, onIdle });
      peer.write('in time');
      blockEventLoop(50);
    });
    expect(await verdicts).toBe(0);
  });
});
