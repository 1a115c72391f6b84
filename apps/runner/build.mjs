// Bundles the command in chunks, so that it starts by reading a few files and loads only what it uses.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import manifest from "./package.json" with { type: "json" };

/** The licence of each library and set of tables in the bundle, which must travel with it. */
function notices(inputs) {
  const folders = new Set(
    inputs.flatMap((file) => file.match(/^.*(node_modules(\/@[^/]+)?|\.\.\/tables)\/[^/]+/)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `## ${name} ${version}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : license}\n`;
  });
}

const workers = readdirSync("src/workers").filter((file) => file.endsWith(".worker.ts"));

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [
    "src/clo.ts",
    "src/panel.ts",
    "../../packages/batch/src/batch.worker.ts",
    ...workers.map((file) => `src/workers/${file}`),
  ],
  // Entries and chunks share one folder, so any of them finds a file beside `import.meta.url`.
  entryNames: "[name]",
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  conditions: ["@clo-ratings/source"],
  // These find files of their own at run time. Whatever is bundled is a devDependency.
  external: Object.keys(manifest.dependencies),
  // Bundled CommonJS libraries still call `require` for Node's own modules.
  banner: { js: 'import{createRequire as __require_}from"node:module";const require=__require_(import.meta.url);' },
  // Less text to read at each start. Names stay, for traces.
  minifyWhitespace: true,
  metafile: true,
  logLevel: "warning",
});
writeFileSync("dist/licences.md", notices(Object.keys(metafile.inputs)).join("\n"));
cpSync("../../packages/methodology/deal.schema.json", "dist/deal.schema.json");
cpSync("../../examples", "dist/examples", { recursive: true, filter: (path) => !/(cases|published)$/.test(path) });
// The page and the report's renderer, for `clo serve` and `clo compare --html`. Turbo builds them first.
if (existsSync("../comparison/dist")) cpSync("../comparison/dist", "dist/comparison", { recursive: true });
