// The pool as the Diversity Model sees it: obligors, each in an industry, with a curve and stretched schedules.
import { dbrsIndustryOf, groupBy, type Holding } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { industries } from "@clo-ratings/tables-dbrs";
import type { Obligor } from "../simulation/ranking.js";
import { parOf, sumOf, type Workings } from "../workings.js";
import { type Curve, curveOfPd, pdWithin, ratedCurveOf, scaledCurve } from "./curve.js";
import type { Curves } from "./probabilities.js";
import { lifeOf, type Schedule } from "./schedule.js";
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

/**
 * The probability that every obligor of a revolving pool takes. Of the pools with one average, an even one has about
 * the heaviest tail, and scaling each obligor up to the limit would take a downgrade of some off the rest. Weighing
 * by life keeps a pool whose weak loans are also its long ones from gaining by it.
 */
function commonPd(obligors: readonly Obligor[], limit: number): number {
  const loans = obligors.flatMap((obligor) => obligor.loans);
  const lives = loans.map(({ share, schedule, curve }) => ({ weight: share * lifeOf(schedule), curve }));
  const byLife =
    sumOf(lives, ({ weight, curve }) => weight * pdWithin(curve, 1)) / sumOf(lives, ({ weight }) => weight);
  const own = Math.max(pdOf(obligors), byLife);
  return own > limit + 1e-12 ? own : limit;
}

/** By obligor. A downgrade comes after the limit is reached, so that the limit cannot absorb it. */
function stressedCurves(
  { actual, lowered = actual, rated }: Curves,
  common: number | undefined,
  shock: number,
): (obligor: string) => Curve {
  const even = common === undefined ? undefined : { flat: curveOfPd(common), rated: ratedCurveOf(common, rated) };
  // Obligors that share a curve go on sharing one, which keeps a large pool small.
  const known = new Map<Curve, Map<number, Curve>>();
  const scaled = (curve: Curve, factor: number): Curve => {
    const byFactor = known.get(curve) ?? new Map<number, Curve>();
    const found = byFactor.get(factor) ?? scaledCurve(curve, factor);
    known.set(curve, byFactor.set(factor, found));
    return found;
  };
  return (obligor) => {
    const [own, stressed] = [actual.get(obligor), lowered.get(obligor)] as [Curve, Curve];
    if (!even) return scaled(stressed, shock);
    const pd = pdWithin(own, 1);
    const downgrade = pd > 0 ? pdWithin(stressed, 1) / pd : 1;
    return { ...scaled(own.byYear ? even.rated : even.flat, shock * downgrade), arrears: own.arrears };
  };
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
  const limit = (revolves && deal.sme?.revolving?.maxPd) || 0;
  const common = limit > 0 ? commonPd(actual, limit) : undefined;
  let modelled: readonly Obligor[] = actual;
  if (shock !== 1 || common !== undefined || curves.lowered) {
    const stressed = stressedCurves(curves, common, shock);
    modelled = actual.map(({ industry, loans: own }, at) => {
      const curve = stressed(groups[at]?.[0] ?? "");
      return { industry, loans: own.map(({ share, schedule }) => ({ share, schedule, curve })) };
    });
  }
  if (revolves) {
    modelled = mostConcentrated(modelled, deal);
    const source = "Replenishing or Managed Transactions asks for it, and does not say how it is built";
    workings.assume("Riskiest pool allowed", "Each limit at its worst", "text", "interpreted", source);
  }

  const own =
    common === undefined ? "par" : "par, or by par and life if that is higher, since it is past sme.revolving.maxPd";
  const source = common === limit ? "sme.revolving.maxPd, for every obligor" : `${workings.origin}, weighted by ${own}`;
  const shocked = shock === 1 ? "" : `, shocked by a factor of ${shock}`;
  workings.assume("One-year default probability", pdOf(modelled), "rate", "user", source + shocked);
  explain(actual, modelled, workings);
  return modelled;
}
