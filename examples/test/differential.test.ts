// A guarded server gives each client what the bare one would, only later or slower.
import { watchServer } from '@x/idle-conn';
import { Limiter, limitServer } from '@x/limit-listener';
import { turns, until } from '@x/testing';
import { play, scriptsFor, subjects } from '@x/testing/differential';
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
  const timeOut = (socket) => guard.watchOf(socket).setLimits({ idleTimeout: 1 });
  return { guard, timeOut };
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

const attachAll = (attachers) => (server, script) => {
  const parts = attachers.map((attach) => attach(server, script));
  return {
    dispose: () => parts.forEach(({ guard }) => guard.dispose()),
    timeOut: parts.find(({ timeOut }) => timeOut)?.timeOut,
    count: () => parts.reduce((sum, { count }) => sum + (count?.() ?? 0), 0),
  };
};

/**
 * The one known difference. TLS that an app starts by hand ends a socket's output through its native
 * handle, unseen. A throttle's stand-in has none, and so emits 'finish' before it closes.
 */
function expected(bare, kind, setup) {
  if (!kind.name.startsWith('smtp-server') || !/throttle|all three/.test(setup)) return bare;
  const events = bare.server['socket 1'].toSpliced(-1, 0, 'finish');
  return { ...bare, server: { ...bare.server, 'socket 1': events } };
}

describe.each(subjects)('a guarded $name server is the same as a bare one', (kind) => {
  it.each(scriptsFor(kind))('to a client that $name', async (script) => {
    const bare = await play(kind, script, SEED);
    const runs = Object.entries(SETUPS).map(async ([name, attachers]) => {
      const outcome = await play(kind, script, SEED, attachAll(attachers)).catch((error) => error);
      expect.soft(outcome, `under ${name}`).toEqual(expected(bare, kind, name));
    });
    await Promise.all(runs);
  });
});
