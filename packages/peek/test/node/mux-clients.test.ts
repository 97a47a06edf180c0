import { execFile } from 'node:child_process';
import http from 'node:http';
import http2 from 'node:http2';
import type net from 'node:net';
import { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import { addConnectionStage } from '@x/core/node';
import { matchHttp1, matchHttp2, matchPrefix, matchTls, muxServer } from '@x/peek/node';
import { certificate, digestOf, listen, LOOPBACK, seededBytes, until } from '@x/testing';
import { type ServerKind, serverKinds } from '@x/testing/servers';
import { describe, expect, it } from 'vitest';
import { close, connectionCount, namedServer } from './mux-fixtures.ts';

async function behindMux(kind: ServerKind) {
  const inner = await kind.create();
  const own = kind.secure ? 'tls' : kind.protocol === 'ws' ? 'http1' : kind.protocol;
  const matchers = {
    tls: matchTls,
    http1: matchHttp1,
    http2: matchHttp2,
    raw: matchPrefix(Uint8Array.of(0)),
  };
  const mux = muxServer(
    Object.entries(matchers).map(([name, match]) => ({
      match,
      server: name === own ? inner : namedServer(name),
    })),
  );
  return { inner, mux, port: await listen(mux) };
}

describe.each(serverKinds)('a $name server behind a mux', (kind) => {
  const upload = seededBytes(300_000);

  it("gets every byte and the client's address, request after request", async () => {
    const client = kind.connect((await behindMux(kind)).port);
    for (let i = 0; i < 2; i++) {
      const answer = await client.ask({ upload, download: 200_000 });
      expect(answer).toMatchObject({ uploaded: digestOf(upload), remoteAddress: LOOPBACK });
      expect(digestOf(answer.body)).toBe(digestOf(seededBytes(200_000)));
    }
  });

  it('counts its connections, and finishes a request under way before the mux closes', async () => {
    const { inner, mux, port } = await behindMux(kind);
    const client = kind.connect(port);
    await client.ask();
    expect(await connectionCount(inner)).toBe(1);

    const events: string[] = [];
    inner.on('close', () => events.push('inner'));
    let started = false;
    const stop = addConnectionStage(inner, 'idle', {
      accept: (socket, next) => next(socket),
      observe: (event) => void (started ||= event === 'request'),
    });
    const answer = client.ask({ delay: 50 });
    if (kind.protocol.startsWith('http')) await until(() => started);
    const closed = close(mux).finally(() => events.push('mux'));
    await answer;
    client.close();
    expect(await closed).toEqual([]);
    expect(events).toEqual(['inner', 'mux']);
    expect(await connectionCount(inner)).toBe(0);
    stop();
  });

  it('is served after stages on both servers have held the socket', async () => {
    const { inner, mux, port } = await behindMux(kind);
    for (const server of [mux, inner]) {
      addConnectionStage(server, 'limit', {
        accept: (socket, next) => void until(() => socket.readableLength).then(() => next(socket)),
      });
    }
    expect((await kind.connect(port).ask({ upload })).uploaded).toBe(digestOf(upload));
  });

  it('is served through a stand-in that is no socket', async () => {
    const { mux, port } = await behindMux(kind);
    addConnectionStage(mux, 'throttle', {
      accept: (socket, next) => next(Duplex.from({ readable: socket, writable: socket }) as never),
    });
    expect((await kind.connect(port).ask({ upload })).uploaded).toBe(digestOf(upload));
  });

  it('loses its connections to closeAllConnections', async () => {
    const { mux, port } = await behindMux(kind);
    const client = kind.connect(port);
    await client.ask();
    const closed = close(mux);
    mux.closeAllConnections();
    await client.closed;
    expect(await closed).toEqual([]);
  });
});

describe('curl', () => {
  const answer =
    (name: string) =>
    (request: { httpVersion: string }, response: { end(body: string): unknown }) =>
      void response.end(`${name} ${request.httpVersion}`);

  it.each([
    ['http', '--http1.0', 'plain 1.0'],
    ['http', '--http1.1', 'plain 1.1'],
    ['http', '--http2-prior-knowledge', 'h2c 2.0'],
    ['https', '--http1.1', 'secure 1.1'],
    ['https', '--http2', 'secure 2.0'],
  ])('reaches the right server with %s and %s', async (scheme, flag, expected) => {
    const secure: net.Server = http2.createSecureServer(
      { ...certificate, allowHTTP1: true },
      answer('secure'),
    );
    const port = await listen(
      muxServer([
        { match: matchTls, server: secure },
        { match: matchHttp1, server: http.createServer(answer('plain')) },
        { match: matchHttp2, server: http2.createServer(answer('h2c')) },
      ]),
    );
    const url = `${scheme}://${LOOPBACK}:${port}/`;
    const { stdout } = await promisify(execFile)('curl', ['-sSk', '--noproxy', '*', flag, url]);
    expect(stdout).toBe(expected);
  });
});
