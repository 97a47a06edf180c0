import { Limiter, limitServer } from '@x/limit-listener';
import { digestOf, isPending, listen, listenerCounts, seededBytes, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { describe, expect, it } from 'vitest';
import { limitedKind, rawClient } from './support.ts';

describe.each(serverKinds)('limitServer on $name', (kind) => {
  const start = (options: object) => limitedKind(kind, { yieldAfter: Infinity, ...options });

  it('serves those past the cap in order, with their early bytes and address', async () => {
    const { limit, join } = await start({ max: 1 });
    const clients = [await join(), await join(), await join(), await join()];
    const uploads = [1, 2, 300_000, 4].map((size) => seededBytes(size));
    const answers = clients.map((client, index) => client.ask({ upload: uploads[index]! }));
    for (const [index, client] of clients.entries()) {
      expect(await answers[index]).toMatchObject({
        uploaded: digestOf(uploads[index]!),
        remoteAddress: '127.0.0.1',
      });
      expect(limit).toMatchObject({ active: 1, waiting: 3 - index, admitted: index + 1 });
      client.close();
    }
    await until(() => limit.active === 0);
    expect(limit).toMatchObject({ admitted: 4, refused: 0, abandoned: 0 });
  });

  it('can be attached after listen, and does not count who came before', async () => {
    const server = await kind.create();
    const port = await listen(server);
    const early = kind.connect(port);
    await early.ask();
    using limit = limitServer(server, { max: 1, yieldAfter: Infinity });
    await kind.connect(port).ask();
    kind.connect(port);
    await until(() => limit.waiting === 1);
    await early.ask();
    expect(limit.active).toBe(1);
  });

  it('admits when the cap is raised, and evicts nobody when it is lowered', async () => {
    const { limit, join } = await start({ max: 0 });
    const clients = [await join(), await join(), await join()];
    limit.setMax(2);
    await Promise.all([clients[0]!.ask(), clients[1]!.ask()]);
    limit.setMax(1);
    await Promise.all([clients[0]!.ask(), clients[1]!.ask()]);
    clients[0]!.close();
    await until(() => limit.active === 1);
    expect(limit).toMatchObject({ max: 1, waiting: 1 });
  });

  it('refuses past maxWaiting, with a 503 if the client speaks plain HTTP/1', async () => {
    const { limit, join, arrive, refusals } = await start({ max: 0, maxWaiting: 1 });
    await join();
    const client = await arrive(rawClient);
    await client.closed;
    const plainHttp = !kind.secure && ['http1', 'ws'].includes(kind.protocol);
    expect(client.received.slice(0, 12)).toBe(plainHttp ? 'HTTP/1.1 503' : '');
    expect(refusals).toMatchObject([{ reason: 'queue-full', client: '127.0.0.1' }]);
    expect(limit).toMatchObject({ waiting: 1, refused: 1, abandoned: 0 });
  });

  it('refuses after waitTimeout', async () => {
    const { limit, join, refusals } = await start({ max: 0, waitTimeout: 30 });
    await expect((await join()).ask()).rejects.toThrow();
    expect(refusals).toMatchObject([{ reason: 'timeout' }]);
    expect(refusals[0]!.waited).toBeGreaterThanOrEqual(30);
    expect(limit).toMatchObject({ waiting: 0, refused: 1 });
  });

  it.each(['end', 'resetAndDestroy'] as const)('lets a waiter leave by %s', async (leave) => {
    const { limit, join, arrive } = await start({ max: 0 });
    const leaver = await arrive(rawClient);
    const stayer = await join();
    leaver.socket[leave]();
    await until(() => limit.waiting === 1);
    limit.setMax(1);
    await Promise.all([stayer.ask(), leaver.closed]);
    expect(limit).toMatchObject({ admitted: 1, abandoned: 1, refused: 0 });
  });

  it('closes the waiting at close(), and calls back when the active have ended', async () => {
    const { server, limit, join } = await start({ max: 1 });
    const [active, ...waiting] = [await join(), await join(), await join()];
    await active.ask();
    const answer = active.ask({ delay: 100, download: 5 });
    // HTTP servers close idle connections by themselves, so this one must be seen to be busy.
    if (kind.protocol.startsWith('http')) await new Promise((seen) => server.once('request', seen));
    const closed = new Promise((resolve) => server.close(resolve));
    expect(await isPending(closed)).toBe(true);
    await Promise.all(waiting.map((client) => client.closed));
    expect((await answer).body).toHaveLength(5);
    active.close();
    await closed;
    expect(limit).toMatchObject({ admitted: 1, abandoned: 2, waiting: 0 });
  });

  it('admits everyone at dispose, gives back its slots and restores the server', async () => {
    const server = await kind.create();
    const port = await listen(server);
    const shape = () => [listenerCounts(server), Object.keys(server)];
    const before = shape();
    const limiter = new Limiter(1);
    const limit = limitServer(server, { limiter });
    const clients = [0, 1, 2].map(() => kind.connect(port));
    await until(() => limit.waiting === 2);
    limit.dispose();
    limit.dispose();
    expect(shape()).toEqual(before);
    await Promise.all([...clients, kind.connect(port)].map((client) => client.ask()));
    expect(limit).toMatchObject({ active: 0, waiting: 0, admitted: 3 });
    expect(limiter).toMatchObject({ active: 0, waiting: 0, closed: false });
  });

  it('frees the slots of clients that send nonsense and go', async () => {
    const { limit, port, join } = await start({ max: 2 });
    const broken = [0, 1, 2, 3, 4].map(() => rawClient(port));
    for (const { socket } of broken) socket.end('this is no handshake\r\n\r\n and no preface');
    await until(() => limit.admitted + limit.abandoned === 5 && limit.active === 0);
    await Promise.all([(await join()).ask(), (await join()).ask()]);
    expect(limit.active).toBe(2);
  });
});
