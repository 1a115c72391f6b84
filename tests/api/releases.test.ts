import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { scratch } from "../../apps/runner/test/clo.js";
import { filesUnder, METHODOLOGIES, root, SCOPE, workspacePackages } from "../../scripts/workspace.js";

const packages = workspacePackages();
const short = (name: string) => name.slice(SCOPE.length);
const APPS = ["built-ins", "comparison", "runner"];

/** The packages whose versions move when a copy of the workspace is versioned with this one changeset. */
function bumpedBy(name: string, bump: string): string[] {
  const copy = scratch();
  const manifests = packages.map(({ folder }) => `${folder}/package.json`);
  for (const file of [...manifests, "package.json", "pnpm-workspace.yaml", ".changeset/config.json"]) {
    cpSync(join(root, file), join(copy, file));
  }
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  writeFileSync(join(copy, ".changeset/change.md"), `---\n"${SCOPE}${name}": ${bump}\n---\n\nA change.\n`);
  execFileSync(process.execPath, ["node_modules/@changesets/cli/bin.js", "version"], { cwd: copy, stdio: "pipe" });
  return packages
    .filter(({ version }, at) => JSON.parse(readFileSync(join(copy, manifests[at]!), "utf8")).version !== version)
    .map((one) => short(one.name))
    .sort();
}

test.each(METHODOLOGIES)("a changeset for %s bumps it, the list of built-ins and the apps alone", (id) => {
  expect(bumpedBy(id, "patch")).toEqual([id, ...APPS].sort());
});

test("a major version of a methodology spreads no further than a patch", () => {
  expect(bumpedBy("moodys-bet", "major")).toEqual(["moodys-bet", ...APPS].sort());
});

test("a changeset for one agency's tables bumps only the methodology that reads them", () => {
  expect(bumpedBy("tables-morningstar", "patch")).toEqual(["dbrs-cdr", "tables-morningstar", ...APPS].sort());
});

test("a changeset for the engine bumps every methodology", () => {
  expect(bumpedBy("waterfall", "patch")).toEqual(expect.arrayContaining([...METHODOLOGIES, ...APPS]));
});

const pending: Record<string, string>[] = filesUnder(".changeset", /(?<!README)\.md$/).map(
  (file) => parse(readFileSync(join(root, file), "utf8").split(/^---$/m)[1]!) ?? {},
);

test("every package has a changeset or a changelog, and changesets name only packages", () => {
  const named = pending.flatMap(Object.keys);
  const silent = packages.filter(
    ({ name, folder }) => !named.includes(name) && !existsSync(join(root, folder, "CHANGELOG.md")),
  );
  expect(silent.map(({ name }) => name)).toEqual([]);
  expect(packages.map(({ name }) => name)).toEqual(expect.arrayContaining(named));
});

// On its own, changesets would release a changed rating as a patch of the command.
test("a changeset with a major version also names the command", () => {
  const breaking = pending.filter((bumps) => Object.values(bumps).includes("major"));
  expect(breaking.filter((bumps) => !(`${SCOPE}runner` in bumps))).toEqual([]);
});

// Changesets follows no devDependency, and the command bundles its own. It moves with the page, which uses nearly all.
test("a changeset for a package that only the command bundles also names the command", () => {
  const reached = (name: string): string[] => {
    const found = packages.find((one) => one.name === name);
    return found ? [name, ...Object.keys(found.dependencies).flatMap(reached)] : [];
  };
  const ofThePage = reached(`${SCOPE}comparison`);
  const apart = pending.filter((bumps) => Object.keys(bumps).some((name) => !ofThePage.includes(name)));
  expect(apart.filter((bumps) => !(`${SCOPE}runner` in bumps))).toEqual([]);
});
