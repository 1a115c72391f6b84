// The second law: the same pool rates the same, however it is written.
import type { Loan } from "@clo-ratings/core-portfolio";
import { type Deal, dealSchema, scaledLoan } from "@clo-ratings/deal";
import type { Draw, Methodology, Result } from "@clo-ratings/methodology";
import { notesOf } from "@clo-ratings/methodology";
import { type Kind, summarised, withPortfolio } from "./deals.js";
import { shuffled } from "./draw.js";
import type { Breach } from "./findings.js";
import { monthsOn } from "./quirks.js";
import { scaledAmounts } from "./schema-walk.js";
import { everyRung, plainDeal, ratedOrNot, rungsAbout, type Specimen, withOptions } from "./specimens.js";

type Rewriting = (deal: Deal, draw: Draw, methodology: Methodology) => Deal | undefined;

const ofLoans =
  (change: (loans: readonly Loan[], draw: Draw) => Loan[]): Rewriting =>
  (deal, draw) =>
    deal.portfolio.loans && withPortfolio(deal, { loans: change(deal.portfolio.loans, draw) });

/** Spelt backwards, names keep apart but sort in another order. */
const renamed = (name: string | undefined): string | undefined => name && `N${[...name].reverse().join("")}`;

/** Lots repeat what belongs to the whole loan or its borrower, and share out what is held. */
function lotOf(loan: Loan, share: number): Loan {
  const { par, unfunded, future_funding, balloon, amortisation } = scaledLoan(loan, share);
  return { ...loan, par, unfunded, future_funding, balloon, amortisation };
}

export const REWRITINGS: Readonly<Record<string, Rewriting>> = {
  "another order of rows": ofLoans(shuffled),
  "other names": ofLoans((loans) =>
    loans.map((loan) => ({ ...loan, obligor: renamed(loan.obligor), group: renamed(loan.group) })),
  ),
  "splitting loans into lots": ofLoans((loans, draw) =>
    loans.flatMap((loan) => (draw.chance(0.3) ? [lotOf(loan, 0.25), lotOf(loan, 0.75)] : loan)),
  ),
  "scaling every amount": (deal, _, methodology) => {
    const scaled = scaledAmounts(dealSchema, deal, 8) as Deal;
    const options = scaledAmounts(methodology.options, deal.methodologies[methodology.id], 8) as object;
    const loans = deal.portfolio.loans?.map((loan) => scaledLoan(loan, 8));
    return withOptions(withPortfolio(scaled, { loans }), methodology, options);
  },
};

/** Solvers stop within a tolerance, and money is rounded to the cent. */
const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 + 2e-4 * Math.abs(b);

/** `after` may have only some of the levels. */
export function differenceOf(before: Result, after: Result | undefined): string | undefined {
  if (!after) return "has the deal refused";
  for (const { name, rating, levels } of notesOf(after)) {
    const was = notesOf(before).find((note) => note.name === name);
    if (was?.rating !== rating) return `moves ${name} from ${was?.rating} to ${rating}`;
    for (const level of levels) {
      const old = was.levels.find(({ notch }) => notch === level.notch);
      const key = (["value", "hurdle"] as const).find((figure) => !near(old?.[figure] ?? Number.NaN, level[figure]));
      if (key) return `moves the ${key} of ${name} at ${level.rating} from ${old?.[key]} to ${level[key]}`;
    }
  }
  return undefined;
}

export function ratesTheSame(methodology: Methodology, { deal, result }: Specimen, how: string, draw: Draw): Breach[] {
  const changed = REWRITINGS[how]?.(deal, draw, methodology);
  const difference =
    changed && differenceOf(result, ratedOrNot(methodology, changed, rungsAbout(methodology, result, [-1, 0])));
  return difference ? [{ message: `${how} ${difference}`, changed }] : [];
}

/** A plain tape that repays evenly over two and a half years, as a summary is taken to, against its summary. */
export function agreesWithSummary(methodology: Methodology, kind: Kind, draw: Draw): Breach[] {
  const plain = plainDeal(methodology, { ...kind, mess: 0, summary: false }, draw);
  const { loans = [] } = plain.portfolio;
  const [total, first] = [loans.reduce((sum, { par }) => sum + par, 0), draw.whole(24, 42)];
  let due = 0;
  const even = loans.map((loan) => {
    due += loan.par;
    return { ...loan, maturity: monthsOn(first + Math.round((30 * (due - loan.par / 2)) / total)) };
  });
  const deal = withPortfolio(plain, { loans: even });
  const changed = summarised(deal);
  const summary = ratedOrNot(methodology, changed, everyRung(methodology, deal));
  const tape = summary && ratedOrNot(methodology, deal, everyRung(methodology, deal));
  const placeOf = (rating: string | null | undefined): number => {
    const place = methodology.scale.findIndex((level) => level.rating === rating);
    return place < 0 ? methodology.scale.length : place;
  };
  return (tape?.tranches ?? []).flatMap(({ name, rating }, at) => {
    const other = summary?.tranches[at]?.rating;
    if (Math.abs(placeOf(rating) - placeOf(other)) <= 1) return [];
    return [{ message: `${name} is ${rating} from a tape and ${other} from its summary`, deal, changed }];
  });
}
