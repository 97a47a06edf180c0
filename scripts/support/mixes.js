// A mix is one state of a package, followed by one of each sibling that it needs.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { run, scratchFolder, tool } from './commands.js';
import { compileJob } from './jobs.js';
import { buildOf, checkoutOf, historyOf } from './releases.js';
import { root } from './workspace.js';

/** `state` with the `'lowest'` or `'highest'` siblings that its ranges, and theirs, accept. */
export function mixOf(state, end) {
  // A sibling that needs another is chosen first, as its range narrows the choice of that one.
  const siblings = Object.keys(state.ranges)
    .map(historyOf)
    .sort((a, b) => b.siblings.length - a.siblings.length);
  const mix = [state];
  for (const { name, states } of siblings) {
    const accepted = states.filter(({ version }) =>
      mix.every(({ ranges }) => semver.satisfies(version, ranges[name] ?? '*')),
    );
    if (accepted.length === 0) throw new Error(`No ${name} is accepted by ${listOf(mix)}`);
    mix.push(accepted.at(end === 'lowest' ? 0 : -1));
  }
  return mix;
}

export const listOf = (states) =>
  states.map(({ name, version }) => `${name} ${version}`).join(' and ');

/** Whether this checkout lacks the commit of `state`. */
export const isMissing = (state) => !state.isToday && !state.commit;

async function install(cwd, states) {
  for (const state of states) {
    const from = await buildOf(state);
    for (const path of ['package.json', 'dist']) {
      cpSync(join(from, path), join(cwd, 'node_modules', state.name, path), { recursive: true });
    }
  }
}

/**
 * Compiles the package's source against its siblings' types. That finds each export, member or
 * option that they lack, also in code that no job runs.
 */
export async function compileMix([state, ...siblings]) {
  const from = join(await checkoutOf(state), 'packages', state.short);
  const cwd = scratchFolder({
    'package.json': { type: 'module' },
    'tsconfig.json': { extends: join(from, 'tsconfig.json'), include: ['src'] },
  });
  cpSync(join(from, 'src'), join(cwd, 'src'), { recursive: true });
  await install(cwd, siblings);
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  symlinkSync(join(root, 'node_modules/@types'), join(cwd, 'node_modules/@types'));
  await run([tool('tsc'), '--noEmit'], { cwd });
}

/** Runs the job that the package had in its state. */
async function runMix(mix) {
  const cwd = scratchFolder();
  await install(cwd, mix);
  const [file] = await compileJob(cwd, mix[0], { from: await checkoutOf(mix[0]), noCheck: true });
  await run([process.execPath, file], { cwd, timeout: 60_000 });
}

const trials = new Map();

/** Rejects unless the package compiles on these siblings and does its job. Each mix is tried once. */
export function tryMix(mix) {
  const key = listOf(mix);
  if (!trials.has(key))
    trials.set(
      key,
      compileMix(mix).then(() => runMix(mix)),
    );
  return trials.get(key);
}

/**
 * The fewest ranges of today's package that must start at today's sibling for its lowest mix to be
 * known to work. Rejects if it does not work on today's siblings either.
 */
export async function rangesToRaise({ today, siblings }) {
  const choices = [[], ...siblings.map((name) => [name]), siblings];
  let failure;
  for (const names of choices) {
    const raised = Object.fromEntries(
      names.map((name) => [name, `^${historyOf(name).today.version}`]),
    );
    try {
      const mix = mixOf({ ...today, ranges: { ...today.ranges, ...raised } }, 'lowest');
      if (mix.some(isMissing)) continue;
      await tryMix(mix);
      return raised;
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}
