packages:
  - packages/*
  - examples
  - bench
  - scripts

# `pnpm test` and `pnpm demo` then work on a fresh clone.
verifyDepsBeforeRun: install
