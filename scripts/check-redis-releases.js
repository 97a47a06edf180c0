// Checks that processes of every released version share a Redis key with today's: one cap, one rate, and
// each other's changes. Earlier versions come from git's history.
import { Redis } from 'ioredis';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { rolldown } from 'rolldown';
import { RedisServer } from '../packages/testing/src/redis/redis-server.js';
import { check, run, scratchFolder } from './support/commands.js';
import { isMissing, listOf } from './support/mixes.js';
import { checkoutOf, historyOf } from './support/releases.js';
import { skip } from './support/version-checks.js';

/** Version 0.1.0 was set long before its code was written, and released in this commit. */
const FIRST_RELEASE = await run(['git', 'rev-parse', '--verify', '35f7d2a^{commit}']).then(
  (commit) => commit.trim(),
  () => undefined,
);

const server = await RedisServer.start();
const client = new Redis(server.port, '127.0.0.1');

/** The Redis entry of a package as it was in `state`, with its own core. */
async function load(state) {
  const from = await checkoutOf(state);
  const sourceOf = (specifier) => {
    const [, short, entry = 'index'] = /^@x\/([\w-]+)(?:\/(.+))?$/.exec(specifier) ?? [];
    return short ? join(from, 'packages', short, 'src', `${entry}.ts`) : null;
  };
  const bundle = await rolldown({
    input: `${state.name}/redis`,
    platform: 'node',
    tsconfig: false,
    transform: { target: 'es2022' },
    plugins: [{ name: 'sources', resolveId: sourceOf }],
  });
  const file = join(scratchFolder(), 'entry.mjs');
  await bundle.write({ file });
  await bundle.close();
  return import(file);
}

async function until(condition) {
  for (const giveUpAt = performance.now() + 30_000; !condition(); await sleep(10)) {
    assert(performance.now() < giveUpAt, `Still false: ${String(condition)}`);
  }
}

/** Each is run with the two versions in either role. */
const TRIALS = {
  async '@x/limit-listener'(entries, options) {
    const [one, other] = entries.map(
      (entry) => new entry.RedisLimiter(client, { ...options, max: 1 }),
    );
    await one.setMax(2);
    const [permit] = await Promise.all([one.acquire(), one.acquire()]);
    assert.deepEqual([await other.tryAcquire(), other.max], [undefined, 2]);
    const next = other.acquire({ timeout: 30_000 });
    await until(() => one.waiting === 1);
    permit.release();
    await next;
    assert.equal(await one.tryAcquire(), undefined);
    await Promise.all([one.close(), other.close()]);
  },
  async '@x/throttle'(entries, options) {
    const throttles = entries.map(
      (entry) => new entry.RedisThrottle(client, { ...options, bytesPerSecond: 1 }),
    );
    await throttles[0].setRate({ bytesPerSecond: 100_000 });
    await until(() => throttles[1].bytesPerSecond === 100_000);
    const start = performance.now();
    await Promise.all(throttles.map((throttle) => throttle.take(25_000, { timeout: 30_000 })));
    assert(performance.now() - start > 450, 'Together they were faster than the rate');
    for (const throttle of throttles) throttle.close();
  },
};

for (const [name, trial] of Object.entries(TRIALS)) {
  const { states, today } = historyOf(name);
  const current = await load(today);
  for (const released of states.filter(({ isToday }) => !isToday)) {
    const state = released.version === '0.1.0' ? { ...released, commit: FIRST_RELEASE } : released;
    const title = `${listOf([state])} shares a key with today's`;
    if (isMissing(state)) {
      await skip(title, state);
      continue;
    }
    await check(title, async () => {
      const entries = [await load(state), current];
      const options = { key: state.version, commandTimeout: 20_000 };
      await trial(entries, options);
      await trial(entries.toReversed(), { ...options, prefix: 'reversed' });
    });
  }
}
client.disconnect();
await server.kill();
