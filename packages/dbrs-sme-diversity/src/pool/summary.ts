// A presale report gives pool figures and no tape. The model runs on loans, so these are made to fit the figures.
import type { Loan } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting, type Refusal } from "@clo-ratings/deal";
import { industries as table } from "@clo-ratings/tables-dbrs";
import { addMonths, years30E360 } from "@clo-ratings/waterfall";
import { sumOf, type Workings } from "../workings.js";

type Summary = NonNullable<Deal["portfolio"]["summary"]>;

/** The par of the k-th largest obligor, and of the k-th largest industry, goes as k to the minus these. */
const SIZE_DECAY = 0.6;
const INDUSTRY_DECAY = 0.75;
/** Terms are spread evenly over this share of their mean, either way. */
const TERM_SPREAD = 0.75;
/** Chosen to match the synthetic tapes of the example and of the published deals. */
const LTV = 0.55;
const RESIDENTIAL = 1 / 3;
/** No loan is a larger share of par, so that a pool of few obligors can still meet each figure. */
const LARGEST_LOT = 0.0025;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Table 1, without its last: sovereigns. */
const INDUSTRIES = table.data.length - 1;

const total = (shares: readonly number[]): number => sumOf(shares, (share) => share);

/** Shares that add up to 1, for the ranks after `from` and up to `to`. */
function decaying(from: number, to: number, decay: number): number[] {
  const sizes = Array.from({ length: to - from }, (_, at) => (from + at + 1) ** -decay);
  const sum = total(sizes);
  return sizes.map((size) => size / sum);
}

/** The sizes of the ranks after `from` under which the `top` largest of them have `share`, or as near as can be. */
function fittedSizes(from: number, to: number, top: number, share: number): number[] {
  let [low, high] = [0, 16];
  while (high - low > 1e-6) {
    const decay = (low + high) / 2;
    if (total(decaying(from, to, decay).slice(0, top)) < share) low = decay;
    else high = decay;
  }
  return decaying(from, to, high);
}

function sizesOf(count: number, { largestObligor: largest, topTen }: Summary, workings: Workings): number[] {
  const name = "Sizes of obligors";
  if (largest === undefined && topTen === undefined) {
    const source = `The k-th largest goes as k^-${SIZE_DECAY}. Replace it with portfolio.summary.largestObligor or topTen`;
    const sizes = decaying(0, count, SIZE_DECAY);
    workings.assume(name, { largest: sizes[0] ?? 1, topTen: total(sizes.slice(0, 10)) }, "rate", "stand-in", source);
    return sizes;
  }
  workings.assume(
    name,
    "A power of their rank",
    "text",
    "interpreted",
    "Fitted to portfolio.summary's largest obligors",
  );
  if (largest === undefined) return fittedSizes(0, count, 10, topTen ?? 1);
  if (topTen === undefined || count <= 10 || topTen === largest) return fittedSizes(0, count, 1, largest);
  // The next nine are equal, and the rest fall away from them.
  const next = (topTen - largest) / 9;
  const rest = topTen < 1 ? fittedSizes(10, count, 1, next / (1 - topTen)) : [];
  return [largest, ...Array<number>(9).fill(next), ...rest.map((share) => share * (1 - topTen))];
}

function industryShares({ industries = 1 }: Summary, workings: Workings): number[] {
  const given = typeof industries === "number" ? [] : industries.toSorted((a, b) => b - a);
  const count = typeof industries === "number" ? Math.min(industries, INDUSTRIES) : INDUSTRIES;
  const left = Math.max(0, 1 - total(given));
  const shares = [...given, ...decaying(given.length, count, INDUSTRY_DECAY).map((share) => share * left)];
  if (left > 1e-6 && count > 1) {
    const source = `The k-th largest goes as k^-${INDUSTRY_DECAY}. Replace it with a list of shares under portfolio.summary.industries`;
    workings.assume("Par spread over industries by rank", left, "rate", "stand-in", source);
  }
  return shares;
}

/** Deals lots out to the part that is furthest short of its share, and returns that part's place. */
function dealer(shares: readonly number[]): (lot: number) => number {
  const owed = shares.map(() => 0);
  return (lot) => {
    let most = 0;
    for (const [at, share] of shares.entries()) {
      owed[at] = (owed[at] as number) + share * lot;
      if ((owed[at] as number) > (owed[most] as number)) most = at;
    }
    owed[most] = (owed[most] as number) - lot;
    return most;
  };
}

/** Gives each lot a term in months. It carries each one's miss to the next, so that the pool's WAL comes out. A `bullet` is given its own. */
function termsFor(wal: number): (lot: number, bullet?: number) => number {
  // Equal monthly repayments over n months have a life of (n + 1) / 24 years.
  const mean = Math.max(1, 24 * wal - 1);
  let [turn, owed, dealt] = [0, 0, 0];
  return (lot, bullet) => {
    const spread = TERM_SPREAD * (2 * ((0.5 + turn++ * GOLDEN) % 1) - 1);
    dealt += lot;
    const months = bullet
      ? 2 * bullet - 1
      : Math.max(1, Math.round(mean * (1 + spread) + owed / Math.max(8 * lot, (1 - dealt) / 50)));
    owed += lot * (mean - months);
    return bullet ?? months;
  };
}

function reviewGaps(summary: Summary, workings: Workings): void {
  const { industries, secured, ltv, residential, country } = summary;
  for (const key of ["caaHaircut", "creditEstimates"] as const) {
    if (summary[key] !== undefined) workings.warnUnused(`portfolio.summary.${key}`, "it rests on Moody's ratings");
  }
  const gaps = [
    industries === undefined && "industries, so all of it is in one",
    secured === undefined && "secured, so none of it is",
    country === undefined && "country, so the general stand-in recoveries apply",
  ].filter(Boolean);
  if (gaps.length > 0)
    workings.warn("summary-gaps", `portfolio.summary has no ${gaps.join("; no ")}. Add what you have.`);
  const source = `Spread evenly from ${1 - TERM_SPREAD} to ${1 + TERM_SPREAD} times their mean, to give the WAL. Only a tape replaces it`;
  workings.assume("Terms of the loans", "Equal monthly repayments", "text", "stand-in", source);
  if (!secured) {
    const idle = [ltv !== undefined && "ltv", residential !== undefined && "residential"].filter(
      (key) => key !== false,
    );
    for (const key of idle) workings.warnUnused(`portfolio.summary.${key}`, "no par is secured");
    return;
  }
  const stated = (name: string, key: string, own: number | undefined, ours: number): void => {
    if (own === undefined)
      workings.assume(name, ours, "rate", "stand-in", `Our own figure. Replace it with portfolio.summary.${key}`);
    else workings.assume(name, own, "rate", "user", `portfolio.summary.${key}`);
  };
  stated("LTV of every secured loan", "ltv", ltv, LTV);
  stated("Secured par that is on homes", "residential", residential, RESIDENTIAL);
}

/** Loans that have the summary's figures. A figure that a revolving pool leaves out is its limit. */
export function loansOfSummary(deal: Deal, summary: Summary, workings: Workings): Loan[] | Refusal {
  const { covenants, dates, sme } = deal;
  const limits = isReinvesting(dates) ? sme?.revolving : undefined;
  const {
    par,
    obligors,
    fixedRate,
    country,
    ltv = LTV,
    residential = RESIDENTIAL,
    longDated = 0,
    defaulted = [],
  } = summary;
  const { wal = covenants.maxWal, was = covenants.minWas, wac = covenants.minWac } = summary;
  const { pd = limits?.maxPd, secured = limits?.minSecured } = summary;
  const needed = { obligors, wal, ...(fixedRate < 1 && { was }), ...(fixedRate > 0 && { wac }) };
  const missing = Object.entries(needed).flatMap(([key, value]) =>
    value === undefined ? `portfolio.summary.${key}` : [],
  );
  if (obligors === undefined || wal === undefined || missing.length > 0)
    return { status: "missing-data", reason: `It needs ${missing.join(", ")}, or a tape.` };

  reviewGaps({ ...summary, secured }, workings);
  const onHomes = (secured ?? 0) * residential;
  const securityOf = dealer([1 - (secured ?? 0), (secured ?? 0) - onHomes, onHomes]);
  const industryOf = dealer(industryShares(summary, workings));
  const isFixed = dealer([1 - fixedRate, fixedRate]);
  const isLate = dealer([1 - longDated, longDated]);
  const afterNotes = Math.ceil(12 * years30E360(dates.asOf, dates.maturity)) + 1;
  const termOf = termsFor(wal);
  const maturities = new Map<number, string>();
  const failed = defaulted.map((loan, at): Loan => {
    const terms = { spread: 0, maturity: dates.maturity };
    return { obligor: `Defaulted ${at + 1}`, par: loan.par, country, defaulted: true, ...terms };
  });
  const performing = sizesOf(obligors, summary, workings).flatMap((share, rank) => {
    const [obligor, industry] = [`Obligor ${rank + 1}`, String(industryOf(share) + 1)];
    const count = Math.ceil(share / LARGEST_LOT);
    const lot = share / count;
    const kinds = Array.from({ length: count }, () => securityOf(lot));
    return kinds.map((kind): Loan => {
      const late = isLate(lot) > 0;
      const months = termOf(lot, late ? afterNotes : undefined);
      if (!maturities.has(months)) maturities.set(months, addMonths(dates.asOf, months));
      const pledged = par * lot * kinds.filter((other) => other === kind).length;
      return {
        ...{ obligor, industry, country, pd, par: par * lot },
        ...{ maturity: maturities.get(months), amortisation: late ? "bullet" : "linear", payments_per_year: 12 },
        ...(isFixed(lot) ? { rate_type: "fixed", coupon: wac } : { rate_type: "floating", spread: was }),
        ...(kind > 0 && {
          property_type: kind === 1 ? "commercial" : "residential",
          property_value: pledged / ltv,
          collateral_id: `${rank} ${kind}`,
        }),
      };
    });
  });
  return [...performing, ...failed];
}

/** The most that the loans in default can bring: they count as unsecured, within what a summary says of them. */
export function statedRecovery(summary: Summary | undefined): number {
  if (!summary?.defaulted) return Number.POSITIVE_INFINITY;
  return sumOf(summary.defaulted, ({ par, recovery, price = 1 }) => par * Math.min(recovery, price));
}
