// The workings that `clo explain` prints.
import { type Exhibit, formatValue } from "@clo-ratings/deal";
import type { Model, Run, Rung } from "./model.js";
import type { Options } from "./options.js";
import { lessPoints } from "./recoveries.js";
import type { Search } from "./search.js";

/** Shown in the sensitivity exhibit; they do not move the rating. */
export const SHOWN_SHIFTS: readonly number[] = [0.02, -0.02];

export const shiftText = (shift: number): string => `${shift > 0 ? "+" : ""}${Number((shift * 100).toPrecision(10))}%`;

const rates = (...names: string[]): Exhibit["columns"] => names.map((name) => ({ name, unit: "rate" }));

const hasOwnRanges = ({ tables }: Options): boolean => Boolean(tables.targetCdrRanges ?? tables.targetCdrs);

/** Says which ends of the ranges the agency did not publish. */
export function rangesNote(options: Options): string {
  return [
    "Table 2 gives a range for each category, and the agency's own choice within it is not published.",
    !options.tables.targetCdrRanges?.AAA && "It leaves AAA open, so that top is ours.",
    hasOwnRanges(options) && "Your tables replace or widen those ranges.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function targetsExhibit({ rungs, targets: { adjustments, adjustment }, collateral, options }: Model): Exhibit {
  const factors = Object.entries(adjustments).map(
    ([name, value]) => `${name.replace("warf", "WARF")} ${formatValue(value, "rate")}`,
  );
  return {
    title: "Target CDRs and recoveries",
    columns: [
      { name: "Level", unit: "text" },
      ...rates(
        "Range bottom",
        "Base case",
        "Range top",
        "Adjusted target",
        "First lien",
        "Second lien",
        "Pool recovery",
      ),
    ],
    rows: rungs.map(({ rating, bottom, base, top, hurdle, recoveries, recovery }) => {
      return [rating, bottom, base, top, hurdle, recoveries.firstLien, recoveries.secondLien, recovery];
    }),
    note: `The adjusted target is the base case × ${formatValue(adjustment, "rate")} (${factors.join(" × ")}). ${formatValue(collateral.firstLien, "rate")} of the pool recovers as a first lien. ${rangesNote(options)}`,
  };
}

/** The rating on the lowest targets that Table 2 allows, and on the highest. */
export interface Span {
  readonly highest: string | null;
  readonly lowest: string | null;
}

const orBelow = (rating: string | null | undefined): string => rating ?? "below B-";

export function spanExhibit({ options }: Model, { highest, lowest }: Span, rating: string | undefined): Exhibit {
  return {
    title: `Rating across ${hasOwnRanges(options) ? "your" : "the published"} ranges`,
    columns: ["Target CDRs", "Rating"].map((name) => ({ name, unit: "text" })),
    rows: [
      ["At the bottom of each range", orBelow(highest)],
      ["As rated", orBelow(rating)],
      ["At the top of each range", orBelow(lowest)],
    ],
    note: rangesNote(options),
  };
}

function describeRun({ collateral, deal }: Model, run: Run): string {
  return [
    `${run.curve.name} curve`,
    run.shift !== 0 && `rates ${shiftText(run.shift)}`,
    collateral.pools.length > 1 && `${formatValue(collateral.pools[run.pool]?.fixedRate, "rate")} fixed-rate`,
    run.full && "long-dated basket full",
    collateral.haircuts.length > 1 && run.haircut === 0 && "no OC haircut",
    run.spreadCut && `spread ${shiftText(-run.spreadCut)}`,
    run.prepayments && `${formatValue(run.prepayments, "rate")} prepaid a year`,
    run.refinancedAt !== undefined && `refinanced from ${deal.dates.nonCallEnd}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Which of several runs sets the break-even. */
export function runsExhibit(model: Model, search: Search, note: number, rung: Rung): Exhibit {
  const [values = []] = search.breakEvens(rung.runs, [note]);
  return {
    title: `Break-even CDR in each run at ${rung.rating}`,
    columns: [{ name: "Run", unit: "text" }, ...rates("Break-even CDR")],
    rows: rung.runs.map((run, at) => [describeRun(model, run), values[at] ?? null]),
    note: "The lowest counts.",
  };
}

/** Section 2's sensitivity to recoveries, and the same for default timing and rates. */
export function sensitivityExhibit(
  { rungs, options, curves }: Model,
  search: Search,
  note: number,
  own: Rung,
): Exhibit {
  const changes: [name: string, change: (run: Run) => Run][] = [
    ["As rated", (run) => run],
    ...options.recoveryCuts.map((cut): (typeof changes)[number] => [
      `Recoveries less ${Number((cut * 100).toPrecision(10))} points`,
      (run) => ({ ...run, recoveries: lessPoints(run.recoveries, cut) }),
    ]),
    ...curves
      .filter(({ name }) => name === "front" || name === "back")
      .map((curve): (typeof changes)[number] => [`Defaults ${curve.name}-loaded`, (run) => ({ ...run, curve })]),
    ...SHOWN_SHIFTS.map((shift): (typeof changes)[number] => [
      `Forward curve ${shiftText(shift)}`,
      (run) => ({ ...run, shift }),
    ]),
  ];
  const fromOwn = rungs.filter(({ notch }) => notch >= own.notch);
  return {
    title: `Sensitivity at ${own.rating}`,
    columns: [
      { name: "Case", unit: "text" },
      ...rates("Break-even CDR", "Adjusted target"),
      { name: "Holds at", unit: "text" },
    ],
    rows: changes.map(([name, change]) => {
      const valueAt = (rung: Rung): number => Math.min(...search.breakEvens(rung.runs.map(change), [note]).flat());
      return [name, valueAt(own), own.hurdle, orBelow(fromOwn.find((rung) => valueAt(rung) >= rung.hurdle)?.rating)];
    }),
    note: `"Holds at" is the first level from ${own.rating} down that still passes.`,
  };
}
