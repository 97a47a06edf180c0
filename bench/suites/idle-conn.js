import { fork } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
// The first watch would load it, and that is no cost of each connection.
import 'node:tls';

const CONNECTIONS = 10_000;
/** A watch looks 16 times for each timeout, so its CPU cost is in inverse proportion to this. */
const TIMEOUT = 30_000;
const TWO_LOOKS = TIMEOUT / 8;

function liveHeap() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function acceptQuietClients() {
  const sockets = [];
  const server = net.createServer((socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const clients = fork(new URL('../support/idle-conn-clients.js', import.meta.url));
  clients.send({ port: server.address().port, count: CONNECTIONS });
  while (sockets.length < CONNECTIONS) await delay(20);
  return sockets;
}

/**
 * `attach(server)` sets up what is under test. The connections are open before it does, and are
 * then handed to its server, so that all growth of the heap is its own. It must close none.
 */
async function quietContender(attach) {
  const sockets = await acceptQuietClients();
  const server = net.createServer();
  attach(server);
  const before = liveHeap();
  for (const socket of sockets) server.emit('connection', socket);
  await delay(TWO_LOOKS);
  const heap = (liveHeap() - before) / CONNECTIONS;
  return async () => {
    const [cpuBefore, start] = [process.cpuUsage(), performance.now()];
    await delay(TWO_LOOKS);
    const { user, system } = process.cpuUsage(cpuBefore);
    const cpu = (user + system) / 10 / (performance.now() - start);
    const open = sockets.filter(({ destroyed }) => !destroyed).length;
    return { digest: open, metrics: { 'B each': heap, '% CPU': cpu } };
  };
}

/** Each of 100 clients says one thing, at its own moment, and is then closed as idle. */
async function latenessContender(idleTimeout) {
  const { watchServer } = await library();
  const closedAt = new Map();
  const server = net.createServer();
  watchServer(server, {
    idleTimeout,
    onIdle: ({ remotePort }) => closedAt.set(remotePort, performance.now()),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const lateness = async (_, index) => {
    const client = net.connect(server.address().port, '127.0.0.1');
    await once(client, 'connect');
    await delay((index * idleTimeout) / 200);
    const [{ localPort }, spokeAt] = [client, performance.now()];
    client.write('x');
    await once(client, 'close');
    return closedAt.get(localPort) - spokeAt - idleTimeout;
  };
  return async () => {
    const all = await Promise.all(Array.from({ length: 100 }, lateness));
    const metrics = { 'least ms late': Math.min(...all), 'most ms late': Math.max(...all) };
    return { digest: all.length, metrics };
  };
}

const library = () => import('@x/idle-conn');

export default [
  {
    name: 'punctuality',
    rounds: 3,
    warmups: 1,
    contenders: { '250 ms': () => latenessContender(250), '1 s': () => latenessContender(1_000) },
    targets: [
      { of: '250 ms', metric: 'least ms late', atLeast: 0 },
      { of: '250 ms', metric: 'most ms late', atMost: 25 },
      { of: '1 s', metric: 'least ms late', atLeast: 0 },
      { of: '1 s', metric: 'most ms late', atMost: 100 },
    ],
  },
  {
    name: '10,000 quiet connections',
    rounds: 3,
    warmups: 1,
    contenders: {
      async watchServer() {
        const { watchServer } = await library();
        const options = { idleTimeout: TIMEOUT, preventClose: true };
        return quietContender((server) => watchServer(server, options));
      },
      async watchSocket() {
        const { watchSocket } = await library();
        const options = { idleTimeout: TIMEOUT, preventClose: true };
        return quietContender((server) =>
          server.on('connection', (socket) => watchSocket(socket, options)),
        );
      },
      'socket.setTimeout': () =>
        quietContender((server) => server.on('connection', (socket) => socket.setTimeout(TIMEOUT))),
    },
    targets: [
      { of: 'watchServer', metric: 'B each', atMost: 500 },
      { of: 'watchServer', metric: '% CPU', atMost: 1 },
      { of: 'watchSocket', metric: 'B each', atMost: 500 },
      { of: 'watchSocket', metric: '% CPU', atMost: 1 },
    ],
  },
];
