// Runs the test suite on other versions of Node, and each package's job on Bun and Deno. They are
// fetched from npm. Name some, such as `node@24 bun`, to run only those.
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { check, run, scratchFolder } from './support/commands.js';
import { compileJob } from './support/jobs.js';
import { packAll } from './support/tarballs.js';
import { packages, root } from './support/workspace.js';

const named = process.argv.slice(2);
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
    await check(`the test suite on ${version}`, async () => {
      const output = await run([binary, join(root, 'node_modules/vitest/vitest.mjs'), 'run']);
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
