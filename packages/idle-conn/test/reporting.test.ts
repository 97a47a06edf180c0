import { watchServer, watchSocket } from '@x/idle-conn';
import { listen, messagesOn, socketPair, until, useFakeClock } from '@x/testing';
import net from 'node:net';
import { expect, it } from 'vitest';
import { LATEST, pass, rawClient, TIMEOUT } from './support.ts';

it.each([false, true])(
  'a server counts, and publishes its closes: preventClose %s',
  async (preventClose) => {
    useFakeClock();
    const closes = messagesOn('x:idle:close');
    const server = net.createServer((socket) => socket.resume());
    using watch = watchServer(server, { readTimeout: TIMEOUT, preventClose });
    const port = await listen(server);
    const [leaving] = [rawClient(port), rawClient(port)];
    await until(() => watch.connections === 2);
    leaving.end();
    await until(() => watch.connections === 1);
    expect(watch.timedOut).toBe(0);
    await pass(LATEST);
    expect(watch).toMatchObject({ connections: preventClose ? 1 : 0, timedOut: 1 });
    const error = expect.objectContaining({ kind: 'idle', timeout: TIMEOUT });
    const message = { server, socket: expect.any(net.Socket), direction: 'read', error };
    expect(closes).toEqual(preventClose ? [] : [message]);
  },
);

it('a close names the watched server, though another accepted the connection', async () => {
  useFakeClock();
  const closes = messagesOn('x:idle:close');
  const server = net.createServer((socket) => socket.resume());
  using watch = watchServer(server, { readTimeout: TIMEOUT });
  rawClient(await listen(net.createServer((socket) => server.emit('connection', socket))));
  await until(() => watch.connections === 1);
  await pass(LATEST);
  expect(closes.map((message) => message.server === server)).toEqual([true]);
});

it("a client's close is published without a server", async () => {
  useFakeClock();
  const closes = messagesOn('x:idle:close');
  const [client] = await socketPair();
  watchSocket(client, { idleTimeout: TIMEOUT });
  await pass(LATEST);
  expect(closes.map(({ server, socket }) => [server, socket === client])).toEqual([
    [undefined, true],
  ]);
});
