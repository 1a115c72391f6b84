// Enforces the import table of docs/architecture.md.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, sep } from "node:path";
import {
  filesUnder,
  METHODOLOGIES,
  packageOf,
  root,
  SCOPE,
  specifiersIn,
  type WorkspacePackage,
  workspacePackages,
} from "./workspace.js";

const BELOW_METHODOLOGIES = ["tables-", "core-portfolio", "waterfall", "methodology", "expected-loss"];

/** A name that ends in a hyphen allows every package with that prefix. */
const MAY_IMPORT: Readonly<Record<string, readonly string[]>> = {
  "core-portfolio": ["tables-"],
  waterfall: [],
  methodology: ["core-portfolio", "waterfall"],
  "expected-loss": ["waterfall"],
  ...Object.fromEntries(METHODOLOGIES.map((name) => [name, BELOW_METHODOLOGIES])),
  readers: ["core-portfolio", "methodology"],
  analysis: ["tables-", "core-portfolio", "waterfall", "methodology"],
};

function allows(from: WorkspacePackage, target: string): boolean {
  if (!target.startsWith(SCOPE) || from.folder.startsWith("apps/")) return true;
  const name = target.slice(SCOPE.length);
  const allowed = MAY_IMPORT[from.name.slice(SCOPE.length)] ?? [];
  return allowed.some((entry) => (entry.endsWith("-") ? name.startsWith(entry) : name === entry));
}

function faultOfImport(from: WorkspacePackage, file: string, specifier: string): string | undefined {
  const isApp = from.folder.startsWith("apps/");
  if (specifier.startsWith(".")) {
    const inside = join(dirname(file), specifier).startsWith(join(from.folder) + sep);
    return inside || isApp ? undefined : "reaches outside its package";
  }
  if (isBuiltin(specifier)) return isApp ? undefined : "is a Node API, and packages must run in a browser";
  const name = packageOf(specifier);
  if (!allows(from, name)) return "is not allowed by the import table";
  return isApp || name in from.dependencies ? undefined : "is not among the package's dependencies";
}

function faultsOf(from: WorkspacePackage): string[] {
  const declared = Object.keys(from.dependencies)
    .filter((name) => !allows(from, name))
    .map((name) => `${from.folder}/package.json: ${name} is not allowed by the import table`);
  const imported = filesUnder(join(from.folder, "src"), /\.tsx?$/).flatMap((file) => {
    return specifiersIn(readFileSync(join(root, file), "utf8")).flatMap((specifier) => {
      const fault = faultOfImport(from, file, specifier);
      return fault ? [`${file}: "${specifier}" ${fault}`] : [];
    });
  });
  return [...declared, ...imported];
}

const packages = workspacePackages();
const faults = packages.flatMap(faultsOf);
console.log(faults.join("\n") || `The import table holds in ${packages.length} packages.`);
process.exitCode = faults.length > 0 ? 1 : 0;
