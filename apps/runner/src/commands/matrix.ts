import { rate } from "@clo-ratings/core-portfolio";
import { formatValue, InputError } from "@clo-ratings/deal";
import { marksOf, reportOf } from "@clo-ratings/methodology";
import {
  type MatrixAxes,
  type MatrixCell,
  matrix,
  matrixAxes,
  matrixBasis,
  matrixVerdict,
  moodysBet,
} from "@clo-ratings/moodys-bet";
import { matrixKey, matrixSheet, matrixWorkbook } from "@clo-ratings/reports";
import { type Cell, dealHeading, paragraph, table } from "@clo-ratings/reports/text";
import { type Command, InvalidArgumentError } from "commander";
import { builtInsOnly } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { progress } from "../output/progress.js";
import { writeCsv, writeXlsx } from "../output/save.js";
import { print, printJson, printWarning } from "../output/terminal.js";
import { inDealFile, located } from "../rating.js";
import type { MatrixData } from "../workers/matrix.worker.js";
import { onAllCores } from "../workers/threads.js";

interface Flags extends Partial<MatrixAxes> {
  readonly json?: boolean;
  readonly csv?: string;
  readonly xlsx?: string;
}

const MOST_CELLS = 2500;

/** Values with commas between them, each of which may be a range written first:last:step. */
function axis(parse: (text: string) => number | undefined, example: string): (list: string) => number[] {
  const refuse = (): never => {
    throw new InvalidArgumentError(`Write it as ${example}.`);
  };
  return (list) => {
    const values = list.split(",").flatMap((item) => {
      const [first = 0, last, step, ...extra] = item.split(":").map((text) => parse(text.trim()) ?? refuse());
      if (last === undefined) return [first];
      const count = step ? Math.floor((last - first) / step + 1e-9) + 1 : 0;
      if (!step || extra.length > 0 || count < 1 || count > MOST_CELLS) return refuse();
      return Array.from({ length: count }, (_, at) => Number((first + at * step).toFixed(10)));
    });
    return [...new Set(values)];
  };
}

const spreads = axis((text) => rate({ max: 0.3 }).safeParse(text).data, "3.2%,3.4%,360bp or 2.2%:5.8%:0.6%");
const scores = axis(
  (text) => (/^[1-9]\d*$/.test(text) && Number(text) <= 500 ? Number(text) : undefined),
  "50,60,70 or 40:80:10, from 1 to 500",
);

/** Under a spread's solved limits, the indenture's, and how far the solved ones are above them. */
function indentureRows(cells: readonly MatrixCell[]): Cell[][] {
  const headroomCell = ({ headroom = null }: MatrixCell): Cell =>
    headroom === null
      ? ""
      : { text: `${headroom < 0 ? "-" : "+"}${Math.abs(Math.round(headroom))}`, style: headroom < 0 ? "red" : "green" };
  return [
    ["  indenture", ...cells.map(({ indenture }) => formatValue(indenture && Math.round(indenture)))],
    ["  headroom", ...cells.map(headroomCell)],
  ];
}

export function define(command: Command): void {
  command
    .argument("<deal>", "a deal file whose tranches have targets")
    .option(
      "--was <list>",
      "minimum spreads, as 3.2%,3.4% or first:last:step (default: the indenture's, or around the deal's)",
      spreads,
    )
    .option("--diversity <list>", "minimum diversity scores, likewise", scores)
    .option("--json", "print every cell, with the assumptions")
    .option("--csv <file>", "write a row for each cell")
    .option("--xlsx <file>", "write a workbook with the grid and the cells")
    .action(async (file: string, flags: Flags) => {
      const opened = await openDeal(file, await builtInsOnly());
      const { deal } = opened;
      const usual = flags.was && flags.diversity ? undefined : inDealFile(opened, () => matrixAxes(deal));
      const { was = usual?.was ?? [], diversity = usual?.diversity ?? [] } = flags;
      if (was.length * diversity.length > MOST_CELLS) {
        throw new InputError([{ message: `A matrix has at most ${MOST_CELLS} cells`, fix: "Give fewer values." }]);
      }
      const basis = inDealFile(opened, () => matrixBasis(deal, { was: was[0] ?? 0, diversity: diversity[0] ?? 1 }));
      const bar = progress("Matrix");
      const rows = await onAllCores({
        tasks: was,
        here: (spread) => matrix(deal, { was: [spread], diversity }).cells,
        worker: "matrix.worker.js",
        workerData: { deal, diversity } satisfies MatrixData,
        onProgress: bar.update,
      })
        .catch(located(opened))
        .finally(bar.stop);

      const { results: _, ...head } = reportOf(deal, []);
      const mark = marksOf(basis);
      const solved = { cells: rows.flat(), ...basis };
      if (flags.csv) await writeCsv(flags.csv, matrixSheet(solved));
      if (flags.xlsx) await writeXlsx(flags.xlsx, matrixWorkbook(solved, moodysBet.name, head.notice));
      const { id: methodology, version, components } = moodysBet;
      if (flags.json) printJson({ ...head, methodology, version, components, ...solved });
      else {
        const verdict = matrixVerdict(rows.flat());
        const text = ({ maxWarf, binding }: MatrixCell): string => `${maxWarf ?? "none"}${mark} ${binding ?? ""}`;
        print(
          dealHeading(head),
          table(
            ["WAS", ...diversity.map((score) => `Diversity ${score}`)].map((name) => ({ name, align: "left" })),
            rows.flatMap((cells, at) => [
              [formatValue(was[at], "rate"), ...cells.map(text)],
              ...(deal.covenants.matrix ? indentureRows(cells) : []),
            ]),
          ),
          verdict && paragraph(verdict),
          paragraph(`${matrixKey(solved, moodysBet.name)} Beside it is the class that binds. ${head.notice}`, "dim"),
        );
      }
      for (const { message } of basis.warnings) printWarning(message);
    });
}
