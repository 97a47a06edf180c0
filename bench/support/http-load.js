import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';

const BODY = 'Hello, world!';

/**
 * A contender that measures requests a second on a hello-world http server. `attach(server)` adds
 * what is under test. The clients run in another process, over keep-alive loopback connections.
 */
export async function httpContender(attach = () => {}, { connections = 32, each = 300 } = {}) {
  const server = http.createServer((_request, response) => response.end(BODY));
  attach(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const clients = fork(new URL('http-load-clients.js', import.meta.url));
  return async () => {
    const cpuBefore = process.cpuUsage();
    clients.send({ port: server.address().port, connections, each, ending: BODY });
    const [answered] = await once(clients, 'message');
    const { user, system } = process.cpuUsage(cpuBefore);
    const metrics = { 'µs CPU each': (user + system) / answered };
    return { amount: answered, metrics, digest: answered };
  };
}
