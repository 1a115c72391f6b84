// The pool as the Diversity Model sees it: obligors, each in an industry, with a curve and stretched schedules.
import { dbrsIndustryOf, groupBy, type Holding } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { industries } from "@clo-ratings/tables-dbrs";
import type { Obligor } from "../simulation/ranking.js";
import { parOf, sumOf, type Workings } from "../workings.js";
import { type Curve, pdWithin, scaledCurve } from "./curve.js";
import type { Curves } from "./probabilities.js";
import type { Schedule } from "./schedule.js";
import { modelledSchedule, type Tenor } from "./tenor.js";
import { mostConcentrated } from "./worst-case.js";

export interface ScheduledLoan {
  readonly holding: Holding;
  readonly share: number;
  readonly schedule: Schedule;
}

export interface Adjustments {
  /** What every schedule is fitted to. */
  readonly tenor: Tenor;
  /** On every default probability, after any covenant. */
  readonly shock: number;
}

const NO_INDUSTRY = 0;

function industryCodes(holdings: readonly Holding[], deal: Deal, workings: Workings): Map<string | undefined, number> {
  const names = [...groupBy(holdings, ({ loan }) => loan.industry)];
  const found = names.map(([name, some]) => ({ name, some, industry: dbrsIndustryOf(name, deal.assetClass) }));
  const missing = found.flatMap(({ some, industry }) => (industry ? [] : some));
  const mapped = found.flatMap(({ some, industry }) => (industry?.interpreted ? some : []));
  const par = parOf(holdings);
  workings.warnOf(
    "no-industry",
    missing,
    par,
    "no industry, so the pool's largest is assumed. Add an industry column.",
  );
  if (mapped.length > 0) {
    const source = "Our model-labelled mapping of another list to Table 1, not the agency's";
    workings.assume("Par whose industry is mapped", parOf(mapped) / par, "rate", "interpreted", source);
  }
  return new Map(found.map(({ name, industry }) => [name, industry?.code ?? NO_INDUSTRY]));
}

const shareOf = ({ loans }: Obligor): number => sumOf(loans, ({ share }) => share);

const pdOf = (obligors: readonly Obligor[]): number =>
  sumOf(obligors, ({ loans }) => sumOf(loans, ({ share, curve }) => share * pdWithin(curve, 1)));

function industryShares(obligors: readonly Obligor[]): Map<number, number> {
  const groups = [...groupBy(obligors, ({ industry }) => industry)];
  return new Map(groups.map(([code, some]) => [code, sumOf(some, shareOf)] as const).sort(([, a], [, b]) => b - a));
}

/** Obligors with no industry join the largest, since an industry of their own would add diversity. */
function placed(obligors: readonly Obligor[]): readonly Obligor[] {
  const known = obligors.filter(({ industry }) => industry !== NO_INDUSTRY);
  if (known.length === obligors.length) return obligors;
  const shares = [...industryShares(known)];
  // A tie goes to the lowest code, whatever the order of the rows.
  const tied = shares.filter(([, share]) => share > (shares[0]?.[1] ?? 0) - 1e-12).map(([code]) => code);
  const industry = tied.length > 0 ? Math.min(...tied) : NO_INDUSTRY;
  return obligors.map((obligor) => (obligor.industry === NO_INDUSTRY ? { ...obligor, industry } : obligor));
}

function explain(actual: readonly Obligor[], modelled: readonly Obligor[], workings: Workings): void {
  const row = (name: string, obligors: readonly Obligor[]): (string | number)[] => {
    const shares = obligors.map(shareOf).sort((a, b) => b - a);
    const effective = Math.round(1 / sumOf(shares, (share) => share ** 2));
    return [
      name,
      pdOf(obligors),
      shares.length,
      effective,
      shares[0] ?? 0,
      sumOf(shares.slice(0, 10), (share) => share),
    ];
  };
  workings.exhibit(
    "Obligors",
    {
      Pool: "text",
      "One-year PD": "rate",
      Obligors: "number",
      Effective: "number",
      Largest: "rate",
      "Top ten": "rate",
    },
    [row("Actual", actual), ...(modelled === actual ? [] : [row("Modelled", modelled)])],
  );
  const before = industryShares(actual);
  const after = modelled === actual ? before : industryShares(modelled);
  workings.exhibit(
    "Industries",
    { Industry: "text", Actual: "rate", Modelled: "rate" },
    [...new Set([...before.keys(), ...after.keys()])].map((code) => [
      workings.origin === "The loans" ? (industries.data[code - 1]?.name ?? "Not given") : `Industry ${code}`,
      before.get(code) ?? 0,
      after.get(code) ?? 0,
    ]),
  );
}

export function obligorsOf(
  loans: readonly ScheduledLoan[],
  curves: Curves,
  deal: Deal,
  { tenor, shock }: Adjustments,
  workings: Workings,
): readonly Obligor[] {
  const codes = industryCodes(
    loans.map(({ holding }) => holding),
    deal,
    workings,
  );
  const groups = [...groupBy(loans, ({ holding }) => holding.obligor)];
  const asGiven = groups.map(([key, own]): Obligor => {
    const curve = curves.actual.get(key) as Curve;
    const bySize = own.toSorted((a, b) => b.share - a.share);
    const named = bySize.map(({ holding }) => codes.get(holding.loan.industry)).find((code) => code !== NO_INDUSTRY);
    return {
      industry: named ?? NO_INDUSTRY,
      loans: bySize.map(({ share, schedule }) => ({ share, schedule: modelledSchedule(schedule, tenor), curve })),
    };
  });
  const actual = placed(asGiven);
  const revolves = isReinvesting(deal.dates);
  const pd = pdOf(actual);
  const limit = (revolves && deal.sme?.revolving?.maxPd) || 0;
  const factor = shock * (pd > 0 ? Math.max(1, limit / pd) : 1);
  let modelled: readonly Obligor[] = actual;
  // A downgrade comes after the limit is reached, so that the limit cannot absorb it.
  if (factor !== 1 || curves.lowered) {
    const stressed = curves.lowered ?? curves.actual;
    const scaled = new Map([...new Set(stressed.values())].map((curve) => [curve, scaledCurve(curve, factor)]));
    modelled = actual.map(({ industry, loans: own }, at) => {
      const curve = scaled.get(stressed.get(groups[at]?.[0] ?? "") as Curve) as Curve;
      return { industry, loans: own.map(({ share, schedule }) => ({ share, schedule, curve })) };
    });
  }
  if (revolves) {
    modelled = mostConcentrated(modelled, deal);
    const source = "Replenishing or Managed Transactions asks for it, and does not say how it is built";
    workings.assume("Riskiest pool allowed", "Each limit at its worst", "text", "interpreted", source);
  }

  const source = limit > pd ? "sme.revolving.maxPd" : `${workings.origin}, weighted by par`;
  const shocked = shock === 1 ? "" : `, shocked by a factor of ${shock}`;
  workings.assume("One-year default probability", pdOf(modelled), "rate", "user", source + shocked);
  explain(actual, modelled, workings);
  return modelled;
}
