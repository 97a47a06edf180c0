// More busy keep-alive clients than a cap lets in, each asking again as soon as it is answered.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';

/**
 * A contender that measures requests a second, and their latency, on a server whose handler takes
 * `handlerTime` ms. `capped(server)` gets it listening, and gives the port that the clients use.
 */
export async function keepAliveContender(capped, { clients, each, handlerTime }) {
  let [atWork, most] = [0, 0];
  const server = http.createServer((_request, response) => {
    most = Math.max(most, ++atWork);
    setTimeout(() => {
      atWork--;
      response.end('Hello, world!');
    }, handlerTime);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const port = await capped(server);
  const child = fork(new URL('keep-alive-crowd-clients.js', import.meta.url));
  child.on('exit', (code) => process.exit(code));
  return async () => {
    most = 0;
    child.send({ port, clients, each });
    const [{ latencies, retried }] = await once(child, 'message');
    latencies.sort((a, b) => a - b);
    const percentile = (share) => latencies[Math.ceil(share * latencies.length) - 1];
    const metrics = {
      'p50 ms': percentile(0.5),
      'p99 ms': percentile(0.99),
      'most at once': most,
      retried,
    };
    return { amount: latencies.length, metrics, digest: latencies.length };
  };
}
