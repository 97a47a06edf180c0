import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { certificate } from '../../packages/testing/src/certificate.js';
import { ownCpuTime } from './downloads.js';

const SERVERS = {
  HTTP: (handler) => http.createServer(handler),
  HTTPS: (handler) => https.createServer(certificate, handler),
  'HTTP/2': (handler) => http2.createSecureServer(certificate, handler),
};

export const PROTOCOLS = Object.keys(SERVERS);
export const WORK = 'answers per CPU second';

/**
 * A round that measures the work of the server at `port`, which answers with `body`, whose last byte
 * occurs nowhere else. `cpuTime()` gives the milliseconds of CPU that the server has used so far. The
 * clients run in another process, over keep-alive loopback connections, each with one request at a time.
 */
export function loadRound(port, cpuTime, { protocol, body, connections, each }) {
  const clients = fork(new URL('http-load-clients.js', import.meta.url));
  const lastByte = Buffer.from(body).at(-1);
  return async () => {
    const cpuBefore = await cpuTime();
    clients.send({ protocol, port, ca: certificate.cert, connections, each, lastByte });
    const [answered] = await once(clients, 'message');
    const metrics = { [WORK]: (1000 * answered) / ((await cpuTime()) - cpuBefore) };
    return { amount: answered, metrics, digest: answered };
  };
}

/** A contender that is such a server in this process. `attach(server)` adds what is under test. */
export async function httpContender(attach, load) {
  const server = SERVERS[load.protocol]((_request, response) => response.end(load.body));
  attach(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return loadRound(server.address().port, ownCpuTime, load);
}
