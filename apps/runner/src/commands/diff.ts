import { diffDeals } from "@clo-ratings/analysis";
import { openCopied } from "@clo-ratings/batch";
import { reportOf } from "@clo-ratings/methodology";
import type { OpenedDeal } from "@clo-ratings/readers";
import { reportedResults } from "@clo-ratings/reports";
import { asideText, diffText, paragraph, styled } from "@clo-ratings/reports/text";
import { type Command, InvalidArgumentError } from "commander";
import { addMethodologyFlags, type Chosen, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { readDealFile } from "../open-deal.js";
import { progress } from "../output/progress.js";
import { print, printJson, printWarning } from "../output/terminal.js";
import { inDealFile, printResultWarnings, rateInScope, rateWith } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly loans: number;
  readonly all?: boolean;
  readonly json?: boolean;
}

const MOST_LOANS = 200;

function loanCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MOST_LOANS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MOST_LOANS}.`);
}

/** A batch's result stands for the deal as that batch read it. */
const open = async (file: string, chosen: Chosen): Promise<OpenedDeal> =>
  (await openCopied(file, chosen.declaredColumns)) ?? readDealFile(file, chosen);

export function define(command: Command): void {
  command
    .argument("<old>", "the deal as it was, or its result in an earlier batch")
    .argument("<new>", "the deal as it is");
  addMethodologyFlags(command)
    .option("--loans <count>", "how many loans to name", loanCount, 10)
    .option("--all", "also show the methodologies whose texts do not cover the deal")
    .option("--json", "print every step, with each class's rating, value and hurdle")
    .action(async (oldFile: string, newFile: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const [old, next] = [await open(oldFile, chosen), await open(newFile, chosen)];
      for (const message of new Set([...old.warnings, ...next.warnings].map((warning) => warning.message)))
        printWarning(message);
      const cache = new Map<string, unknown>();
      const { shown, aside, all } = rateInScope(next, chosen, flags.all, { cache });
      const ids = reportedResults(flags.json ? all() : shown, chosen).map(({ methodology }) => methodology);
      const methodologies = chosen.methodologies.filter(({ id }) => ids.includes(id));
      // Rated here so that a fault in it is given its own file and line.
      const before = rateWith(old, { ...chosen, methodologies }, { cache });
      const bar = progress("Walking");
      const settings = { cache, loans: flags.loans, onProgress: bar.update, rated: { old: before, next: shown } };
      const diff = inDealFile(next, () => diffDeals(old.deal, next.deal, methodologies, settings));
      bar.stop();

      const { results: _, ...head } = reportOf(next.deal, []);
      const earlier = { deal: old.deal.name, asOf: old.deal.dates.asOf };
      if (flags.json) printJson({ ...head, old: earlier, ...diff });
      else {
        print(
          `${styled(head.deal, "bold")}  (${head.currency}, from ${earlier.asOf} to ${head.asOf})`,
          ...diffText(diff, shown),
          aside && asideText(aside),
          paragraph(head.notice, "dim"),
        );
      }
      for (const { message } of diff.warnings) printWarning(message);
      printResultWarnings(shown);
    });
}
