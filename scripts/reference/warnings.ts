// A warning's code is a literal where it is raised, so the codes are found in the source. warnings.yaml has their meanings.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { filesUnder, root, workspacePackages } from "../workspace.js";
import { code, type Page, pageText, table, withKeys } from "./page.js";

const INTRODUCTION = `A warning never stops a rating. Its message says what was seen and how to mend it, and its \`code\` stays the same from
release to release, so a program can match on it. \`--json\` gives both under \`warnings\`. Each code is listed once, in the
group where you are likeliest to meet it. The last column names the packages that raise it.`;

/** The ways in which the source writes a code. */
const RAISED: readonly RegExp[] = [
  /\bcode(?::| =) (?:[^"\n,]*\? )?"([a-z][a-z\d-]*)"(?: : "([a-z][a-z\d-]*)")?/g,
  /\b(?:warn(?!Unused)\w*|note)\(\s*"([a-z][a-z\d-]*)"/g,
];

/** In a file that walks a list of checks such as `[code, applies, message]`, the start of a row. */
const HAS_ROWS = /\[(\w+, )?code[:,]/;
const IN_A_ROW = /\[\s*(?:"[a-z]+",\s*)?"([a-z]+(?:-[a-z\d]+)+)",/g;

/** By code, the packages that raise it. */
export function raisedCodes(): Map<string, Set<string>> {
  const raised = new Map<string, Set<string>>();
  for (const { folder, name } of workspacePackages()) {
    for (const file of filesUnder(join(folder, "src"), /(?<!generated)\.tsx?$/)) {
      const source = readFileSync(join(root, file), "utf8");
      const patterns = HAS_ROWS.test(source) ? [...RAISED, IN_A_ROW] : RAISED;
      const found = patterns.flatMap((pattern) => [...source.matchAll(pattern)].flatMap((match) => match.slice(1)));
      // "custom" is zod's code for a fault.
      for (const own of found.filter((text) => text && text !== "custom")) {
        raised.set(own, (raised.get(own) ?? new Set<string>()).add(name.split("/")[1] ?? name));
      }
    }
  }
  return raised;
}

export function meaningsByGroup(): Record<string, Record<string, string>> {
  return parse(readFileSync(join(import.meta.dirname, "warnings.yaml"), "utf8"));
}

export function warningsPage(): Page {
  const raised = raisedCodes();
  const groups = Object.entries(meaningsByGroup());
  const sections = groups.flatMap(([title, meanings]) => [
    `## ${title}`,
    table(
      ["Code", "Meaning", "From"],
      Object.entries(meanings)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([own, meaning]) => [code(own), withKeys(meaning), [...(raised.get(own) ?? [])].sort().join(", ")]),
    ),
  ]);
  return {
    file: "docs/reference/warnings.md",
    text: pageText("Warning codes", "the source and scripts/reference/warnings.yaml", [INTRODUCTION, ...sections]),
    undescribed: [...raised.keys()].filter((own) => !groups.some(([, meanings]) => meanings[own])),
  };
}
