name: Release

# Publishes each version that npm lacks. If changesets are pending, it opens a pull request that
# applies them instead. npm trusts this file by its name: see "Releasing" in CONTRIBUTING.md.
on:
  workflow_run:
    workflows: [CI]
    types: [completed]
    branches: [main]

concurrency: release

permissions:
  contents: write
  pull-requests: write
  # pnpm trades this identity for a short-lived npm token, and signs the provenance with it.
  id-token: write

jobs:
  release:
    # Provenance names github.sha, the head of main. If that has moved on, its own run publishes.
    if: >-
      github.event.workflow_run.conclusion == 'success' &&
      github.event.workflow_run.event == 'push' &&
      github.event.workflow_run.head_sha == github.sha
    # Trusted publishing takes only GitHub's own runners.
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm install --global pnpm@12.30.1
      - run: pnpm install --frozen-lockfile
      - uses: changesets/action@v1
        with:
          version: pnpm release:version
          publish: pnpm release:publish
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          REQUIRE_HISTORY: 1
