// What would be published: the tarballs' contents, their manifests and types, and their versions.
import getReleasePlan from '@changesets/get-release-plan';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  check,
  inParallel,
  run,
  snapshotRepository,
  tool,
  writeFiles,
} from './support/commands.js';
import { packAll } from './support/tarballs.js';
import { packages, root } from './support/workspace.js';

const SHIPPED =
  /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|\w[\w-]*\.svg|src\/.+\.ts|dist\/types\/package\.json|dist\/.+\.(c?js|d\.c?ts)(\.map)?)$/;

const tarballs = await packAll();
await inParallel(packages, async ({ name, manifest }) => {
  await check(`${name} packs cleanly`, async () => {
    const files = (await run(['tar', '-tzf', tarballs[name]])).trim().split('\n');
    const unwanted = files.filter((file) => !SHIPPED.test(file) || /[./]tests?[./]/.test(file));
    assert.deepEqual(unwanted, []);
    assert(files.includes('package/README.md') && files.includes('package/LICENSE'));
    assert.equal(manifest.dependencies, undefined, 'A package has no runtime dependency');
    await run([tool('publint', 'scripts'), 'run', '--strict', tarballs[name]]);
    await run([tool('attw', 'scripts'), tarballs[name]]);
  });
});

await check('the links of each README work from an npm page', async () => {
  const cwd = await snapshotRepository();
  const env = {
    GITHUB_SERVER_URL: 'https://git.example',
    GITHUB_REPOSITORY: 'x/x',
    GITHUB_SHA: 'abc',
  };
  await run([process.execPath, 'scripts/link-readmes.js'], { cwd, env });
  for (const { short } of packages) {
    const prose = readFileSync(join(cwd, 'packages', short, 'README.md'), 'utf8').replace(
      /```[^]*?```/g,
      '',
    );
    assert.doesNotMatch(prose, /\]\((?!https:|#)/);
    const links = [...prose.matchAll(/git\.example\/x\/x\/\w+\/abc\/([^)#]*)/g)].map(
      ([, path]) => path,
    );
    assert(links.length > 0);
    assert.deepEqual(
      links.filter((path) => !existsSync(join(root, path))),
      [],
    );
  }
});

await check('a changeset for one package bumps that package alone', async () => {
  const cwd = await snapshotRepository();
  for (const file of readdirSync(join(cwd, '.changeset'))) {
    if (file.endsWith('.md')) rmSync(join(cwd, '.changeset', file));
  }
  for (const { name } of packages) {
    writeFiles(cwd, { '.changeset/trial.md': `---\n'${name}': minor\n---\n\nA trial.\n` });
    const bumped = (await getReleasePlan(cwd)).releases.filter(({ type }) => type !== 'none');
    assert.deepEqual(
      bumped.map((release) => release.name),
      [name],
    );
  }
});
