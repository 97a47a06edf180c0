import { execSync, fork } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { startProxy } from '../../packages/testing/src/servers/proxies.js';

const LOOPBACK = '127.0.0.1';
const SOCKET = { allowHalfOpen: true, noDelay: true };
const PIPES = 'two pipes';

/** A proxy in this process, which joins each client to `upstream` by `join`. */
async function serve(upstream, join) {
  const server = net.createServer(SOCKET, (client) =>
    join(client, net.connect({ ...SOCKET, port: upstream, host: LOOPBACK })),
  );
  await once(server.listen(0, LOOPBACK), 'listening');
  return server.address().port;
}

const PROXIES = {
  async relay(upstream) {
    const { relay } = await import('@x/ctxio');
    return serve(upstream, (a, b) => relay(a, b, { idleTimeout: 600_000 }));
  },
  [PIPES]: (upstream) => serve(upstream, (a, b) => a.pipe(b).pipe(a)),
  HAProxy: async (upstream) => (await startProxy('haproxy-tcp', { upstream })).port,
};

/** `playRound` gets a function that has the clients send a load through the proxy. */
const contenders = (names, playRound) =>
  Object.fromEntries(
    names.map((name) => [
      name,
      async () => {
        const ends = fork(new URL('../support/relay-ends.js', import.meta.url));
        const port = await PROXIES[name]((await once(ends, 'message'))[0]);
        const send = async (load) =>
          ends.send({ port, ...load }) && (await once(ends, 'message'))[0];
        return () => playRound(send);
      },
    ]),
  );

const traffic = (name, unit, load) => ({
  name,
  unit,
  rounds: 15,
  sittings: 3,
  contenders: contenders(Object.keys(PROXIES), async (send) => ({
    amount: load.connections * load.count,
    digest: await send(load),
  })),
  targets: [
    { of: 'relay', over: PIPES, atLeast: 1 },
    { of: 'relay', over: 'HAProxy' },
  ],
});

async function settledMemory() {
  await delay(500);
  globalThis.gc();
  await delay(100);
  globalThis.gc();
  return process.memoryUsage();
}

/** Each takes two descriptors. Node raises its own limit to the hard one. */
const QUIET = Math.min(10_000, Math.floor((parseInt(execSync('ulimit -Hn')) || Infinity) / 2) - 50);

const quiet = {
  name: `${QUIET} quiet relays that have moved 64 KiB each way`,
  rounds: 1,
  warmups: 0,
  contenders: contenders(['relay', PIPES], async (send) => {
    const before = await settledMemory();
    const digest = await send({ connections: QUIET, size: 65_536 });
    const after = await settledMemory();
    const each = (kind) => (after[kind] - before[kind]) / QUIET;
    return {
      digest,
      metrics: { 'heap each': each('heapUsed'), 'buffers each': each('arrayBuffers') },
    };
  }),
  targets: [{ of: 'relay', metric: 'buffers each', atMost: 64 }],
};

export default [
  traffic('bulk data, echoed', 'MiB/s', { connections: 1, count: 96, size: 2 ** 20, ahead: 4 }),
  traffic('round trips of 64 bytes', 'trips/s', {
    connections: 16,
    count: 300,
    size: 64,
    ahead: 0,
  }),
  quiet,
];
