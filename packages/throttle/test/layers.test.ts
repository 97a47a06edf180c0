// What runs on top of a throttled socket: HTTP/2, and TLS that the app starts itself.
import { certificate, destroyedAfterTest, listen, LOOPBACK, until } from '@x/testing';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http2 from 'node:http2';
import net from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';

const { NGHTTP2_ENHANCE_YOUR_CALM } = http2.constants;

describe.each([
  { scheme: 'http', create: () => http2.createServer() },
  { scheme: 'https', create: () => http2.createSecureServer(certificate) },
])('throttled HTTP/2 over $scheme', ({ scheme, create }) => {
  async function connect(server, settings = {}) {
    const origin = `${scheme}://${LOOPBACK}:${await listen(server)}`;
    const client = http2.connect(origin, { ca: certificate.cert, settings });
    return destroyedAfterTest(client.on('error', () => {}));
  }

  async function goawayAtDestroy(guard) {
    const server = create().on('stream', (stream) => {
      stream.on('error', () => {}).session.destroy(NGHTTP2_ENHANCE_YOUR_CALM);
    });
    guard(server);
    const client = await connect(server);
    let code;
    client.on('goaway', (given) => (code = given));
    client.request().on('error', () => {});
    await new Promise((resolve) => client.on('close', resolve));
    return code;
  }

  it.each([1e10, 20_000])('sends GOAWAY when a session is destroyed, at %i B/s', async (write) => {
    const code = await goawayAtDestroy((server) => throttleServer(server, { write }));
    // Over TLS, a bare server on Node 20 loses it.
    expect([NGHTTP2_ENHANCE_YOUR_CALM, await goawayAtDestroy(() => {})]).toContain(code);
  });

  it('answers a ping within a few chunks of a body that is piped', async () => {
    const chunks = Array(200).fill(Buffer.alloc(16_384));
    const server = create().on('stream', (stream) => {
      stream.on('error', () => {}).respond();
      Readable.from(chunks).pipe(stream);
    });
    const limits = throttleServer(server, { write: 1e6 });
    const client = await connect(server, { initialWindowSize: 6e6 });
    await once(client, 'connect');
    client.setLocalWindowSize(6e6);
    await once(
      client.request().on('error', () => {}),
      'data',
    );
    const before = limits.write.bytesPassed;
    await new Promise((resolve) => client.ping(resolve));
    expect(limits.write.bytesPassed - before).toBeLessThan(300_000);
  });
});

describe('STARTTLS on a throttled server', () => {
  it("works, and is counted out, though the app removes the socket's listeners", async () => {
    const server = net.createServer((socket) => {
      socket.once('data', () => {
        socket.removeAllListeners().write('go ahead');
        const secure = new tls.TLSSocket(socket, { isServer: true, ...certificate });
        secure.once('data', () => secure.end(secure.remoteAddress));
      });
    });
    const limits = throttleServer(server, { perClient: { write: 100_000 } });
    const port = await listen(server);
    for (let mail = 0; mail < 3; mail++) {
      const socket = destroyedAfterTest(net.connect(port, LOOPBACK));
      socket.write('STARTTLS');
      await once(socket, 'data');
      const secure = tls.connect({ socket, host: LOOPBACK, ca: certificate.cert });
      secure.write('who am I?');
      expect(await text(secure)).toBe(LOOPBACK);
    }
    await until(() => limits.connections + limits.clients === 0);
  });
});
