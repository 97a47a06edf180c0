// proxyProtocol together with the limits.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { muxServer, proxyProtocol } from '@x/peek/node';
import {
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  seededBytes,
  turns,
  until,
} from '@x/testing';
import { behindProxy, describeWithProxy } from '@x/testing/proxies';
import { serverKinds } from '@x/testing/servers';
import { serverStacks } from '@x/testing/servers/stacks';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';

const from = (address: string): string =>
  net.isIPv4(address)
    ? `PROXY TCP4 ${address} 192.0.2.1 1000 443\r\n`
    : `PROXY TCP6 ${address} ::1 1000 443\r\n`;

describe.each(serverKinds)('behind a proxy, on $name', (kind) => {
  it.each(['itself', 'a mux'])('both limits tell the clients apart: %s', async (where) => {
    const server = await kind.create();
    const front = where === 'itself' ? server : muxServer([{ match: () => true, server }]);
    watchServer(server, { idleTimeout: 60_000 });
    const throttle = throttleServer(server, { perClient: { read: 1e9 }, ipv6Prefix: 64 });
    const limit = limitServer(server, { maxPerClient: 1, ipv6Prefix: 64, yieldAfter: Infinity });
    proxyProtocol(front, { trust: [LOOPBACK] });
    const port = await listen(front);
    const upload = seededBytes(100_000);
    const visit = async (remoteAddress: string) => {
      const client = kind.connect(port, from(remoteAddress));
      const answer = await client.ask({ upload });
      expect(answer).toMatchObject({ remoteAddress, uploaded: digestOf(upload) });
      return client;
    };

    const holders = await Promise.all(['203.0.113.7', '2001:db8::1', '2001:db8:0:1::1'].map(visit));
    const sameClients = ['::ffff:203.0.113.7', '2001:db8::2'].map(visit);
    await until(() => limit.waiting === 2);
    for (const holder of holders.slice(0, 2)) holder.close();
    await Promise.all(sameClients);
    await until(() => throttle.connections === 3);
    expect(throttle.clients).toBe(3);
    limit.dispose();
    await Promise.all(['203.0.113.7', '2001:db8::3'].map(visit));
    expect([throttle.connections, throttle.clients]).toEqual([5, 3]);
  });
});

it('the header is not taken for a pipelined request, so the first response can yield', async () => {
  const server = http.createServer((_, response) => response.end());
  const limit = limitServer(server, { max: 0 });
  proxyProtocol(server, { trust: [LOOPBACK] });
  const port = await listen(server);
  const ask = () => {
    const socket = destroyedAfterTest(net.connect(port, LOOPBACK));
    socket.write(`${from('203.0.113.7')}GET / HTTP/1.1\r\nHost: a\r\n\r\n`);
    return socket;
  };
  const first = ask();
  await until(() => limit.waiting === 1);
  ask();
  await until(() => limit.waiting === 2);
  limit.setMax(1);
  expect(await text(first)).toContain('Connection: close');
});

it("an inner server reads the header through its mux's throttle", async () => {
  const server = net.createServer((socket) =>
    socket.once('data', () => socket.end(`${socket.remoteAddress} ${socket.bytesRead}`)),
  );
  proxyProtocol(server, { trust: [LOOPBACK] });
  const front = muxServer([{ match: () => true, server }]);
  throttleServer(front, { read: 1e9 });
  const client = destroyedAfterTest(net.connect(await listen(front), LOOPBACK));
  client.write(`${from('203.0.113.7')}hello`);
  expect(await text(client)).toBe('203.0.113.7 5');
});

it.each(['itself', 'a mux'])(
  'a client that only ends is seen to, though it waits: %s',
  async (where) => {
    const server = net.createServer({ allowHalfOpen: true }, (socket) =>
      socket.resume().on('end', () => socket.end('bye')),
    );
    // It decides only at the client's end.
    const match = async (reader) => (await reader.peek(1000)).length > 0;
    const front = where === 'itself' ? server : muxServer([{ match, server }]);
    const limit = limitServer(server, { max: 0 });
    proxyProtocol(server, { trust: [LOOPBACK] });
    const client = destroyedAfterTest(net.connect(await listen(front), LOOPBACK));
    const answer = text(client.end(from('203.0.113.7')));
    await until(() => limit.waiting === 1);
    await turns(5);
    limit.setMax(1);
    expect(await answer).toBe('bye');
  },
);

it.each(['front', 'inner'])(
  'a mux that closes in a drain of its %s serves those who wait',
  async (where) => {
    const server = http.createServer((_, response) => response.end('hello'));
    const front = muxServer([{ match: () => true, server }]);
    const limit = limitServer(where === 'front' ? front : server, { max: 0 });
    proxyProtocol(front, { trust: [LOOPBACK] });
    const client = destroyedAfterTest(net.connect(await listen(front), LOOPBACK));
    client.write(`${from('203.0.113.7')}GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`);
    await until(() => limit.waiting === 1);
    const ended = [limit.drain(), once(server, 'close'), once(front.close(), 'close')];
    limit.setMax(1);
    expect(await text(client)).toMatch(/hello$/);
    await Promise.all(ended);
  },
);

describeWithProxy('haproxy-tcp', 'behind HAProxy', () => {
  it.each(serverStacks.filter(({ proxy }) => !proxy))('$name sees the client', async (stack) => {
    const server = stack.create();
    proxyProtocol(server, { trust: [LOOPBACK] });
    const directives =
      'tcp-request connection set-src ipv4(203.0.113.7)\ndefault-server send-proxy-v2';
    const client = stack.connect(
      await behindProxy('haproxy-tcp', await listen(server), directives),
    );
    expect((await client.ask()).remoteAddress).toBe('203.0.113.7');
  });
});
