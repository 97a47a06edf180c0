// Builds every package into one tree, dist/, which the root exports as @x/all/<name>. That is how
// npm installs from a git URL, since it cannot install one folder of a repository.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { run } from './support/commands.js';
import { root } from './support/workspace.js';

const dist = join(root, 'dist');
rmSync(dist, { recursive: true, force: true });
const tsc = join(root, 'node_modules/typescript/bin/tsc');
await run([process.execPath, tsc, '-p', 'scripts/tsconfig.all.json']);

const SIBLING_IMPORT =
  /^((?:import|export|\}).* from |.*\bimport\()(['"])@x\/([\w-]+)\/?([\w/-]*)\2/gm;

for (const name of readdirSync(dist, { recursive: true })) {
  if (!/\.(js|ts)$/.test(name)) continue;
  const file = join(dist, name);
  const makeRelative = (_, before, quote, short, entry) => {
    const path = relative(dirname(file), join(dist, short, 'src', `${entry || 'index'}.js`));
    return `${before}${quote}./${path.replaceAll(sep, '/')}${quote}`;
  };
  writeFileSync(file, readFileSync(file, 'utf8').replace(SIBLING_IMPORT, makeRelative));
}
