// Each package's api.md is its promise to users. `pnpm fixtures` rewrites them; docs/reference/releases.md says when.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { afterAll, expect, test } from "vitest";
import { root, workspacePackages } from "../../scripts/workspace.js";
import released from "./fixtures/v1/exports.json" with { type: "json" };

const scratch = mkdtempSync(join(tmpdir(), "clo-api-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const entries = workspacePackages().flatMap(({ folder, name, exports = {}, private: unpublished }) =>
  Object.entries(exports).flatMap(([path, target]) => {
    if (typeof target === "string" || unpublished || folder.startsWith("apps/")) return [];
    const report = join(root, folder, path === "." ? "api.md" : `api-${basename(path)}.md`);
    return [
      { specifier: name + path.slice(1), folder: join(root, folder), types: join(root, folder, target.types), report },
    ];
  }),
);

// API Extractor brings its own TypeScript, which reads the declarations that ours wrote.
function configOf({ folder, types }): ExtractorConfig {
  const compilerOptions = { target: "es2023", module: "nodenext", types: [], strict: true, skipLibCheck: true };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: entries.map((entry) => entry.types) } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: "report",
        reportFolder: scratch,
        reportTempFolder: scratch,
      },
    },
  });
}

const compilerState = CompilerState.create(configOf(entries[0]!));

test.each(entries)("$specifier keeps its public API", async (entry) => {
  Extractor.invoke(configOf(entry), {
    compilerState,
    localBuild: true,
    messageCallback: (one) => (one.handled = true),
  });
  const declarations = readFileSync(join(scratch, "report.api.md"), "utf8")
    .match(/```ts\n(.*)```/s)![1]!
    .replace(/^ *\/\/.*\n/gm, "")
    .replace(/, z\.core\.\$ZodTypeInternals<[^<>]*>/g, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2))
    .trim();
  expect(declarations).toMatch(/^export /m);
  const exported = declarations.matchAll(
    /^export (?:(?:function|const|class|interface|type) |\{ (?:\w+ as )?)?(\w+)/gm,
  );
  const names = new Set(Array.from(exported, ([, name]) => name));
  expect(released[entry.specifier]?.filter((name) => !names.has(name)) ?? [], "released names that have gone").toEqual(
    [],
  );
  const note = "Written by `pnpm fixtures`. A declaration with no `export` is reached through one that has it.";
  await expect(`# ${entry.specifier}\n\n${note}\n\n\`\`\`ts\n${declarations}\n\`\`\`\n`).toMatchFileSnapshot(
    entry.report,
  );
});
