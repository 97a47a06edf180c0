// A forward proxy with limits for each user. It logs each tunnel as a line of JSON, and drains at SIGTERM.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { listen } from '../metrics/serve.ts';
import { createAdmin } from './admin.ts';
import { createProxy, type ProxyConfig } from './proxy.ts';

const USAGE = `Usage: ADMIN_TOKEN=<secret> main.js <config.json> [--host 127.0.0.1] [--port 1080]
  [--admin-port 9464] [--drain-timeout <milliseconds>]`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    host: { type: 'string', default: '127.0.0.1' },
    port: { type: 'string', default: '1080' },
    'admin-port': { type: 'string', default: '9464' },
    'drain-timeout': { type: 'string', default: '30000' },
  },
});
const token = process.env.ADMIN_TOKEN;
if (!positionals[0] || !token) {
  console.error(USAGE);
  process.exit(2);
}

const log = (entry: object): void => console.log(JSON.stringify(entry));
const proxy = createProxy(JSON.parse(await readFile(positionals[0], 'utf8')) as ProxyConfig, log);
const { server, limit, users } = proxy;
const admin = createAdmin(proxy, token);

const stopping = once(process, 'SIGTERM');
await once(server.listen(Number(values.port), values.host), 'listening');
const { address, port } = server.address() as AddressInfo;
log({ address, port, admin: await listen(admin, values['admin-port']) });
await stopping;

const draining = limit.drain({
  timeout: Number(values['drain-timeout']),
  waitForAll: true,
  closeRemaining: true,
});
server.close();
const { finished, remaining } = await draining;
users.throttles.close();
log({ finished, remaining, usage: Object.fromEntries(users.usage) });
admin.close().closeAllConnections();
