// Stresses that pick out loans, and so need a tape.
import {
  type DeclaredColumns,
  dbrsIndustryOf,
  type Holding,
  LOAN_FIELDS,
  type Loan,
  loweredRatings,
  measuresOf,
  moodysIndustryOf,
  nearest,
  type Pool,
  readWord,
  totalPar,
} from "@clo-ratings/core-portfolio";
import { type Deal, faultAt, formatValue, InputError, onMatrixCase, poolOfDeal } from "@clo-ratings/deal";
import type { RateContext } from "@clo-ratings/methodology";
import { defaultRateOfWarf, factorOfDefaultRate, LEVELS, ratingFactors } from "@clo-ratings/tables-moodys";
import { withLoans } from "../what-if/what-if.js";

export interface Stressed {
  readonly deal: Deal;
  /** Whom the stress fell on. */
  readonly note: string;
  readonly downgrade?: RateContext["downgrade"];
}

const RULES = { unrated: "other-agencies" } as const;

export function loansOf(deal: Deal): Pool | undefined {
  return poolOfDeal(deal, RULES);
}

/** Groups of holdings, largest first. */
function largestFirst(holdings: readonly Holding[], keyOf: (holding: Holding) => string | undefined) {
  const groups = new Map<string, Holding[]>();
  for (const holding of holdings) {
    const key = keyOf(holding);
    if (key !== undefined) groups.get(key)?.push(holding) ?? groups.set(key, [holding]);
  }
  return Array.from(groups, ([name, held]) => ({ name, held, par: totalPar(held) })).sort((a, b) => b.par - a.par);
}

/** A PD moves as the idealised one-year default rate does between its nearest rating and the lower one. */
function downgradedPd(pd: number, notches: number): number {
  const factors = LEVELS.map((level) => ratingFactors.data[level]);
  const gaps = factors.map((factor) => Math.abs(factor - factorOfDefaultRate(pd, 1)));
  const from = gaps.indexOf(Math.min(...gaps));
  const rateAt = (at: number): number => defaultRateOfWarf(factors[Math.min(at, LEVELS.length - 1)] ?? 0, 1);
  return Math.min(1, (pd * rateAt(from + notches)) / rateAt(from));
}

function downgraded(loan: Loan, notches: number, declared?: DeclaredColumns): Loan {
  const pd = loan.pd && { pd: downgradedPd(loan.pd, notches) };
  return { ...loan, ...loweredRatings(loan, notches, declared), ...pd };
}

/** Moves each covenant by as much as the pool's figure worsened, so that its cushion cannot absorb the stress. */
function keepingCushions(stressed: Deal, before: Pool): Deal {
  const [was, now] = [measuresOf(before), measuresOf(loansOf(stressed) ?? before)];
  const covenants = { ...stressed.covenants };
  const moves = [
    ["warf", "maxWarf"],
    ["diversity", "minDiversity"],
    ["was", "minWas"],
    ["warr", "minWarr"],
    // Any other pool takes its defaults off the target itself.
    ...(stressed.assetClass === "cre" ? ([["par", "targetPar"]] as const) : []),
  ] as const;
  for (const [figure, covenant] of moves) {
    const [limit, move] = [covenants[covenant], (now[figure] ?? 0) - (was[figure] ?? 0)];
    const worse = now[figure] !== undefined && (figure === "warf" ? move > 0 : move < 0);
    if (limit !== undefined && worse) covenants[covenant] = Math.max(0, limit + move);
  }
  const { sme } = stressed;
  const rise = (now.pd ?? 0) - (was.pd ?? 0);
  if (sme?.revolving?.maxPd === undefined || !(rise > 0)) return { ...stressed, covenants };
  return {
    ...stressed,
    covenants,
    sme: { ...sme, revolving: { ...sme.revolving, maxPd: sme.revolving.maxPd + rise } },
  };
}

const shareOfPar = (held: readonly Holding[], { performing }: Pool): string =>
  `${formatValue(totalPar(held) / totalPar(performing), "rate")} of par`;

function stressed(
  deal: Deal,
  pool: Pool,
  held: readonly Holding[],
  whom: string,
  change: (holding: Holding) => Loan,
): Stressed {
  const chosen = new Map(held.map((holding) => [holding.index, change(holding)]));
  const changed = withLoans(onMatrixCase(deal), (loan, index) => chosen.get(index) ?? loan);
  return { deal: keepingCushions(changed, pool), note: `${whom}, ${shareOfPar(held, pool)}` };
}

/** Undefined when no loan has an industry. */
export function withIndustryDowngraded(deal: Deal, pool: Pool, notches: number, named?: string): Stressed | undefined {
  const listed = (text?: string): string | undefined =>
    (deal.assetClass === "sme" ? dbrsIndustryOf : moodysIndustryOf)(text, deal.assetClass)?.name;
  const industries = largestFirst(pool.performing, ({ loan }) => listed(loan.industry));
  if (industries.length === 0) return undefined;
  const word = named === undefined ? undefined : readWord(LOAN_FIELDS.industry, named);
  const wanted = word?.known ? listed(word.value as string) : undefined;
  const industry = named === undefined ? industries[0] : industries.find(({ name }) => name === wanted);
  if (industry) {
    const { declaredColumns } = deal.portfolio;
    const isRated = (loan: Loan): boolean => Object.keys(loweredRatings(loan, 0, declaredColumns)).length > 0;
    const { deal: lowered, note } = stressed(deal, pool, industry.held, industry.name, ({ loan }) =>
      downgraded(loan, notches, declaredColumns),
    );
    const unrated = industry.held.filter(({ loan }) => !loan.pd && !isRated(loan));
    const rest: [held: Holding[], says: string][] = [
      [unrated.filter(({ loan }) => !loan.grade), "has no rating or PD to lower"],
      [unrated.filter(({ loan }) => loan.grade), "has only a grade, which is lowered where options map it"],
    ];
    // An SME pool's other PDs come from its history or grades, which `downgrade` reaches.
    const said = rest.filter(([held]) => held.length > 0 && deal.assetClass !== "sme");
    return {
      deal: lowered,
      downgrade: { industry: industry.name, notches },
      note: [note, ...said.map(([held, says]) => `${shareOfPar(held, pool)} ${says}`)].join("; "),
    };
  }
  const fix = `The nearest that it holds is "${nearest(
    named ?? "",
    industries.map(({ name }) => name),
  )}".`;
  throw new InputError([faultAt(["stresses"], `the pool has no loan in the industry "${named}"`, fix)]);
}

/** From this price up, Moody's 4.2.3.2 takes the market to expect that a loan will go on paying. */
const PERFORMING_PRICE = 0.8;

/**
 * Moody's 8.3.3 recovers a defaulted loan's market value, which its price while it paid is not. Such a price goes, so
 * that each methodology's own recovery counts. A distressed price still says something, and caps the recovery.
 */
function inDefault({ loan: { price, ...loan }, recovery }: Holding): Loan {
  const distressed = price !== undefined && price < PERFORMING_PRICE;
  const failed = { ...loan, defaulted: true, current_pay: false, dip: false };
  return distressed ? { ...failed, price: Math.min(price, recovery.rate) } : failed;
}

export function withLargestDefaulted(deal: Deal, pool: Pool, count: number): Stressed {
  const obligors = largestFirst(pool.performing, ({ obligor }) => obligor).slice(0, count);
  const names = obligors.slice(0, 3).map(({ name, held: [first] }) => first?.loan.group ?? first?.loan.obligor ?? name);
  const whom = names.join(", ") + (obligors.length > 3 ? ` and ${obligors.length - 3} more` : "");
  return stressed(
    deal,
    pool,
    obligors.flatMap(({ held }) => held),
    whom,
    inDefault,
  );
}
