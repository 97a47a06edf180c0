import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { certificate } from '../../packages/testing/src/certificate.js';

const SERVERS = {
  HTTP: (handler) => http.createServer(handler),
  HTTPS: (handler) => https.createServer(certificate, handler),
  'HTTP/2': (handler) => http2.createSecureServer(certificate, handler),
};

export const PROTOCOLS = Object.keys(SERVERS);
export const WORK = 'answers per CPU second';

/**
 * A contender that measures the work of a server which answers with `body`, whose last byte occurs
 * nowhere else. `attach(server)` adds what is under test. The clients run in another process, over
 * keep-alive loopback connections, each with one request at a time.
 */
export async function httpContender(attach, { protocol, body, connections, each }) {
  const server = SERVERS[protocol]((_request, response) => response.end(body));
  attach(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const clients = fork(new URL('http-load-clients.js', import.meta.url));
  const { port } = server.address();
  const lastByte = Buffer.from(body).at(-1);
  return async () => {
    const cpuBefore = process.cpuUsage();
    clients.send({ protocol, port, ca: certificate.cert, connections, each, lastByte });
    const [answered] = await once(clients, 'message');
    const { user, system } = process.cpuUsage(cpuBefore);
    const metrics = { [WORK]: (1e6 * answered) / (user + system) };
    return { amount: answered, metrics, digest: answered };
  };
}
