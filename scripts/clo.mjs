// pnpm starts a script in the repository's root, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../apps/runner/dist/clo.js");
