packages:
  - tables/*
  - packages/*
  - apps/*

# Lets `pnpm start` work on a fresh clone with no install step.
verifyDepsBeforeRun: install

# Their binaries ship as packages, so no install script needs to run.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
