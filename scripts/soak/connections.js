import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { getEventListeners, once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { scratchFolder } from '../support/commands.js';
import { CAP } from './plan.js';
import { startServer } from './server.js';

/** What a handler may meet when its client misbehaves. */
const EXPECTED = ['ECONNRESET', 'EPIPE', 'ERR_CLOSED', 'ERR_TIMEOUT', 'ERR_UNEXPECTED_END'];
/** Compiled code grows by about 1 MB after the warm-up, however long the run is. */
const HEAP_ALLOWANCE = 2_500_000;

/** Gives a count of the global timers that are set, including those that keep nothing alive. */
function trackTimers() {
  const timers = new Set();
  const count = () => {
    for (const timer of timers) if (timer._destroyed) timers.delete(timer);
    return timers.size;
  };
  setInterval(count, 1_000).unref();
  for (const name of ['setTimeout', 'setInterval']) {
    const set = globalThis[name];
    globalThis[name] = (...args) => {
      const timer = set(...args);
      timers.add(timer);
      return timer;
    };
  }
  return count;
}

function resourcesOf(server, countTimers) {
  const listeners = (emitter) => emitter.eventNames().map((name) => emitter.listenerCount(name));
  return {
    descriptors: readdirSync('/dev/fd').length,
    timers: countTimers(),
    abortListeners: getEventListeners(server.signal, 'abort').length,
    serverListeners: server.emitters.map(listeners),
    temporaryFiles: readdirSync(server.spillDirectory),
    pooledBuffers: server.pool.leaks().length,
    handlers: server.counts.handlers,
    permits: server.limiter.active + server.limiter.waiting,
    throttled: server.throttles.map(({ connections, clients }) => connections + clients),
  };
}

/** Puts the server under misbehaving clients. What is thrown unhandled ends the process. */
export async function soakConnections({ seconds, seed }) {
  const warnings = [];
  process.on('warning', (warning) => warnings.push(warning.stack));
  const countTimers = trackTimers();
  const server = await startServer(scratchFolder());
  const clients = fork(new URL('clients.js', import.meta.url));
  const atRest = resourcesOf(server, countTimers);
  const settled = () => isDeepStrictEqual(resourcesOf(server, countTimers), atRest);

  const phase = async (share) => {
    clients.send({ port: server.front.address().port, seed, seconds: seconds * share });
    const signal = AbortSignal.timeout(seconds * 1000 + 60_000);
    const [tally] = await once(clients, 'message', { signal });
    for (let tries = 0; tries < 100 && !settled(); tries++) await sleep(100);
    assert.deepEqual(resourcesOf(server, countTimers), atRest);
    globalThis.gc();
    await sleep(50);
    globalThis.gc();
    return { ...tally, heap: process.memoryUsage().heapUsed };
  };

  try {
    const warm = await phase(1 / 3);
    const end = await phase(2 / 3);
    const { peak, idled, cancelledReads, failures } = server.counts;
    assert.deepEqual(end.wrong, []);
    assert.deepEqual(warnings, []);
    assert.deepEqual(
      Object.keys(failures).filter((code) => !EXPECTED.includes(code)),
      [],
    );
    assert.equal(peak, CAP, 'The cap must be reached, and never exceeded');
    assert(end.completed > 0 && idled > 0 && cancelledReads > 0, 'The run was too short');
    const growth = end.heap - warm.heap;
    assert(growth < HEAP_ALLOWANCE, `The heap grew by ${growth} bytes`);
    const mix = Object.entries(end.behaviours).map(([name, count]) => `${count} ${name}`);
    return (
      `${end.clients} clients (${mix.join(', ')}); ${end.completed} whole echoes, ${idled} idled ` +
      `out, ${cancelledReads} reads cancelled; heap growth ${Math.round(growth / 1000)} kB`
    );
  } finally {
    clients.disconnect();
    server.front.close();
    server.front.closeAllConnections();
  }
}
