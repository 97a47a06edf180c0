import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { ClosedError, LimitError } from '@x/core';
import { addConnectionStage } from '@x/core/node';
import { matchHttp1, matchPrefix, matchTls, muxServer } from '@x/peek/node';
import { certificate, isPending, listen, LOOPBACK, turns, until } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { close, closeOf, connect, exchange, namedServer } from './mux-fixtures.ts';

async function inFrontOf(server: net.Server, match = matchPrefix('a')) {
  const drops: unknown[] = [];
  const mux = muxServer([{ match, server }], { onDrop: (error) => drops.push(error) });
  return { mux, drops, port: await listen(mux) };
}

async function connectTo(server: net.Server, port: number) {
  const client = connect(port);
  client.write('a');
  const [accepted] = await once(server, 'connection');
  return { client, accepted: accepted as net.Socket };
}

describe('an inner server', () => {
  it('has the address of the mux while that listens', async () => {
    const inner = namedServer('a');
    const mux = muxServer([], { fallback: inner });
    expect([inner.listening, inner.address()]).toEqual([false, null]);
    await listen(mux);
    expect([inner.listening, inner.address()]).toEqual([true, mux.address()]);
    await close(mux);
    expect([inner.listening, inner.address()]).toEqual([false, null]);
  });

  it('is the server that its sockets name', async () => {
    const inner = namedServer('a');
    const { accepted } = await connectTo(inner, (await inFrontOf(inner)).port);
    expect(Reflect.get(accepted, 'server') === inner).toBe(true);
  });

  it('enforces headersTimeout', async () => {
    const timeouts = { headersTimeout: 30, requestTimeout: 30, connectionsCheckingInterval: 10 };
    const client = connect((await inFrontOf(http.createServer(timeouts), matchHttp1)).port);
    client.write('GET / HTTP/1.1\r\n');
    expect(await text(client)).toMatch(/^HTTP\/1.1 408/);
  });

  it('enforces handshakeTimeout', async () => {
    const inner = tls.createServer({ ...certificate, handshakeTimeout: 30 });
    connect((await inFrontOf(inner, matchTls)).port).write('\x16\x03');
    expect((await once(inner, 'tlsClientError'))[0].code).toBe('ERR_TLS_HANDSHAKE_TIMEOUT');
  });

  it('answers an HTTP request that came together with the end of its input', async () => {
    const inner = http.createServer((_request, response) => response.end('ok'));
    const { port } = await inFrontOf(inner, matchHttp1);
    expect(await exchange(port, 'GET / HTTP/1.0\r\n\r\n')).toMatch(/200 OK[^]*ok$/);
  });

  it('ends a connection with its client, unless it allows half-open ones', async () => {
    const { port } = await inFrontOf(net.createServer((socket) => socket.resume()));
    expect(await exchange(port, 'a')).toBe('');

    const halfOpen = net.createServer({ allowHalfOpen: true }, (socket) => {
      socket.resume().on('end', () => setTimeout(() => socket.end('late'), 5));
    });
    expect(await exchange((await inFrontOf(halfOpen)).port, 'a')).toBe('late');
  });

  it('has its socket options applied', async () => {
    const options = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 7_000 };
    const inner = net.createServer({ ...options, pauseOnConnect: true });
    const { mux, port } = await inFrontOf(inner);
    const applied: unknown[] = [];
    const record = (...args: unknown[]) => applied.push(args);
    mux.on('connection', (socket) =>
      Object.assign(socket, { setNoDelay: record, setKeepAlive: record }),
    );
    const { accepted } = await connectTo(inner, port);
    await turns();
    expect(accepted.isPaused()).toBe(true);
    expect(applied).toEqual([[true], [true, 7_000]]);
    accepted.destroy();
  });

  it('takes no more than maxConnections', async () => {
    const inner = Object.assign(namedServer('a'), { maxConnections: 1 });
    const { port, drops } = await inFrontOf(inner);
    const { client, accepted } = await connectTo(inner, port);
    expect(await exchange(port, 'a')).toBe('');
    expect(drops).toEqual([expect.any(LimitError)]);
    client.end();
    await closeOf(accepted);
    expect(await exchange(port, 'a')).toBe('a:a');
  });

  it('takes no client on its blockList', async () => {
    const blockList = new net.BlockList();
    blockList.addAddress(LOOPBACK);
    const { port, drops } = await inFrontOf(Object.assign(namedServer('a'), { blockList }));
    expect(await exchange(port, 'a')).toBe('');
    expect(String(drops)).toContain('blockList');
  });

  it('can be closed alone: it waits for its clients, and gets no more', async () => {
    const inner = namedServer('a');
    const { mux, port, drops } = await inFrontOf(inner);
    const { client } = await connectTo(inner, port);
    const closed = close(inner);
    expect(await exchange(port, 'a')).toBe('');
    expect(drops).toEqual([expect.any(ClosedError)]);
    expect(await isPending(closed)).toBe(true);
    client.end();
    expect(await closed).toEqual([]);
    expect(await close(mux)).toEqual([]);
  });

  it('closes with the last of two muxes that share it', async () => {
    const inner = namedServer('a');
    const events: string[] = [];
    for (const event of ['listening', 'close']) inner.on(event, () => events.push(event));
    const [first, second] = [await inFrontOf(inner), await inFrontOf(inner)];
    await close(first.mux);
    expect(await exchange(second.port, 'a')).toBe('a:a');
    expect(events).toEqual(['listening']);
    await close(second.mux);
    expect(events).toEqual(['listening', 'close']);
  });

  it('may be a mux itself', async () => {
    const inner = namedServer('ab');
    const { mux, port } = await inFrontOf(muxServer([{ match: matchPrefix('ab'), server: inner }]));
    expect(await exchange(port, 'abc')).toBe('ab:abc');
    expect(inner.address()).toEqual(mux.address());
    await Promise.all([close(mux), once(inner, 'close')]);
  });
});

describe('closing a mux', () => {
  it('disconnects clients that are still unmatched, or held by a stage of an inner server', async () => {
    const inner = namedServer('a');
    let held = 0;
    addConnectionStage(inner, 'limit', { accept: () => void held++ });
    const { mux, port } = await inFrontOf(inner);
    const silent = connect(port);
    await once(mux, 'connection');
    const waiting = connect(port);
    waiting.write('a');
    await until(() => held === 1);
    const [result] = await Promise.all([close(mux), closeOf(silent), closeOf(waiting)]);
    expect(result).toEqual([]);
  });

  it('leaves it able to listen again', async () => {
    const { mux } = await inFrontOf(namedServer('a'));
    await close(mux);
    expect(await exchange(await listen(mux), 'a')).toBe('a:a');
  });

  it('reports a second close as any server does', async () => {
    const { mux } = await inFrontOf(namedServer('a'));
    await close(mux);
    expect(await close(mux)).toMatchObject([{ code: 'ERR_SERVER_NOT_RUNNING' }]);
  });
});

describe('the disposal of an inner server', () => {
  it.each([net.createServer, http.createServer, http2.createServer])(
    'closes it',
    async (create) => {
      const server = create();
      await inFrontOf(server);
      await Promise.all([server[Symbol.asyncDispose](), once(server, 'close')]);
      expect(server.listening).toBe(false);
    },
  );
});
