import { type WatchOptions, watchSocket } from '@x/idle-conn';
import { destroyedAfterTest, listen, LOOPBACK, until, useFakeClock } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { deliver, pass, passUntil, rawClient, settled, TIMEOUT, watchedServer } from './support.ts';

const UPGRADE = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n';
const LARGE_POST = `POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 999999\r\n\r\n${'x'.repeat(200_000)}`;

const pausing = () => net.createServer({ allowHalfOpen: true }, (socket) => socket.pause());

async function open(server: net.Server, limits: WatchOptions, ...parts: string[]) {
  const { port, told, firstConnection } = await watchedServer(server, limits);
  const client = rawClient(port);
  const { accepted } = await firstConnection();
  for (const part of parts) {
    client.write(part);
    await until(() => accepted.bytesRead > 0);
    await settled(() => accepted.bytesRead);
  }
  await pass(3 * TIMEOUT);
  expect(told).toEqual([]);
  return { client, accepted, told };
}

describe('a client that leaves while it is our turn', () => {
  it.each([
    ['a message unread', pausing, ['unread']],
    ['an upgrade unanswered', () => http.createServer().on('upgrade', () => {}), [UPGRADE, 'more']],
  ])('is closed as idle, with %s', async (_, create, parts) => {
    const { client, accepted, told } = await open(create(), { idleTimeout: TIMEOUT }, ...parts);
    client.destroy();
    await passUntil(() => accepted.destroyed);
    expect(told).toMatchObject([{ direction: 'both' }]);
  });

  describe.each([
    { idleTimeout: TIMEOUT },
    { readTimeout: TIMEOUT },
    { minRate: { bytesPerSecond: 1, gracePeriod: TIMEOUT } },
  ])('by a reset, behind more than Node reads ahead, under %j', (limits) => {
    it.each([
      ['net', pausing],
      ['http', () => http.createServer(() => {})],
    ])('is closed on %s', async (_, create) => {
      const { client, accepted, told } = await open(create(), limits, LARGE_POST);
      client.resetAndDestroy();
      await passUntil(() => accepted.destroyed);
      expect(told).toMatchObject([{ error: { kind: 'idle' } }]);
    });
  });

  it("is looked for by TCP's keep-alive, once nothing has been read for the limit", async () => {
    const server = pausing();
    const { port, firstConnection } = await watchedServer(server, { readTimeout: 5 * TIMEOUT });
    rawClient(port).write(LARGE_POST);
    const { accepted } = await firstConnection();
    const setKeepAlive = vi.spyOn(accepted, 'setKeepAlive');
    await until(() => accepted.bytesRead > 0);
    await pass(4 * TIMEOUT);
    expect(setKeepAlive).not.toHaveBeenCalled();
    await pass(20 * TIMEOUT);
    expect(setKeepAlive.mock.calls).toEqual([[true, 5 * TIMEOUT]]);
  });
});

describe('a peer that has only said all', () => {
  it('stays while the server keeps reading, however slowly', async () => {
    const { client, accepted, told } = await open(pausing(), { idleTimeout: TIMEOUT }, 'abcdef');
    await once(client.end(), 'finish');
    await settled(() => 0);
    for (const letter of 'abcdef') {
      expect(String(accepted.read(1))).toBe(letter);
      await pass(TIMEOUT / 2);
    }
    expect(told).toEqual([]);
  });

  it('stays while an HTTP handler works on its answer', async () => {
    const server = Object.assign(http.createServer(), { httpAllowHalfOpen: true });
    const { port, told } = await watchedServer(server, { idleTimeout: TIMEOUT });
    const client = destroyedAfterTest(net.connect(port, LOOPBACK)).end('GET / HTTP/1.0\r\n\r\n');
    const [request, response] = await once(server, 'request');
    await until(() => request.socket.readableEnded);
    await pass(10 * TIMEOUT);
    response.end('late');
    expect([await text(client), told]).toEqual([expect.stringMatching(/late$/), []]);
  });

  it("stays on a client's socket, whose reader may pause for as long as it likes", async () => {
    useFakeClock();
    const server = net.createServer();
    const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
    const [[peer]] = await Promise.all([once(server, 'connection'), once(client, 'connect')]);
    watchSocket(client.on('data', () => {}).pause(), { idleTimeout: TIMEOUT });
    await deliver(peer, client, 'all');
    await once(peer.end(), 'finish');
    await settled(() => 0);
    await pass(10 * TIMEOUT);
    expect(client.destroyed).toBe(false);
  });
});
