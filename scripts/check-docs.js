// Type-checks every ts block in the docs and in TSDoc, each as a module of its own, and runs those
// whose fence does not say no-run. Also follows the docs' relative links.
// Give it paths, from the repository's root, to check only those files or folders.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { check, run, scratchFolder, tool } from './support/commands.js';
import { root } from './support/workspace.js';

const patterns = ['*.md', 'packages/*/src/*.ts', ':!api', ':!*CHANGELOG.md'];
const listing = await run(['git', 'ls-files', '-co', '--exclude-standard', '--', ...patterns]);
const chosen = process.argv.slice(2).map((path) => normalize(path));
const isChosen = (path) => chosen.length === 0 || chosen.some((start) => path.startsWith(start));
const documents = listing
  .split('\n')
  .filter((path) => path && isChosen(path) && existsSync(join(root, path)))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }));
for (const start of chosen) {
  assert(
    documents.some(({ path }) => path.startsWith(start)),
    `No document is at ${start}`,
  );
}

function blocksOf({ path, text }) {
  const prose = path.endsWith('.md') ? text : text.replace(/^ *\*(?!\/) ?/gm, '');
  const fences = prose.matchAll(/^ *```(?:ts|js|typescript|javascript)\b(.*)\n([^]*?)^ *```/gm);
  return [...fences].map(({ 1: flags, 2: code, index }) => {
    const place = `${path}:${prose.slice(0, index).split('\n').length}`;
    return { place, code, name: place.replace(/\W/g, '_'), runs: !flags.includes('no-run') };
  });
}

const blocks = documents.flatMap(blocksOf);
const folder = scratchFolder({
  ...Object.fromEntries(blocks.map(({ name, code }) => [`${name}.ts`, code])),
  'package.json': { type: 'module' },
  'tsconfig.json': {
    compilerOptions: {
      target: 'es2022',
      module: 'nodenext',
      types: ['node'],
      strict: true,
      skipLibCheck: true,
    },
  },
});
symlinkSync(join(root, 'scripts/node_modules'), join(folder, 'node_modules'));

await check(`${blocks.length} code blocks type-check`, async () => {
  if (blocks.length > 0) await run([tool('tsc')], { cwd: folder });
});

const runnable = blocks.filter(({ runs }) => runs);
await check(`${runnable.length} of them run`, async () => {
  const failures = [];
  for (const { place, name } of runnable) {
    const options = { cwd: scratchFolder(), timeout: 60_000 };
    await run([process.execPath, join(folder, `${name}.js`)], options).catch((error) =>
      failures.push(`${place}: ${error.message}`),
    );
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
});

const anchorsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

await check('relative links lead somewhere', () => {
  const broken = [];
  for (const { path, text } of documents.filter((document) => document.path.endsWith('.md'))) {
    const prose = text.replace(/```[^]*?```/g, '');
    for (const [link, file, anchor] of prose.matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(root, dirname(path), file) : join(root, path);
      const found = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      if (!found) broken.push(`${path}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
});
