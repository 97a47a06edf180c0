// One process of a download service with free and paying users. Run several on one Redis, behind
// HAProxy with the lines in haproxy.cfg. SIGTERM stops one without failing a request.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { proxyProtocol } from '@x/peek/node';
import { throttleResponse } from '@x/throttle/node';
import { Redis } from 'ioredis';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Registry } from 'prom-client';
import { collectMetrics } from '../metrics/metrics.ts';
import { listen, serveMetrics } from '../metrics/serve.ts';
import { sendFile } from './files.ts';
import { Users } from './users.ts';

const USAGE = `Usage: [TOKENS=a,b] main.js <redis url> <folder> [--port 8081] [--metrics-port 9464]
  [--max <connections>] [--total | --free | --paying <bytes per second>]`;
const BALANCER = '127.0.0.1';
/** One more than HAProxy's `fall`, so that it has acted on them. */
const FAILED_CHECKS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    port: { type: 'string', default: '8081' },
    'metrics-port': { type: 'string', default: '9464' },
    max: { type: 'string', default: '500' },
    total: { type: 'string', default: '100e6' },
    free: { type: 'string', default: '500e3' },
    paying: { type: 'string', default: '10e6' },
  },
});
const [redisUrl, folder] = positionals;
if (!redisUrl || !folder) {
  console.error(USAGE);
  process.exit(2);
}

const redis = new Redis(redisUrl);
const users = new Users(redis, {
  total: Number(values.total),
  free: Number(values.free),
  paying: Number(values.paying),
  tokens: new Set(process.env.TOKENS?.split(',')),
});

let onFailedCheck: (() => void) | undefined;
const server = createServer((request, response) => {
  if (request.url === '/health') {
    response.writeHead(onFailedCheck ? 503 : 200).end();
    return onFailedCheck?.();
  }
  throttleResponse(response.setHeader('X-Process', process.pid), users.throttleOf(request));
  sendFile(folder, request.url ?? '', response).catch(() => response.destroy());
});
proxyProtocol(server, { trust: [BALANCER] });
const limit = limitServer(server, {
  max: Number(values.max),
  waitTimeout: 30_000,
  // Only health checks have the balancer's own address.
  exempt: (socket) => socket.remoteAddress === BALANCER,
});
const watch = watchServer(server, { idleTimeout: 30_000 });

const registry = new Registry();
collectMetrics(registry, {
  prefix: 'download_',
  servers: { http: { server, limit, watch } },
  throttles: { total: users.total },
});
const metrics = serveMetrics(registry);

const stopping = once(process, 'SIGTERM');
const urls = [await listen(server, values.port), await listen(metrics, values['metrics-port'])];
console.log(`Serving ${urls[0]}/ with metrics at ${urls[1]}/metrics`);
await stopping;

// Out of rotation first, as a listener that closes resets those whom it has yet to accept.
await new Promise<void>((resolve) => {
  let failed = 0;
  onFailedCheck = () => void (++failed === FAILED_CHECKS && resolve());
  void sleep(10_000, undefined, { ref: false }).then(resolve);
});
const drained = limit.drain({ timeout: 600_000, closeRemaining: true });
server.close();
const { finished, remaining } = await drained;
if (!finished) console.error(`Cut ${remaining} connections off`);
metrics.close();
users.close();
redis.disconnect();
