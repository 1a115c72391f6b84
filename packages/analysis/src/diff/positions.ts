// Which loan of one tape is which of the other.
import { groupBy, type Loan } from "@clo-ratings/core-portfolio";

/** One loan's lots on each tape. Either list is empty if that tape lacks the loan. */
export interface Position {
  readonly before: readonly Loan[];
  readonly after: readonly Loan[];
}

const fold = (text = ""): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

interface Rule {
  readonly key: (loan: Loan) => unknown[] | false | "" | undefined;
  /** Rows with one key are lots of one loan. Otherwise they are paired one to one. */
  readonly lots?: boolean;
}

const termsOf = ({ maturity, lien, currency }: Loan): unknown[] => [maturity, lien, currency];

function rulesFor(before: readonly Loan[], after: readonly Loan[]): Rule[] {
  const [were, are] = [before, after].map((loans) => new Set(loans.map(({ obligor }) => fold(obligor))));
  // Ids that are row numbers pass from one obligor to another, so an id alone counts only if the name is new or gone.
  const onBoth = ({ obligor }: Loan): boolean =>
    Boolean(obligor && were?.has(fold(obligor)) && are?.has(fold(obligor)));
  const ids = [before, after].every((loans) => loans.some(({ id }) => id));
  const named = [before, after].every((loans) => loans.some(({ obligor }) => obligor));
  const noId = ({ id }: Loan): boolean => !ids || !id;
  const nameless = (loan: Loan): boolean => noId(loan) && !(named && loan.obligor);
  return [
    { lots: true, key: ({ id, obligor }) => id && [fold(id), fold(obligor)] },
    { lots: true, key: (loan) => loan.obligor && [fold(loan.obligor), ...termsOf(loan), loan.spread ?? loan.coupon] },
    {
      lots: true,
      key: (loan) => loan.id && !onBoth(loan) && [fold(loan.id), named && loan.industry, named && loan.maturity],
    },
    { lots: true, key: (loan) => loan.obligor && [fold(loan.obligor), ...termsOf(loan)] },
    { key: (loan) => noId(loan) && loan.obligor && [fold(loan.obligor), loan.lien] },
    { key: (loan) => noId(loan) && loan.obligor && [fold(loan.obligor)] },
    { key: (loan) => nameless(loan) && [...termsOf(loan), loan.industry, loan.spread ?? loan.coupon, loan.par] },
    { key: (loan) => nameless(loan) && [...termsOf(loan), loan.industry, loan.par] },
    { key: (loan) => nameless(loan) && [...termsOf(loan), loan.industry, loan.spread ?? loan.coupon] },
  ];
}

const bySize = (lots: readonly Loan[]): Loan[] => lots.toSorted((a, b) => b.par - a.par);

/** In the old tape's order, then the new loans in theirs. */
export function pairLoans(before: readonly Loan[], after: readonly Loan[]): Position[] {
  // A caller may list one object twice, and each row must be told apart.
  const distinct = (loans: readonly Loan[]): Loan[] => loans.map((loan) => ({ ...loan }));
  let [gone, come] = [distinct(before), distinct(after)];
  const order = new Map([...gone, ...come].map((loan, at) => [loan, at]));
  const positions: Position[] = [];
  for (const { key, lots } of rulesFor(before, after)) {
    const grouped = (loans: readonly Loan[]) => groupBy(loans, (loan) => (key(loan) || undefined)?.join("\0"));
    const [was, now] = [grouped(gone), grouped(come)];
    const paired = new Set<Loan>();
    for (const [value, group] of was) {
      const others = value === undefined ? undefined : now.get(value);
      if (!others) continue;
      const [own, theirs] = [bySize(group), bySize(others)];
      const found: Position[] = lots
        ? [{ before: own, after: theirs }]
        : own.slice(0, theirs.length).map((loan, at) => ({ before: [loan], after: theirs.slice(at, at + 1) }));
      for (const position of found) {
        positions.push(position);
        for (const loan of [...position.before, ...position.after]) paired.add(loan);
      }
    }
    [gone, come] = [gone.filter((loan) => !paired.has(loan)), come.filter((loan) => !paired.has(loan))];
  }
  const lotsOf = (loans: readonly Loan[]): Loan[][] => [
    ...groupBy(loans, (loan): unknown => (loan.id ? `${fold(loan.id)}\0${fold(loan.obligor)}` : loan)).values(),
  ];
  const placeOf = ({ before: own, after: theirs }: Position): number => order.get((own[0] ?? theirs[0]) as Loan) ?? 0;
  return [
    ...positions,
    ...lotsOf(gone).map((lots) => ({ before: lots, after: [] })),
    ...lotsOf(come).map((lots) => ({ before: [], after: lots })),
  ].sort((a, b) => placeOf(a) - placeOf(b));
}
