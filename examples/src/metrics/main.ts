// A capped http server with Prometheus metrics, which drains at SIGTERM.
import { watchServer } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { parseArgs } from 'node:util';
import { Registry } from 'prom-client';
import { collectMetrics } from './metrics.ts';
import { listen, serveMetrics } from './serve.ts';

const { values } = parseArgs({
  options: {
    port: { type: 'string', default: '8080' },
    'metrics-port': { type: 'string', default: '9464' },
    max: { type: 'string', default: '4' },
  },
});

const server = createServer((_request, response) => setTimeout(() => response.end('hello\n'), 50));
const limit = limitServer(server, { max: Number(values.max), waitTimeout: 10_000 });
const watch = watchServer(server, { idleTimeout: 30_000 });
const sent = new Throttle({ bytesPerSecond: 10e6 });
throttleServer(server, { write: sent });

const registry = new Registry();
collectMetrics(registry, {
  prefix: 'hello_',
  servers: { http: { server, limit, watch } },
  throttles: { sent },
});
const metrics = serveMetrics(registry);

const stopping = once(process, 'SIGTERM');
const urls = [await listen(server, values.port), await listen(metrics, values['metrics-port'])];
console.log(`Serving ${urls[0]}/ with metrics at ${urls[1]}/metrics`);

await stopping;
const drained = limit.drain({ timeout: 20_000, closeRemaining: true });
server.close();
const { finished, remaining } = await drained;
if (!finished) console.error(`Cut ${remaining} connections off`);
metrics.close();
