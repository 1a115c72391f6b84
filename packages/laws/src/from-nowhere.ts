// The third law: no par, and no time, comes from nowhere.
import { type Holding, totalPar } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { formatValue, isReinvesting, poolOfDeal } from "@clo-ratings/deal";
import type { Draw, Methodology } from "@clo-ratings/methodology";
import { fullChoice, scenarioGrid } from "@clo-ratings/methodology";
import { type Ledger, ledgerOf, years30E360 } from "@clo-ratings/waterfall";
import type { Breach } from "./findings.js";
import type { Specimen } from "./specimens.js";

/** Funded par, cash, stated reserves and undrawn notes. */
function fundsOf({ portfolio, reserves = [], tranches }: Deal, loans: readonly Holding[]): number {
  const { summary, principalCash = 0, unfundedReserve = 0 } = portfolio;
  const amounts = [
    ...[summary?.par ?? 0, principalCash, unfundedReserve],
    ...loans.map(({ funded }) => funded),
    ...(summary?.defaulted ?? []).map(({ par }) => par),
    ...reserves.map(({ balance }) => balance),
    ...tranches.map(({ undrawn = 0 }) => undrawn),
  ];
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

/** The average time for which the pool's par is outstanding. */
function lifeOf({ periods }: Ledger, asOf: string): number {
  const starts = [asOf, ...periods.map(({ date }) => date)];
  const years = periods.map(({ date, pool }, at) => Number(pool.opening) * years30E360(starts[at] ?? asOf, date));
  return years.reduce((sum, part) => sum + part, 0) / Math.max(...periods.map(({ pool }) => Number(pool.opening)));
}

/** A deal that may still buy loans, or put their maturities back, has no last maturity yet. */
function lastMaturityOf({ dates, sme, refinancing }: Deal, loans: readonly Holding[]): string | undefined {
  if (
    isReinvesting(dates) ||
    refinancing?.noticeGiven ||
    (dates.effective ?? "") > dates.asOf ||
    sme?.permittedVariations?.maturity
  )
    return undefined;
  return loans
    .map(({ maturity = dates.maturity }) => maturity)
    .sort()
    .at(-1);
}

export function nothingFromNowhere(methodology: Methodology, { deal, result }: Specimen, draw: Draw): Breach[] {
  const { performing = [], defaulted = [] } = poolOfDeal(deal) ?? {};
  const funds = fundsOf(deal, [...performing, ...defaulted]);
  const messages: string[] = [];
  const checkPar = (what: string, par: number): void => {
    if (par > funds + 1)
      messages.push(`${what} is ${formatValue(par, "amount")}, with funds of ${formatValue(funds, "amount")}`);
  };
  checkPar("the modelled collateral", result.collateral ?? totalPar(performing));

  const grid = scenarioGrid(methodology, deal);
  if (!("axes" in grid)) return messages.map((message) => ({ message }));
  const choice = fullChoice(grid, Object.fromEntries(grid.axes.map(({ name, values }) => [name, draw.pick(values)])));
  const { structure = deal, pool, scenario } = grid.pick(draw.chance(0.5) ? choice : fullChoice(grid, {}));
  checkPar("the collateral of a run", pool.par + (pool.second?.par ?? 0) + (pool.principalCash ?? 0));

  const behind = methodology.laws?.defaultLife?.(result, deal);
  // A life that the user sets takes the place of the loans' own.
  const last = methodology.laws?.defaultLife && behind === undefined ? undefined : lastMaturityOf(deal, performing);
  const { periods } = ledgerOf(structure, pool, scenario);
  const late = periods.find(
    ({ pool: { opening, defaults } }, at) =>
      last && (periods[at - 1]?.date ?? "") >= last && Number(opening) + Number(defaults) > 1,
  );
  if (late)
    messages.push(`par performs or defaults in the period to ${late.date}, after the last loan is due on ${last}`);

  if (behind !== undefined) {
    // Tests and calls would cut the pool's life short, so it runs under the notes alone.
    const bare = { dates: structure.dates, paymentsPerYear: structure.paymentsPerYear, rates: structure.rates };
    const tranches = [{ name: "Note", balance: 1, spread: 0 }];
    const life = lifeOf(ledgerOf({ ...bare, tranches }, pool, {}), deal.dates.asOf);
    // Principal that is due within a period is counted until the period's end.
    if (life > behind + 1 / deal.paymentsPerYear)
      messages.push(
        `the cash flows last ${formatValue(life, "years")} years, and the default probability covers ${formatValue(behind, "years")}`,
      );
  }
  return messages.map((message) => ({ message }));
}
