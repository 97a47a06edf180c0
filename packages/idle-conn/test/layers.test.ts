import { watchSocket } from '@x/idle-conn';
import { certificate, destroyedAfterTest, LOOPBACK, turns, until } from '@x/testing';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';
import {
  deliver,
  LATEST,
  pass,
  passUntil,
  rawClient,
  TIMEOUT,
  watchedPair,
  watchedServer,
} from './support.ts';

const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT };

function tlsClient(port: number, options: object = {}): tls.TLSSocket {
  const settings = { port, host: LOOPBACK, servername: 'localhost', rejectUnauthorized: false };
  return destroyedAfterTest(tls.connect({ ...settings, ...options })).on('error', () => {});
}

describe('a TLS handshake', () => {
  const servers = {
    SNICallback: (hold) => tls.createServer({ ...certificate, SNICallback: (_, go) => hold(go) }),
    OCSPRequest: (hold) => tls.createServer(certificate).on('OCSPRequest', (_, __, go) => hold(go)),
    resumeSession: (hold) => tls.createServer(certificate).on('resumeSession', (_, go) => hold(go)),
    'SNICallback of TLS that is started by hand': (hold) =>
      net.createServer((socket) => {
        const options = { ...certificate, isServer: true, SNICallback: (_, go) => hold(go) };
        new tls.TLSSocket(socket, options).on('error', () => {});
      }),
  };

  it.each(Object.keys(servers))('waits for a slow %s, and then for the peer', async (name) => {
    let goOn: (() => void) | undefined;
    const { port, told } = await watchedServer(
      servers[name]((go) => (goOn = go)),
      limits,
    );
    const client = tlsClient(port, { requestOCSP: true });
    await until(() => goOn);
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
    goOn!();
    await once(client, 'secureConnect');
    await passUntil(() => told.length > 0);
  });

  it('does not wait for a callback once the client has left', async () => {
    let asked = false;
    const server = servers.SNICallback(() => (asked = true));
    const { port, firstConnection } = await watchedServer(
      Object.assign(server, { allowHalfOpen: true }),
      limits,
    );
    const client = tlsClient(port);
    await until(() => asked);
    client.destroy();
    const { accepted } = await firstConnection();
    await passUntil(() => accepted.destroyed);
    expect(accepted.destroyed).toBe(true);
  });

  it('does not wait for the rest of a hello', async () => {
    const { port, told, firstConnection } = await watchedServer(
      servers.SNICallback(() => {}),
      limits,
    );
    const client = rawClient(port);
    await deliver(client, (await firstConnection()).accepted, '\x16\x03\x01\x02\x00\x01');
    await pass(LATEST);
    expect(told).toHaveLength(1);
  });

  it('that was started by hand is closed from the outside in', async () => {
    let protocol: unknown = 'not closed';
    const server = net.createServer((socket) => {
      const secure = new tls.TLSSocket(socket.removeAllListeners(), { isServer: true });
      // Crashes the process if the socket below went first.
      secure.on('close', () => (protocol = secure.getProtocol()));
    });
    const { port, firstConnection } = await watchedServer(server, limits);
    rawClient(port);
    await firstConnection();
    await passUntil(() => protocol !== 'not closed');
    expect(protocol).toBeNull();
  });
});

describe('an idle HTTP/2 connection', () => {
  async function open(listener) {
    const watched = await watchedServer(http2.createServer(listener), limits);
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${watched.port}`));
    return { ...watched, session: session.on('error', () => {}) };
  }

  it('gets a GOAWAY first', async () => {
    const { session } = await open((_, response) => response.end());
    const seen: unknown[] = [];
    session.on('goaway', (code, last) => seen.push([code, last]));
    await buffer(session.request());
    await passUntil(() => session.destroyed);
    expect(seen[0]).toEqual([0, 1]);
  });

  it('does not pass an unfinished response off as whole', async () => {
    const { session } = await open((_, response) => response.write('part'));
    const request = session.request({ ':method': 'POST' }).on('error', () => {});
    await once(request, 'data');
    await passUntil(() => request.closed);
    expect(request.rstCode).not.toBe(0);
  });
});

describe('the socket of an upgrade that has a body', () => {
  it('is known to watchOf and to watchSocket', async () => {
    const server = http.createServer();
    const { port, watch } = await watchedServer(server, { idleTimeout: 100 * TIMEOUT });
    const head = 'Connection: upgrade\r\nUpgrade: x\r\nContent-Length: 9';
    rawClient(port).write(`POST / HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`);
    const [request, socket] = await once(server, 'upgrade');
    expect(watch.watchOf(socket)).toBe(watch.watchOf(request.socket));
    expect(watch.watchOf(socket)).toBeDefined();
    watchSocket(socket, limits);
    socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
    await turns();
    await pass(2 * LATEST);
    await turns(2);
    expect([request.socket.destroyed, socket.destroyed]).toEqual([true, true]);
  });
});

describe('onIdle', () => {
  it('runs in the async context of its own watch, though the timer is shared', async () => {
    const storage = new AsyncLocalStorage();
    const seen: unknown[] = [];
    const options = { idleTimeout: 20, onIdle: () => seen.push(storage.getStore()) };
    for (const name of ['a', 'b']) await storage.run(name, () => watchedPair(options));
    await storage.run('the timer', () => pass(TIMEOUT));
    expect(seen).toEqual(['a', 'b']);
  });
});
