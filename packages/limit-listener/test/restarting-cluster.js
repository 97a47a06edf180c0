// Tells its parent its port. At a message it replaces its worker, and tells how many waited there.
import { limitServer } from '@x/limit-listener';
import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setImmediate } from 'node:timers/promises';

if (cluster.isPrimary) {
  const old = cluster.fork();
  const [{ port }] = await once(old, 'listening');
  process.send(port);
  await once(process, 'message');
  await once(cluster.fork(), 'listening');
  old.send('stop');
  const [[waiting]] = await Promise.all([once(old, 'message'), once(old, 'exit')]);
  process.send(waiting);
} else {
  const server = createServer((_, response) => {
    setTimeout(() => response.end(`worker ${cluster.worker.id}`), 10);
  });
  const limit = limitServer(server, { max: 2, yieldAfter: 1000 });
  server.listen(0, '127.0.0.1');
  await once(process, 'message');
  // The queue is empty now and then, and a drain of nobody would show nothing.
  while (limit.waiting === 0) await setImmediate();
  process.send(limit.waiting);
  const drained = limit.drain({ timeout: 30_000 });
  server.close();
  await drained;
  process.exit();
}
