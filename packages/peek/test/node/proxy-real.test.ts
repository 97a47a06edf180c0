import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { type ProxyHeader, proxyProtocol } from '@x/peek/node';
import { destroyedAfterTest, digestOf, listen, LOOPBACK, seededBytes, until } from '@x/testing';
import { behindProxy, describeWithProxy } from '@x/testing/proxies';
import { serverKinds } from '@x/testing/servers';
import { expect, it } from 'vitest';
import { connect } from './mux-fixtures.ts';

async function start(server: net.Server, name: 'haproxy-tcp' | 'nginx-stream', directives: string) {
  const errors: unknown[] = [];
  const headers: ProxyHeader[] = [];
  const proxy = proxyProtocol(server, { trust: [LOOPBACK], onDrop: (error) => errors.push(error) });
  server.on('connection', (socket) => headers.push(proxy.headerOf(socket)!));
  return { port: await behindProxy(name, await listen(server), directives), errors, headers };
}

for (const [name, version, directives] of [
  ['haproxy-tcp', 1, 'default-server send-proxy'],
  ['haproxy-tcp', 2, 'default-server send-proxy-v2 proxy-v2-options crc32c'],
  ['nginx-stream', 1, 'proxy_protocol on;'],
] as const) {
  describeWithProxy(name, `behind ${name}, with version ${version}`, () => {
    it("the app sees the client's address and port, and not the proxy's", async () => {
      const server = net.createServer((socket) =>
        socket.on('error', () => {}).end(`${socket.remoteAddress}:${socket.remotePort}`),
      );
      const { port, headers } = await start(server, name, directives);
      const client = net.connect({ port, host: LOOPBACK, localAddress: '127.0.0.9' });
      await until(() => destroyedAfterTest(client).localPort);
      const { localPort } = client;
      expect(await text(client)).toBe(`127.0.0.9:${localPort}`);
      expect(headers.find(({ source }) => Object(source).port === localPort)).toMatchObject({
        version,
        destination: { port },
        proxy: { address: LOOPBACK },
      });
    });

    const kinds = serverKinds.filter((kind) => ['http', 'secure http2'].includes(kind.name));
    it.each(kinds)('$name gets every byte', async (kind) => {
      const { port, errors } = await start(await kind.create(), name, directives);
      const upload = seededBytes(200_000);
      expect((await kind.connect(port).ask({ upload })).uploaded).toBe(digestOf(upload));
      expect(errors).toEqual([]);
    });
  });
}

describeWithProxy('haproxy-tcp', 'HAProxy', () => {
  it('sends TLVs, and an IPv6 client', async () => {
    const { port, headers } = await start(
      net.createServer((socket) => socket.destroy()),
      'haproxy-tcp',
      `unique-id-format visit-%fp
       tcp-request connection set-src ipv6(2001:db8::7)
       default-server send-proxy-v2 proxy-v2-options crc32c,unique-id`,
    );
    connect(port);
    await until(() => headers.length > 0);
    const { source, tlvs } = headers[0]!;
    expect(source).toMatchObject({ address: '2001:db8::7', family: 'IPv6' });
    expect(tlvs.map(({ type }) => type)).toEqual([3, 5]);
    expect(new TextDecoder().decode(tlvs[1]!.value)).toMatch(/^visit-\d+$/);
  });

  it.each(['send-proxy', 'send-proxy-v2'])('checks health over HTTP with %s', async (option) => {
    const checks: unknown[] = [];
    const server = http.createServer((request, response) => {
      checks.push(request.socket.remoteAddress);
      response.end();
    });
    const directives = `option httpchk GET /\n default-server ${option} check inter 10ms`;
    const { errors } = await start(server, 'haproxy-tcp', directives);
    await until(() => checks.length >= 3);
    expect([checks.slice(0, 3), errors]).toEqual([[LOOPBACK, LOOPBACK, LOOPBACK], []]);
  });

  it.each(['send-proxy', 'send-proxy-v2'])('checks by connecting, with %s', async (option) => {
    let accepted = 0;
    const received: unknown[] = [];
    const server = net.createServer((socket) =>
      socket.on('error', () => {}).on('data', (chunk) => received.push(chunk)),
    );
    const { errors } = await start(
      server,
      'haproxy-tcp',
      `default-server ${option} check inter 5ms`,
    );
    const emit = server.emit.bind(server);
    server.emit = (event, ...args) => (accepted++, emit(event, ...args));
    await until(() => accepted >= 10);
    expect([received, errors]).toEqual([[], []]);
  });
});
