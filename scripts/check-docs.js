// Checks the code blocks in the docs and in TSDoc, follows the docs' relative links, and wants every
// public export named in its package's reference.
// Give it paths, from the repository's root, to check only those files or folders.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { checkCodeBlocks } from './support/code-blocks.js';
import { check, listFiles } from './support/commands.js';
import { packages, root } from './support/workspace.js';

const patterns = ['*.md', 'packages/*/src/*.ts', ':!api', ':!*CHANGELOG.md'];
const chosen = process.argv.slice(2).map((path) => normalize(path));
const isChosen = (path) => chosen.length === 0 || chosen.some((start) => path.startsWith(start));
const documents = (await listFiles(...patterns))
  .filter(isChosen)
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }));
for (const start of chosen) {
  assert(
    documents.some(({ path }) => path.startsWith(start)),
    `No document is at ${start}`,
  );
}

await checkCodeBlocks(documents);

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

/** From the entry's listing in api/, which check-api.js keeps true. */
function exportsOf({ specifier }) {
  const name = specifier.slice('@x/'.length).replaceAll('/', '-');
  const listing = readFileSync(join(root, 'api', `${name}.api.md`), 'utf8');
  const lines = listing.matchAll(/^export (?:\{ (?:\w+ as )?|(?:abstract |async )?\w+ )(\w+)/gm);
  return [...lines].map(([, exported]) => exported);
}

for (const { short, entries } of packages) {
  const page = `docs/reference/${short}.md`;
  if (!isChosen(page)) continue;
  await check(`${page} names every export`, () => {
    const words = new Set(readFileSync(join(root, page), 'utf8').match(/\w+/g));
    const names = new Set(entries.filter(({ internal }) => !internal).flatMap(exportsOf));
    const missing = [...names].filter((name) => !words.has(name));
    if (missing.length > 0) throw new Error(`It lacks ${missing.join(', ')}`);
  });
}
