packages:
  - packages/*
  - examples
  - bench

# `pnpm test` and `pnpm demo` then work on a fresh clone.
verifyDepsBeforeRun: install
