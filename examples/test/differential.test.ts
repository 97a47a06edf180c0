// A guarded server gives each client what the bare one would, only later or slower.
import { watchServer } from '@x/idle-conn';
import { Limiter, limitServer } from '@x/limit-listener';
import { muxServer, proxyProtocol } from '@x/peek/node';
import { turns, until } from '@x/testing';
import { play, scriptsFor, subjects } from '@x/testing/differential';
import { serverKinds } from '@x/testing/servers';
import { throttleServer } from '@x/throttle/node';
import { describe, expect, it } from 'vitest';

const SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);

function limit(server, limiter = new Limiter(10)) {
  const guard = limitServer(server, { limiter });
  return { guard, count: () => limiter.active + limiter.waiting };
}

/** The client waits, with whatever it has sent, before it is let in. */
function bindingLimit(server) {
  const limiter = new Limiter(1);
  const permit = limiter.tryAcquire();
  void until(() => limiter.waiting > 0)
    .then(() => turns(8))
    .then(() => permit.release());
  return limit(server, limiter);
}

function throttle(server, options = { read: 1e10, write: 1e10 }) {
  const guard = throttleServer(server, options);
  return { guard, count: () => guard.connections };
}

/** Each script takes some 50 ms, in pieces that cut through heads, frames and records. */
function bindingThrottle(server, { bytes = 50_000 }) {
  const write = { bytesPerSecond: bytes * 20, burst: bytes / 25 };
  return throttle(server, { read: { bytesPerSecond: 300_000, burst: 100 }, perClient: { write } });
}

/** It binds when a script has it find the connection idle. */
function watch(server) {
  const guard = watchServer(server, { idleTimeout: 600_000 });
  const timeOut = (socket) => {
    const own = guard.watchOf(socket);
    own.setLimits({ idleTimeout: 1 });
    return () => own.setLimits({ idleTimeout: 600_000 });
  };
  return { guard, timeOut };
}

/** It looks at the first bytes before it hands a client on. */
function mux(server) {
  const match = async (reader) => (await reader.peek(2)).length > 0;
  return { front: muxServer([{ match, server }]) };
}

function proxyStage(server) {
  const guard = proxyProtocol(server, { trust: ['127.0.0.1'] });
  return { guard, preface: 'PROXY TCP4 127.0.0.1 127.0.0.1 50000 80\r\n' };
}

function muxBehindProxy(server) {
  const { front } = mux(server);
  return { front, ...proxyStage(front) };
}

/** Each `close` of the server comes with a drain. */
function drainingLimit(server) {
  const part = limit(server);
  const close = server.close.bind(server);
  server.close = (callback) => (void part.guard.drain(), close(callback));
  return part;
}

const SETUPS = {
  'a limit': [(server) => limit(server)],
  'a limit that binds': [bindingLimit],
  'a throttle': [(server) => throttle(server)],
  'a throttle that binds': [bindingThrottle],
  'a watch': [watch],
  'all three': [(server) => limit(server), (server) => throttle(server), watch],
  'all three, binding': [bindingLimit, bindingThrottle, watch],
};

/** For Node's own kinds of server, whose clients speak first and can send a header. */
const FRONT_SETUPS = {
  'a mux': [mux],
  'a PROXY header': [proxyStage],
  'a drain': [drainingLimit],
  'a PROXY header, a mux, a limit that binds and a watch': [muxBehindProxy, bindingLimit, watch],
};
const plainKinds = serverKinds.filter(({ name }) => !/Express|Fastify/.test(name));

/** A drain flushes and ends a resting connection, which `close` alone destroys. */
function expectedOfDrain(bare, script) {
  if (!/^pipelines, and then the server (closes|is disposed)$/.test(script.name)) return bare;
  const events = bare.server['socket 1'].toSpliced(-1, 0, 'finish');
  return { ...bare, server: { ...bare.server, 'socket 1': events } };
}

const attachAll = (attachers) => (server, script) => {
  const parts = attachers.map((attach) => attach(server, script));
  return {
    ...Object.assign({}, ...parts),
    dispose: () => parts.forEach(({ guard }) => guard?.dispose()),
    count: () => parts.reduce((sum, { count }) => sum + (count?.() ?? 0), 0),
  };
};

describe.each(subjects)('a guarded $name server is the same as a bare one', (kind) => {
  it.each(scriptsFor(kind))('to a client that $name', async (script) => {
    const bare = await play(kind, script, SEED);
    const setups = { ...SETUPS, ...(plainKinds.includes(kind) && FRONT_SETUPS) };
    const runs = Object.entries(setups).map(async ([name, attachers]) => {
      const outcome = await play(kind, script, SEED, attachAll(attachers)).catch((error) => error);
      const wanted = name === 'a drain' ? expectedOfDrain(bare, script) : bare;
      expect.soft(outcome, `under ${name}`).toEqual(wanted);
    });
    await Promise.all(runs);
  });
});
