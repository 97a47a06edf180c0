name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian, where .ci/run can install Redis, Valkey and Chromium.
    container: node:20-trixie
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The earlier versions of the packages are built from their commits.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
        env:
          REQUIRE_HISTORY: 1
