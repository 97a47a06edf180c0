import { Limiter } from '@x/limit-listener';
import { trackTimers, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { kindNamed, limited, limitedKind } from './support.ts';

const get = (path = '/'): string => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;
/** Long enough for several sweeps. */
const severalSweeps = () => setTimeout(160);

/** No timeout of the server's own closes anything here. */
function echoPaths(): http.Server {
  const server = http.createServer((request, response) => {
    if (request.url !== '/held') response.end(`<${request.url}>`);
  });
  return Object.assign(server, { keepAliveTimeout: 0 });
}

const keptAlive = serverKinds.filter(({ protocol }) => protocol.startsWith('http'));

it('closes no second connection while the first is still closing', async () => {
  const { server, limit, join } = await limitedKind(kindNamed('http'), { max: 2, yieldAfter: 10 });
  Object.assign(server, { keepAliveTimeout: 0 }).once('connection', (socket) => {
    const final = socket._final.bind(socket);
    socket._final = (done: () => void) => void severalSweeps().then(() => final(done));
  });
  const [stale, recent] = [await join(), await join()];
  await stale.ask();
  await recent.ask();
  await Promise.all([(await join()).ask(), stale.closed]);
  await recent.ask();
  expect(limit).toMatchObject({ active: 2, admitted: 3 });
});

describe.each(keptAlive)('keep-alive on $name', (kind) => {
  async function start(options: object) {
    const setup = await limitedKind(kind, options);
    Object.assign(setup.server, { keepAliveTimeout: 0 });
    return setup;
  }

  it('stays while nobody waits, and then yields only the longest idle', async () => {
    const { limit, join } = await start({ max: 2, yieldAfter: 10 });
    const [recent, stale] = [await join(), await join()];
    await stale.ask();
    await recent.ask();
    await severalSweeps();
    expect(limit.active).toBe(2);
    await Promise.all([(await join()).ask(), stale.closed]);
    await recent.ask();
    expect(limit).toMatchObject({ active: 2, admitted: 3 });
  });

  it('finishes the request in flight, and then yields', async () => {
    const { server, join } = await start({ max: 1, yieldAfter: 0 });
    const busy = await join();
    await busy.ask();
    const slow = busy.ask({ delay: 150, download: 200_000 });
    await once(server, 'request');
    const waiter = await join();
    expect((await slow).body).toHaveLength(200_000);
    await Promise.all([waiter.ask(), busy.closed]);
  });

  it('yields to a client that waits on another server', async () => {
    const limiter = new Limiter(1);
    const idle = await (await start({ limiter, yieldAfter: 10 })).join();
    await idle.ask();
    const other = await limitedKind(kindNamed('net'), { limiter });
    await Promise.all([(await other.join()).ask(), idle.closed]);
    expect(limiter).toMatchObject({ active: 1, waiting: 0 });
  });
});

describe('yielding', () => {
  it.each(['net', 'tls', 'ws'])('never takes the slot of a quiet %s client', async (name) => {
    const { limit, join } = await limitedKind(kindNamed(name), { max: 1, yieldAfter: 0 });
    const quiet = await join();
    await quiet.ask();
    await join();
    await severalSweeps();
    await quiet.ask();
    expect(limit.waiting).toBe(1);
  });

  it.each([
    ['is yet to send its first request', 0, [], get('/next')],
    ['is halfway through a request', 0, [get(), 'GET /ne'], 'xt HTTP/1.1\r\nHost: a\r\n\r\n'],
    ['has rested for less than yieldAfter', 60_000, [get()], get('/next')],
  ])('spares a client that %s, then says Connection: close', async (_, yieldAfter, sent, rest) => {
    const { server, limit, join } = await limited(echoPaths(), { max: 2, yieldAfter });
    const accepted = once(server, 'connection');
    const client = await join();
    const [socket] = await accepted;
    for (const part of sent) {
      client.socket.write(part);
      await until(() => socket.bytesRead === client.socket.bytesWritten && client.received);
    }
    const busy = await join();
    busy.socket.write(get('/held'));
    await join();
    await severalSweeps();
    client.socket.write(rest);
    await client.closed;
    expect(client.received).toMatch(/Connection: close\r\n[^<]*<\/next>$/);
    await until(() => limit.admitted === 3);
  });

  it('is off with a yieldAfter of Infinity', async () => {
    const { join } = await limited(echoPaths(), { max: 1, yieldAfter: Infinity });
    const [client] = [await join(), await join()];
    client.socket.write(get());
    await until(() => client.received.endsWith('</>'));
    expect(client.received).toMatch(/Connection: keep-alive/);
  });

  it('answers all requests that were pipelined together', async () => {
    const { limit, join } = await limited(echoPaths(), { max: 1 });
    const [client] = [await join(), await join()];
    client.socket.write(get('/1') + get('/2') + get('/3'));
    await client.closed;
    expect(client.received.match(/<.*?>/g)).toEqual(['</1>', '</2>', '</3>']);
    await until(() => limit.admitted === 2);
  });

  it('answers a request that is pipelined behind a slow one', async () => {
    const { server, join } = await limited(echoPaths(), { max: 1 });
    const [client] = [await join(), await join()];
    client.socket.write(get('/held'));
    const [, held] = await once(server, 'request');
    client.socket.write(get('/2'));
    await once(server, 'request');
    held.end('<held>');
    await client.closed;
    expect(client.received.match(/<.*?>/g)).toEqual(['<held>', '</2>']);
  });

  it('waits for the body of a request that was answered early, and then yields', async () => {
    const { limit, join } = await limited(echoPaths(), { max: 1, yieldAfter: 0 });
    const client = await join();
    client.socket.write('POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n\r\n');
    await until(() => client.received);
    await join();
    await severalSweeps();
    expect(limit.waiting).toBe(1);
    client.socket.write('body');
    await until(() => limit.admitted === 2);
  });

  it('spares a request that came while the event loop was blocked', async () => {
    const { join } = await limited(echoPaths(), { max: 1, yieldAfter: 1_000 });
    const client = await join();
    client.socket.write(get());
    await until(() => client.received);
    await join();
    await new Promise(setImmediate);
    client.socket.write(get('/next'));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1_050);
    await client.closed;
    expect(client.received).toMatch(/<\/next>$/);
  });

  it('frees the slot of a peer that never closes its side', async () => {
    const { limit, join } = await limited(echoPaths(), { max: 1, yieldAfter: 0 });
    const client = await join();
    client.socket.allowHalfOpen = true;
    client.socket.write(get());
    await until(() => client.received);
    await join();
    await until(() => limit.admitted === 2);
    expect(client.socket.writableEnded).toBe(false);
  });

  it('frees the slot of an HTTP/2 peer that ignores the GOAWAY', async () => {
    const { limit, join } = await limitedKind(kindNamed('http2'), { max: 1, yieldAfter: 0 });
    const gone = await join();
    await gone.ask();
    (gone.socket as unknown as { _handle: { readStop(): void } })._handle.readStop();
    await (await join()).ask();
    expect([limit.admitted, gone.socket.destroyed]).toEqual([2, false]);
  });

  it('gets 20 busy keep-alive clients through a cap of 3 with no failure', async () => {
    const { limit, port } = await limited(echoPaths(), { max: 3, yieldAfter: 500 });
    const run = async (): Promise<number> => {
      const agent = new http.Agent({ keepAlive: true });
      onTestFinished(() => agent.destroy());
      let answered = 0;
      while (answered < 10) {
        const [response] = await once(http.get({ host: '127.0.0.1', port, agent }), 'response');
        await once(response.resume(), 'end');
        answered++;
      }
      agent.destroy();
      return answered;
    };
    expect(await Promise.all(Array.from({ length: 20 }, run))).toEqual(Array(20).fill(10));
    expect(limit.refused).toBe(0);
  });

  it('leaves no timer once the last connection has gone', async () => {
    const timers = trackTimers();
    const { limit, join } = await limited(echoPaths(), { max: 1 });
    const client = await join();
    client.socket.write(get());
    await until(() => client.received);
    expect(timers()).toBe(1);
    client.socket.destroy();
    await until(() => limit.active === 0);
    expect(timers()).toBe(0);
  });
});
