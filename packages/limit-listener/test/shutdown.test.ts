import { seededBytes, digestOf, destroyedAfterTest, LOOPBACK, turns, until } from '@x/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { kindNamed, limited, limitedKind } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';

describe('a connection that yields with its tail still in the kernel', () => {
  it('delivers all of an HTTP/2 download to a slow curl', async () => {
    const content = seededBytes(12_000_000);
    const server = http2.createServer((_, response) => response.end(content));
    const { limit, port, join } = await limited(server, { max: 1, yieldAfter: 0 });
    const flags = ['-qs', '--noproxy', '*', '--http2-prior-knowledge', '--limit-rate', '8M'];
    const curl = spawn('curl', [...flags, `http://${LOOPBACK}:${port}/`]);
    onTestFinished(() => void curl.kill());
    const download = buffer(curl.stdout);
    await until(() => limit.active === 1);
    await join();
    expect(digestOf(await download)).toBe(digestOf(content));
    await until(() => limit.admitted === 2);
  });

  it.each(['at rest', 'by Connection: close'])(
    'delivers an HTTP/1 response to a client that sends again, having yielded %s',
    async (how) => {
      const server = http.createServer();
      const { limit, port, join } = await limited(server, { max: 1, yieldAfter: 0 });
      const slow = destroyedAfterTest(net.connect(port, LOOPBACK));
      await until(() => limit.active === 1);
      if (how !== 'at rest') await join();
      slow.write(GET);
      const [, response] = await once(server, 'request');
      await once(response.end(Buffer.alloc(500_000)), 'close');
      if (how === 'at rest') await join();
      await until(() => limit.admitted === 2);
      await new Promise((resolve) => slow.write(GET, resolve));
      await turns(3);
      expect((await buffer(slow)).length).toBeGreaterThan(500_000);
    },
  );
});

describe('shutting down while clients wait', () => {
  it.each(['net', 'tls', 'http', 'https', 'http2', 'secure http2'])(
    'closes them at the disposal of %s',
    async (name) => {
      const { server, limit, join } = await limitedKind(kindNamed(name), { max: 0 });
      const client = await join();
      await Promise.all([server[Symbol.asyncDispose](), client.closed]);
      await until(() => limit.abandoned === 1);
      expect(server.listening).toBe(false);
    },
  );

  it.each(['dispose', 'setMax'])('serves those let in by %s just before close', async (how) => {
    const server = http.createServer((_, response) => setImmediate(() => response.end('served')));
    const sockets: net.Socket[] = [];
    const clientKey = (socket: net.Socket) => void sockets.push(socket);
    const { limit, join } = await limited(server, { max: 0, clientKey });
    const clients = [await join(), await join()];
    for (const { socket } of clients) socket.write(GET);
    await until(() => sockets.every((socket) => socket.bytesRead > 0));
    limit[how](2);
    while (limit.admitted < 2) await Promise.resolve();
    server.close();
    await until(() => clients.every(({ received, socket }) => received || socket.closed));
    expect(clients.map(({ received }) => received.slice(-6))).toEqual(['served', 'served']);
  });
});
