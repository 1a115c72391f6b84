import type { Methodology } from "@clo-ratings/methodology";
import { type Column, paragraph, styled, table } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import * as z from "zod";
import { EXIT } from "../exit.js";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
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

function description(methodology: Methodology): string {
  const { id, name, version, document, scale, measure } = methodology;
  const rule = `${measure.value} ${measure.passes.replace("-", " ")} ${measure.hurdle}`;
  return [
    `${styled(id, "bold")} ${styled(`${version}  ${name}`)}`,
    paragraph(`${document.title}, ${document.edition}. ${document.standing}`),
    paragraph(`Rates from ${scale[0]?.rating} to ${scale.at(-1)?.rating}. Test: ${rule}.`),
    "",
    optionsTable(methodology),
  ].join("\n");
}

async function testConformance(methodologies: readonly Methodology[], files: string[], json?: boolean): Promise<void> {
  const { checkConformance } = await import("@clo-ratings/methodology/conformance");
  const { openDeal } = await import("../open-deal.js");
  const deals = await Promise.all(files.map(async (file) => (await openDeal(file)).deal));
  const conformance = methodologies.map((methodology) => ({
    id: methodology.id,
    failures: checkConformance(methodology, deals),
  }));
  const lines = conformance.flatMap(({ id, failures }) =>
    failures.length > 0 ? failures.map((failure) => `${id}: ${failure}`) : `${id} conforms.`,
  );
  if (json) printJson({ conformance });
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
    .option("--json", "print each one with the JSON Schema of its options")
    .action(async (flags: MethodologyFlags & { json?: boolean; conformance?: string[] }) => {
      const { methodologies } = await chooseMethodologies(flags);
      if (flags.conformance) return testConformance(methodologies, flags.conformance, flags.json);
      if (!flags.json) {
        print(...methodologies.map(description), "Options go in the deal file, under methodologies and the id.");
        return;
      }
      printJson({
        methodologies: methodologies.map((methodology) => {
          const { id, name, version, components, document, scale, measure } = methodology;
          return { id, name, version, components, document, scale, measure, options: optionsSchema(methodology) };
        }),
      });
    });
}
