// Builds every package into one tree, dist/, which the root exports as @x/all/<name>. That is how
// npm installs from a git URL, since it cannot install one folder of a repository.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './support/commands.js';
import { specifierOf, TSC, writeBundles, writeTypeEntries } from './support/distribution.js';
import { packages, root } from './support/workspace.js';

const SIBLING_IMPORT =
  /^((?:import|export|\}).* from |.*\bimport\()(['"])@x\/([\w-]+)\/?([\w/-]*)\2/gm;

const dist = join(root, 'dist');
const tsconfig = join(root, 'scripts/tsconfig.all.json');
const inputs = Object.fromEntries(
  packages.flatMap(({ short, entries }) =>
    entries
      .filter(({ internal }) => !internal)
      .map(({ stem, source }) => [`${short}/${stem}`, source]),
  ),
);

rmSync(dist, { recursive: true, force: true });
await run([...TSC, '-p', tsconfig]);
await writeBundles(dist, inputs, join(root, 'packages'), { external: /^node:/, tsconfig });
writeTypeEntries(dist, inputs, join(root, 'packages'));

const types = join(dist, 'types');
for (const name of readdirSync(types, { recursive: true })) {
  if (!name.endsWith('.d.ts')) continue;
  const file = join(types, name);
  const makeRelative = (_, before, quote, short, entry) =>
    before + quote + specifierOf(file, join(types, short, 'src', `${entry || 'index'}.js`)) + quote;
  writeFileSync(file, readFileSync(file, 'utf8').replace(SIBLING_IMPORT, makeRelative));
}
