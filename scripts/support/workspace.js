import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Their job is sockets, so their main entries are for Node. */
const NODE_ONLY = ['@x/idle-conn', '@x/limit-listener'];

function describePackage(short) {
  const folder = join(root, 'packages', short);
  const manifest = readJson(join(folder, 'package.json'));
  const entries = Object.entries(manifest.exports)
    .filter(([path]) => path !== './package.json')
    .map(([path]) => {
      const specifier = manifest.name + path.slice(1);
      const stem = path.slice(2) || 'index';
      return {
        specifier,
        stem,
        source: join(folder, 'src', `${stem}.ts`),
        internal: stem.startsWith('internal'),
        portable: !NODE_ONLY.includes(specifier) && !/\/(node|redis|cluster|store)$/.test(path),
      };
    });
  const siblings = Object.keys(manifest.peerDependencies ?? {});
  return { short, name: manifest.name, folder, manifest, entries, siblings };
}

/** The packages that are published. */
export const packages = readdirSync(join(root, 'packages'))
  .filter((short) => existsSync(join(root, 'packages', short, 'package.json')))
  .map(describePackage)
  .filter(({ manifest }) => !manifest.private);

/** A package and the siblings that it needs, those first. */
export function withSiblings(subject) {
  return [...packages.filter(({ name }) => subject.siblings.includes(name)), subject];
}
