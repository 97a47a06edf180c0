import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PNPM, run, scratchFolder } from './commands.js';
import { packages } from './workspace.js';

/**
 * Packs every package as publishing would. Gives each tarball's path by package name. Checks that
 * run one after another pack only once if `TARBALLS` names an empty folder for them to share.
 */
export async function packAll() {
  const folder = process.env.TARBALLS ?? scratchFolder();
  const tarballs = {};
  // One at a time: packing rewrites dist/, which the build of a sibling reads.
  for (const { name, short, folder: cwd } of packages) {
    tarballs[name] = join(folder, `${short}.tgz`);
    if (!existsSync(tarballs[name])) await run([...PNPM, 'pack', '--out', tarballs[name]], { cwd });
  }
  return tarballs;
}
