import { connectionOf, offClose, onClose } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import {
  destroyedAfterTest,
  listen,
  LOOPBACK,
  socketPair,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import http2 from 'node:http2';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';

const FLOOD = 24 * 2 ** 20;

/** Hooks `server`. The result waits for the record of its first connection. */
function firstConnectionOf(server: net.Server) {
  addConnectionStage(server, 'idle', { accept: (socket, next) => next(socket) });
  return once(server, 'connection').then(([socket]) => connectionOf(socket));
}

describe('onClose', () => {
  it('tells once, ahead of the listeners, whatever the app removes', async () => {
    const [, socket] = await socketPair();
    const told: unknown[] = [];
    onClose(socket, (closed) => told.push(closed === socket));
    socket.removeAllListeners().destroy().removeAllListeners();
    await once(
      socket.on('close', () => told.push('listener')),
      'close',
    );
    socket.emit('close');
    expect(told).toEqual([true, 'listener', 'listener']);
  });

  it('tells of a socket that has closed already, unless it is taken back', async () => {
    const socket = new net.Socket();
    await once(socket.destroy(), 'close');
    const [kept, withdrawn] = [vi.fn<() => void>(), vi.fn<() => void>()];
    onClose(socket, kept);
    onClose(socket, withdrawn);
    offClose(socket, withdrawn);
    await turns();
    expect([kept.mock.calls.length, withdrawn.mock.calls.length]).toEqual([1, 0]);
  });

  it("keeps another library's patch of emit", () => {
    const emit = vi.fn<() => boolean>();
    const socket = Object.assign(new net.Socket(), { emit });
    onClose(socket, () => {});
    socket.emit('custom', 1, 2);
    expect(emit.mock.calls).toEqual([['custom', 1, 2]]);
  });
});

describe.each([true, false])('closeConnection with flush: %s', (flush) => {
  it.each(serverKinds)('closes every layer of $name', async (kind) => {
    const server = await kind.create();
    const accepted = firstConnectionOf(server);
    const client = kind.connect(await listen(server));
    await client.ask();
    const connection = await accepted;
    connection.close({ flush });
    await client.closed;
    await until(() => connection.accepted.closed);
    expect(connection.socket.destroyed).toBe(true);
  });

  it('sends GOAWAY first', async () => {
    const server = http2.createServer((_, response) => response.end());
    const accepted = firstConnectionOf(server);
    const client = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${await listen(server)}`));
    await once(client.request().resume(), 'close');
    (await accepted).close({ flush });
    expect((await once(client, 'goaway')).slice(0, 2)).toEqual([0, 1]);
  });

  it('delivers what the kernel holds to a peer that goes on sending', async () => {
    const [peer, socket] = await socketPair();
    await new Promise((resolve) => socket.write(Buffer.alloc(500_000), resolve));
    connectionOf(socket).close({ flush });
    await once(socket, 'close');
    await new Promise((resolve) => peer.write('more', resolve));
    await turns(3);
    expect(await buffer(peer)).toHaveLength(500_000);
  });

  it('lingers until the peer closes, or for 30 seconds', async () => {
    useFakeClock();
    const pairs = [await socketPair(), await socketPair()];
    for (const [peer, socket] of pairs) {
      socket.write('last');
      connectionOf(socket).close({ flush });
      await once(peer.resume(), 'end');
    }
    await until(() => vi.getTimerCount() === 2 && pairs[1]![1].closed);
    pairs[0]![0].end();
    await until(() => vi.getTimerCount() === 1);
    await turns(3);
    vi.advanceTimersByTime(30_000);
    const stubborn = pairs[1]![0].on('error', () => {});
    await until(() => stubborn.destroyed || void stubborn.write('x'));
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('a flush', () => {
  it('waits for a peer that reads', async () => {
    const [peer, socket] = await socketPair();
    socket.write(Buffer.alloc(FLOOD));
    connectionOf(socket).close({ flush: true });
    expect(await buffer(peer)).toHaveLength(FLOOD);
  });

  it('gives up on a peer that does not', async () => {
    useFakeClock();
    const [, socket] = await socketPair();
    socket.write(Buffer.alloc(FLOOD));
    connectionOf(socket).close({ flush: true });
    vi.advanceTimersByTime(29_000);
    expect(socket.destroyed).toBe(false);
    await until(() => socket.closed || void vi.advanceTimersByTime(30_000));
    expect(vi.getTimerCount()).toBe(0);
  });
});
