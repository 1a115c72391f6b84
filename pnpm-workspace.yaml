packages:
  - tables/*
  - packages/*
  - apps/*

# Lets `pnpm start` work on a fresh clone with no install step.
verifyDepsBeforeRun: install
# That install must not print into the piped output of `clo`.
useStderr: true

# Their binaries ship as packages, so no install script needs to run.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract

# It parses through TypeScript's JavaScript API, which the native compiler that we build with does not have.
packageExtensions:
  dependency-cruiser:
    dependencies:
      typescript: ^5.9.0
