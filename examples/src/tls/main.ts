// Stands between TLS clients and a server, and prints the records that pass. It decrypts nothing.
//   node examples/dist/tls/main.js localhost 8443
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { recordRelay } from './relay.ts';

const [host, port] = process.argv.slice(2);
if (host === undefined || port === undefined) {
  console.error('Usage: node examples/dist/tls/main.js HOST PORT');
  process.exit(2);
}

const relay = recordRelay(host, Number(port), console.log);
await once(relay.listen(0, '127.0.0.1'), 'listening');
console.log(`Connect to 127.0.0.1:${(relay.address() as AddressInfo).port}`);
