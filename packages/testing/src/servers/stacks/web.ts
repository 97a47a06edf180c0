import { createAdaptorServer, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import Koa from 'koa';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { LOOPBACK } from '../../fixtures.ts';
import { onRequest, serve } from '../service.ts';
import { clientOf, type ServerStack, type StackClient } from './stack.ts';

/** Node's client with its keep-alive agent, which connects again when it is told to close. */
function connect(port: number): StackClient {
  const agent = new http.Agent({ keepAlive: true });
  const send = (message: Buffer): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      const request = http.request({ host: LOOPBACK, port, agent, method: 'POST' }, (response) => {
        if (response.statusCode === 200) resolve(buffer(response));
        else reject(new Error(`Status ${response.statusCode}`));
      });
      request.on('error', reject).end(message);
    });
  return clientOf(send, () => agent.destroy());
}

export const koa: ServerStack = {
  name: 'Koa',
  create() {
    const app = new Koa().use(async (context) => {
      context.body = await serve(await buffer(context.req), context.socket);
    });
    app.silent = true;
    return http.createServer(app.callback());
  },
  connect,
};

export const hono: ServerStack = {
  name: 'Hono',
  create() {
    const app = new Hono<{ Bindings: HttpBindings }>().post('/', async ({ req, env }) => {
      const answer = await serve(Buffer.from(await req.arrayBuffer()), env.incoming.socket);
      return new Response(new Uint8Array(answer));
    });
    // By default it logs each request that its client gives up.
    app.onError(() => new Response(null, { status: 500 }));
    return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
  },
  connect,
};

export const behindProxies: ServerStack[] = (['nginx', 'haproxy'] as const).map((proxy) => ({
  name: `http behind ${proxy}`,
  proxy,
  create: () => http.createServer(onRequest),
  connect,
}));
