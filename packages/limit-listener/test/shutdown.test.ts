import { seededBytes, digestOf, destroyedAfterTest, LOOPBACK, turns, until } from '@x/testing';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { kindNamed, limited, limitedKind } from './support.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';

describe('a connection that yields with its tail still in the kernel', () => {
  it('delivers all of an HTTP/2 download to a client that reads late, and pings', async () => {
    const content = seededBytes(500_000);
    const server = http2.createServer((_, response) => response.end(content));
    const { limit, port, join } = await limited(server, { max: 1, yieldAfter: 0 });
    const [socket, input] = [destroyedAfterTest(net.connect(port, LOOPBACK)), new PassThrough()];
    const session = http2.connect('http://localhost', {
      settings: { initialWindowSize: 1e6 },
      createConnection: () => Duplex.from({ readable: input, writable: socket }),
    });
    await once(
      destroyedAfterTest(session).on('error', () => {}),
      'connect',
    );
    session.setLocalWindowSize(1e6);
    const download = buffer(session.request());
    await once(server, 'request');
    await join();
    await until(() => limit.admitted === 2);
    session.ping(() => {});
    await turns(5);
    socket.pipe(input);
    expect(digestOf(await download)).toBe(digestOf(content));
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

  it('serves HTTP/2 clients that are let in a turn before close', async () => {
    const server = http2.createServer((_, response) => response.end('served'));
    let waiter: net.Socket;
    const clientKey = (socket: net.Socket) => void (waiter = socket);
    const { limit, port } = await limited(server, { max: 0, clientKey });
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
    const answer = buffer(session.request({ ':path': `/${'x'.repeat(1000)}` }));
    await until(() => waiter?.bytesRead > 500);
    limit.dispose();
    await turns();
    server.close();
    expect(String(await answer)).toBe('served');
  });

  it('does not crash smtp-server, which starts TLS on those it has just destroyed', async () => {
    const script = fileURLToPath(new URL('closing-smtp.js', import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, [script]);
    expect(stdout).toBe('closed\n'.repeat(4));
  });

  it('gets back the slot of a socket that is sent to another process, and destroyed', async () => {
    const script = "process.on('message', (_, socket) => socket.end('served'))";
    const child = spawn(process.execPath, ['-e', script], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    onTestFinished(() => void child.kill());
    const server = net.createServer({ pauseOnConnect: true }, (socket) => {
      child.send('take', socket, () => socket.destroy());
    });
    const { join } = await limited(server, { max: 1 });
    const clients = [await join(), await join()];
    await Promise.all(clients.map(({ closed }) => closed));
    expect(clients.map(({ received }) => received)).toEqual(['served', 'served']);
  });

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

describe('a waiter that is turned away while the limit is being disposed of', () => {
  it.each(['onRefuse', 'a handler'])('gets a 503 alone, when that starts in %s', async (where) => {
    const served = [];
    const server = http.createServer(({ url }, response) => {
      served.push(url);
      response.end();
      server.close();
    });
    const { limit, join } = await limited(server, { max: 0, onRefuse: () => limit.dispose() });
    const clients = [await join(), await join()];
    for (const [at, { socket }] of clients.entries()) socket.write(`GET /${at} HTTP/1.0\r\n\r\n`);
    await turns(5);
    if (where === 'onRefuse') await limit.drain({ timeout: 1 });
    else limit.dispose();
    await Promise.all(clients.map(({ closed }) => closed));
    const statuses = clients.map(({ received }) => String(received.match(/(?<=HTTP\/1.1 )\d+/g)));
    expect(statuses).toEqual(where === 'onRefuse' ? ['503', '200'] : ['200', '503']);
    expect(served).toEqual([`/${statuses.indexOf('200')}`]);
  });
});
