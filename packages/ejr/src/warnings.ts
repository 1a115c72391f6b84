// Where the inputs leave a rating higher than it should be, or an option with nothing to act on.
import type { ModelledPool, Warning } from "@clo-ratings/deal";
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";
import type { Options } from "./options.js";
import { goesByRecovery } from "./seniority.js";
import type { Row } from "./tables.js";

export function poolWarnings(pool: ModelledPool & { firstLien?: number }, { tables }: Options): Warning[] {
  const { loans, pools, reinvesting, minFirstLien } = pool;
  // The shared warning says that senior unsecured is assumed, which is not so of a loan placed by its recovery rate.
  const allPlaced = loans?.performing.every(
    (holding) => holding.loan.lien || holding.loan.dip || goesByRecovery(holding),
  );
  const unused = (key: keyof Options["tables"]): string => `tables.${key} is not used, since the deal has no loans.`;
  const checks: [code: string, applies: unknown, message: string][] = [
    [
      "no-covenant",
      reinvesting && (pool.firstLien ?? minFirstLien) === undefined,
      "The deal reinvests but has no covenants.minFirstLien, so the loans' own seniorities are used, which trading could worsen. Add the covenant if there is one.",
    ],
    ["unused-table", tables.industryDiversity && !loans, unused("industryDiversity")],
    [
      "unused-table",
      tables.liquidationValues && !loans && pools.at(-1)?.longDatedValue === undefined,
      unused("liquidationValues"),
    ],
  ];
  return [
    ...pool.warnings.filter(({ code }) => !(allPlaced && code === "no-lien")),
    ...checks.filter(([, applies]) => applies).map(([code, , message]) => ({ code, message })),
  ];
}

const byYear = (rates: readonly number[]): number[] =>
  Array.from({ length: 10 }, (_, year) => cumulativeRateAt(rates, year + 1));

/** Each table's figures in a row, signed so that none should fall on the way down the scale. */
const RISING: Readonly<Record<string, (row: Row) => number[]>> = {
  defaultRates: ({ defaultRates }) => byYear(defaultRates),
  lossRates: ({ lossRates }) => byYear(lossRates),
  defaultStresses: ({ stress }) => [-stress],
  recoveries: ({ recoveries, grossUp }) => Object.values(recoveries).map((rate) => rate * grossUp),
};

/** The step-down search stops at the first level that passes, so one lenient row lifts every class to it. */
export function orderWarnings(rows: readonly Row[]): Warning[] {
  return Object.entries(RISING).flatMap(([key, figuresOf]) => {
    const figures = rows.map(figuresOf);
    const at = figures.findIndex((own, row) => own.some((figure, n) => figure > (figures[row + 1]?.[n] ?? figure)));
    const message = `tables.${key} has ${rows[at]?.rating} and ${rows[at + 1]?.rating} out of order, so the worse can rate better. Check both rows. A row that you leave out is Moody's.`;
    return at < 0 ? [] : [{ code: "table-out-of-order", message }];
  });
}
