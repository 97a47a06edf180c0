import { connectionOf } from '@x/core/internal/node';
import { addConnectionStage } from '@x/core/node';
import { digestOf, isPending, listen, listenerCounts, seededBytes, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it, vi } from 'vitest';

function holdingStage() {
  const held: { socket: net.Socket; admit: () => void }[] = [];
  return { held, accept: (socket, next) => void held.push({ socket, admit: () => next(socket) }) };
}

describe.each(serverKinds)('a stage on $name', (kind) => {
  async function holdOneClient() {
    const server = await kind.create();
    const stage = holdingStage();
    const remove = addConnectionStage(server, 'limit', stage);
    const client = kind.connect(await listen(server));
    await until(() => stage.held.length === 1);
    return { server, remove, client, ...stage.held[0]! };
  }

  it.each([10, 1_000_000])('holds a client that sends %i bytes, and loses none', async (size) => {
    const { client, socket, admit } = await holdOneClient();
    const upload = seededBytes(size);
    const answer = client.ask({ upload });
    await until(() => socket.bytesRead > 0);
    expect(await isPending(answer)).toBe(true);
    admit();
    expect(await answer).toMatchObject({ uploaded: digestOf(upload), remoteAddress: '127.0.0.1' });
  });

  it('lets the server close while it holds a client', async () => {
    const { server, client, socket } = await holdOneClient();
    await Promise.all([new Promise((resolve) => server.close(resolve)), client.closed]);
    expect(socket.destroyed).toBe(true);
  });

  it('passes on whom it holds when it is taken off, and restores the server', async () => {
    const { server, remove, client } = await holdOneClient();
    remove();
    remove();
    expect((await client.ask({ download: 3 })).body).toHaveLength(3);
    const patched = ['emit', 'close', 'closeAllConnections'];
    expect(patched.filter((name) => Object.hasOwn(server, name))).toEqual([]);
  });

  it('knows what the connection is doing, under any layers', async () => {
    const { client, socket, admit } = await holdOneClient();
    const connection = connectionOf(socket);
    admit();
    const answer = client.ask({ delay: 100 });
    if (kind.protocol.startsWith('http')) await until(() => connection.exchanges?.length === 1);
    await answer;
    await until(() => connection.exchanges === undefined);
    const protocols = { raw: undefined, http1: 'http1', http2: 'http2', ws: 'upgraded' };
    expect(connection.protocol).toBe(protocols[kind.protocol]);
    expect('encrypted' in connection.socket).toBe(kind.secure);
    expect(connectionOf(connection.socket)).toBe(connection);
  });
});

describe('stages', () => {
  it.each([
    ['limit', 'throttle', 'idle'],
    ['idle', 'throttle', 'limit'],
    ['throttle', 'idle', 'limit'],
  ] as const)('run in a fixed order when added as %s, %s, %s', (...names) => {
    const ran: string[] = [];
    const server = net.createServer(() => ran.push('server'));
    const removers = names.map((name) =>
      addConnectionStage(server, name, {
        accept: (socket, next) => ran.push(name) && next(socket),
      }),
    );
    server.emit('connection', new net.Socket());
    expect(ran.splice(0)).toEqual(['limit', 'throttle', 'idle', 'server']);
    removers[names.indexOf('throttle')]!();
    server.emit('connection', new net.Socket());
    expect(ran).toEqual(['limit', 'idle', 'server']);
  });

  it('survive the reset of a held socket, and never pass it on', async () => {
    let served = 0;
    const server = net.createServer(() => served++);
    const stage = holdingStage();
    addConnectionStage(server, 'limit', stage);
    const client = net.connect(await listen(server), '127.0.0.1');
    await Promise.all([once(client, 'connect'), until(() => stage.held.length === 1)]);
    client.resetAndDestroy();
    await until(() => stage.held[0]!.socket.closed);
    stage.held[0]!.admit();
    expect(served).toBe(0);
  });

  it('pass a socket on once, with no listener of the hook left on it', () => {
    const served: net.Socket[] = [];
    const server = net.createServer((socket) => served.push(socket));
    const stage = holdingStage();
    addConnectionStage(server, 'limit', stage);
    const socket = new net.Socket();
    const before = listenerCounts(socket);
    server.emit('connection', socket);
    stage.held[0]!.admit();
    stage.held[0]!.admit();
    expect(served).toEqual([socket]);
    expect(listenerCounts(socket)).toEqual(before);
  });

  it("leave another library's patch of emit in place when they go", () => {
    const server = net.createServer();
    const remove = addConnectionStage(server, 'limit', holdingStage());
    const ours = server.emit.bind(server);
    const theirs = (server.emit = (event, ...args) => ours(event, ...args));
    remove();
    let served = 0;
    server.on('connection', () => served++).emit('connection', new net.Socket());
    expect([server.emit === theirs, served]).toEqual([true, 1]);
  });

  it("let a tracer's later patch of the prototype see every event", () => {
    class Traced extends net.Server {}
    const server = new Traced();
    addConnectionStage(server, 'limit', { accept: (socket, next) => next(socket) });
    const emit = vi.spyOn(Traced.prototype, 'emit');
    server.emit('connection', new net.Socket());
    server.emit('custom');
    expect(emit.mock.calls.map(([event]) => event)).toEqual(['connection', 'custom']);
  });

  it('pass a held socket on in its own async context', () => {
    const storage = new AsyncLocalStorage();
    const seen: unknown[] = [];
    const server = net.createServer(() => seen.push(storage.getStore()));
    const stage = holdingStage();
    addConnectionStage(server, 'limit', stage);
    storage.run('own', () => server.emit('connection', new net.Socket()));
    storage.run('another', stage.held[0]!.admit);
    expect(seen).toEqual(['own']);
  });

  it('refuse what is no server, stage or name', () => {
    const server = net.createServer();
    expect(() => addConnectionStage({} as never, 'idle', holdingStage())).toThrow(/app\.server/);
    expect(() => addConnectionStage(server, 'x' as never, holdingStage())).toThrow(/name must/);
    expect(() => addConnectionStage(server, 'idle', {} as never)).toThrow(/stage must/);
  });
});
