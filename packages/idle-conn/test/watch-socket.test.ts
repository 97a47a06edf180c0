import { watchSocket } from '@x/idle-conn';
import {
  certificate,
  destroyedAfterTest,
  listen,
  listenerCounts,
  LOOPBACK,
  socketPair,
  until,
  useFakeClock,
} from '@x/testing';
import { once } from 'node:events';
import net from 'node:net';
import { PassThrough } from 'node:stream';
import tls from 'node:tls';
import { describe, expect, it, vi } from 'vitest';
import { deliver, idleLog, LATEST, pass, TIMEOUT, watchedPair } from './support.ts';

describe('the time of a watch', () => {
  it.each([1, 30, 249, 1_000, 60_000, 2 ** 31 + 5])(
    'is never early, and at most 10%% or 25 ms late, for %i ms and traffic at any moment',
    async (idleTimeout) => {
      for (const phase of [0, 0.013, 0.37, 0.94]) {
        const { peer, socket, told } = await watchedPair({ idleTimeout });
        await pass(Math.floor(idleTimeout * phase));
        await deliver(peer, socket, 'x');
        await pass(idleTimeout - 1);
        expect(told).toEqual([]);
        await pass(1 + Math.max(idleTimeout / 10, 25));
        expect([told.length, socket.destroyed]).toEqual([1, true]);
      }
    },
  );

  it('is never early on the real clock', async () => {
    const [, socket] = await socketPair();
    const start = performance.now();
    watchSocket(socket, { idleTimeout: 60 });
    await once(socket, 'close');
    expect(performance.now() - start).toBeGreaterThanOrEqual(60);
  });

  it('shows in timesOutIn and timesOutAt', async () => {
    const { peer, socket, watch } = await watchedPair({ idleTimeout: TIMEOUT });
    await pass(400);
    expect([watch.timesOutIn, watch.timesOutAt]).toEqual([600, new Date(Date.now() + 600)]);
    await deliver(peer, socket, 'x');
    expect(watch.timesOutIn).toBe(TIMEOUT);
    const { timesOutAt } = watch;
    await pass(3 * TIMEOUT);
    expect([watch.timesOutIn, watch.timesOutAt]).toEqual([0, timesOutAt]);
  });

  it('shows as never while no clock runs', async () => {
    const { watch } = await watchedPair({ writeTimeout: TIMEOUT });
    expect([watch.timesOutIn, watch.timesOutAt]).toEqual([Infinity, null]);
    watch.setLimits({ idleTimeout: Number.MAX_VALUE });
    expect(watch.timesOutAt?.getTime()).toBeGreaterThan(Date.now());
    watch.dispose();
    expect([watch.timesOutIn, watch.timesOutAt]).toEqual([Infinity, null]);
  });

  it('starts afresh when a limit changes, and keeps the other limits', async () => {
    const { watch, told } = await watchedPair({ idleTimeout: 60_000, writeTimeout: 7 });
    await pass(50_000);
    watch.setLimits({ idleTimeout: TIMEOUT, readTimeout: undefined });
    expect(watch.limits).toEqual({
      idleTimeout: TIMEOUT,
      readTimeout: Infinity,
      writeTimeout: 7,
      minRate: null,
    });
    await pass(TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(1);
    expect(told).toHaveLength(1);
  });

  it('needs no timer while all limits are lifted, and one for any number of sockets', async () => {
    const pairs = [await watchedPair({}), await watchedPair({}), await watchedPair({})];
    expect(vi.getTimerCount()).toBe(0);
    for (const { watch } of pairs) watch.setLimits({ idleTimeout: TIMEOUT });
    expect(vi.getTimerCount()).toBe(1);
  });
});

describe('the two directions', () => {
  it.each([
    [{ idleTimeout: TIMEOUT }, []],
    [{ readTimeout: TIMEOUT }, [{ direction: 'read', error: { kind: 'idle' } }]],
  ])('under %o, with our own writes to a silent peer', async (limits, expected) => {
    const { peer, socket, told } = await watchedPair(limits);
    for (let step = 0; step < 8 && !socket.destroyed; step++) {
      await deliver(socket, peer, 'x');
      await pass(TIMEOUT / 2);
    }
    expect(told).toMatchObject(expected);
  });

  it('expect no more input of a peer that has ended it, which can still be idle', async () => {
    const { peer, socket, watch, told } = await watchedPair({ readTimeout: TIMEOUT });
    peer.end();
    await once(socket.resume(), 'end');
    await pass(5 * TIMEOUT);
    expect(told).toEqual([]);
    watch.setLimits({ idleTimeout: TIMEOUT });
    await pass(LATEST);
    expect(told).toMatchObject([{ direction: 'both' }]);
  });
});

describe('onIdle', () => {
  it('gets the socket while its address can be read and a goodbye be sent', async () => {
    const { peer, socket } = await watchedPair({
      idleTimeout: TIMEOUT,
      onIdle: (idle) => idle.write(`bye ${idle.remoteAddress}`),
    });
    const goodbye = once(peer, 'data');
    await pass(LATEST);
    expect(socket.destroyed).toBe(true);
    expect(String(await goodbye)).toBe('bye 127.0.0.1');
  });

  it('only tells under preventClose, once for each spell of idleness', async () => {
    const { peer, socket, watch, told } = await watchedPair({
      idleTimeout: TIMEOUT,
      preventClose: true,
    });
    for (const spells of [1, 2]) {
      for (let step = 0; step < 4; step++) await pass(LATEST);
      expect([told.length, watch.timesOutIn, socket.destroyed]).toEqual([spells, 0, false]);
      await deliver(peer, socket, 'x');
      expect(watch.timesOutIn).toBe(TIMEOUT);
    }
  });

  it('tells of each limit apart under preventClose', async () => {
    const limits = { idleTimeout: TIMEOUT, readTimeout: 3 * TIMEOUT };
    const { told } = await watchedPair({ ...limits, preventClose: true });
    for (let step = 0; step < 6; step++) await pass(LATEST);
    expect(told.map(({ direction }) => direction)).toEqual(['both', 'read']);
  });
});

describe('watchSocket', () => {
  it.each(['net', 'tls'])('watches a %s client from before it connects', async (kind) => {
    useFakeClock();
    const accepted: net.Socket[] = [];
    const keep = (socket: net.Socket) => accepted.push(destroyedAfterTest(socket));
    const server = kind === 'tls' ? tls.createServer(certificate, keep) : net.createServer(keep);
    const target = { port: await listen(server), host: LOOPBACK, ca: certificate.cert };
    const client = destroyedAfterTest(kind === 'tls' ? tls.connect(target) : net.connect(target));
    const { told, onIdle } = idleLog();
    const watch = watchSocket(client, { idleTimeout: TIMEOUT, onIdle });
    expect(watch.timesOutIn).toBe(TIMEOUT);
    await until(() => accepted.length === 1);
    for (let step = 0; step < 4; step++) {
      await deliver(accepted[0]!, client, 'x');
      await pass(TIMEOUT - 1);
    }
    expect(told).toEqual([]);
    await pass(LATEST - TIMEOUT);
    expect([told[0]?.connection === client, client.destroyed]).toEqual([true, true]);
  });

  it('takes no bytes, and leaves nothing behind when disposed', async () => {
    useFakeClock();
    const [peer, socket] = await socketPair();
    const before = listenerCounts(socket);
    {
      using _ = watchSocket(socket, { idleTimeout: TIMEOUT });
      await deliver(peer, socket, 'kept');
      await pass(TIMEOUT - 1);
    }
    expect([listenerCounts(socket), vi.getTimerCount()]).toEqual([before, 0]);
    await pass(10 * TIMEOUT);
    expect([String(socket.read()), socket.destroyed]).toEqual(['kept', false]);
  });

  it('ends with its socket, also one that was closed before', async () => {
    const { socket, watch, told } = await watchedPair({ idleTimeout: TIMEOUT });
    await once(socket.destroy(), 'close');
    watch.setLimits({ idleTimeout: 5 });
    const late = watchSocket(socket, { idleTimeout: TIMEOUT });
    expect([vi.getTimerCount(), late.timesOutIn, told]).toEqual([0, Infinity, []]);
  });

  it('keeps two watches on one socket apart', async () => {
    const { socket, told } = await watchedPair({ idleTimeout: TIMEOUT, preventClose: true });
    watchSocket(socket, { idleTimeout: 3 * TIMEOUT });
    await pass(LATEST);
    expect([told.length, socket.destroyed]).toEqual([1, false]);
    await pass(2 * LATEST);
    expect(socket.destroyed).toBe(true);
  });

  it.each([
    [{ idleTimeout: -1 }, RangeError, 'idleTimeout'],
    [{ readTimeout: NaN }, RangeError, 'readTimeout'],
    [{ writeTimeout: '5' }, TypeError, 'writeTimeout'],
    [{ minRate: 240 }, TypeError, 'minRate'],
    [{ minRate: { bytesPerSecond: 0 } }, RangeError, 'minRate.bytesPerSecond'],
    [{ minRate: { bytesPerSecond: 1, gracePeriod: 0 } }, RangeError, 'minRate.gracePeriod'],
    [5_000, TypeError, 'options'],
  ])('refuses %o by name, and changes nothing', async (limits, type, name) => {
    const { socket, watch } = await watchedPair({ idleTimeout: TIMEOUT });
    await pass(400);
    for (const call of [
      () => watchSocket(socket, limits as never),
      () => watch.setLimits(limits as never),
    ]) {
      expect(call).toThrow(type);
      expect(call).toThrow(`${name} must be`);
    }
    expect(watch.timesOutIn).toBe(600);
  });

  it('refuses what is no socket, callback or flag', () => {
    for (const wrong of [undefined, null, 'socket', {}, new PassThrough(), net.createServer()]) {
      expect(() => watchSocket(wrong as never, {})).toThrow(/socket must be a net\.Socket/);
    }
    expect(() => watchSocket(new net.Socket(), { onIdle: 1 as never })).toThrow(/onIdle must/);
    expect(() => watchSocket(new net.Socket(), { preventClose: 1 as never })).toThrow(/boolean/);
  });
});
