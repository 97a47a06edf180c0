// Runs the test suite on other versions of Node, and each package's job on Bun and Deno. They are
// fetched from npm. Name some, such as `node@24 bun`, to run only those. With `--servers`, Node
// runs only the tests of servers and sockets, which lean most on what changes between versions.
import { join } from 'node:path';
import { parseArgs, stripVTControlCharacters } from 'node:util';
import { check, run, scratchFolder } from './support/commands.js';
import { compileJob } from './support/jobs.js';
import { packAll } from './support/tarballs.js';
import { packages, root } from './support/workspace.js';

const SERVER_TESTS = [
  'packages/core/test/closing',
  'packages/core/test/connection-stage',
  'packages/core/test/node-internals',
  'packages/idle-conn/',
  'packages/limit-listener/',
  'packages/peek/test/node/mux',
  'packages/peek/test/node/proxy',
  'packages/throttle/test/clients',
  'packages/throttle/test/cluster',
  'packages/throttle/test/context',
  'packages/throttle/test/endings',
  'packages/throttle/test/exchanges',
  'packages/throttle/test/handed-on',
  'packages/throttle/test/http2',
  'packages/throttle/test/layers',
  'packages/throttle/test/left',
  'packages/throttle/test/node-internals',
  'packages/throttle/test/overhead',
  'packages/throttle/test/real-socket',
  'packages/throttle/test/server',
  'packages/throttle/test/socket',
  'packages/ctxio/test/endings',
  'packages/ctxio/test/unusual-streams',
  'examples/test/differential',
  'examples/test/draining-mux',
  'examples/test/fetch-recipe',
  'examples/test/slow-readers',
  'examples/test/idle-with-others',
  'examples/test/late-hand-over',
  'examples/test/server-stacks',
  'examples/test/throttled-mux',
  'examples/test/together',
  '--exclude=**/redis/**',
];

const { values, positionals: named } = parseArgs({
  allowPositionals: true,
  options: { servers: { type: 'boolean' } },
});
const [suite, filters] = values.servers ? ['server tests', SERVER_TESTS] : ['test suite', []];
const runtimes = named.length > 0 ? named : ['node@22', 'node@24', 'node@26', 'bun', 'deno'];

async function npmInstall(...specs) {
  const cwd = scratchFolder({ 'package.json': { private: true } });
  await run(['npm', 'install', '--no-audit', '--no-fund', ...specs], { cwd });
  return cwd;
}

let installed;

for (const spec of runtimes) {
  const name = spec.split('@')[0];
  const binary = join(await npmInstall(spec), 'node_modules/.bin', name);
  const version = `${name} ${/\d[\d.]+/.exec(await run([binary, '--version']))[0]}`;
  if (name === 'node') {
    await check(`the ${suite} on ${version}`, async () => {
      const vitest = join(root, 'node_modules/vitest/vitest.mjs');
      const output = await run([binary, vitest, 'run', ...filters]);
      return /^ +Tests +(.*)/m.exec(stripVTControlCharacters(output))[1];
    });
    continue;
  }
  const cwd = (installed ??= await npmInstall(...Object.values(await packAll())));
  for (const subject of packages) {
    await check(`the job of ${subject.name} on ${version}`, async () => {
      const [file] = await compileJob(cwd, subject);
      const permissions = name === 'deno' ? ['--allow-all'] : [];
      await run([binary, 'run', ...permissions, file], { cwd, timeout: 60_000 });
    });
  }
}
