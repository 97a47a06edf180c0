import { spawnSync } from 'node:child_process';

/** Redis, and its fork Valkey. */
export const SERVER_PROGRAMS = ['redis-server', 'valkey-server'];

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

/** A global set-up: what it returns runs after all tests, where the notice is seen. */
export function setup() {
  return () => {
    for (const program of SERVER_PROGRAMS.filter((each) => !isInstalled(each))) {
      console.warn(`${program} is not installed, so the tests of the limits on it were skipped.`);
    }
  };
}
