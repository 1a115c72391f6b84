// The pool's recoveries at each level, in stages (Recovery Rates for Loans to SMEs, Recovery Delay).
import { groupBy, type Holding } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { CATEGORIES, commercialDeclines, LEVELS } from "@clo-ratings/tables-dbrs";
import type { Options } from "../options.js";
import type { Holdings } from "../pool/holdings.js";
import { parOf, sumOf, type Workings } from "../workings.js";
import { netProceeds, type Security, securitiesOf } from "./security.js";
import { type LevelTerms, stateTerm, type TermName, termsOf } from "./terms.js";

export interface Stage {
  readonly rate: number;
  readonly lag: number;
}

export interface LevelRecovery {
  /** All the stages together. */
  readonly rate: number;
  readonly stages: readonly Stage[];
  /** What the loans already in default bring, as amounts. */
  readonly held: readonly { readonly recovery: number; readonly lag: number }[];
}

export const SECURED_PAR = "Par secured on property";

type Kind = Security["kind"] | "unsecured";

/** Loans of one country and kind, with what they recover at each level before and after the sale of property. */
interface Bucket {
  readonly country: string | undefined;
  readonly kind: Kind;
  readonly holdings: readonly Holding[];
  readonly levels: readonly { readonly first: number; readonly second: number; readonly terms: LevelTerms }[];
}

function bucketsOf(
  holdings: readonly Holding[],
  securities: ReadonlyMap<Holding, Security>,
  options: Options,
  shock: number,
): Bucket[] {
  return [...groupBy(holdings, ({ loan }) => loan.country)].flatMap(([country, local]) => {
    const byLevel = termsOf(options, country);
    return [...groupBy(local, (holding): Kind => securities.get(holding)?.kind ?? "unsecured")].map(([kind, some]) => {
      const loans = some.map((holding) => ({
        par: holding.par,
        lien: holding.lien,
        security: securities.get(holding),
      }));
      const levels = byLevel.map((terms) => {
        let [first, second] = [0, 0];
        for (const { par, lien, security } of loans) {
          const floor = Math.min(
            1,
            shock * (lien === "subordinated" && !security ? terms.subordinated : terms.unsecured),
          );
          first += par * floor;
          // Loans that share a security share its proceeds pro rata.
          if (security)
            second += par * Math.max(0, Math.min(1, (shock * netProceeds(security, terms)) / security.balance) - floor);
        }
        return { first, second, terms };
      });
      return { country, kind, holdings: some, levels };
    });
  });
}

/** The amounts that arrive after each delay, soonest first. `secured` scales what property adds. */
function amountsByLag(buckets: readonly Bucket[], level: number, secured: number): [lag: number, amount: number][] {
  const amounts = new Map<number, number>();
  for (const { levels } of buckets) {
    const { first, second, terms } = levels[level] as Bucket["levels"][number];
    amounts.set(terms.unsecuredDelay, (amounts.get(terms.unsecuredDelay) ?? 0) + first);
    amounts.set(terms.securedDelay, (amounts.get(terms.securedDelay) ?? 0) + second * secured);
  }
  return [...amounts].filter(([, amount]) => amount > 0).sort(([a], [b]) => a - b);
}

function stateTerms(buckets: readonly Bucket[], options: Options, workings: Workings): void {
  const state = (terms: readonly TermName[], uses: (bucket: Bucket) => boolean): void => {
    const countries = [...new Set(buckets.filter(uses).map(({ country }) => country))];
    for (const term of terms) stateTerm(term, countries, options, workings);
  };
  state(["unsecured", "unsecuredDelay"], () => true);
  state(
    ["subordinated"],
    ({ kind, holdings }) => kind === "unsecured" && holdings.some(({ lien }) => lien === "subordinated"),
  );
  state(["securedDelay", "fixedCosts", "variableCosts", "costsOn"], ({ kind }) => kind !== "unsecured");
  state(["residentialDeclines", "distressedSaleDiscount"], ({ kind }) => kind === "residential");
  if (buckets.some(({ kind }) => kind === "commercial")) {
    workings.table("commercialDeclines", commercialDeclines, options.commercialDeclines);
  }
  const idle = Object.keys(options.countries ?? {}).filter((code) => !buckets.some(({ country }) => country === code));
  if (idle.length > 0) {
    workings.warn(
      "unused-country",
      `No loan is in ${idle.join(" or ")}, so those recovery terms are not used. Check the tape's country column.`,
    );
  }
}

function exhibit(buckets: readonly Bucket[], par: number, workings: Workings): void {
  const rows = [...groupBy(buckets, ({ kind }) => kind)].map(([kind, some]) => {
    const own = sumOf(some, ({ holdings }) => parOf(holdings));
    const rateAt = (level: number): number => sumOf(amountsByLag(some, level, 1), ([, amount]) => amount) / own;
    return [kind, own / par, ...CATEGORIES.map((category) => rateAt(LEVELS.indexOf(category)))];
  });
  const columns = Object.fromEntries(CATEGORIES.map((category) => [category, "rate"] as const));
  const note = "Development land, and mortgages behind unknown prior charges, count as unsecured.";
  workings.exhibit("Recovery by security", { Security: "text", "Share of par": "rate", ...columns }, rows, note);
}

/** One for each level, best first. `shock` multiplies every recovery rate. */
export function recoveriesOf(
  { performing, defaulted }: Holdings,
  deal: Deal,
  options: Options,
  shock: number,
  workings: Workings,
): LevelRecovery[] {
  const securities = securitiesOf([...performing, ...defaulted], workings);
  const buckets = bucketsOf(performing, securities, options, shock);
  const held = bucketsOf(defaulted, securities, options, shock);
  const par = parOf(performing);
  const secured = parOf(performing.filter((holding) => securities.has(holding))) / par;
  // With no covenant, a revolving pool keeps its share, and the pool's warning says so.
  const least = Math.min(secured, (isReinvesting(deal.dates) ? deal.sme?.revolving?.minSecured : undefined) ?? 1);

  workings.assume(SECURED_PAR, least, "rate", "user", least < secured ? "sme.revolving.minSecured" : workings.origin);
  if (shock !== 1) workings.assume("Shock on every recovery", shock, "factor", "user", "The stress or what-if");
  stateTerms([...buckets, ...held], options, workings);
  exhibit(buckets, par, workings);
  return LEVELS.map((_, level) => {
    const amounts = amountsByLag(buckets, level, secured > 0 ? least / secured : 1);
    const stages = amounts.map(([lag, amount]) => ({ rate: amount / par, lag }));
    return {
      rate: sumOf(stages, ({ rate }) => rate),
      stages,
      held: amountsByLag(held, level, 1).map(([lag, recovery]) => ({ recovery, lag })),
    };
  });
}
