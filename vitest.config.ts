import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  // Tests run on the sources. Only the child processes that some of them start need a build.
  resolve: {
    alias: [
      { find: /^@x\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@x\/([\w-]+)\/([\w/-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  // Compiles `using` down for Node 20.
  oxc: { target: 'es2022' },
  test: {
    include: ['packages/*/test/**/*.test.ts', '{examples,scripts}/test/**/*.test.ts'],
    globalSetup: [
      'packages/testing/src/redis/availability.js',
      'packages/testing/src/servers/proxies.js',
    ],
    execArgv: ['--expose-gc'],
    expect: { requireAssertions: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: '100%',
  },
});
