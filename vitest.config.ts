import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const packages = fileURLToPath(new URL('packages', import.meta.url));

const LONGEST = /differential|versions|real-s|sinks|processes|topologies/;

/** Starts the longest files first, so that none is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification): number =>
      Number(LONGEST.test(basename(moduleId)));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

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
    // Many tests wait for a socket or a child process, and would leave a core idle.
    maxWorkers: availableParallelism() + 2,
    sequence: { sequencer: LongestFirst },
  },
});
