import type { LawFinding, LawReport } from "@clo-ratings/laws";
import type { Methodology } from "@clo-ratings/methodology";
import { type Column, paragraph, styled, table } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import * as z from "zod";
import { EXIT } from "../exit.js";
import { addMethodologyFlags, type Chosen, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { print, printJson } from "../output/terminal.js";

function optionsSchema({ options }: Methodology): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(options, { io: "input", unrepresentable: "any" });
}

function optionsTable(methodology: Methodology): string {
  const defaults = methodology.options.parse({}) as Record<string, unknown>;
  const rows = Object.entries(optionsSchema(methodology).properties ?? {}).map(([name, schema]) => {
    const { description = "", enum: choices } = typeof schema === "object" ? schema : {};
    const fallback = typeof defaults[name] === "object" ? "" : String(defaults[name] ?? "");
    return [name, fallback, choices ? `${description} (${choices.join(", ")})` : description];
  });
  const columns = ["Option", "Default", "Meaning"].map((name): Column => ({ name, align: "left" }));
  return rows.length > 0 ? table(columns, rows, 70) : "It has no options.";
}

function columnsTable({ columns = {} }: Methodology): string[] {
  const rows = Object.entries(columns).map(([name, { kind, description = "" }]) => [name, kind, description]);
  const heads = ["Tape column", "Kind", "Meaning"].map((name): Column => ({ name, align: "left" }));
  return rows.length > 0 ? ["", table(heads, rows, 70)] : [];
}

function description(methodology: Methodology): string {
  const { id, name, version, document, scale, measure } = methodology;
  const rule = `${measure.value} ${measure.passes.replace("-", " ")} ${measure.hurdle}`;
  return [
    `${styled(id, "bold")} ${styled(`${version}  ${name}`)}`,
    paragraph(`${document.title}, ${document.edition}. ${document.standing}`),
    paragraph(`Rates from ${scale[0]?.rating} to ${scale.at(-1)?.rating}. Test: ${rule}.`),
    "",
    optionsTable(methodology),
    ...columnsTable(methodology),
  ].join("\n");
}

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
  readonly conformance?: string[];
  readonly laws?: boolean;
}

const findingText = ({ law, number, mode, message }: LawFinding): string =>
  `law ${law}${number === undefined ? "" : `, on generated deal ${number}`}${mode ? ` (${mode})` : ""}: ${message}`;

function lawsText(id: string, { deals, worsenings, excused }: LawReport): string {
  const causes = [...new Set(excused.flatMap(({ excusedBy = [] }) => excusedBy))];
  const gains = causes.length > 0 ? ` Gains that are excused: ${excused.length} (${causes.join(", ")}).` : "";
  return `${id} obeys the laws on ${deals} generated deals, with ${worsenings} changes for the worse.${gains}`;
}

async function testConformance(chosen: Chosen, flags: Flags): Promise<void> {
  const { checkConformance } = await import("@clo-ratings/methodology/conformance");
  const { checkLaws } = await import("@clo-ratings/laws");
  const { openDeal } = await import("../open-deal.js");
  const deals = await Promise.all((flags.conformance ?? []).map(async (file) => (await openDeal(file, chosen)).deal));
  const conformance = chosen.methodologies.map((methodology) => {
    const failures = flags.conformance ? checkConformance(methodology, deals) : [];
    const laws = flags.laws ? checkLaws(methodology) : undefined;
    return { id: methodology.id, failures: [...failures, ...(laws?.failures.map(findingText) ?? [])], laws };
  });
  const lines = conformance.flatMap(({ id, failures, laws }) =>
    failures.length > 0
      ? failures.map((failure) => `${id}: ${failure}`)
      : [flags.conformance && `${id} conforms.`, laws && lawsText(id, laws)].filter(Boolean).join(" "),
  );
  if (flags.json) printJson({ conformance });
  else print(lines.map((line) => styled(line)).join("\n"));
  if (conformance.some(({ failures }) => failures.length > 0)) process.exitCode = EXIT.badInput;
}

export function define(command: Command): void {
  addMethodologyFlags(command)
    .option(
      "--conformance <deal>",
      "run the conformance suite on this deal instead; may be repeated",
      (file: string, before: string[] = []) => [...before, file],
    )
    .option("--laws", "also test the laws of a rating, on generated deals")
    .option("--json", "print each one with the JSON Schema of its options")
    .action(async (flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const { methodologies } = chosen;
      if (flags.conformance || flags.laws) return testConformance(chosen, flags);
      if (!flags.json) {
        print(...methodologies.map(description), "Options go in the deal file, under methodologies and the id.");
        return;
      }
      printJson({
        methodologies: methodologies.map((methodology) => {
          const { id, name, version, components, document, scale, measure, columns } = methodology;
          return {
            id,
            name,
            version,
            components,
            document,
            scale,
            measure,
            columns,
            options: optionsSchema(methodology),
          };
        }),
      });
    });
}
