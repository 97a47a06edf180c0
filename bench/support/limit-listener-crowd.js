// Both sides of a crowd of clients that each connect, are served for a moment, and leave.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';

/** Microseconds on a clock that all processes of a machine share. */
const timestamp = () => Number(process.hrtime.bigint() / 1000n);

/** A server that echoes after `holdTime` ms. `takeSpans` gives when each connection was open. */
export async function crowdServer(attach, holdTime) {
  const spans = [];
  const server = net.createServer((socket) => {
    const openedAt = timestamp();
    socket.on('close', () => spans.push([openedAt, timestamp()]));
    socket.once('data', (chunk) => setTimeout(() => socket.end(chunk), holdTime));
  });
  attach(server);
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 8192 }), 'listening');
  async function takeSpans() {
    while (await new Promise((resolve) => server.getConnections((_, count) => resolve(count)))) {
      await new Promise(setImmediate);
    }
    await new Promise((resolve) => setTimeout(resolve));
    return spans.splice(0);
  }
  return { port: server.address().port, takeSpans };
}

/** Starts the clients' process. The result sends `count` at once, and gives how many were served. */
export function crowdClients() {
  const child = fork(new URL('limit-listener-crowd-clients.js', import.meta.url));
  return async (ports, count, timeout = 0) => {
    child.send({ ports, count, timeout });
    return (await once(child, 'message'))[0];
  };
}

/** The most spans that overlap. */
export function peakOf(spans) {
  const changes = spans.flatMap(([from, to]) => [
    [from, 1],
    [to, -1],
  ]);
  let [open, peak] = [0, 0];
  for (const [, change] of changes.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    peak = Math.max(peak, (open += change));
  }
  return peak;
}
