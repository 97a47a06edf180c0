// `limit.connections()` gives the socket that the app sees, whatever layers lie under it.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { muxServer, proxyProtocol } from '@x/peek/node';
import { listen, LOOPBACK, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';

const headerOf = (address) => `PROXY TCP4 ${address} 192.0.2.9 1234 80\r\n`;

describe.each(serverKinds.slice(0, 7))('a throttled and watched $name server', (kind) => {
  it.each([
    ['a PROXY header', (server) => server],
    ['a PROXY header and a mux', (server) => muxServer([{ match: () => true, server }])],
  ])('behind %s lists, caps and closes its real clients', async (_, inFrontOf) => {
    const server = await kind.create();
    const front = inFrontOf(server);
    proxyProtocol(front, { trust: [LOOPBACK] });
    const limit = limitServer(server, { max: 9, yieldAfter: Infinity });
    throttleServer(server, { read: 1e9, write: 1e9 });
    watchServer(server, { idleTimeout: 600_000 });
    const port = await listen(front);
    const seen = once(server, kind.secure ? 'secureConnection' : 'connection');
    const first = kind.connect(port, headerOf('192.0.2.1'));
    await first.ask();

    limit.setLimits({ maxPerClient: 1 });
    const second = kind.connect(port, headerOf('192.0.2.1'));
    const answer = second.ask();
    await until(() => limit.waiting === 1);
    const other = kind.connect(port, headerOf('192.0.2.2'));
    await other.ask();
    const list = limit.connections();
    expect(list.map(({ client, state }) => `${String(client)} ${state}`)).toEqual([
      '192.0.2.1 active',
      '192.0.2.1 waiting',
      '192.0.2.2 active',
    ]);
    expect(list[0].socket).toBe((await seen)[0]);
    // The TLS client of a PROXY header runs on a half-open stream, so an end does not close it.
    const ended = [first, second, other].map(({ socket, closed }) =>
      Promise.race([closed, new Promise((resolve) => socket.on('end', resolve))]),
    );
    list[0].socket.destroy();
    await Promise.all([ended[0], answer]);

    const result = await limit.drain({ timeout: 1, waitForAll: true, closeRemaining: true });
    expect(result).toEqual({ finished: false, remaining: 2 });
    await Promise.all([...ended, until(() => limit.active === 0)]);
  });
});
