import { limitServer } from '@x/limit-listener';
import { liveHeap, turns, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { kindNamed, limitedKind } from './support.ts';

/** A server whose clients are whoever the test says they are. */
async function start(options: object, kind = kindNamed('net')) {
  let name: string | undefined;
  const setup = await limitedKind(kind, { maxPerClient: 1, clientKey: () => name, ...options });
  const joinAs = (client: string | undefined) => {
    name = client;
    return setup.join();
  };
  return { ...setup, joinAs };
}

describe('maxPerClient', () => {
  it.each(serverKinds)('holds up only the client that is over it, on $name', async (kind) => {
    const { limit, joinAs } = await start({ max: 3, yieldAfter: Infinity }, kind);
    const [first, second, other] = [await joinAs('a'), await joinAs('a'), await joinAs('b')];
    await Promise.all([first.ask(), other.ask()]);
    expect(limit).toMatchObject({ active: 2, waiting: 1 });
    first.close();
    await second.ask();
  });

  it('goes by address unless told otherwise, and needs no max', async () => {
    const { limit, join } = await limitedKind(kindNamed('net'), { maxPerClient: 2 });
    for (let count = 0; count < 3; count++) await join();
    expect(limit).toMatchObject({ max: Infinity, active: 2, waiting: 1 });
  });

  it('exempts a client whose key is undefined', async () => {
    const { limit, joinAs } = await start({});
    for (let count = 0; count < 3; count++) await joinAs(undefined);
    expect(limit.active).toBe(3);
  });

  it('still makes a client under it wait for a slot', async () => {
    const { limit, joinAs } = await start({ max: 1 });
    const [first, second, other] = [await joinAs('a'), await joinAs('a'), await joinAs('b')];
    first.close();
    await other.ask();
    expect(limit).toMatchObject({ active: 1, waiting: 1 });
    other.close();
    await second.ask();
  });

  it("does not let one client's surplus keep others out of the queue", async () => {
    const { limit, joinAs, refusals } = await start({ max: 1, maxWaiting: 2 });
    const [first, displaced] = [await joinAs('a'), await joinAs('a'), await joinAs('a')];
    await joinAs('a');
    const other = await joinAs('b');
    await displaced.closed;
    expect(refusals).toMatchObject(Array(2).fill({ client: 'a', reason: 'queue-full' }));
    expect(limit.waiting).toBe(2);
    first.close();
    await other.ask();
  });

  it('counts the wait for it towards waitTimeout, and frees the place', async () => {
    const { limit, joinAs, refusals } = await start({ waitTimeout: 20 });
    const [first, second] = [await joinAs('a'), await joinAs('a')];
    await second.closed;
    expect(refusals).toMatchObject([{ client: 'a', reason: 'timeout' }]);
    first.close();
    await until(() => limit.active === 0);
    await (await joinAs('a')).ask();
  });

  it("has a client's idle connection yield to that client, and nobody else's", async () => {
    const { limit, joinAs } = await start({ yieldAfter: 0 }, kindNamed('http2'));
    const [bystander, idle] = [await joinAs('b'), await joinAs('a')];
    await bystander.ask();
    await idle.ask();
    await Promise.all([(await joinAs('a')).ask(), idle.closed]);
    await bystander.ask();
    expect(limit.active).toBe(2);
  });

  it('keeps nothing of clients that have gone', async () => {
    const server = net.createServer();
    using limit = limitServer(server, { maxPerClient: 1, clientKey: () => Array(1000).fill(0) });
    const before = liveHeap();
    for (let count = 0; count < 2000; count++) {
      const socket = new net.Socket();
      server.emit('connection', socket);
      socket.destroy();
    }
    await turns(2);
    expect(limit).toMatchObject({ admitted: 2000, active: 0 });
    expect(liveHeap() - before).toBeLessThan(3_000_000);
  });
});
