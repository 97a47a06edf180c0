import { join } from 'node:path';
import { PNPM, run, scratchFolder } from './commands.js';
import { packages } from './workspace.js';

/** Packs every package as publishing would. Gives each tarball's path by package name. */
export async function packAll() {
  const folder = scratchFolder();
  const tarballs = {};
  for (const { name, short, folder: cwd } of packages) {
    tarballs[name] = join(folder, `${short}.tgz`);
    await run([...PNPM, 'pack', '--out', tarballs[name]], { cwd });
  }
  return tarballs;
}
