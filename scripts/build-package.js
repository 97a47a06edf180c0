// Builds the package in the current folder, with its siblings left outside. Arguments go to tsc:
// `--noCheck` builds one whose siblings are not built.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './support/commands.js';
import { TSC, writeBundles, writeTypeEntries } from './support/distribution.js';
import { packages } from './support/workspace.js';

const { folder, entries } = packages.find((subject) => subject.folder === process.cwd());
const dist = join(folder, 'dist');
const inputs = Object.fromEntries(entries.map(({ stem, source }) => [stem, source]));

rmSync(dist, { recursive: true, force: true });
await run([...TSC, '-p', folder, ...process.argv.slice(2)]);
// All the portable code that entries share is one file.
const shared = {
  name: 'shared',
  minShareCount: 2,
  test: (id) => !id.startsWith(join(folder, 'src/node')),
};
await writeBundles(dist, inputs, join(folder, 'src'), {
  external: /^(@x\/|node:)/,
  codeSplitting: { groups: [shared] },
});
writeTypeEntries(dist, inputs, join(folder, 'src'));
