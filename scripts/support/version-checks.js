// What must hold for any mix of versions that the peer ranges accept to work.
import { isDeepStrictEqual } from 'node:util';
import semver from 'semver';
import { check, run } from './commands.js';
import { compileMix, isMissing, listOf, mixOf, rangesToRaise, tryMix } from './mixes.js';
import { historyOf, rangesOf } from './releases.js';

const ADD_CHANGESET = 'Add a changeset with `pnpm exec changeset`';

export function skip(title, state) {
  const reason = `this checkout has no history of ${listOf([state])}`;
  if (!process.env.REQUIRE_HISTORY) return console.log(`SKIP  ${title}: ${reason}`);
  return check(title, () => {
    throw new Error(`REQUIRE_HISTORY is set, and ${reason}. Run \`git fetch --unshallow\`.`);
  });
}

/** The fields of a manifest that change what a user gets. */
const behaviourOf = ({ type, main, exports, imports, sideEffects, engines, peerDependencies }) => [
  { type, main, exports, imports, sideEffects, engines },
  peerDependencies,
];

/** A version names one state: a package that has changed since needs a changeset. */
export async function checkUnchanged({ name, short, manifest, named, pending }) {
  if (pending || !named) return;
  const title = `${name} is what ${named.version} was`;
  if (isMissing(named)) return skip(title, named);
  await check(title, async () => {
    const source = `packages/${short}/src`;
    const changed = [
      await run(['git', 'diff', '--name-only', named.commit, '--', source]),
      await run(['git', 'ls-files', '--others', '--exclude-standard', '--', source]),
    ];
    if (!isDeepStrictEqual(behaviourOf(manifest), behaviourOf(named.manifest))) {
      changed.push(`packages/${short}/package.json\n`);
    }
    if (changed.some(Boolean)) {
      const since = named.commit.slice(0, 7);
      throw new Error(`${changed.join('')}changed after ${since}. ${ADD_CHANGESET} for ${name}.`);
    }
  });
}

/** Today's package works on the lowest siblings that it accepts, or will once it is released. */
export async function checkLowest(history) {
  const { name, short, manifest, today, pending, siblings } = history;
  if (siblings.length === 0) return;
  const title = `${name} ${today.version} on the lowest siblings that it accepts`;
  let missing;
  await check(title, async () => {
    for (const [sibling, range] of Object.entries(rangesOf(manifest))) {
      const { version } = historyOf(sibling).manifest;
      if (!semver.satisfies(version, range)) {
        throw new Error(
          `Set "${sibling}": "workspace:^${version}" in packages/${short}/package.json.`,
        );
      }
    }
    const mix = mixOf(today, 'lowest');
    missing = mix.find(isMissing);
    if (missing) {
      await tryMix(mixOf(today, 'highest'));
      return "only today's were tried";
    }
    try {
      await tryMix(mix);
      return listOf(mix.slice(1));
    } catch (error) {
      const ranges = Object.entries(await rangesToRaise(history));
      const raised = ranges.map(([sibling, range]) => `"${sibling}": "workspace:${range}"`);
      if (pending) return `\`pnpm release:version\` will set ${raised.join(' and ')}`;
      error.message += `\nIt fails on ${listOf(mix.slice(1))}, so packages/${short}/package.json needs ${raised.join(' and ')}.\n${ADD_CHANGESET} for ${name}, and \`pnpm release:version\` will set that.`;
      throw error;
    }
  });
  if (missing) await skip(title, missing);
}

/**
 * Each released version works on today's siblings, wherever its ranges accept them. All are
 * compiled. So that the time does not grow with each release, only the first and last run their job.
 */
export async function checkReleased({ name, states, siblings, pending }) {
  if (siblings.length === 0) return;
  const missing = states.findLast(isMissing);
  if (missing) await skip(`earlier versions of ${name} on today's siblings`, missing);

  const acceptsToday = ({ ranges }) =>
    Object.entries(ranges).some(([sibling, range]) =>
      semver.satisfies(historyOf(sibling).today.version, range),
    );
  // With no changeset pending, today's state is the last release.
  const released = states.filter((state) => acceptsToday(state) && !(state.isToday && pending));
  const earlier = released.filter(({ isToday }) => !isToday);
  for (const state of released) {
    const mix = mixOf(state, 'highest');
    const current = mix.slice(1).filter(({ isToday }) => isToday);
    if (current.length === 0 || mix.some(isMissing)) continue;
    await check(`the released ${listOf([state])} on ${listOf(mix.slice(1))}`, async () => {
      const runsJob = [earlier[0], earlier.at(-1)].includes(state) || state.isToday;
      await (runsJob ? tryMix(mix) : compileMix(mix)).catch((error) => {
        const names = current.map((sibling) => sibling.name).join(' or ');
        error.message += `\nPut back what it needs, or give ${names} a major changeset.`;
        throw error;
      });
    });
  }
}
