import { readAll } from '@x/ctxio';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Registry } from 'prom-client';
import { collectMetrics } from '../metrics/metrics.ts';
import type { Proxy } from './proxy.ts';
import { isSameSecret } from './users.ts';

const idOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress}:${remotePort}`;

/**
 * For whoever has `token`, as a bearer token: `GET /metrics`, `GET /usage`, `GET /connections`,
 * `DELETE /connections/<id>`, and `PUT /limits` with the argument of `setLimits` as JSON.
 */
export function createAdmin({ server, limit, users, tunnels }: Proxy, token: string): Server {
  const registry = new Registry();
  collectMetrics(registry, {
    prefix: 'proxy_',
    servers: { proxy: { server, limit } },
    throttles: { all: users.total },
  });

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const route = `${request.method} ${request.url}`;
    const json = (value: unknown): unknown =>
      response.setHeader('Content-Type', 'application/json').end(JSON.stringify(value));
    if (!isSameSecret(request.headers.authorization ?? '', `Bearer ${token}`)) {
      return response.writeHead(401, { 'WWW-Authenticate': 'Bearer' }).end();
    }
    if (route === 'GET /metrics') {
      return response.setHeader('Content-Type', registry.contentType).end(await registry.metrics());
    }
    if (route === 'GET /usage') return json(Object.fromEntries(users.usage));
    if (route === 'GET /connections') {
      const connections = limit.connections();
      return json(
        connections.map(({ socket, ...rest }) => ({
          id: idOf(socket),
          ...rest,
          ...tunnels.get(socket),
        })),
      );
    }
    if (route === 'PUT /limits') {
      const body = await readAll(request, { maxBytes: 1_000, preventCancel: true });
      await limit.setLimits(JSON.parse(new TextDecoder().decode(body)));
      return json(limit.limits);
    }
    const found = limit
      .connections()
      .find(({ socket }) => route === `DELETE /connections/${idOf(socket)}`);
    found?.socket.resetAndDestroy();
    return response.writeHead(found ? 204 : 404).end();
  }

  return createServer((request, response) => {
    answer(request, response).catch((error: Error) => response.writeHead(400).end(error.message));
  });
}
