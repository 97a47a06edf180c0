import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { addConnectionStage } from '@x/core/node';
import { matchPrefix, muxServer, proxyProtocol, type ProxyProtocolOptions } from '@x/peek/node';
import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  seededBytes,
  temporaryFolder,
  trackTimers,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { close, closeOf, connect, connectionCount, exchange, namedServer } from './mux-fixtures.ts';
import { checksummed, CLIENT, INET6, SITE, tlv, V1, v2 } from './proxy-fixtures.ts';

async function proxied(server: net.Server, options: Partial<ProxyProtocolOptions> = {}) {
  const drops: unknown[] = [];
  const sockets: net.Socket[] = [];
  const onDrop = (error: unknown) => drops.push(error);
  const proxy = proxyProtocol(server, { trust: [LOOPBACK], onDrop, ...options });
  server.on('connection', (socket) => sockets.push(socket));
  const port = await listen(server);
  /** Connects, and returns once the server has accepted that. */
  async function arrive() {
    const [before, client] = [await connectionCount(server), connect(port)];
    await vi.waitUntil(async () => (await connectionCount(server)) > before, { interval: 2 });
    return client;
  }
  return { server, proxy, port, drops, sockets, arrive };
}

const peerOf = ({ remoteAddress, remoteFamily, remotePort }: net.Socket) => ({
  address: remoteAddress,
  family: remoteFamily,
  port: remotePort,
});

describe.each(serverKinds)('proxyProtocol on $name', (kind) => {
  it.each(['itself', 'a mux'])('gives the app the client and every byte, on %s', async (where) => {
    const inner = await kind.create();
    const front = where === 'itself' ? inner : muxServer([{ match: () => true, server: inner }]);
    const { port } = await proxied(front);
    const upload = seededBytes(200_000);
    for (const [header, remoteAddress] of [
      [V1, CLIENT.address],
      [v2(0x21, 0x21, INET6), '2001:db8::7'],
      [v2(0x20, 0), LOOPBACK],
    ] as const) {
      const answer = await kind.connect(port, header).ask({ upload });
      expect(answer).toMatchObject({ remoteAddress, uploaded: digestOf(upload) });
    }
  });
});

describe('the client', () => {
  it('shows on every layer of secure HTTP/2, and each leads to the header', async () => {
    const server = http2.createSecureServer(certificate);
    const { proxy, port, sockets } = await proxied(server);
    const events = ['secureConnection', 'session', 'request'].map((name) => once(server, name));
    const client = serverKinds
      .find(({ name }) => name === 'secure http2')!
      .connect(port, checksummed(tlv(2, 'example.com')));
    client.ask().catch(() => {});
    const [[secure], [session], [request]] = await Promise.all(events);
    const ofSession = session.socket;
    for (const socket of [sockets[0], secure, ofSession, request.socket]) {
      expect(peerOf(socket)).toEqual(CLIENT);
      expect(socket.localPort).toBe(port);
      expect(proxy.headerOf(socket)).toEqual({
        version: 2,
        source: CLIENT,
        destination: SITE,
        transport: 'stream',
        tlvs: [{ type: 2, value: new TextEncoder().encode('example.com') }, expect.anything()],
        proxy: { address: LOOPBACK, family: 'IPv4', port: expect.any(Number) },
      });
    }
    expect(() => proxy.headerOf(request)).toThrow(/socket must be a socket/);
    session.destroy();
    await closeOf(sockets[0]!);
    expect(peerOf(secure)).toEqual(CLIENT);
    expect(proxy.headerOf(secure)?.source).toEqual(CLIENT);
    expect(() => proxy.headerOf(ofSession)).not.toThrow();
  });

  it('shows on TLS that the app starts by hand', async () => {
    const { server, port } = await proxied(net.createServer());
    connect(port).write(V1);
    const [socket] = await once(server, 'connection');
    const secure = destroyedAfterTest(new tls.TLSSocket(socket, { isServer: true }));
    expect(peerOf(secure)).toEqual(CLIENT);
  });

  it('is known to a stage that was added first, in its own async context', async () => {
    const [server, storage] = [namedServer('app'), new AsyncLocalStorage()];
    const seen: unknown[] = [];
    addConnectionStage(server, 'limit', {
      accept: (socket, next) => seen.push(socket.remoteAddress, storage.getStore()) && next(socket),
    });
    addConnectionStage(server, 'proxy', {
      accept: (socket, next) => storage.run('own', next, socket),
    });
    await exchange((await proxied(server)).port, V1);
    expect(seen).toEqual([CLIENT.address, 'own']);
  });

  it.each([V1, checksummed(tlv(5, 'id'))])(
    'may come a byte at a time, uncounted',
    async (header) => {
      const { port, sockets } = await proxied(namedServer('app'));
      const pieces = [...Buffer.from(header)].map((byte) => Buffer.of(byte));
      expect(await exchange(port, ...pieces, 'hello')).toBe('app:hello');
      expect([peerOf(sockets[0]!), sockets[0]!.bytesRead]).toEqual([CLIENT, 5]);
    },
  );

  it('is greeted by a server that speaks first, and its end is seen', async () => {
    const { port } = await proxied(namedServer('app'));
    expect(await exchange(port, V1)).toBe('app:');
  });

  it('stays paused under pauseOnConnect', async () => {
    const { server, port } = await proxied(net.createServer({ pauseOnConnect: true }));
    connect(port).end(`${V1}hello`);
    const [socket] = await once(server, 'connection');
    await turns(3);
    expect([socket.isPaused(), await text(socket)]).toEqual([true, 'hello']);
  });

  it('is read once, so that its own bytes are never taken for a header', async () => {
    const inner = namedServer('app');
    proxyProtocol(inner, { trust: () => true });
    const front = muxServer([{ match: matchPrefix('PROXY'), server: inner }]);
    const { port } = await proxied(front);
    expect(await exchange(port, `${V1}PROXY UNKNOWN\r\n`)).toBe('app:PROXY UNKNOWN\r\n');
  });

  it("can be read by a mux's inner server alone", async () => {
    const inner = net.createServer((socket) => socket.end(socket.remoteAddress));
    proxyProtocol(inner, { trust: [LOOPBACK] });
    const port = await listen(muxServer([{ match: matchPrefix('PROXY'), server: inner }]));
    expect(await exchange(port, V1)).toBe(CLIENT.address);
  });

  it('comes over a UNIX socket, which only a function can trust', async () => {
    const server = net.createServer((socket) =>
      socket.end(`${socket.remoteAddress} ${JSON.stringify(proxy.headerOf(socket)!.proxy)}`),
    );
    const proxy = proxyProtocol(server, { trust: () => true });
    const path = join(await temporaryFolder(), 'socket');
    await once(server.listen(path), 'listening');
    onTestFinished(() => void server.close());
    expect(await text(net.connect(path).end(V1))).toBe(`${CLIENT.address} undefined`);
  });
});

describe('trust', () => {
  it('leaves anyone else its own address, and its header as plain bytes', async () => {
    const { proxy, port, sockets, drops } = await proxied(namedServer('app'), {
      trust: ['10.0.0.0/8'],
    });
    expect(await exchange(port, V1)).toBe(`app:${V1}`);
    expect(await exchange(port, 'hello')).toBe('app:hello');
    expect(sockets[0]!.remoteAddress).toBe(LOOPBACK);
    expect([proxy.headerOf(sockets[0]!), drops]).toEqual([undefined, []]);
  });

  it.each([
    ['10.0.0.0/8', '10.255.0.1', true],
    ['10.0.0.0/8', '11.0.0.1', false],
    ['10.0.0.0/8', '::ffff:10.0.0.1', true],
    ['::ffff:10.0.0.1', '10.0.0.1', true],
    ['10.0.0.1', '10.0.0.2', false],
    ['0.0.0.0/0', '2001:db8::1', false],
    ['2001:db8::/33', '2001:db8:7fff::1', true],
    ['2001:db8::/33', '2001:db8:8000::1', false],
    ['fe80::/10', 'fe80::1%lo', true],
    ['0.0.0.0/0', undefined, false],
  ])('in %s, of %s, is %s', (range, address, isTrusted) => {
    let served = false;
    const server = net.createServer(() => (served = true));
    proxyProtocol(server, { trust: [range] });
    const socket = Object.defineProperties(destroyedAfterTest(new net.Socket()), {
      remoteAddress: { value: address },
      remoteFamily: { value: `IPv${net.isIP(address ?? '')}` },
    });
    server.emit('connection', socket);
    expect(served).toBe(!isTrusted);
  });

  it.each([
    [() => JSON.parse('{'), /SyntaxError/],
    [async () => false, /result of trust must be a boolean/],
  ])('closes the connection if it throws or is async', async (trust, message) => {
    const { port, drops } = await proxied(namedServer('app'), { trust: trust as never });
    expect(await exchange(port, V1)).toBe('');
    expect(String(drops)).toMatch(message);
  });

  it.each([
    [{}, /trust must be an array/],
    [{ trust: '10.0.0.0/8' }, /trust must be an array/],
    [{ trust: ['::1', 'localhost'] }, /trust\[1\] must be an IP address/],
    [{ trust: ['10.0.0.0/33'] }, /trust\[0\]/],
    [{ trust: ['10.0.0.0/'] }, /trust\[0\]/],
    [{ trust: [10] }, /trust\[0\]/],
    [{ trust: [], headerTimeout: -1 }, /headerTimeout/],
    [{ trust: [], maxHeaderBytes: 106 }, /maxHeaderBytes/],
    [{ trust: [], maxWaiting: 0 }, /maxWaiting/],
    [{ trust: [], onDrop: 1 }, /onDrop/],
  ])('and the other options are checked: %j', (options, message) => {
    expect(() => proxyProtocol(net.createServer(), options as never)).toThrow(message);
  });
});

describe('a trusted peer', () => {
  it.each([
    ['no header', 'GET / HTTP/1.1\r\n\r\n', { name: 'DecodeError', offset: 0 }],
    ['half a header', V1.slice(0, 20), { name: 'UnexpectedEndError', available: 20 }],
    ['a long header', checksummed(tlv(4, Buffer.alloc(16_384))), { option: 'maxHeaderBytes' }],
  ])('that sends %s is closed and reported, and the next is served', async (_, bytes, error) => {
    const { port, drops } = await proxied(namedServer('app'));
    expect(await exchange(port, bytes)).toBe('');
    expect(await exchange(port, V1)).toBe('app:');
    expect(drops).toMatchObject([error]);
  });

  it('may send the longest header there is, if that is allowed', async () => {
    const { port } = await proxied(namedServer('app'), { maxHeaderBytes: 65_551 });
    const header = checksummed(tlv(4, Buffer.alloc(65_513)));
    expect(await exchange(port, Buffer.concat([header, Buffer.from('hi')]))).toBe('app:hi');
  });

  it("is reported as a 'clientError' without onDrop", async () => {
    const { server, port } = await proxied(http.createServer(), { onDrop: undefined });
    connect(port).write('GET');
    const [error, socket] = await once(server, 'clientError');
    expect([error.code, socket.remoteAddress]).toEqual(['ERR_DECODE', LOOPBACK]);
  });

  it('has headerTimeout for all of its header', async () => {
    const { drops, arrive } = await proxied(namedServer('app'));
    useFakeClock();
    const start = performance.now();
    const client = await arrive();
    client.write('PROXY ');
    await vi.advanceTimersByTimeAsync(4900 - (performance.now() - start));
    client.write('TCP4 ');
    await turns(5);
    expect(drops).toEqual([]);
    await Promise.all([vi.advanceTimersByTimeAsync(1000), closeOf(client)]);
    expect(drops).toMatchObject([{ name: 'TimeoutError', timeout: 5000 }]);
  });

  it('that stays silent gives way to a newer one', async () => {
    const { port, drops, arrive } = await proxied(namedServer('app'), { maxWaiting: 2 });
    const [oldest, other] = [await arrive(), await arrive()];
    expect(await Promise.all([exchange(port, V1), closeOf(oldest)])).toContain('app:');
    expect(await text(other.end(V1))).toBe('app:');
    expect(drops).toMatchObject([{ name: 'LimitError', option: 'maxWaiting' }]);
  });

  it('is served though onDrop throws for the one that made room', async () => {
    const thrown: unknown[] = [];
    process.setUncaughtExceptionCaptureCallback((error) => thrown.push(error));
    onTestFinished(() => process.setUncaughtExceptionCaptureCallback(null));
    const options = { maxWaiting: 1, headerTimeout: 1000, onDrop: () => JSON.parse('{') };
    const { port, arrive } = await proxied(namedServer('app'), options);
    await arrive();
    expect(await exchange(port, V1)).toBe('app:');
    expect(thrown).toEqual([expect.any(SyntaxError)]);
  });

  it('that leaves, or is there at close, is not reported and leaves nothing', async () => {
    const { server, drops, sockets, arrive } = await proxied(namedServer('app'));
    const [ending, resetting, staying] = [await arrive(), await arrive(), await arrive()];
    const timers = trackTimers();
    resetting.resetAndDestroy();
    await closeOf(ending.end());
    await closeOf(connect((server.address() as net.AddressInfo).port).end());
    await Promise.all([close(server), closeOf(staying)]);
    await turns(2);
    expect([drops, sockets, timers()]).toEqual([[], [], 0]);
  });

  it('that has reset its connection before the accept is not taken for a stranger', async () => {
    const { server, port, sockets } = await proxied(namedServer('app'));
    const door = net.createServer({ pauseOnConnect: true });
    const client = connect(await listen(door));
    const [[socket]] = await Promise.all([once(door, 'connection'), once(client, 'connect')]);
    await new Promise((resolve) => client.write(V1, resolve));
    await closeOf(client.resetAndDestroy());
    server.emit('connection', socket);
    expect([socket.destroyed, sockets]).toEqual([true, []]);
    expect(await exchange(port, V1)).toBe('app:');
  });

  it('whose header is under way at dispose is still understood', async () => {
    const { server, proxy, port, arrive } = await proxied(namedServer('app'));
    const client = await arrive();
    proxy.dispose();
    expect(await exchange(port, 'plain')).toBe('app:plain');
    expect(await text(client.end(`${V1}hello`))).toBe('app:hello');
    await until(() => !Object.hasOwn(server, 'emit'));
  });
});
