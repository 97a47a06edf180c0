import { addConnectionStage } from '@x/core/node';
import { destroyedAfterTest, isPending, LOOPBACK, turns, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { kindNamed, limited, limitedKind, rawClient } from './support.ts';

describe.each(serverKinds)('a drain of $name', (kind) => {
  it('tells what remained at its timeout, and closes it if asked', async () => {
    const { server, limit, join, refusals } = await limitedKind(kind, {
      max: 1,
      yieldAfter: Infinity,
    });
    const active = await join();
    await active.ask();
    const waiting = await join();
    // An idle HTTP/2 session may close at its GOAWAY before the timeout. The waiter must stay out.
    void limit.setMax(0);
    const remaining = expect.toBeOneOf(kind.name.includes('http2') ? [1, 2] : [2]);
    const drained = limit.drain({ timeout: 10, waitForAll: true, closeRemaining: true });
    const closed = new Promise((resolve) => server.close(resolve));
    expect(await drained).toEqual({ finished: false, remaining });
    await Promise.all([active.closed, waiting.closed, closed]);
    expect(refusals).toMatchObject([{ reason: 'draining' }]);
    await until(() => limit.active === 0);
  });
});

describe('a drain', () => {
  it.each(['net', 'tls', 'ws'])('of %s waits for all only for the call that asks', async (name) => {
    const { limit, join } = await limitedKind(kindNamed(name), { max: 1 });
    const client = await join();
    await client.ask();
    const all = limit.drain({ waitForAll: true });
    expect(await limit.drain({})).toEqual({ finished: true, remaining: 1 });
    const impatient = limit.drain({ waitForAll: true, timeout: 1 });
    expect(await impatient).toEqual({ finished: false, remaining: 1 });
    await client.ask();
    expect(await isPending(all)).toBe(true);
    client.close();
    expect(await all).toEqual({ finished: true, remaining: 0 });
  });

  it('for all waits for a released response', async () => {
    const server = http.createServer();
    const { limit, join } = await limited(server, { max: 1 });
    (await join()).socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
    const [request, response] = await once(server, 'request');
    limit.release(request.socket);
    const drained = limit.drain({ waitForAll: true });
    await turns(3);
    expect(await isPending(drained)).toBe(true);
    response.end();
    expect(await drained).toEqual({ finished: true, remaining: 0 });
  });

  it("is unfinished for a caller whose clients another's timeout refused", async () => {
    const { limit, join } = await limited(net.createServer(), { max: 0 });
    await join();
    const results = await Promise.all([limit.drain({}), limit.drain({ timeout: 1 })]);
    expect(results).toEqual(Array(2).fill({ finished: false, remaining: 1 }));
    expect(await limit.drain({})).toEqual({ finished: true, remaining: 0 });
  });

  it('closes nothing when it is aborted or disposed of', async () => {
    const { limit, join } = await limitedKind(kindNamed('net'), { max: 1 });
    const client = await join();
    const options = { waitForAll: true, closeRemaining: true };
    await expect(limit.drain({ ...options, signal: AbortSignal.timeout(1) })).rejects.toThrow();
    const drained = limit.drain(options);
    limit.dispose();
    expect(await drained).toEqual({ finished: false, remaining: 1 });
    await client.ask();
  });

  it.each(['waitForAll', 'closeRemaining'])('does not begin with a bad %s', async (name) => {
    const { limit, join } = await limited(net.createServer(), { max: 1 });
    await expect(limit.drain({ [name]: 'yes' })).rejects.toThrow(name);
    await join();
    expect(limit.active).toBe(1);
  });
});

describe('closeRemaining', () => {
  it('resets a raw connection, also when the drain has finished', async () => {
    const server = net.createServer((socket) => socket.write('half of it'));
    const { limit, join } = await limited(server, { max: 1 });
    const client = await join();
    await until(() => client.received);
    expect(await limit.drain({ closeRemaining: true })).toEqual({ finished: true, remaining: 1 });
    await client.closed;
    expect(client.error).toMatchObject({ code: 'ECONNRESET' });
  });

  it('lets no cut HTTP/2 body pass for whole, on either side', async () => {
    const server = http2.createServer();
    const { limit, port } = await limited(server, { max: 1 });
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
    const request = session.on('error', () => {}).request({ ':method': 'POST' });
    request.write('half');
    const [stream] = await once(server, 'stream');
    stream.respond();
    stream.write('half');
    await once(request, 'response');
    const bodies = Promise.allSettled([text(stream), text(request)]);
    await limit.drain({ timeout: 1, closeRemaining: true });
    expect(await bodies).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
    await new Promise((resolve) => server.close(resolve));
  });

  it('still answers a waiting HTTP client with 503', async () => {
    const { limit, join } = await limited(http.createServer(), { max: 0 });
    const client = await join();
    await limit.drain({ timeout: 1, closeRemaining: true });
    await client.closed;
    expect([client.received.split('\r')[0], client.error]).toEqual([
      'HTTP/1.1 503 Service Unavailable',
      undefined,
    ]);
  });

  it('counts and closes a client that an earlier stage holds', async () => {
    const { server, limit, port } = await limited(net.createServer(), { max: 1 });
    let isHeld = false;
    addConnectionStage(server, 'proxy', { accept: () => (isHeld = true) });
    const client = rawClient(port);
    await until(() => isHeld);
    const result = await limit.drain({ timeout: 1, closeRemaining: true });
    expect(result).toEqual({ finished: false, remaining: 1 });
    await client.closed;
  });
});
