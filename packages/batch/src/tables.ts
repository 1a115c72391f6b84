// The summary and its companions, built from the results on disk, one deal at a time.

import type { StressReport } from "@clo-ratings/analysis";
import type { Unit } from "@clo-ratings/deal";
import { filledInText, type Report, type Result, ratingText } from "@clo-ratings/methodology";
import type { Sheet } from "@clo-ratings/reports";
import { csvOf, stressSheets, xlsxOf } from "@clo-ratings/reports";
import type { Entry } from "./each-deal.js";
import { type OutFolder, TABLES } from "./out-folder.js";
import { reportFile, stressFile } from "./record.js";
import type { Change } from "./since.js";

type Rows = Sheet["rows"];
type Stressed = Report & Omit<StressReport, "results">;
type Columns = Readonly<Record<string, Unit>>;
type Row<C extends Columns> = { readonly [Name in keyof C]?: string | number | boolean | null };

const SUMMARY = {
  name: "text",
  file: "text",
  deal: "text",
  asOf: "text",
  currency: "text",
  methodology: "text",
  version: "text",
  status: "text",
  tranche: "text",
  balance: "amount",
  rating: "text",
  notch: "number",
  cushion: "rate",
  target: "text",
  meetsTarget: "text",
  indicative: "text",
  outOfScope: "text",
  warnings: "text",
  reason: "text",
} as const;

const STRESSED = {
  worstStress: "text",
  worstRating: "text",
  worstNotches: "number",
  warfToDowngrade: "rate",
  spreadToDowngrade: "rate",
  parToDowngrade: "rate",
} as const;

/** After all the others, so that none of them moves. */
const FILLED_IN = { filledIn: "text" } as const;

const CHANGES = {
  name: "text",
  deal: "text",
  methodology: "text",
  tranche: "text",
  change: "text",
  before: "text",
  after: "text",
  notches: "number",
  cushionBefore: "rate",
  cushionAfter: "rate",
  indicative: "text",
  outOfScope: "text",
  inputsChanged: "text",
  methodologyChanged: "text",
  detail: "text",
  command: "text",
} as const;

const PROBLEMS = { name: "text", file: "text", kind: "text", message: "text" } as const;

function cellsOf<C extends Columns>(columns: C, rows: readonly Row<C>[]): Rows {
  return rows.map((row) =>
    Object.keys(columns).map((name) => {
      const value = row[name] ?? null;
      return typeof value === "boolean" ? String(value) : value;
    }),
  );
}

function sheetOf<C extends Columns>(title: string, columns: C, rows: readonly Row<C>[] = []): Sheet {
  return {
    title,
    columns: Object.entries(columns).map(([name, unit]) => ({ name, unit })),
    rows: cellsOf(columns, rows),
  };
}

/** The stress that takes a tranche lowest, the first where several tie, and its distances to a downgrade. */
function stressCells({ stresses, distances }: Stressed, id: string, tranche: string): Row<typeof STRESSED> {
  const [worst] = stresses
    .flatMap(({ name: stress, results }) => {
      const moved = results
        .find(({ methodology }) => methodology === id)
        ?.tranches.find(({ name }) => name === tranche);
      return moved && moved.notches < 0 ? { stress, ...moved } : [];
    })
    .sort((a, b) => a.notches - b.notches);
  const distance = distances.find((each) => each.methodology === id && each.tranche === tranche);
  return {
    ...(worst && { worstStress: worst.stress, worstRating: worst.after ?? "none", worstNotches: worst.notches }),
    ...(distance && {
      warfToDowngrade: distance.warf,
      spreadToDowngrade: distance.spread,
      parToDowngrade: distance.par,
    }),
  };
}

function resultRows(report: Report | Stressed, result: Result): Row<typeof SUMMARY & typeof FILLED_IN>[] {
  const { methodology, version, status, reason, indicative, outOfScope, tranches, instruments = [] } = result;
  const { deal, asOf, currency } = report;
  const warnings = [...new Set(result.warnings.map(({ code }) => code))].join(" ") || null;
  const filledIn = report.filledIn && filledInText(report.filledIn);
  const head = {
    deal,
    asOf,
    currency,
    methodology,
    version,
    status,
    reason,
    indicative,
    outOfScope,
    warnings,
    filledIn,
  };
  if (status !== "rated") return [head];
  return [...tranches, ...instruments].map((note) => {
    const { name: tranche, balance, notch, cushion, target, meetsTarget } = note;
    const stressed = "stresses" in report && stressCells(report, methodology, tranche);
    // The marks have columns of their own here.
    const rating = ratingText(note, { indicative: false });
    return { ...head, tranche, balance, rating, notch, cushion, target, meetsTarget, ...stressed };
  });
}

function changesSheet(changes: readonly Change[]): Sheet {
  const rows = changes.map(({ before, after, ...change }) => ({
    ...change,
    before: before && (before.rating ?? "none"),
    after: after && (after.rating ?? "none"),
    cushionBefore: before?.cushion,
    cushionAfter: after?.cushion,
    indicative: (after ?? before)?.indicative,
    outOfScope: (after ?? before)?.outOfScope,
  }));
  return sheetOf("Changes", CHANGES, rows);
}

function problemsSheet(entries: readonly Entry[]): Sheet {
  const rows = (kind: "error" | "warning") =>
    entries.flatMap((entry) => entry[`${kind}s`].map((message) => ({ ...entry, kind, message })));
  return sheetOf("Problems", PROBLEMS, [...rows("error"), ...rows("warning")]);
}

/** A market's stresses run to more rows than a worksheet holds, so they go to CSV alone. */
async function writeStresses(out: OutFolder, entries: readonly Entry[]): Promise<void> {
  async function* rows(): AsyncGenerator<Rows> {
    for (const { name, made } of entries) {
      if (!made) continue;
      const stressed = await out.read<Stressed>(stressFile(name), made.stress);
      yield stressSheets(stressed)[0].rows.map((row) => [name, stressed.deal, ...row]);
    }
  }
  const [own] = stressSheets({ stresses: [], distances: [] });
  const { columns } = sheetOf("", { name: "text", deal: "text" });
  await out.write(TABLES.stresses, csvOf({ ...own, columns: [...columns, ...own.columns], more: rows() }));
}

/** The notice that every result carries, for whatever sums them up. */
export async function noticeOf(out: OutFolder, entries: readonly Entry[]): Promise<string | undefined> {
  const first = entries.find(({ status }) => status !== "failed");
  return first && (await out.read<Report>(reportFile(first.name), first.made?.report)).notice;
}

export async function writeTables(
  out: OutFolder,
  entries: readonly Entry[],
  { stress, changes }: { readonly stress: boolean; readonly changes?: readonly Change[] },
): Promise<void> {
  const columns = { ...SUMMARY, ...(stress && STRESSED), ...FILLED_IN };
  async function* rows(): AsyncGenerator<Rows> {
    for (const { name, file, status, errors, made } of entries) {
      if (!made) {
        yield cellsOf(columns, [{ name, file, status, reason: errors.join(" ") }]);
        continue;
      }
      const report = await (stress
        ? out.read<Stressed>(stressFile(name), made.stress)
        : out.read<Report>(reportFile(name), made.report));
      const own = report.results.flatMap((result) => resultRows(report, result));
      yield cellsOf(
        columns,
        own.map((row) => ({ name, file, ...row })),
      );
    }
  }
  const summary = sheetOf("Summary", columns);
  const changed = changes && changesSheet(changes);
  if (stress) await writeStresses(out, entries);
  if (changed) await out.write(TABLES.changes, csvOf(changed));
  const first = { ...summary, more: rows(), note: await noticeOf(out, entries) };
  await out.write(TABLES.workbook, xlsxOf([first, ...(changed ? [changed] : []), problemsSheet(entries)]));
  // Last, since it marks a finished run.
  await out.write(TABLES.summary, csvOf({ ...summary, more: rows() }));
}
