import { type Holding, type Loan, loanName, totalPar, type Watch } from "@clo-ratings/core-portfolio";
import { type Assumption, formatValue, type Warning } from "@clo-ratings/deal";

/** A loan with S&P's own columns. */
export interface SpLoan extends Loan {
  sp_watch?: Watch;
  sp_credit_estimate?: string;
  sp_issue_rating?: string;
  sp_industry?: string;
  sp_region?: string;
  sp_recovery_rating?: string;
  sp_point_estimate?: number;
}

export interface SpHolding extends Holding {
  readonly loan: SpLoan;
}

export interface Notes {
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

/** One trait of every loan, with what was assumed on the way to it. */
export interface Found<Value> extends Notes {
  of(holding: SpHolding): Value;
}

export const joined = (...all: readonly Notes[]): Notes => ({
  assumptions: all.flatMap(({ assumptions }) => assumptions),
  warnings: all.flatMap(({ warnings }) => warnings),
});

/** "3 loans (2.10% of par, such as X) have ...", if any of `all` is `among` them. */
export function warnOf(
  code: string,
  all: readonly SpHolding[],
  among: (holding: SpHolding) => boolean,
  says: string,
): Warning[] {
  const some = all.filter(among);
  const [first] = some;
  if (!first) return [];
  const share = totalPar(some) / (totalPar(all) || 1);
  const [count, example, have] =
    some.length === 1 ? ["1 loan", "", "has"] : [`${some.length} loans`, "such as ", "have"];
  const message = `${count} (${formatValue(share, "rate")} of par, ${example}${loanName(first.loan, first.index)}) ${have} ${says}`;
  return [{ code, message, ...(code === "unrated-loans" && { share }) }];
}
