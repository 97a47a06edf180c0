import { addConnectionStage } from '@x/core/node';
import { AbortError, TimeoutError } from '@x/limit-listener';
import { destroyedAfterTest, isPending, LOOPBACK, turns, until, useFakeClock } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import type net from 'node:net';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { kindNamed, limited, limitedKind, rawClient } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const hello = () => http.createServer((_, response) => response.end('hello'));
const close = (server: net.Server) => new Promise((resolve) => server.close(resolve));

describe.each(serverKinds)('a drain of $name', (kind) => {
  it('refuses newcomers, and serves the waiters within the cap though it closes', async () => {
    const { server, limit, refusals, join } = await limitedKind(kind, { max: 0, yieldAfter: 10 });
    const waiters = [await join(), await join()];
    const drained = limit.drain();
    const late = await join();
    await late.closed;
    const closed = close(server);
    expect(await isPending(drained)).toBe(true);
    limit.setMax(1);
    const served = waiters.map(async (client) => {
      const { body } = await client.ask({ delay: 5, download: 100_000 });
      expect([body.length, limit.active <= 1]).toEqual([100_000, true]);
      // HTTP is closed by the drain.
      if (!kind.protocol.startsWith('http')) client.close();
    });
    await Promise.all([...served, drained, closed]);
    expect(refusals).toMatchObject([{ reason: 'draining', client: LOOPBACK }]);
    expect(limit).toMatchObject({ admitted: 2, abandoned: 0, waiting: 0 });
  });
});

describe('a drain', () => {
  it.each(['http', 'https', 'http2'])('of %s lasts until the answers are out', async (name) => {
    const { server, limit, join } = await limitedKind(kindNamed(name), {
      max: 1,
      yieldAfter: Infinity,
    });
    const client = await join();
    const answer = client.ask({ delay: 60, download: 100_000 });
    const [, response] = await once(server, 'request');
    await limit.drain();
    expect([response.writableEnded, limit.active]).toEqual([true, 0]);
    expect((await answer).body).toHaveLength(100_000);
  });

  it.each(['net', 'ws'])('of %s leaves connections open, and waits for none', async (name) => {
    const { limit, join } = await limitedKind(kindNamed(name), { max: 1 });
    const client = await join();
    await client.ask();
    await limit.drain();
    expect((await client.ask({ download: 1 })).body).toHaveLength(1);
  });

  it('does not wait for a released response, or long for an idle or silent client', async () => {
    const server = http.createServer(({ url, socket }, response) =>
      url === '/' ? response.end('hello') : limit.release(socket),
    );
    const { limit, join } = await limited(server, { max: 3, yieldAfter: Infinity });
    const [events, idle] = [await join(), await join(), await join()];
    useFakeClock();
    events.socket.write(GET.replace('/', '/events'));
    idle.socket.write(GET);
    await until(() => limit.active === 2 && idle.received);
    const drained = limit.drain();
    await vi.advanceTimersByTimeAsync(900);
    expect(await isPending(drained)).toBe(true);
    await Promise.all([vi.advanceTimersByTimeAsync(200), drained, idle.closed]);
    expect(events.socket.closed).toBe(false);
  });

  it.each(['https', 'http2', 'secure http2'])(
    'of %s gives a client a second from its handshake to ask',
    async (name) => {
      const kind = kindNamed(name);
      const { server, limit, port, arrive } = await limitedKind(kind, { max: 0 });
      const options = { host: LOOPBACK, port, rejectUnauthorized: false };
      const url = `${kind.secure ? 'https' : 'http'}://${LOOPBACK}:${port}`;
      const client = await arrive(() =>
        kind.protocol === 'http2' ? http2.connect(url, options) : tls.connect(options),
      );
      destroyedAfterTest(client).on('error', () => {});
      useFakeClock();
      const drained = limit.drain();
      await vi.advanceTimersByTimeAsync(1500);
      limit.setMax(1);
      await once(server, kind.secure ? 'secureConnection' : 'session');
      await turns(10);
      await vi.advanceTimersByTimeAsync(900);
      expect(await isPending(drained)).toBe(true);
      await vi.advanceTimersByTimeAsync(300);
      expect(await isPending(drained)).toBe(false);
    },
  );

  it("waits for an exempt client's answer, unless that is released", async () => {
    const server = http.createServer();
    const { limit, port } = await limited(server, { max: 0, exempt: () => true });
    const ask = () => (rawClient(port).socket.write(GET), once(server, 'request'));
    const [[events], [, response]] = [await ask(), await ask()];
    limit.release(events.socket);
    const drained = limit.drain();
    await turns(3);
    expect(await isPending(drained)).toBe(true);
    response.end();
    await drained;
  });

  it('refuses nobody when it is the signal that times out', async () => {
    const { limit, join } = await limited(hello(), { max: 0 });
    await join();
    await expect(limit.drain({ signal: AbortSignal.timeout(1) })).rejects.toThrow(TimeoutError);
    expect(limit).toMatchObject({ waiting: 1, refused: 0 });
  });

  it('has nothing to wait for after dispose', async () => {
    const { server, limit, port } = await limited(hello(), { max: 1 });
    let isHeld = false;
    addConnectionStage(server, 'proxy', { accept: () => (isHeld = true) });
    rawClient(port);
    await until(() => isHeld);
    limit.dispose();
    expect(await isPending(limit.drain())).toBe(false);
  });

  it('keeps close from cutting off a keep-alive client that is about to ask', async () => {
    const { server, limit, join } = await limited(hello(), { max: 1, yieldAfter: 1000 });
    const client = await join();
    client.socket.write(GET);
    await until(() => client.received);
    const ended = [limit.drain(), close(server)];
    client.socket.write(GET);
    await Promise.all([...ended, client.closed]);
    expect(client.received).toMatch(/keep-alive[^]*hello[^]*Connection: close[^]*hello$/);
    expect(Object.hasOwn(server, 'closeIdleConnections')).toBe(false);
  });

  it('refuses the rest at its timeout, and a health checker at once', async () => {
    let isChecker = false;
    const options = { max: 0, exempt: () => isChecker };
    const { server, limit, refusals, join } = await limited(hello(), options);
    const clients = [await join(), await join()];
    useFakeClock();
    const drained = [limit.drain(), limit.drain({ timeout: 5000 })];
    isChecker = true;
    clients.push(await join());
    await vi.advanceTimersByTimeAsync(4999);
    expect(limit).toMatchObject({ waiting: 2, refused: 1 });
    await Promise.all([vi.advanceTimersByTimeAsync(1), ...drained, limit.drain()]);
    await Promise.all([close(server), ...clients.map(({ closed }) => closed)]);
    for (const { received } of clients) expect(received).toMatch(/^HTTP\/1.1 503 /);
    expect(refusals.map(({ reason }) => reason)).toEqual(Array(3).fill('draining'));
  });

  it('refuses them all though onRefuse throws, and rejects with that', async () => {
    const { limit, join } = await limited(hello(), { max: 0, onRefuse: () => JSON.parse('{') });
    const clients = [await join(), await join()];
    await expect(limit.drain({ timeout: 0 })).rejects.toThrow(SyntaxError);
    expect(limit).toMatchObject({ waiting: 0, refused: 2 });
    await Promise.all([limit.drain(), ...clients.map(({ closed }) => closed)]);
  });

  it('sends a GOAWAY to an HTTP/2 session that never rests, and lets it finish', async () => {
    const server = http2.createServer();
    const { limit, port } = await limited(server, { max: 1 });
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
    const answer = text(session.request());
    const [, response] = await once(server, 'request');
    const drained = limit.drain();
    await once(session, 'goaway');
    expect(await isPending(drained)).toBe(true);
    response.end('hello');
    expect(await Promise.all([answer, drained])).toEqual(['hello', undefined]);
  });

  it('refuses an HTTP/2 request that crosses its GOAWAY, unseen and so safe to repeat', async () => {
    const server = http2.createServer();
    const { limit, port } = await limited(server, { max: 1 });
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
    const answer = text(session.request());
    const [{ stream }, response] = await once(server, 'request');
    const onRequest = vi.fn();
    server.on('request', onRequest);
    const goAway = stream.session.close.bind(stream.session);
    const crossing = new Promise((resolve) => {
      vi.spyOn(stream.session, 'close').mockImplementationOnce(() => {
        goAway();
        resolve(session.request());
      });
    });
    const drained = limit.drain();
    const refused = await crossing;
    await once(refused, 'error');
    response.end('hello');
    await Promise.all([answer, drained]);
    expect(refused.rstCode).toBe(http2.constants.NGHTTP2_REFUSED_STREAM);
    expect(onRequest).not.toHaveBeenCalled();
  });

  it('goes on when a call is aborted, and ends at dispose', async () => {
    const { limit, join } = await limited(hello(), { max: 0 });
    const client = await join();
    const controller = new AbortController();
    const [aborted, other] = [limit.drain({ signal: controller.signal }), limit.drain()];
    controller.abort();
    await expect(aborted).rejects.toThrow(AbortError);
    await expect(limit.drain({ timeout: -1 })).rejects.toThrow(RangeError);
    expect(limit.waiting).toBe(1);
    limit.dispose();
    client.socket.write(GET);
    await Promise.all([other, until(() => client.received.endsWith('hello'))]);
  });

  it('waits for a client that an earlier stage still holds', async () => {
    const { server, limit, port } = await limited(hello(), { max: 1 });
    const held: (() => void)[] = [];
    addConnectionStage(server, 'proxy', {
      accept: (socket, next) => held.push(() => next(socket)),
    });
    const client = rawClient(port);
    client.socket.write(GET);
    await until(() => held.length === 1);
    const [drained, closed] = [limit.drain(), close(server)];
    expect(await isPending(drained)).toBe(true);
    held[0]!();
    await Promise.all([drained, closed, client.closed]);
    expect(client.received).toMatch(/hello$/);
  });

  it('is cut short by closeAllConnections', async () => {
    const server = hello();
    const { limit, join } = await limited(server, { max: 0 });
    const client = await join();
    const drained = limit.drain();
    server.closeAllConnections();
    await Promise.all([drained, client.closed]);
    expect(limit).toMatchObject({ abandoned: 1, admitted: 0 });
  });

  it('loses no request of a cluster that restarts under load', async () => {
    const primary = fork(new URL('restarting-cluster.js', import.meta.url), { execArgv: [] });
    onTestFinished(() => void primary.kill('SIGKILL'));
    const [port] = await once(primary, 'message');
    const agent = new http.Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const outcomes = new Set<string>();
    let running = true;
    const load = Array.from({ length: 24 }, async () => {
      while (running) {
        const request = http.request({ host: LOOPBACK, port, agent, method: 'POST' }).end('x');
        const outcome = once(request, 'response').then(
          async ([response]) => `${response.statusCode} ${await text(response)}`,
        );
        outcomes.add(await outcome.catch(String));
      }
    });
    const stop = () => ((running = false), Promise.all(load));
    onTestFinished(async () => void (await stop()));
    await until(() => outcomes.size > 0);
    primary.send('restart');
    const [waitingAtDrain] = await once(primary, 'message');
    await until(() => outcomes.size > 1);
    await stop();
    expect(outcomes).toEqual(new Set(['200 worker 1', '200 worker 2']));
    expect(waitingAtDrain).toBeGreaterThan(0);
  });
});

it.each(['close', Symbol.asyncDispose])(
  '%s answers waiting HTTP/1 clients with 503',
  async (how) => {
    const { server, limit, join } = await limited(hello(), { max: 0 });
    const [silent, asking, uploading] = [await join(), await join(), await join()];
    asking.socket.write(GET);
    uploading.socket.write(
      `POST / HTTP/1.1\r\nContent-Length: 300000\r\n\r\n${'x'.repeat(300_000)}`,
    );
    await turns(3);
    await Promise.all([once(server, 'close'), server[how]()]);
    for (const client of [silent, asking, uploading]) {
      await client.closed;
      expect([client.received.slice(0, 12), client.error]).toEqual(['HTTP/1.1 503', undefined]);
    }
    expect(limit).toMatchObject({ waiting: 0, abandoned: 3, refused: 0 });
  },
);
