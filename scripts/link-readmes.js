// Run before publishing, in a checkout that is then thrown away. A relative link leads nowhere from
// an npm page, so each README's are pointed at the repository on GitHub, at the published commit.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { packages } from './support/workspace.js';

const { GITHUB_SERVER_URL: host, GITHUB_REPOSITORY: repository, GITHUB_SHA: commit } = process.env;
if (!host || !repository || !commit) {
  throw new Error(
    'GITHUB_SERVER_URL, GITHUB_REPOSITORY and GITHUB_SHA must say where the docs are',
  );
}

const RELATIVE_LINK = /\]\((?!\w+:|#)([^)\s]+)\)/g;

for (const { short, folder, manifest } of packages) {
  const directory = `packages/${short}`;
  const absolute = (_, target) => {
    const view = target.endsWith('.svg') ? 'raw' : 'blob';
    return `](${host}/${repository}/${view}/${commit}/${posix.join(directory, target)})`;
  };
  const readme = join(folder, 'README.md');
  const parts = readFileSync(readme, 'utf8').split(/(```[^]*?```)/);
  const linked = parts.map((part, index) =>
    index % 2 ? part : part.replace(RELATIVE_LINK, absolute),
  );
  writeFileSync(readme, linked.join(''));

  manifest.repository = { type: 'git', url: `git+${host}/${repository}.git`, directory };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}
