import { jsonText } from "@clo-ratings/reports";
import { type Step, type Waterfall, waterfallOf } from "@clo-ratings/waterfall";
import type { Command } from "commander";
import { builtInsOnly } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { print, printJson } from "../output/terminal.js";

/** A word that every YAML reader takes as the same text. */
const PLAIN = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)[a-z][\w-]*$/i;

/** YAML's flow style, so that each step is one line. */
function flow(value: unknown): string {
  if (Array.isArray(value)) return value.length === 1 ? flow(value[0]) : `[${value.map(flow).join(", ")}]`;
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => `${key}: ${flow(item)}`);
    return `{ ${entries.join(", ")} }`;
  }
  return typeof value === "string" && PLAIN.test(value) ? value : jsonText(value).trimEnd();
}

function yamlOf(waterfall: Waterfall): string {
  const lists = Object.entries(waterfall).flatMap(([list, steps]: [string, readonly Step[]]) => [
    `  ${list}:`,
    ...steps.map((step, at) => `    - ${flow(step)} # ${at + 1}`),
  ]);
  return [
    "# Paste this into the deal file, and edit it. The numbers are the steps in clo cashflows.",
    "waterfall:",
    ...lists,
  ].join("\n");
}

export function define(command: Command): void {
  command
    .argument("<deal>", "a deal file, YAML or JSON")
    .option("--standard", "print the standard steps even if the deal has its own")
    .option("--json", "print it as JSON")
    .action(async (file: string, flags: { readonly standard?: boolean; readonly json?: boolean }) => {
      const { deal } = await openDeal(file, await builtInsOnly());
      const waterfall = waterfallOf(flags.standard ? { ...deal, waterfall: undefined } : deal);
      if (flags.json) printJson({ waterfall });
      else print(yamlOf(waterfall));
    });
}
