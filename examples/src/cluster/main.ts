// An http server under node:cluster, with one connection cap and one bandwidth limit for all workers.
import cluster from 'node:cluster';
import { parseArgs } from 'node:util';
import { runPrimary } from './primary.ts';
import { runWorker } from './worker.ts';

const USAGE =
  'Usage: main.js <primary | redis url> [--port 8080] [--workers 4] [--max 20] [--rate <bytes per second>]';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    port: { type: 'string', default: '8080' },
    workers: { type: 'string', default: '4' },
    max: { type: 'string', default: '20' },
    rate: { type: 'string', default: '1000000' },
  },
});
const [store] = positionals;
const numbers = {
  port: Number(values.port),
  workers: Number(values.workers),
  maxConnections: Number(values.max),
  bytesPerSecond: Number(values.rate),
};
if (!store || !Object.values(numbers).every((each) => Number.isInteger(each) && each >= 0)) {
  console.error(USAGE);
  process.exit(2);
}

(cluster.isPrimary ? runPrimary : runWorker)({ store, ...numbers });
