import { limitServer } from '@x/limit-listener';
import { throttleServer } from '@x/throttle/node';
import cluster from 'node:cluster';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { joinLimits, type Settings } from './limits.ts';

const FILLER = Buffer.alloc(10_000_000, '.');

/** `GET /1000` gives 1,000 bytes. */
function respond(request: IncomingMessage, response: ServerResponse): void {
  const length = Number(/^\/(\d+)$/.exec(request.url ?? '')?.[1]);
  response.setHeader('X-Worker', process.pid);
  if (length <= FILLER.length) response.end(FILLER.subarray(0, length));
  else response.writeHead(404).end(`Ask for /<bytes>, up to /${FILLER.length}\n`);
}

export function runWorker(settings: Settings): void {
  const limits = joinLimits(settings);
  const server = createServer(respond);
  const limit = limitServer(server, { limiter: limits.limiter, waitTimeout: 30_000 });
  throttleServer(server, { write: limits.throttle });
  server.listen(settings.port, '127.0.0.1');

  // When a worker disconnects, Node closes its server and lets its connections end.
  server.on('close', () => void limits.close());
  // Serves those who wait, and exits. Unless it is stopping too, the primary forks a successor.
  process.on('SIGTERM', () => {
    void limit.drain({ timeout: 30_000, closeRemaining: true });
    cluster.worker!.disconnect();
  });
  // Ctrl-C reaches every process, and is the primary's to act on.
  process.on('SIGINT', () => {});
}
