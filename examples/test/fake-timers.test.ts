// A test that fakes timers has to move the clock for a delay, and for nothing else.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { destroyedAfterTest, listen, LOOPBACK, turns, until } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';

function dial(port: number) {
  const socket = destroyedAfterTest(net.connect(port, LOOPBACK));
  const client = { socket, received: '' };
  socket.on('data', (chunk) => (client.received += String(chunk)));
  return client;
}

const echoServer = () => net.createServer((socket) => socket.pipe(socket));
const webServer = () => http.createServer((_, response) => response.end('hello'));
const soon = (condition: () => unknown) => until(condition, 5_000);

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setImmediate', 'queueMicrotask'] });
  return () => vi.useRealTimers();
});

describe('with setImmediate and queueMicrotask faked', () => {
  it("a limit passes on the end of a waiter's input", async () => {
    const server = echoServer();
    const limit = limitServer(server, { max: 0 });
    const client = dial(await listen(server));
    await once(client.socket.end('hi'), 'finish');
    await turns(5);
    limit.setMax(1);
    await soon(() => client.socket.closed);
    expect(client.received).toBe('hi');
  });

  it('a limit has a resting connection yield', async () => {
    const server = webServer();
    limitServer(server, { max: 1, yieldAfter: 0 });
    const port = await listen(server);
    for (const client of [dial(port), dial(port)]) {
      client.socket.write(GET);
      await soon(() => client.received);
      expect(client.received).toMatch(/hello$/);
    }
  });

  it('a watch closes an HTTP/2 connection', async () => {
    const server = http2.createServer();
    const onIdle = vi.fn<(socket: net.Socket) => void>();
    watchServer(server, { idleTimeout: 20, onIdle });
    const { socket } = dial(await listen(server));
    await soon(() => socket.closed && onIdle.mock.calls[0]![0].closed);
    expect(onIdle).toHaveBeenCalledOnce();
  });

  it('a throttle answers a slowed client that has half-closed', async () => {
    const server = webServer();
    const rate = { bytesPerSecond: 5_000, burst: 20 };
    throttleServer(server, { read: rate, write: rate });
    const client = dial(await listen(server));
    client.socket.end(GET);
    await soon(() => client.socket.closed);
    expect(client.received).toMatch(/hello$/);
  });

  it('a throttle lets held bytes go when it is disposed', async () => {
    const server = echoServer();
    const limits = throttleServer(server, { write: { bytesPerSecond: 1, burst: 1 } });
    const client = dial(await listen(server));
    client.socket.write('a'.repeat(100));
    await soon(() => client.received);
    limits.dispose();
    await soon(() => client.received.length === 100);
    expect(limits.connections).toBe(0);
  });

  it('a Throttle wakes those who wait when it is resumed', async () => {
    const throttle = new Throttle({ bytesPerSecond: Infinity });
    throttle.pause();
    void throttle.take(1);
    await turns();
    throttle.resume();
    await soon(() => throttle.bytesPassed > 0);
    expect(throttle.bytesPassed).toBe(1);
  });
});
