import { copyFileSync, cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { METHODOLOGIES, root, SCOPE } from "../../scripts/workspace.js";
import { examplesIn, projectWithTarballs, published, run } from "./project.js";

/** Runs each JavaScript example of a page, and gives what they print. */
async function runExamples(project: string, page: string): Promise<string> {
  let printed = "";
  for (const example of examplesIn(page, "js")) {
    writeFileSync(join(project, "example.js"), example);
    const { stdout, stderr } = await run(project, "node", "example.js");
    expect(stderr).toBe("");
    expect(stdout).toMatch(/\S/);
    expect(stdout).not.toMatch(/undefined|NaN/);
    printed += stdout;
  }
  expect(printed, `${page} has no example`).not.toBe("");
  return printed;
}

const readmeOf = (project: string, name: string) => join(project, "node_modules", name, "README.md");

test.each(METHODOLOGIES)("%s rates its README's deal without the others", async (id) => {
  const project = await projectWithTarballs([SCOPE + id]);
  const installed = readdirSync(join(project, "node_modules", SCOPE));
  expect(installed.filter((name) => [...METHODOLOGIES, "readers", "analysis"].includes(name))).toEqual([id]);
  expect(await runExamples(project, readmeOf(project, SCOPE + id))).toMatch(/\b(Aaa|Aa[1-3]|AAA?)\b/);
});

describe("with every library installed", () => {
  const libraries = published.filter(({ folder }) => !folder.startsWith("apps/"));
  const names = libraries.map(({ name }) => name);
  let project: string;

  beforeAll(async () => {
    project = await projectWithTarballs(names);
    cpSync(join(root, "examples/corporate"), project, { recursive: true });
  });

  test.each(names.filter((name) => !METHODOLOGIES.includes(name.slice(SCOPE.length))))("%s's README runs", (name) =>
    runExamples(project, readmeOf(project, name)),
  );

  test("docs/guides/embed-a-methodology.md runs", () =>
    runExamples(project, join(root, "docs/guides/embed-a-methodology.md")));

  test.each([
    { module: "nodenext", moduleResolution: "nodenext" },
    { module: "preserve", moduleResolution: "bundler" },
  ])("a strict TypeScript project with $moduleResolution resolution compiles", async (modules) => {
    const entries = libraries.flatMap(({ name, exports = {} }) =>
      Object.entries(exports).flatMap(([path, target]) => (typeof target === "string" ? [] : [name + path.slice(1)])),
    );
    writeFileSync(
      join(project, "all.ts"),
      entries.map((entry, at) => `export * as _${at} from "${entry}";`).join("\n"),
    );
    copyFileSync(join(import.meta.dirname, "consumer.ts"), join(project, "consumer.ts"));
    const compilerOptions = {
      ...modules,
      target: "es2023",
      types: [],
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      skipLibCheck: false,
      noEmit: true,
    };
    writeFileSync(
      join(project, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: ["all.ts", "consumer.ts"] }),
    );
    const { stdout } = await run(project, "node", join(root, "node_modules/typescript/bin/tsc"));
    expect(stdout).toBe("");
  });
});
