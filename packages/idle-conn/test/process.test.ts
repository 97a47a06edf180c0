// In child processes, on the built package: a crash or a lingering timer shows only there.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';

const PRELUDE = `
  import { once } from 'node:events';
  import http from 'node:http';
  import http2 from 'node:http2';
  import net from 'node:net';
  import { stallGuard, watchServer, watchSocket } from '${new URL('../dist/index.js', import.meta.url).href}';
  const listen = async (server) => {
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    return server.address().port;
  };
  const connect = (port) => net.connect(port, '127.0.0.1');
  const limits = { idleTimeout: 100, onIdle: () => console.log('idle') };
`;

async function outputOf(script: string): Promise<string> {
  const args = ['--input-type=module', '--eval', PRELUDE + script];
  return (await promisify(execFile)(process.execPath, args, { timeout: 50_000 })).stdout.trim();
}

describe("an idle close with no 'error' listener", () => {
  it.each(
    Object.entries({
      'a socket that is written to afterwards': `
        const server = net.createServer((socket) => socket.on('close', () => socket.write('late')));
        watchServer(server, limits);
        connect(await listen(server)).resume();`,
      'an HTTP request whose body stops': `
        const server = http.createServer((request, response) => request.pipe(response));
        watchServer(server, limits);
        connect(await listen(server)).resume().write('POST / HTTP/1.1\\r\\nHost: x\\r\\nContent-Length: 9\\r\\n\\r\\nx');`,
      'an HTTP client that gets no answer': `
        const port = await listen(net.createServer((socket) => socket.resume()));
        http.get({ host: '127.0.0.1', port }).on('socket', (socket) => watchSocket(socket, limits));`,
      'an HTTP/2 stream that is not read': `
        const server = http2.createServer().on('stream', (stream) => stream.end(Buffer.alloc(1e6)));
        watchServer(server, limits);
        http2.connect('http://127.0.0.1:' + (await listen(server))).request();`,
      'an HTTP/2 client that gets no answer': `
        const port = await listen(net.createServer((socket) => socket.resume()));
        const session = http2.connect('http://127.0.0.1:' + port);
        session.request();
        watchSocket(session.socket, limits);`,
      'an HTTP/2 client whose handshake hangs': `
        const port = await listen(net.createServer((socket) => socket.resume()));
        const session = http2.connect('https://127.0.0.1:' + port);
        session.request();
        watchSocket(session.socket, limits);`,
    }),
  )('does not crash %s', async (_, script) => {
    expect(await outputOf(script)).toBe('idle');
  });
});

describe('the process', () => {
  it('exits while a watch is running', async () => {
    const script = `
      const socket = connect(await listen(net.createServer((accepted) => accepted.unref())));
      watchSocket(socket.unref(), { ...limits, idleTimeout: 40_000 });`;
    expect(await outputOf(script)).toBe('');
  });

  it('stays for the stall of a read that it awaits', async () => {
    const script = `
      const body = stallGuard(new ReadableStream(), { stallTimeout: 20 });
      await body.read().catch((error) => console.log(error.kind));`;
    expect(await outputOf(script)).toBe('stall');
  });

  it('hears of an error in onIdle, and the connections are closed all the same', async () => {
    const script = `
      process.on('uncaughtException', (error) => console.log(error.message));
      const server = net.createServer();
      watchServer(server, { idleTimeout: 20, onIdle() { throw new Error('oops'); } });
      const port = await listen(server);
      for (const _ of [1, 2]) connect(port).resume();`;
    expect(await outputOf(script)).toBe('oops\noops');
  });
});
