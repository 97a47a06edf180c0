import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Registry } from 'prom-client';

/** A server of its own, so that it answers at the cap and during a drain. */
export function serveMetrics(registry: Registry): Server {
  return createServer(async (_request, response) => {
    response.setHeader('Content-Type', registry.contentType).end(await registry.metrics());
  });
}

/** Listens on loopback, and gives the URL. */
export async function listen(server: Server, port: string): Promise<string> {
  await once(server.listen(Number(port), '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
