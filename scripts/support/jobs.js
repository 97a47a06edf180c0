import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, tool, writeFiles } from './commands.js';
import { root } from './workspace.js';

/**
 * Compiles a package's job from scripts/jobs in `cwd`, where the package is installed, checking the
 * package's own declarations too. Gives the files of its ESM and its CommonJS form.
 */
export async function compileJob(cwd, { short }, rename = (text) => text) {
  const source = rename(readFileSync(join(root, 'scripts/jobs', `${short}.ts`), 'utf8'));
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    exactOptionalPropertyTypes: true,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
  };
  // A job that stops short, with nothing left to keep the process alive, must not pass.
  const program = `${source}\nprocess.exitCode = 1;\nvoid job().then(() => (process.exitCode = 0));`;
  writeFiles(cwd, {
    [`${short}.mts`]: program,
    [`${short}.cts`]: program,
    'tsconfig.json': { compilerOptions, files: [`${short}.mts`, `${short}.cts`] },
  });
  await run([tool('tsc')], { cwd });
  return [`${short}.mjs`, `${short}.cjs`];
}
