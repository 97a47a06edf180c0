// A changelog says what changed, without the commit hashes that a rebase would make wrong.
exports.getReleaseLine = ({ summary }) =>
  // A changeset that is a list gives its items.
  summary.startsWith('- ') ? summary : `- ${summary.replace(/\n(?=.)/g, '\n  ')}`;

// scripts/apply-changesets.js writes a changeset for each range that it raises.
exports.getDependencyReleaseLine = () => '';
