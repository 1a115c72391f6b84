import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, relative } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { beforeAll, describe, expect, test } from "vitest";
import { packageOf, root, SCOPE, specifiersIn } from "../../scripts/workspace.js";
import { published, unpack } from "./project.js";

describe.each(published)("$name", ({ name, folder }) => {
  const isLibrary = !folder.startsWith("apps/");
  let unpacked: string;
  let files: string[];
  let manifest: { exports: object; dependencies?: Record<string, string> };
  const read = (file: string) => readFileSync(join(unpacked, file), "utf8");

  beforeAll(async () => {
    unpacked = await unpack(name);
    files = readdirSync(unpacked, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(unpacked, join(entry.parentPath, entry.name)));
    manifest = JSON.parse(read("package.json"));
  });

  test("leaves publint nothing to say", async () => {
    const { messages, pkg } = await publint({ pkgDir: unpacked, pack: false, strict: true });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test("holds its licence, its README and its build, and nothing else", () => {
    const optional = /^(dist\/|CHANGELOG\.md$|deal\.schema\.json$)/;
    expect(files.filter((file) => !optional.test(file)).sort()).toEqual(["LICENSE", "README.md", "package.json"]);
    expect(read("LICENSE")).toContain("Permission is hereby granted");
    expect(read("README.md")).toMatch(new RegExp(`^# ${name}\n`));
    expect(files.filter((file) => /\.(map|tsbuildinfo)$/.test(file))).toEqual([]);
  });

  test.runIf(isLibrary)("holds no output of a source file that has gone", () => {
    const sourceOf = (file: string) => join(root, folder, file.replace(/^dist(.*?)(\.d\.ts|\.js)$/, "src$1.ts"));
    expect(files.filter((file) => file.startsWith("dist/") && !existsSync(sourceOf(file)))).toEqual([]);
  });

  test("exports what the workspace does, from its build alone", () => {
    const { exports } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"), (key, value) =>
      key === `${SCOPE}source` ? undefined : value,
    );
    expect(manifest.exports).toEqual(exports);
  });

  test("pins each of our packages to one version", () => {
    for (const [dependency, range] of Object.entries(manifest.dependencies ?? {})) {
      if (dependency.startsWith(SCOPE)) expect(range).toBe(published.find((one) => one.name === dependency)?.version);
    }
  });

  test("depends on exactly what it imports", () => {
    const imported = files
      .filter((file) => /\.(js|d\.ts)$/.test(file) && !file.startsWith("dist/comparison/"))
      .flatMap((file) => specifiersIn(read(file)))
      .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier));
    expect([...new Set(imported.map(packageOf))].sort()).toEqual(Object.keys(manifest.dependencies ?? {}).sort());
  });
});
