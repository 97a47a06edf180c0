// The states of each package that a user may have: one for each version in git's history, and
// today's. A version names the commit in which the package's manifest got it.
import getReleasePlan from '@changesets/get-release-plan';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { run, scratchFolder } from './commands.js';
import { packages, root } from './workspace.js';

/** What the pending changesets will release. */
const plan = await getReleasePlan(root);

const pendingOf = (name) =>
  plan.releases.find((release) => release.name === name && release.type !== 'none');

const hasCommits =
  existsSync(join(root, '.git')) &&
  (await run(['git', 'rev-parse', 'HEAD']).then(Boolean, () => false));

/** The peer ranges of a manifest, as they are published. */
export const rangesOf = ({ peerDependencies = {} }) =>
  Object.fromEntries(
    Object.entries(peerDependencies).map(([name, range]) => [
      name,
      range.replace('workspace:', ''),
    ]),
  );

/** The commits in which a package got a version, newest first. */
async function versionCommits(short, firstVersion) {
  const path = `packages/${short}/package.json`;
  const command = ['git', 'log', '--format=%H %P', '-G^  "version":', '--', path];
  const log = hasCommits ? await run(command) : '';
  const commits = [];
  for (const [, commit, parents] of log.matchAll(/^(\w+) (.*)/gm)) {
    const manifest = JSON.parse(await run(['git', 'show', `${commit}:${path}`]));
    const { version } = manifest;
    // The commit at which a shallow clone or a snapshot begins only seems to set its version.
    if (!parents && version !== firstVersion) continue;
    commits.push({ commit, manifest, version, ranges: rangesOf(manifest) });
  }
  return commits;
}

/**
 * A release must raise a range that the sibling's next version would leave. It must also if one
 * changeset names both packages, since what that promises then takes both.
 */
function plannedRanges({ name, manifest }) {
  const ranges = rangesOf(manifest);
  for (const [sibling, range] of Object.entries(ranges)) {
    const { newVersion, changesets } = pendingOf(sibling) ?? {};
    if (!newVersion) continue;
    const isShared = pendingOf(name)?.changesets.some((id) => changesets.includes(id));
    if (isShared || !semver.satisfies(newVersion, range)) ranges[sibling] = `^${newVersion}`;
  }
  return ranges;
}

async function describe(subject) {
  const { name, short, folder, manifest } = subject;
  const changelog = join(folder, 'CHANGELOG.md');
  const headings = existsSync(changelog) ? readFileSync(changelog, 'utf8') : '';
  const versions = semver.sort(headings.match(/(?<=^## )\d\S+/gm) ?? []);
  const commits = await versionCommits(short, versions[0]);
  // A version that is older than the history has no commit. A later one with none was never committed.
  const released = versions.flatMap((version) => {
    const found = commits.find((entry) => entry.version === version);
    const isOlder = commits.every((entry) => semver.lt(version, entry.version));
    return found || isOlder ? [{ name, short, version, ranges: {}, ...found }] : [];
  });
  const pending = pendingOf(name);
  const version = pending?.newVersion ?? manifest.version;
  const today = { name, short, version, ranges: plannedRanges(subject), isToday: true };
  return {
    ...subject,
    pending,
    today,
    /** The release that the version in today's manifest names, unless that is yet to be committed. */
    named: released.find((state) => state.version === manifest.version),
    /** Oldest first. Today's has the version and ranges that it will be released with. */
    states: [...released.filter((state) => state.version !== version), today],
  };
}

export const histories = await Promise.all(packages.map(describe));

export const historyOf = (name) => histories.find((history) => history.name === name);

const checkouts = new Map();

/** A folder with the repository as it was in `state`, and today's tools. */
export function checkoutOf({ commit, isToday }) {
  if (isToday) return Promise.resolve(root);
  if (!checkouts.has(commit)) checkouts.set(commit, extract(commit));
  return checkouts.get(commit);
}

async function extract(commit) {
  const cwd = scratchFolder();
  await run(['git', 'archive', '--output', join(cwd, 'commit.tar'), commit]);
  await run(['tar', '-xf', 'commit.tar'], { cwd });
  for (const path of ['node_modules', 'scripts/node_modules']) {
    symlinkSync(join(root, path), join(cwd, path));
  }
  return cwd;
}

const builds = new Map();

/** The folder of the package in `state`, built as packing it then would have. */
export function buildOf(state) {
  if (!builds.has(state)) builds.set(state, build(state));
  return builds.get(state);
}

async function build(state) {
  const cwd = join(await checkoutOf(state), 'packages', state.short);
  if (!state.isToday) await run(['sh', '-c', state.manifest.scripts.prepack], { cwd });
  return cwd;
}
