// Bundles the command in chunks, so that it starts by reading a few files and loads only what it uses.
import { cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

const workers = existsSync("src/workers") ? readdirSync("src/workers").filter((f) => f.endsWith(".worker.ts")) : [];

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/clo.ts", ...workers.map((file) => `src/workers/${file}`)],
  // Entries and chunks share one folder, so any of them finds a file beside `import.meta.url`.
  entryNames: "[name]",
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  conditions: ["@clo-ratings/source"],
  // These find files of their own at run time.
  external: ["piscina", "bullmq", "ioredis"],
  // Bundled CommonJS libraries still call `require` for Node's own modules.
  banner: { js: 'import{createRequire as __require_}from"node:module";const require=__require_(import.meta.url);' },
  logLevel: "warning",
});
cpSync("../../examples", "dist/examples", { recursive: true, filter: (path) => !path.endsWith("cases") });
