packages:
  - packages/*
  - examples
  - bench
  - scripts

# `pnpm test` and `pnpm demo` then work on a fresh clone.
verifyDepsBeforeRun: install

# The servers that the tests run work without their install scripts.
allowBuilds:
  cpu-features: false
  dtrace-provider: false
  protobufjs: false
  ssh2: false
