import { connectionOf } from '@x/core/internal/node';
import { turns, until } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, vi } from 'vitest';
import { limited } from './support.ts';

it('keeps no object for each byte that a waiting client drips', async () => {
  const server = net.createServer();
  let waiter;
  const clientKey = (socket) => void (waiter = socket);
  const { limit, join } = await limited(server, { max: 0, clientKey });
  const { socket } = await join();
  const sent = '0123456789'.repeat(100);
  for (const digit of sent) {
    socket.write(digit);
    await turns();
  }
  await until(() => waiter.bytesRead === sent.length);
  expect(waiter.readableBuffer.length).toBeLessThan(100);
  socket.end();
  limit.setMax(1);
  expect(await text((await once(server, 'connection'))[0])).toBe(sent);
});

it('does not search the earlier requests for each one that is pipelined', async () => {
  const server = http.createServer();
  const { socket } = await (await limited(server, { max: 1 })).join();
  const request = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
  socket.write(request);
  const connection = connectionOf((await once(server, 'request'))[0].socket);
  const visit = vi.fn(
    (
      (first) => () =>
        first
    )(connection.exchanges[0]),
  );
  Object.defineProperty(connection.exchanges, 0, { get: visit, set() {} });
  socket.write(request.repeat(1000));
  await until(() => connection.exchanges.length === 1001);
  expect(visit.mock.calls.length).toBeLessThan(100);
});
