import { Limiter, limitServer } from '@x/limit-listener';
import { listen, turns, until } from '@x/testing';
import { AsyncLocalStorage } from 'node:async_hooks';
import http from 'node:http';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { rawClient } from './support.ts';

const storage = new AsyncLocalStorage<string>();

function arriveAs(name: string, server: net.Server): net.Socket {
  const socket = Object.assign(new net.Socket(), { name });
  storage.run(name, () => server.emit('connection', socket));
  return socket;
}

describe('async context', () => {
  it("of a Limiter's waiter is its own, whoever releases", async () => {
    const limiter = new Limiter(1);
    const wait = async () => {
      using _ = await limiter.acquire();
      return storage.getStore();
    };
    const names = ['a', 'b', 'c'];
    expect(await Promise.all(names.map((name) => storage.run(name, wait)))).toEqual(names);
  });

  it.each(['a close', 'setMax', 'dispose'])('of an admission by %s is its own', async (how) => {
    const seen: unknown[] = [];
    const server = net.createServer(() => seen.push(storage.getStore()));
    using limit = limitServer(server, { max: 1 });
    const first = arriveAs('first', server);
    arriveAs('second', server);
    await turns();
    storage.run('another', () => (how === 'a close' ? first.destroy() : limit[how](2)));
    await until(() => seen.length === 2);
    expect(seen).toEqual(['first', 'second']);
  });

  it("of a refused socket's close is its own, though a newcomer caused it", async () => {
    const seen: unknown[] = [];
    const server = net.createServer();
    using _ = limitServer(server, {
      max: 1,
      maxPerClient: 1,
      maxWaiting: 1,
      clientKey: (socket) => socket['name'][0],
      onRefuse: ({ socket }) => socket.on('close', () => seen.push(storage.getStore())),
    });
    for (const name of ['a1', 'a2', 'b1']) arriveAs(name, server);
    await turns();
    expect(seen).toEqual(['a2']);
  });

  it('of a close by yielding is that of the connection, and not of the first to ask', async () => {
    const server = http.createServer((_, response) => response.end());
    using limit = limitServer(server, { max: 2, yieldAfter: 0 });
    const closedAs: unknown[] = [];
    let count = 0;
    const front = net.createServer((socket) => {
      const name = `client ${++count}`;
      socket.on('close', () => closedAs.push([name, storage.getStore()]));
      storage.run(name, () => server.emit('connection', socket));
    });
    const port = await listen(front);
    for (const client of [rawClient(port), rawClient(port)]) {
      client.socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
      await until(() => client.received);
    }
    for (const _ of [1, 2]) rawClient(port);
    await until(() => limit.admitted === 4);
    expect(closedAs).toEqual([1, 2].map((each) => [`client ${each}`, `client ${each}`]));
  });
});
