// A presale report gives pool figures and no tape. The model runs on loans, so slices of the pool stand for them.
import type { Loan, PropertyType } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, indexOf, type Refusal } from "@clo-ratings/deal";
import { addMonths, years30E360 } from "@clo-ratings/waterfall";
import type { Workings } from "./workings.js";

type Summary = NonNullable<Deal["portfolio"]["summary"]>;

/** Equal slices: each one's LTV as a multiple of the pool's, and its maturity in months from the WAL. */
const SLICES = [
  [0.9, 0],
  [0.95, 3],
  [1, -6],
  [1.05, 6],
  [1.1, -3],
] as const;

/** Chosen to match the synthetic tapes of the example and of the published deals. */
const HERFINDAHL_PER_LOAN = 0.75;
const PER_HERFINDAHL = { effectiveMsas: 0.8, effectiveStates: 0.4 } as const;

const MOODYS_KEYS = ["warf", "diversity", "warr", "caaHaircut", "creditEstimates", "longDatedValue"] as const;

/** Splits each loan into parts, each with a share of its par and terms of its own. */
function split(loans: readonly Loan[], parts: readonly (readonly [share: number, terms: Partial<Loan>])[]): Loan[] {
  return loans.flatMap((loan) =>
    parts.flatMap(([share, terms]) => (share > 1e-9 ? { ...loan, ...terms, par: loan.par * share } : [])),
  );
}

function mixOf({ propertyTypes = {} }: Summary): [number, Partial<Loan>][] {
  const given = Object.entries(propertyTypes) as [PropertyType, number | undefined][];
  const total = given.reduce((sum, [, share = 0]) => sum + share, 0);
  // Reports round their shares.
  const whole = total > 0.995 ? total : 1;
  const typed = given.map(([property_type, share = 0]): [number, Partial<Loan>] => [share / whole, { property_type }]);
  return [...typed, [1 - total / whole, {}]];
}

/** A date within a month is shared between its ends, so that the WAL comes out exactly. */
function maturing(asOf: string, months: number): [number, Partial<Loan>][] {
  const whole = Math.floor(months);
  return [whole, whole + 1].map((month) => [1 - Math.abs(months - month), { maturity: addMonths(asOf, month) }]);
}

/** Loans that have the summary's figures. A figure that it leaves out is the deal's limit. */
export function loansOfSummary(deal: Deal, summary: Summary, workings: Workings): Loan[] | Refusal {
  const { covenants, cre, dates } = deal;
  const { par, fixedRate, dscr, firstLien = covenants.minFirstLien ?? 1, longDated = 0, defaulted = [] } = summary;
  const { wal = covenants.maxWal, was = covenants.minWas, wac = covenants.minWac } = summary;
  const { ltv = cre?.eligibility?.maxLtv } = summary;
  const { baseEnhancement, defaultProbability } = workings.options;
  const byLoan = !(baseEnhancement && defaultProbability);
  const needed = {
    ...(byLoan && { ltv }),
    loans: summary.loans ?? summary.herfindahl ?? cre?.minHerfindahl,
    wal,
    ...(workings.options.structuralBenefit !== false && {
      ...(fixedRate < 1 && { was }),
      ...(fixedRate > 0 && { wac }),
    }),
  };
  const missing = Object.entries(needed).flatMap(([key, value]) =>
    value === undefined ? `portfolio.summary.${key}` : [],
  );
  if (wal === undefined || missing.length > 0) {
    return { status: "missing-data", reason: `It needs ${missing.join(", ")}, or a tape.` };
  }
  const idle = [...MOODYS_KEYS, ...(byLoan ? [] : (["ltv", "dscr", "firstLien"] as const))].filter(
    (key) => summary[key] !== undefined,
  );
  if (idle.length > 0) workings.warn("unused-summary", `No use is made of portfolio.summary's ${idle.join(", ")}.`);
  if (byLoan && dscr === undefined) {
    const message =
      "portfolio.summary has no dscr, so no loan is taken to cover its debt service. That can cost junior classes several notches.";
    workings.warn("summary-gaps", message);
  }
  if (byLoan) {
    const key = summary.ltv === undefined ? "cre.eligibility.maxLtv" : "portfolio.summary.ltv";
    workings.state(
      "Spread of LTVs",
      "90% to 110% of the pool's",
      "text",
      "stand-in",
      `About ${key}. Only a tape replaces it`,
    );
  }
  workings.state(
    "Maturities",
    "bullets, within six months of the WAL",
    "text",
    "interpreted",
    "A summary has no dates",
  );

  const afterNotes = Math.ceil(12 * years30E360(dates.asOf, dates.maturity)) + 1;
  const months = Math.max(1, 12 * wal);
  const slices = SLICES.flatMap(([factor, shift]) =>
    split(
      [{ par: par / SLICES.length, ltv: ltv && ltv * factor }],
      [
        ...maturing(dates.asOf, months + shift * Math.min(1, (months - 1) / 6)).map(
          ([share, terms]) => [share * (1 - longDated), terms] as const,
        ),
        [longDated, { maturity: addMonths(dates.asOf, Math.max(afterNotes, Math.round(12 * wal))) }],
      ],
    ),
  );
  const rates = split(split(slices, mixOf(summary)), [
    [1 - fixedRate, { rate_type: "floating", spread: was }],
    [fixedRate, { rate_type: "fixed", coupon: wac }],
  ]);
  const performing = split(rates, [
    [firstLien, {}],
    [1 - firstLien, { lien: "subordinated" }],
  ]).map((loan, at): Loan => {
    const service = loan.par * (loan.coupon ?? Math.max(0, indexOf(deal)) + (loan.spread ?? 0));
    const id = `Slice ${at + 1}`;
    return {
      ...loan,
      id,
      obligor: `${loan.property_type ?? "Untyped"} due ${loan.maturity}`,
      ncf: dscr === undefined ? undefined : dscr * service,
    };
  });
  const failed = defaulted.flatMap(({ par: own }, at): Loan[] =>
    own > 0 ? [{ id: `Defaulted ${at + 1}`, par: own, ltv, defaulted: true, maturity: dates.maturity }] : [],
  );
  return [...performing, ...failed];
}

/** The effective numbers that a summary gives, or ours in their place. */
export function countsOfSummary(
  { cre }: Deal,
  summary: Summary,
  workings: Workings,
): Record<"loans" | "msas" | "states", number> {
  const ours: string[] = [];
  const count = (key: "herfindahl" | keyof typeof PER_HERFINDAHL, name: string, share: number, of: number): number => {
    const [given, path] = [summary[key], `portfolio.summary.${key}`];
    if (given !== undefined) return workings.state(name, given, "number", "user", path);
    ours.push(key);
    const source = `${formatValue(share, "rate")} of ${formatValue(of, "number")} loans. Replace it with ${path}`;
    return workings.state(name, Math.max(1, share * of), "number", "stand-in", source);
  };
  const covenant = (summary.herfindahl ?? summary.loans) === undefined ? cre?.minHerfindahl : undefined;
  const loans = covenant ?? count("herfindahl", "Effective loans", HERFINDAHL_PER_LOAN, summary.loans ?? 1);
  const msas = count("effectiveMsas", "Effective MSAs", PER_HERFINDAHL.effectiveMsas, loans);
  const states = count("effectiveStates", "Effective states", PER_HERFINDAHL.effectiveStates, loans);
  if (ours.length > 0) {
    const message = `portfolio.summary has no ${ours.join(", ")}, so the pool is taken to be as spread out as is usual for its number of loans. That flatters a pool in a few markets or with one very large loan. Add what you have.`;
    workings.warn("summary-gaps", message);
  }
  return { loans, msas, states };
}
