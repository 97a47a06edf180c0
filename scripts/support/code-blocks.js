// Checks the code blocks of the docs.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { check, run, scratchFolder, tool, writeFiles } from './commands.js';
import { root } from './workspace.js';

/**
 * What to install for a block that imports one of these, or names it on its fence. They stay out of
 * the lockfile, as every install from git installs the whole workspace.
 */
const EXTRAS = {
  '@grpc/grpc-js': ['@grpc/grpc-js@1'],
  '@jest/globals': ['@jest/globals@30', 'jest@30'],
  '@nestjs/core': ['core', 'common', 'platform-express'].map((name) => `@nestjs/${name}@12`),
  bun: ['bun@1'],
  deno: ['deno@2'],
  next: ['next@16'],
  ssh2: ['ssh2@1', '@types/ssh2@1'],
  vitest: ['vitest@4'],
};

/** How to compile and run a block that uses one of these. Any other is a program for Node. */
const RUNNERS = {
  '@jest/globals': { suffix: '.test.cts', command: ['jest', '--transform={}', '--runTestsByPath'] },
  bun: { suffix: '.ts', command: ['bun', 'run'] },
  deno: { suffix: '.ts', command: ['deno', 'run', '--allow-all'] },
  // Its default export has the right type only from CommonJS, or under a bundler's resolution.
  next: { suffix: '.cts' },
  vitest: { suffix: '.test.mts', command: ['vitest', 'run'] },
};

function blocksOf({ path, text }) {
  const prose = path.endsWith('.md') ? text : text.replace(/^ *\*(?!\/) ?/gm, '');
  const fences = prose.matchAll(/^ *```(?:ts|js|typescript|javascript)\b(.*)\n([^]*?)^ *```/gm);
  return [...fences].map(({ 1: fence, 2: code, index }) => {
    const place = `${path}:${prose.slice(0, index).split('\n').length}`;
    const flags = fence.split(' ');
    const uses = (name) => flags.includes(name) || code.includes(`from '${name}'`);
    const extras = Object.keys(EXTRAS).filter(uses);
    const { suffix = '.ts', command } = extras.map((name) => RUNNERS[name]).find(Boolean) ?? {};
    const file = place.replace(/\W/g, '_') + suffix;
    return { place, code, file, extras, command, runs: !flags.includes('no-run') };
  });
}

/** A project of the blocks. Its imports resolve from its own extras, and then from scripts/. */
async function createProject(blocks) {
  const outer = scratchFolder();
  const cwd = join(outer, 'blocks');
  writeFiles(cwd, {
    ...Object.fromEntries(blocks.map(({ file, code }) => [file, code])),
    // Their own types clash with Node's, so only running a block checks its use of these.
    'runtimes.d.ts': 'declare const Bun: any, Deno: any;',
    'package.json': { type: 'module' },
    'tsconfig.json': {
      compilerOptions: {
        target: 'es2022',
        module: 'nodenext',
        types: ['node'],
        strict: true,
        skipLibCheck: true,
        experimentalDecorators: true,
      },
    },
  });
  const specs = new Set(blocks.flatMap(({ extras }) => extras.flatMap((name) => EXTRAS[name])));
  if (specs.size > 0) {
    await run(['npm', 'install', '--no-audit', '--no-fund', '@types/node@20', ...specs], { cwd });
  }
  symlinkSync(join(root, 'scripts/node_modules'), join(outer, 'node_modules'));
  return cwd;
}

function runBlock({ file, command }, project) {
  const compiled = join(project, file.replace(/ts$/, 'js'));
  const timeout = 60_000;
  if (!command) return run([process.execPath, compiled], { cwd: scratchFolder(), timeout });
  const [program, ...args] = command;
  const binary = join(project, 'node_modules/.bin', program);
  return run([binary, ...args, compiled], { cwd: project, timeout });
}

/** Type-checks each block as a module of its own, and runs it unless its fence says `no-run`. */
export async function checkCodeBlocks(documents) {
  const blocks = documents.flatMap(blocksOf);
  const project = await createProject(blocks);

  await check(`${blocks.length} code blocks type-check`, async () => {
    await run([tool('tsc')], { cwd: project });
  });

  const runnable = blocks.filter(({ runs }) => runs);
  await check(`${runnable.length} of them run`, async () => {
    const failures = [];
    for (const block of runnable) {
      await runBlock(block, project).catch((error) =>
        failures.push(`${block.place}: ${error.message}`),
      );
    }
    if (failures.length > 0) throw new Error(failures.join('\n'));
  });
}
