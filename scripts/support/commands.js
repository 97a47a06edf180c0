import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from './workspace.js';

export const PNPM = ['npx', '--yes', 'pnpm@12.30.1'];

/** A tool of the workspace's root, or of its `member`. */
export const tool = (name, member = '') => join(root, member, 'node_modules/.bin', name);

// What a package manager tells the scripts that it runs would steer the ones that we start.
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|execpath|config_user_agent)|pnpm_)/i.test(name),
  ),
);

/** Gives the command's output. If it fails, the error has all that it printed. */
export function run([command, ...args], { cwd = root, env = {}, timeout = 900_000 } = {}) {
  const options = { cwd, env: { ...cleanEnv, ...env }, timeout, maxBuffer: 2 ** 28 };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const outcome = `failed in ${cwd} (${error.signal ?? error.code})`;
      reject(new Error(`${command} ${args.join(' ')} ${outcome}\n${stdout}${stderr}`));
    });
    child.stdin.end();
  });
}

/** Runs one check and prints its outcome. A failure sets the exit code and lets the others run. */
export async function check(title, action) {
  try {
    const remark = await action();
    console.log(`ok    ${title}${typeof remark === 'string' ? `: ${remark.trim()}` : ''}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAIL  ${title}\n${error.message.replace(/^/gm, '      ')}`);
  }
}

/** Calls `action` for each item, as many at a time as there are cores. */
export async function inParallel(items, action) {
  const queue = items.values();
  const work = async () => {
    for (const item of queue) await action(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

const scratch = [];
process.on('exit', () => {
  for (const folder of scratch) rmSync(folder, { recursive: true, force: true });
});

/** A new folder with `files` in it, by default outside the checkout. It is removed at exit. */
export function scratchFolder(files = {}, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'x-scratch-'));
  scratch.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** Anything but a string is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  }
}

/** The files of the working tree that git does not ignore. The tree need not be a repository. */
export async function listFiles(...patterns) {
  const git = ['git', `--git-dir=${scratchFolder()}`];
  await run([...git, 'init', '--bare']);
  const command = ['--work-tree=.', 'ls-files', '-z', '--others', '--exclude-standard'];
  return (await run([...git, ...command, '--', ...patterns])).split('\0').filter(Boolean);
}

/** A new git repository whose one commit holds the working tree as it is now. */
export async function snapshotRepository() {
  const cwd = scratchFolder();
  for (const path of await listFiles()) cpSync(join(root, path), join(cwd, path));
  // macOS leaves these wherever it looks, and a build must not take one for a package.
  writeFiles(cwd, { 'packages/.DS_Store': '' });
  const identity = ['-c', 'user.name=snapshot', '-c', 'user.email=snapshot@localhost'];
  await run(['git', 'init', '--initial-branch=main'], { cwd });
  await run(['git', 'add', '--all'], { cwd });
  await run(['git', ...identity, 'commit', '--no-gpg-sign', '--message=Snapshot'], { cwd });
  return cwd;
}
