// Serves ten HTTP clients through a cap of two, and shares a cap by key.
import { limitServer } from '@x/limit-listener';
import { ClusterLimiter } from '@x/limit-listener/cluster';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import net, { type AddressInfo } from 'node:net';

export async function job(): Promise<void> {
  let [active, peak] = [0, 0];
  const server = http.createServer((request, response) => {
    peak = Math.max(peak, ++active);
    setTimeout(() => {
      active--;
      response.end(request.url);
    }, 20);
  });
  const limit = limitServer(server, { max: 2 });
  // Bun's own HTTP listener bypasses a server's stages.
  const relay = (socket: net.Socket): unknown => server.emit('connection', socket);
  const front = process.versions.bun ? net.createServer(relay) : server;
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(front.address() as AddressInfo).port}`;
  const paths = Array.from({ length: 10 }, (_, i) => `/${i}`);
  const answers = await Promise.all(paths.map(async (path) => (await fetch(origin + path)).text()));
  assert.deepEqual(answers, paths);
  assert(peak <= 2 && limit.admitted > 2, `${peak} at once, ${limit.admitted} admitted`);
  front.close();
  server.closeAllConnections();

  const [one, other] = [0, 1].map(() => new ClusterLimiter({ key: 'job', max: 1 }));
  await one.acquire();
  assert.equal(await other.tryAcquire(), undefined);
  await Promise.all([other.acquire(), one.close()]);
  await other.close();
}
