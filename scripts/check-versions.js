// Checks that any mix of versions that the peer ranges accept works, as it will be once the pending
// changesets are applied. Earlier versions come from git's history. What needs a commit that this
// checkout lacks is skipped, unless REQUIRE_HISTORY makes that a failure.
import { inParallel } from './support/commands.js';
import { histories } from './support/releases.js';
import { checkLowest, checkReleased, checkUnchanged } from './support/version-checks.js';

for (const check of [checkUnchanged, checkLowest, checkReleased]) {
  await inParallel(histories, check);
}
