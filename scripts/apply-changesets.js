// `changeset version`, which also raises each peer range that has become too low, and gives @x/all
// its version. It changes nothing if the result would fail check-versions.js.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { inParallel, run, tool, writeFiles } from './support/commands.js';
import { rangesToRaise } from './support/mixes.js';
import { histories, rangesOf } from './support/releases.js';
import { checkReleased, checkUnchanged } from './support/version-checks.js';
import { readJson, root } from './support/workspace.js';

function editManifest(folder, edit) {
  const path = join(folder, 'package.json');
  const manifest = readJson(path);
  edit(manifest);
  writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** The changeset that tells a package's users of its `raised` ranges. */
function changesetOf({ name, manifest }, raised) {
  const before = rangesOf(manifest);
  const lowest = (range) => semver.minVersion(range);
  const isMajor = raised.some(
    ([sibling, range]) => lowest(range).major > lowest(before[sibling]).major,
  );
  const needs = raised.map(([sibling, range]) => `\`${sibling}\` ${lowest(range).version}`);
  const summary = `Needs at least ${needs.join(' and ')}.`;
  return `---\n'${name}': ${isMajor ? 'major' : 'patch'}\n---\n\n${summary}\n`;
}

await inParallel(histories, checkUnchanged);
await inParallel(histories, checkReleased);
if (process.exitCode) process.exit();

const releases = histories.filter(({ pending }) => pending);
const raises = new Map();
await inParallel(releases, async (history) => {
  const before = rangesOf(history.manifest);
  const after = { ...history.today.ranges, ...(await rangesToRaise(history)) };
  const raised = Object.entries(after).filter(([sibling, range]) => range !== before[sibling]);
  if (raised.length > 0) raises.set(history, raised);
});

for (const [history, raised] of raises) {
  writeFiles(root, {
    [`.changeset/0-ranges-of-${history.short}.md`]: changesetOf(history, raised),
  });
}
await run([tool('changeset'), 'version']);
for (const [{ folder }, raised] of raises) {
  editManifest(folder, ({ peerDependencies }) => {
    for (const [sibling, range] of raised) peerDependencies[sibling] = `workspace:${range}`;
  });
}

// Changesets leaves the workspace's root alone.
const types = releases.map(({ pending }) => pending.type);
const largest = ['major', 'minor', 'patch'].find((type) => types.includes(type));
if (largest) editManifest(root, (all) => (all.version = semver.inc(all.version, largest)));

for (const history of releases) {
  const needs = raises.get(history)?.map(([sibling, range]) => `, on ${sibling} ${range}`) ?? [];
  console.log(`${history.name} is now ${history.today.version}${needs.join('')}`);
}
