import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Methodology } from "../../packages/methodology/src/index.js";
import { root } from "../workspace.js";
import { keysOf, keysTable, undescribedKeys } from "./keys.js";
import { code, type Page, pageText } from "./page.js";

const INTRODUCTION = `Every option of every built-in methodology. Options go in the deal file, under \`methodologies\` and the id:

\`\`\`yaml
methodologies:
  moodys-bet: { unrated: other-agencies }
\`\`\`

In a key, \`[]\` stands for each item of a list, and \`NAME\` for a name such as a rating or a country. A section, table or
appendix is that of the agency's text. \`clo methodologies\` prints the same options, and those of any plug-in.`;

function pageOf(id: string): string {
  return `../methodologies/${existsSync(join(root, "docs/methodologies", id)) ? `${id}/README` : id}.md`;
}

export function optionsPage(methodologies: readonly Methodology[]): Page {
  const listed = methodologies.map(({ id, options }) => ({ id, keys: keysOf(options) }));
  const contents = listed.map(({ id }) => `[${code(id)}](#${id})`).join(" · ");
  const sections = listed.flatMap(({ id, keys }) => [
    `## ${code(id)}`,
    `[Its page](${pageOf(id)}) says how they act.`,
    keysTable(keys),
  ]);
  return {
    file: "docs/reference/options.md",
    text: pageText("Options", "each methodology's options.ts", [INTRODUCTION, contents, ...sections]),
    undescribed: listed.flatMap(({ id, keys }) => undescribedKeys(keys).map((path) => `${id}: ${path}`)),
  };
}
