// Slows an HTTP server's answer, a reader of it, and an HTTP/2 upload.
import { Throttle } from '@x/throttle';
import { ClusterThrottle } from '@x/throttle/cluster';
import { throttleServer } from '@x/throttle/node';
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net, { type AddressInfo } from 'node:net';

export async function job(): Promise<void> {
  const content = randomBytes(210_000);
  const rate = { bytesPerSecond: 1_000_000, burst: 10_000 };
  const server = http.createServer((_, response) => response.end(content));
  throttleServer(server, { write: rate });
  // Bun's own HTTP listener bypasses a server's stages.
  const relay = (socket: net.Socket): unknown => server.emit('connection', socket);
  const front = process.versions.bun ? net.createServer(relay) : server;
  await once(front.listen(0, '127.0.0.1'), 'listening');

  const start = performance.now();
  const response = await fetch(`http://127.0.0.1:${(front.address() as AddressInfo).port}`);
  const body = await response.arrayBuffer();
  assert(performance.now() - start >= 200, 'The server was not slowed');
  const chunks = [];
  for await (const chunk of new Throttle(rate).reader(body)) chunks.push(chunk);
  assert(performance.now() - start >= 400, 'The reader was not slowed');
  assert(content.equals(Buffer.concat(chunks)));
  front.close();
  server.closeAllConnections();

  const server2 = http2.createServer((request, reply) => {
    request.resume().on('end', () => reply.end());
  });
  const read = new ClusterThrottle({ key: 'job', ...rate });
  throttleServer(server2, { read });
  await once(server2.listen(0, '127.0.0.1'), 'listening');
  const session = http2.connect(`http://127.0.0.1:${(server2.address() as AddressInfo).port}`);
  const uploadStart = performance.now();
  await once(session.request({ ':method': 'POST' }).end(content).resume(), 'end');
  assert(performance.now() - uploadStart >= 200, 'The upload was not slowed');
  session.close();
  server2.close(() => read.close());
}
