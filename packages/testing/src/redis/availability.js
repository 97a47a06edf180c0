import { spawnSync } from 'node:child_process';

export const redisIsInstalled = spawnSync('redis-server', ['--version']).status === 0;

/** A global set-up: what it returns runs after all tests, where the notice is seen. */
export function setup() {
  return () => {
    if (redisIsInstalled) return;
    console.warn('redis-server is not installed, so the tests of the Redis limits were skipped.');
  };
}
