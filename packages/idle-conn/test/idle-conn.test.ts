import { ClosedError, IdleConn, type IdleConnOptions, TimeoutError } from '@x/idle-conn';
import {
  collect,
  destroyedAfterTest,
  digestOf,
  isPending,
  listen,
  LOOPBACK,
  rejectionOf,
  seededBytes,
  socketPair,
  textOf,
  until,
  useFakeClock,
  utf8,
} from '@x/testing';
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deliver, FLOOD, idleLog, LATEST, pass, passUntil, settled, TIMEOUT } from './support.ts';

const inMs = (duration: number) => new Date(Date.now() + duration);

async function open(options?: IdleConnOptions) {
  useFakeClock();
  const [peer, socket] = await socketPair();
  const conn = new IdleConn(socket, options);
  onTestFinished(() => conn.dispose());
  return { peer, socket, conn };
}

describe('a deadline', () => {
  it('fails waiting and later reads, with bytes at hand too, and loses none', async () => {
    const { peer, socket, conn } = await open();
    const reads = Promise.all([conn.reader.read(), conn.reader.read()].map(rejectionOf));
    conn.setReadDeadline(inMs(TIMEOUT));
    await pass(TIMEOUT - 1);
    expect(await isPending(reads)).toBe(true);
    await pass(1);
    await deliver(peer, socket, 'late');
    for (const error of [...(await reads), await rejectionOf(conn.reader.read())]) {
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error).toMatchObject({ kind: 'deadline' });
    }
    await conn.writer.write(utf8('the other direction works'));
    conn.setReadDeadline(null);
    expect(textOf(await conn.reader.read())).toBe('late');
  });

  it('is absolute: traffic does not push it back', async () => {
    const { peer, conn } = await open();
    conn.setDeadline(inMs(TIMEOUT));
    await pass(TIMEOUT - 1);
    peer.write('x');
    await conn.reader.read();
    await pass(1);
    await expect(conn.reader.read()).rejects.toThrow('read deadline');
    await expect(conn.writer.write(utf8('x'))).rejects.toMatchObject({ bytesWritten: 0 });
    await expect(conn.closeWrite()).rejects.toThrow('write deadline');
  });

  it('can be moved later, cleared and moved into the past under a waiting read', async () => {
    const { conn } = await open();
    conn.setReadDeadline(inMs(TIMEOUT));
    const read = rejectionOf(conn.reader.read());
    conn.setReadDeadline(inMs(3 * TIMEOUT));
    await pass(2 * TIMEOUT);
    conn.setReadDeadline(null);
    await pass(10 * TIMEOUT);
    expect([await isPending(read), vi.getTimerCount()]).toEqual([true, 0]);
    conn.setReadDeadline(new Date(0));
    conn.setReadDeadline(null);
    expect(await read).toMatchObject({ kind: 'deadline' });
  });

  it('stops a write with an exact count, from which the rest can follow', async () => {
    const { peer, conn } = await open();
    const bytes = seededBytes(FLOOD);
    conn.setWriteDeadline(inMs(TIMEOUT));
    const [error] = await Promise.all([rejectionOf(conn.writer.write(bytes)), pass(TIMEOUT)]);
    const { kind, bytesWritten } = error as TimeoutError;
    expect([kind, bytesWritten! > 0, bytesWritten! < FLOOD]).toEqual(['deadline', true, true]);
    conn.setWriteDeadline(null);
    const received = collect(peer);
    await conn.writer.write(bytes.subarray(bytesWritten));
    await conn.closeWrite();
    expect(digestOf(await received)).toBe(digestOf(bytes));
  });

  it('must be a valid Date or null, and a refused one changes nothing', async () => {
    const { conn } = await open();
    conn.setDeadline(new Date(0));
    expect(() => conn.setDeadline(5_000 as never)).toThrow(/deadline must be a Date or null/);
    expect(() => conn.setDeadline(new Date(NaN))).toThrow(RangeError);
    await expect(conn.reader.read()).rejects.toThrow(TimeoutError);
  });
});

describe('an IdleConn that idles', () => {
  it('fails waiting and later calls with an error that says so', async () => {
    const { told, onIdle } = idleLog<IdleConn>();
    const { peer, socket, conn } = await open({ idleTimeout: TIMEOUT, onIdle });
    peer.on('error', () => {});
    const waiting = [conn.reader.read(), conn.writer.write(new Uint8Array(FLOOD))].map(rejectionOf);
    await passUntil(() => socket.closed);
    conn.setDeadline(null);
    const later = [conn.reader.read(), conn.writer.write(utf8('x')), conn.closeWrite()];
    for (const error of await Promise.all([...waiting, ...later.map(rejectionOf)])) {
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error).toMatchObject({ kind: 'idle', timeout: TIMEOUT });
    }
    expect([told.length, told[0]!.connection === conn, conn.timesOutIn]).toEqual([1, true, 0]);
  });

  it('first gives the bytes that had arrived', async () => {
    const { peer, socket, conn } = await open({ idleTimeout: TIMEOUT });
    await deliver(peer, socket, 'abc');
    await passUntil(() => socket.closed);
    expect(textOf(await conn.reader.read({ max: 1 }))).toBe('a');
    expect(textOf(await conn.reader.read())).toBe('bc');
    await expect(conn.reader.read()).rejects.toMatchObject({ kind: 'idle' });
  });

  it.each(['', 'abc'])('gives a slow consumer the end that had arrived after %j', async (sent) => {
    const { peer, socket, conn } = await open({ idleTimeout: TIMEOUT });
    await once(peer.end(sent), 'finish');
    await settled(() => socket.bytesRead);
    await passUntil(() => socket.closed);
    expect(textOf(await collect(conn.reader))).toBe(sent);
    await expect(conn.writer.write(utf8('x'))).rejects.toMatchObject({ kind: 'idle' });
  });

  it('stays usable under preventClose', async () => {
    const { told, onIdle } = idleLog<IdleConn>();
    const { peer, conn } = await open({ idleTimeout: TIMEOUT, onIdle, preventClose: true });
    const read = conn.reader.read();
    await pass(LATEST);
    peer.write('awake');
    expect([told.length, textOf(await read)]).toEqual([1, 'awake']);
  });

  it('has the clocks and limits of a watch, which dispose stops', async () => {
    const { conn, socket } = await open({ idleTimeout: TIMEOUT });
    conn.setLimits({ idleTimeout: 2 * TIMEOUT });
    await pass(500);
    expect(conn.limits.idleTimeout).toBe(2 * TIMEOUT);
    expect([conn.timesOutIn, conn.timesOutAt]).toEqual([1_500, inMs(1_500)]);
    conn.dispose();
    await pass(10 * TIMEOUT);
    expect(socket.destroyed).toBe(false);
  });
});

describe('IdleConn', () => {
  it('half-closes in either order, on sockets that would not', async () => {
    const server = net.createServer(async (socket) => {
      await using conn = new IdleConn(socket);
      const request = textOf(await collect(conn.reader));
      await until(() => socket.readableEnded);
      await conn.writer.write(utf8(`got ${request}`));
    });
    await using conn = new IdleConn(net.connect(await listen(server), LOOPBACK));
    await conn.writer.write(utf8('all'));
    await conn.closeWrite();
    expect(textOf(await collect(conn.reader))).toBe('got all');
  });

  it('knows its addresses once connected, and after the close', async () => {
    const server = net.createServer();
    const port = await listen(server);
    const socket = net.connect(port, LOOPBACK);
    const conn = new IdleConn(socket);
    expect(conn.remoteAddress).toBeUndefined();
    const [[peer]] = await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
    const localPort = destroyedAfterTest(peer).remotePort;
    await conn.close();
    expect([conn.localAddress, conn.localPort]).toEqual([LOOPBACK, localPort]);
    expect([conn.remoteAddress, conn.remotePort]).toEqual([LOOPBACK, port]);
  });

  it('closes at once during a read and a write that never settle', async () => {
    const { peer, socket, conn } = await open({ idleTimeout: TIMEOUT });
    peer.on('error', () => {});
    conn.setDeadline(inMs(TIMEOUT));
    const calls = [conn.reader.read(), conn.writer.write(new Uint8Array(FLOOD))].map(rejectionOf);
    await Promise.all([conn.close(), conn.close()]);
    for (const error of await Promise.all(calls)) expect(error).toBeInstanceOf(ClosedError);
    expect([socket.destroyed, vi.getTimerCount()]).toEqual([true, 0]);
  });

  it("passes the socket's own error on", async () => {
    const { peer, conn } = await open({ idleTimeout: TIMEOUT });
    const read = rejectionOf(conn.reader.read());
    peer.resetAndDestroy();
    expect(await read).toMatchObject({ code: 'ECONNRESET' });
  });

  it('refuses bad arguments before it touches the socket', () => {
    const socket = new net.Socket();
    expect(() => new IdleConn({} as never)).toThrow(/socket must be/);
    expect(() => new IdleConn(socket, { idleTimeout: NaN })).toThrow(/idleTimeout must be/);
    expect([socket.listenerCount('error'), socket.allowHalfOpen]).toEqual([0, false]);
  });
});
