// A client that a mux has yet to match has come in time for the drain of an inner server.
import { limitServer } from '@x/limit-listener';
import { matchHttp1, matchPrefix, muxServer, proxyProtocol } from '@x/peek/node';
import { destroyedAfterTest, isPending, listen, LOOPBACK, until, useFakeClock } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const close = (server) => new Promise((resolve) => server.close(resolve));
const connections = (server) =>
  new Promise((resolve) => server.getConnections((_, count) => resolve(count)));

beforeEach(() => void useFakeClock());

async function start(inFrontOf = (mux) => mux) {
  const inner = http.createServer((_, response) => response.end('hello'));
  const other = net.createServer((socket) => socket.write('other'));
  const mux = inFrontOf(
    muxServer([
      { match: matchPrefix('?'), server: other },
      { match: matchHttp1, server: inner },
    ]),
  );
  const limit = limitServer(inner, { max: 1 });
  const port = await listen(mux);
  async function join() {
    const before = await connections(mux);
    const client = destroyedAfterTest(net.connect(port, LOOPBACK));
    while ((await connections(mux)) === before) await new Promise(setImmediate);
    return client;
  }
  return { inner, mux, limit, join, client: await join() };
}

const STOPS = {
  'drain, and close the mux': ({ limit, mux }) => [limit.drain(), close(mux)],
  'close the mux, and drain': ({ limit, mux }) => [close(mux), limit.drain()],
  'drain, and close the inner server': ({ limit, inner }) => [limit.drain(), close(inner)],
  'close the mux after the drain': ({ limit, mux }) => [limit.drain().then(() => close(mux))],
};

describe.each([
  { name: 'a mux', header: '' },
  {
    name: 'two muxes',
    header: '',
    inFrontOf: (server) => muxServer([{ match: () => true, server }]),
  },
  {
    name: 'a mux that awaits a PROXY header',
    header: 'PROXY UNKNOWN\r\n',
    inFrontOf: (mux) => (proxyProtocol(mux, { trust: [LOOPBACK] }), mux),
  },
])('behind $name', ({ header, inFrontOf }) => {
  describe.each(Object.entries(STOPS))('if you %s', (_, stop) => {
    it('a request that comes 50 ms later is answered', async () => {
      const setup = await start(inFrontOf);
      const steps = stop(setup);
      await vi.advanceTimersByTimeAsync(50);
      for (const step of steps) expect(await isPending(step)).toBe(true);
      setup.client.write(header + GET);
      expect(await text(setup.client)).toMatch(/^HTTP\/1.1 200 [^]*Connection: close[^]*hello$/);
      await Promise.all(steps);
    });

    it('a silent client is waited for for a second', async () => {
      const stopped = Promise.all(stop(await start(inFrontOf)));
      await vi.advanceTimersByTimeAsync(900);
      expect(await isPending(stopped)).toBe(true);
      await vi.advanceTimersByTimeAsync(300);
      await stopped;
    });
  });
});

it('refuses a client that reaches the mux after the drain began', async () => {
  const { limit, join } = await start();
  void limit.drain();
  const late = await join();
  late.write(GET);
  expect(await text(late)).toMatch(/^HTTP\/1.1 503 /);
});

it('does not wait for a client that turns out to be for another server', async () => {
  const { limit, client } = await start();
  let isOver = false;
  void limit.drain().then(() => (isOver = true));
  client.write('?');
  await once(client, 'data');
  await vi.advanceTimersByTimeAsync(100);
  await until(() => isOver, 2000);
  expect(client.closed).toBe(false);
});
