import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, tool, writeFiles } from './commands.js';
import { root } from './workspace.js';

const TYPES = { types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };

const sourceOf = ({ short }, from = root) =>
  readFileSync(join(from, 'scripts/jobs', `${short}.ts`), 'utf8');

/**
 * Compiles a package's job from scripts/jobs in `cwd`, where the package is installed, checking the
 * package's own declarations too. Gives the files of its ESM and its CommonJS form. `from` is another
 * checkout to take the job from, and `noCheck` leaves the types unchecked, which is quicker.
 */
export async function compileJob(cwd, subject, { rename = (text) => text, from, noCheck } = {}) {
  const { short } = subject;
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    exactOptionalPropertyTypes: true,
    ...TYPES,
    ...(noCheck && { noCheck, lib: ['es5'], types: [] }),
  };
  // A job that stops short, with nothing left to keep the process alive, must not pass.
  const program = `${rename(sourceOf(subject, from))}\nprocess.exitCode = 1;\nvoid job().then(() => (process.exitCode = 0));`;
  writeFiles(cwd, {
    [`${short}.mts`]: program,
    [`${short}.cts`]: program,
    'tsconfig.json': { compilerOptions, files: [`${short}.mts`, `${short}.cts`] },
  });
  await run([tool('tsc')], { cwd });
  return [`${short}.mjs`, `${short}.cjs`];
}

/**
 * Runs the jobs of `subjects` as the tests of a CommonJS project in `cwd`, which has Jest, ts-jest
 * and TypeScript 5: with no configuration of Jest, and then through ts-jest.
 */
export async function runJobsInJest(cwd, subjects, rename = (text) => text) {
  const tsconfig = (module, moduleResolution) => ({
    compilerOptions: {
      target: 'es2022',
      module,
      moduleResolution,
      strict: true,
      esModuleInterop: true,
      outDir: 'compiled',
      ...TYPES,
    },
    include: ['typed'],
  });
  for (const subject of subjects) {
    const test = `${rename(sourceOf(subject))}\ndeclare const test: Function;\ntest('job', job);`;
    writeFiles(cwd, { [`typed/${subject.short}.test.ts`]: test });
  }
  writeFiles(cwd, {
    'tsconfig.json': tsconfig('commonjs', 'node10'),
    'tsconfig.node16.json': tsconfig('node16', 'node16'),
  });
  const local = (name, ...args) => run([join(cwd, 'node_modules/.bin', name), ...args], { cwd });
  await local('tsc', '-p', 'tsconfig.node16.json');
  await local('jest', '--runInBand', 'compiled');
  await local('jest', '--runInBand', '--preset=ts-jest', 'typed');
}
