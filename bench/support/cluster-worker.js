// What the cluster suite has its primary and workers do.
import { limitServer } from '@x/limit-listener';
import { ClusterLimiter, serveLimiters } from '@x/limit-listener/cluster';
import { ThrottleGroup } from '@x/throttle';
import { ClusterThrottle, serveThrottles } from '@x/throttle/cluster';
import { throttleResponse, throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import { openSync, writeSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { feed } from './downloads.js';
import { sendFlatOut } from './shared-rate.js';
import { systemTime } from './throttle-metrics.js';

export function serve() {
  serveLimiters();
  serveThrottles();
}

async function listen(server) {
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 8192 }), 'listening');
  return server.address().port;
}

let throttle;

export function openThrottle(bytesPerSecond) {
  throttle = new ClusterThrottle({ key: 'rate', bytesPerSecond });
}

export const send = (chunkSize, duration) => sendFlatOut(throttle, chunkSize, duration);

/**
 * Echoes after `holdTime` ms. When each connection opens and closes goes straight to `file`, so that
 * it is known of a killed worker too.
 */
export function serveCrowd(max, holdTime, file) {
  const descriptor = openSync(file, 'a');
  const note = (event) =>
    writeSync(descriptor, `${JSON.stringify([systemTime(), process.pid, event])}\n`);
  const server = net.createServer((socket) => {
    note(1);
    socket.prependListener('close', () => note(-1));
    socket.once('data', (chunk) =>
      setTimeout(() => socket.end(chunk, () => note('answered')), holdTime),
    );
  });
  limitServer(server, {
    limiter: new ClusterLimiter({ key: 'crowd', max }),
    // Exempts nobody, but sees those who wait too.
    exempt: () => !note('arrived'),
  });
  return listen(server);
}

export function serveHello(isLimited) {
  const server = http.createServer((_request, response) => response.end('Hello, world!'));
  if (isLimited) {
    limitServer(server, { limiter: new ClusterLimiter({ key: 'hello', max: 10_000 }) });
    throttleServer(server, { write: new ClusterThrottle({ key: 'hello', bytesPerSecond: 1e10 }) });
  }
  return listen(server);
}

/** A user is an address. Each has `rate`, under a parent of `total`. */
export function serveDownloads(rate, total) {
  const parent = new ClusterThrottle({ key: 'all', bytesPerSecond: total });
  const users = new ThrottleGroup(
    (key) => new ClusterThrottle({ key, bytesPerSecond: rate, parent }),
  );
  const chunk = Buffer.alloc(2 ** 16);
  const server = http.createServer(({ socket }, response) => {
    throttleResponse(response, users.get(socket.remoteAddress));
    feed(response.writeHead(200, { 'content-length': 2 ** 40 }), chunk);
  });
  return listen(server);
}
