import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inParallel, PNPM, run, scratchFolder } from './commands.js';
import { packages } from './workspace.js';

/**
 * Packs every package as publishing would. Gives each tarball's path by package name. Checks that
 * run one after another pack only once if `TARBALLS` names an empty folder for them to share.
 */
export async function packAll() {
  const folder = process.env.TARBALLS ?? scratchFolder();
  const pathOf = ({ short }) => join(folder, `${short}.tgz`);
  await inParallel(packages, async (subject) => {
    if (existsSync(pathOf(subject))) return;
    await run([...PNPM, 'pack', '--out', pathOf(subject)], { cwd: subject.folder });
  });
  return Object.fromEntries(packages.map((subject) => [subject.name, pathOf(subject)]));
}
