// The version checks and the release script, on a small repository of two packages.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { run, writeFiles } from '../support/commands.js';
import { readJson, root } from '../support/workspace.js';

const folder = mkdtempSync(join(tmpdir(), 'x-versions-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const BUILD = '../../node_modules/.bin/tsc --noCheck';

const filesOf = (short, source, peerDependencies?) => ({
  [`packages/${short}/package.json`]: JSON.stringify(
    {
      name: `@x/${short}`,
      version: '0.0.0',
      type: 'module',
      exports: { '.': './dist/index.js' },
      scripts: { prepack: BUILD },
      peerDependencies,
    },
    null,
    2,
  ),
  [`packages/${short}/CHANGELOG.md`]: `# @x/${short}\n\n## 0.0.0\n`,
  [`packages/${short}/tsconfig.json`]: { extends: '../../tsconfig.package.json' },
  [`packages/${short}/src/index.ts`]: source,
  [`scripts/jobs/${short}.ts`]: `import { size } from '@x/${short}';
    export async function job() { if (size() !== 1) throw new Error('Wrong size'); }`,
});

const BASE = 'export const size = (): number => 1;\nexport const spare = 0;\n';
const TOP = "export { size, spare } from '@x/base';\n";
const changeset = (name, type) => ({
  [`.changeset/${name}.md`]: `---\n'@x/${name}': ${type}\n---\n\nA change.\n`,
});

function repositoryAt(cwd) {
  const git = (...args) =>
    run(['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], { cwd });
  const script = (name, env = {}) =>
    new Promise((resolve) => {
      const options = { cwd, env: { ...process.env, REQUIRE_HISTORY: '', ...env } };
      execFile(process.execPath, [`scripts/${name}.js`], options, (error, stdout, stderr) =>
        resolve({ passed: !error, output: stdout + stderr }),
      );
    });
  const commit = () => git('add', '.').then(() => git('commit', '--no-gpg-sign', '-m', 'Change'));
  return {
    cwd,
    git,
    commit,
    manifest: (short) => readJson(join(cwd, 'packages', short, 'package.json')),
    check: (env?) => script('check-versions', env),
    apply: () => script('apply-changesets'),
    async change(files) {
      writeFiles(cwd, files);
      for (const short of ['base', 'top']) {
        await run(BUILD.split(' '), { cwd: join(cwd, 'packages', short) });
      }
    },
    async release() {
      expect(await script('apply-changesets')).toMatchObject({ passed: true });
      await commit();
    },
  };
}

const original = repositoryAt(join(folder, 'original'));

/** Both packages at 1.0.0, in a repository of the test's own. */
function released() {
  const cwd = mkdtempSync(join(folder, 'copy-'));
  cpSync(original.cwd, cwd, { recursive: true });
  return repositoryAt(cwd);
}

beforeAll(async () => {
  const { cwd } = original;
  const scripts = ['support', 'check-versions.js', 'apply-changesets.js'];
  const settings = ['.changeset/config.json', '.changeset/changelog.cjs'];
  for (const path of [...scripts.map((name) => `scripts/${name}`), ...settings]) {
    cpSync(join(root, path), join(cwd, path), { recursive: true });
  }
  for (const path of ['node_modules', 'scripts/node_modules']) {
    symlinkSync(join(root, path), join(cwd, path));
  }
  await original.change({
    'package.json': { name: '@x/all', version: '0.0.0', private: true, type: 'module' },
    'pnpm-workspace.yaml': 'packages: [packages/*]',
    '.gitignore': 'node_modules\ndist',
    'tsconfig.package.json': {
      compilerOptions: {
        module: 'nodenext',
        lib: ['es5'],
        types: [],
        declaration: true,
        rootDir: '${configDir}/src',
        outDir: '${configDir}/dist',
      },
    },
    ...filesOf('base', BASE),
    ...filesOf('top', TOP, { '@x/base': 'workspace:^0.0.0' }),
    ...changeset('base', 'major'),
  });
  await original.git('init');
  await original.commit();
  await run([join(root, 'node_modules/.bin/changeset'), 'version'], { cwd });
  await original.commit();
});

const failure = (words) => ({ passed: false, output: expect.stringMatching(words) });
const success = (words) => ({ passed: true, output: expect.stringMatching(words) });

describe('versions', { timeout: 300_000 }, () => {
  it('wants a changeset for a package that has changed, and leaves a range that is enough', async () => {
    const repository = released();
    await repository.change({ 'packages/top/src/index.ts': `${TOP}export const own = 1;` });
    const remedy = /index.ts\s+changed after \w+. Add a changeset .* for @x\/top/;
    expect(await repository.check()).toEqual(failure(remedy));
    expect(await repository.apply()).toEqual(failure(remedy));

    await repository.change({ ...changeset('top', 'minor'), ...changeset('base', 'patch') });
    await repository.release();
    expect(repository.manifest('top')).toMatchObject({
      version: '1.1.0',
      peerDependencies: { '@x/base': 'workspace:^1.0.0' },
    });
    expect(readJson(join(repository.cwd, 'package.json')).version).toBe('0.1.0');
  });

  it('raises a range for a new name that no job uses, and fails if that is undone', async () => {
    const repository = released();
    await repository.change({
      'packages/base/src/index.ts': `${BASE}export const added = 2;`,
      'packages/top/src/index.ts': `${TOP}import * as base from '@x/base';\nexport const later = (): number => base.added;`,
      ...changeset('base', 'minor'),
      ...changeset('top', 'patch'),
    });
    expect(await repository.check()).toEqual(success(/will set "@x\/base": "workspace:\^1.1.0"/));
    expect(await repository.apply()).toEqual(success(/@x\/top is now 1.0.1, on @x\/base \^1.1.0/));
    expect(readFileSync(join(repository.cwd, 'packages/top/CHANGELOG.md'), 'utf8')).toContain(
      '## 1.0.1\n\n### Patch Changes\n\n- Needs at least `@x/base` 1.1.0.\n- A change.\n',
    );

    const manifest = repository.manifest('top');
    expect(manifest.peerDependencies).toEqual({ '@x/base': 'workspace:^1.1.0' });
    manifest.peerDependencies['@x/base'] = 'workspace:^1.0.0';
    await repository.change({ 'packages/top/package.json': JSON.stringify(manifest, null, 2) });
    await repository.commit();
    expect(await repository.check()).toEqual(
      failure(/'added' does not exist[^]*needs "@x\/base": "workspace:\^1.1.0"/),
    );
  });

  it.each([
    ['takes out a name', BASE.replace('spare', 'renamed'), 'spare'],
    ['changes what a job relies on', BASE.replace('=> 1', '=> 2'), 'Wrong size'],
  ])('wants a major version of a sibling that %s', async (_, source, cause) => {
    const repository = released();
    await repository.change({
      'packages/base/src/index.ts': source,
      'packages/top/src/index.ts': 'export const size = (): number => 1;',
      ...changeset('base', 'minor'),
      ...changeset('top', 'patch'),
    });
    const remedy = `FAIL  the released @x/top 1.0.0[^]*${cause}[^]*give @x/base a major changeset`;
    expect(await repository.check()).toEqual(failure(new RegExp(remedy)));

    await repository.change(changeset('base', 'major'));
    expect(await repository.check()).toEqual(success(/@x\/top 2.0.0 .*: @x\/base 2.0.0/));
  });

  it('says what it skips without history, and fails if that is required', async () => {
    const repository = released();
    rmSync(join(repository.cwd, '.git'), { recursive: true });
    const skipped = /SKIP {2}@x\/top is what 1.0.0 was: this checkout has no history/;
    expect(await repository.check()).toEqual(success(skipped));

    await repository.git('init');
    await repository.commit();
    expect(await repository.check({ REQUIRE_HISTORY: '1' })).toEqual(failure(/--unshallow/));
  });
});
