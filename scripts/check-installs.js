// Installs the packages into empty folders, in each way that the README gives, and does a real job
// with each: by import and by require, compiled as a strict consumer would, and under Jest. An
// install from git builds the repository, so only `--all` makes one for every package.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  check,
  inParallel,
  PNPM,
  run,
  scratchFolder,
  snapshotRepository,
  tool,
  writeFiles,
} from './support/commands.js';
import { compileJob, runJobsInJest } from './support/jobs.js';
import { packAll } from './support/tarballs.js';
import { packages, readJson, withSiblings } from './support/workspace.js';

const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund'];
const JEST = ['jest@30', 'ts-jest@29', 'typescript@5'];

async function install(command) {
  const cwd = scratchFolder({ 'package.json': { name: 'consumer', private: true } });
  await run(command, { cwd });
  return cwd;
}

async function checkPortableTypes(cwd, { entries }, rename) {
  const portable = entries.filter(
    (entry) => entry.portable && !entry.specifier.includes('internal'),
  );
  if (portable.length === 0) return;
  const imports = portable.map(
    ({ specifier }, i) => `export * as _${i} from '${rename(specifier)}';`,
  );
  const compilerOptions = { module: 'nodenext', target: 'es2022', strict: true, types: [] };
  writeFiles(cwd, {
    'portable.mts': imports.join('\n'),
    'tsconfig.portable.json': { compilerOptions, files: ['portable.mts'] },
  });
  await run([tool('tsc'), '--noEmit', '-p', 'tsconfig.portable.json'], { cwd });
}

async function use(cwd, subject, rename = (text) => text) {
  await checkPortableTypes(cwd, subject, rename);
  for (const file of await compileJob(cwd, subject, { rename })) {
    await run([process.execPath, file], { cwd, timeout: 60_000 });
  }
}

/** `import` and `require` give one class, and its stack frames and types lead to the TypeScript. */
async function checkOneCopyAndMaps(cwd, rename = (text) => text) {
  const program = `
    import assert from 'node:assert/strict';
    import { createRequire } from 'node:module';
    import { Watchdog } from '@x/core';
    assert.equal(createRequire(import.meta.url)('@x/core').Watchdog, Watchdog);
    assert.throws(() => new Watchdog(-1), { stack: /src.cancel.watchdog\\.ts:\\d+/ });`;
  writeFiles(cwd, { 'one-copy.mjs': rename(program) });
  await run([process.execPath, '--enable-source-maps', 'one-copy.mjs'], { cwd });

  const scope = join(cwd, 'node_modules/@x');
  const files = readdirSync(scope, { recursive: true }).map((name) => join(scope, name));
  const maps = files.filter((file) => file.endsWith('.map'));
  assert(maps.some((map) => map.endsWith('watchdog.d.ts.map')));
  const sources = maps.flatMap((map) =>
    readJson(map).sources.map((path) => join(dirname(map), path)),
  );
  assert.deepEqual(
    sources.filter((source) => !existsSync(source)),
    [],
  );
}

const tarballs = await packAll();
await inParallel(packages, async (subject) => {
  const files = withSiblings(subject).map(({ name }) => tarballs[name]);
  for (const [manager, command] of Object.entries({ npm: NPM_INSTALL, pnpm: [...PNPM, 'add'] })) {
    await check(`${subject.name} from a tarball, with ${manager}`, async () => {
      await use(await install([...command, ...files]), subject);
    });
  }
});

await check('all tarballs in a CommonJS project with Jest', async () => {
  const cwd = await install([...NPM_INSTALL, ...Object.values(tarballs), ...JEST]);
  await checkOneCopyAndMaps(cwd);
  await runJobsInJest(cwd, packages);
});

const url = `git+${pathToFileURL(await snapshotRepository()).href}`;
const fromGit = packages.filter(
  ({ short }) => short === 'throttle' || process.argv.includes('--all'),
);
for (const subject of fromGit) {
  await check(`${subject.name} from git, with pnpm`, async () => {
    const specs = withSiblings(subject).flatMap(({ name, short }) => [
      `--allow-build=${name}@${url}`,
      `${url}#path:/packages/${short}`,
    ]);
    await use(await install([...PNPM, 'add', ...specs]), subject);
  });
}

await check('@x/all from git, with npm', async () => {
  const rename = (text) => text.replaceAll('@x/', '@x/all/');
  const cwd = await install([...NPM_INSTALL, url, ...JEST]);
  for (const subject of packages) await use(cwd, subject, rename);
  await checkOneCopyAndMaps(cwd, rename);
  await runJobsInJest(cwd, packages, rename);
});
