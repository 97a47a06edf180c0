import { watchSocket } from '@x/idle-conn';
import { listen, until, useFakeClock } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import type net from 'node:net';
import { describe, expect, it } from 'vitest';
import { idleLog, pass, passUntil, TIMEOUT } from './support.ts';

const minRate = { bytesPerSecond: 100, gracePeriod: TIMEOUT };
const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, minRate };

describe.each(serverKinds)('watchSocket on $name', (kind) => {
  it("works from the server's connection event, and restores the server", async () => {
    useFakeClock();
    const server = await kind.create();
    const { told, onIdle } = idleLog();
    server.on('connection', (raw: net.Socket) =>
      watchSocket(raw, { ...limits, minRate: null, onIdle }),
    );
    const port = await listen(server);
    const client = kind.connect(port);
    await client.ask();
    await passUntil(() => told.length > 0);
    await client.closed;
    expect([told.length, Object.hasOwn(server, 'emit')]).toEqual([1, false]);
  });

  it('closes a client whose server does not answer', async () => {
    useFakeClock();
    const client = kind.connect(await listen(await kind.create()));
    const { told, onIdle } = idleLog();
    watchSocket(client.socket, { idleTimeout: TIMEOUT, onIdle });
    for (let round = 0; round < 3; round++) {
      await client.ask();
      await pass(TIMEOUT - 1);
    }
    expect(told).toEqual([]);
    const unanswered = expect(client.ask({ delay: 60_000 })).rejects.toThrow(Error);
    await passUntil(() => told.length > 0);
    await unanswered;
  });
});

it.each(serverKinds.filter(({ protocol }) => protocol.startsWith('http')))(
  'watchSocket waits for a handler of $name at work',
  async (kind) => {
    useFakeClock();
    const server = await kind.create();
    const client = kind.connect(await listen(server));
    const [raw] = (await once(server, 'connection')) as [net.Socket];
    using watch = watchSocket(raw, limits);
    client.ask({ delay: 60_000 }).catch(() => {});
    await until(() => watch.timesOutIn === Infinity);
    await pass(10 * TIMEOUT);
    expect(raw.destroyed).toBe(false);
  },
);
