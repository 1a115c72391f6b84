import { type DeclaredColumns, totalPar } from "@clo-ratings/core-portfolio";
import { collateralPar, type Deal, formatValue, InputError, poolOfDeal, type Warning } from "@clo-ratings/deal";
import { columnsOf, countedResults, type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { changeOf, type ResultChange } from "../solve/changes.js";
import { withPar } from "../what-if/what-if.js";
import { applyTrades, type Booking, type Trade } from "./apply.js";
import { type Tested, testTrades } from "./tests.js";

export interface TradeReport {
  /** No test is broken or made worse, and no methodology that counts lowers a rating. */
  readonly allowed: boolean;
  readonly trades: readonly Booking[];
  readonly principalCash: { readonly before: number; readonly after: number };
  readonly measures: Tested["measures"];
  readonly tests: Tested["tests"];
  /** By id, each methodology's own measures and tests after the trades. Those in `measures` and `tests` have both sides. */
  readonly methodologies?: Tested["methodologies"];
  /** `counted` is whether its downgrades decide `allowed`. */
  readonly ratings: readonly (ResultChange & { readonly counted: boolean })[];
  /** The whole results after the trades. */
  readonly results: readonly Result[];
  readonly warnings: readonly Warning[];
}

export interface TradeSettings {
  /** Also count indicative and out-of-scope results. */
  readonly countAll?: boolean;
  /** Ids that rate the deal only if no other methodology does. Their own tests count either way. */
  readonly inReserve?: readonly string[];
  /** Those that the trades were read with. Default: the methodologies'. */
  readonly declaredColumns?: DeclaredColumns;
  /** The share of the trades that is booked, and then `onProgress` has the share of the rating. */
  readonly onBooking?: (done: number) => void;
  readonly onProgress?: (done: number) => void;
}

/** The waterfall cannot start overdrawn, and unfunded purchases must not create par. */
function funded(deal: Deal, warnings: Warning[]): Deal {
  const { principalCash = 0 } = deal.portfolio;
  if (principalCash >= 0) return deal;
  const cleared = { ...deal, portfolio: { ...deal.portfolio, principalCash: 0 } };
  // While a deal ramps up, its target par already counts the proceeds that are still to be spent.
  if (collateralPar(cleared) === collateralPar(deal)) return cleared;
  const shortfall = `The purchases cost ${formatValue(-principalCash, "amount")} more than the sales and principal cash`;
  const factor = 1 + principalCash / totalPar(poolOfDeal(deal)?.performing ?? []);
  if (factor <= 0) throw new InputError([{ message: shortfall, fix: "Check the prices and amounts." }]);
  const message = `${shortfall}. The tests net that off, and the ratings assume that all loans repay it pro rata. Add the sales or portfolio.principalCash that fund it.`;
  warnings.push({ code: "unfunded-purchase", message });
  return withPar(cleared, factor);
}

/** Measures, tests and ratings before and after a set of trades. */
export function tradeDeal(
  deal: Deal,
  trades: readonly Trade[],
  methodologies: readonly Methodology[],
  settings: TradeSettings = {},
): TradeReport {
  const { countAll, inReserve = [], declaredColumns = columnsOf(methodologies), onBooking, onProgress } = settings;
  const traded = applyTrades(deal, trades, { declaredColumns, onProgress: onBooking });
  const warnings = [...traded.warnings];
  const { measures, tests, methodologies: own } = testTrades(deal, traded, methodologies);

  const after = funded(traded.deal, warnings);
  const pairsOf = (some: readonly Methodology[]) =>
    some.map((methodology, at) => {
      const rate = (which: Deal, half: number): Result =>
        rateDeal(
          methodology,
          which,
          {},
          { onProgress: (done) => onProgress?.((at + (half + done) / 2) / some.length) },
        );
      return { before: rate(deal, 0), after: rate(after, 1) };
    });
  const first = pairsOf(methodologies.filter(({ id }) => !inReserve.includes(id)));
  const settled = inReserve.length === 0 || first.some(({ before }) => before.status === "rated");
  const pairs = settled ? first : pairsOf(methodologies);
  const opening = pairs.map(({ before }) => before);
  const counting = countAll ? opening.filter(({ status }) => status === "rated") : countedResults(opening);
  const ratings = pairs.map((pair) => ({
    ...changeOf(pair.before, pair.after),
    counted: counting.includes(pair.before),
  }));
  const holds = ({ status, tranches }: ResultChange): boolean =>
    status === "rated" && tranches.every(({ notches }) => notches >= 0);
  return {
    allowed:
      tests.every(({ outcome }) => outcome !== "fail") &&
      counting.length > 0 &&
      ratings.filter(({ counted }) => counted).every(holds),
    trades: traded.bookings,
    principalCash: { before: deal.portfolio.principalCash ?? 0, after: traded.deal.portfolio.principalCash ?? 0 },
    measures,
    tests,
    methodologies: own,
    ratings,
    results: pairs.map((pair) => pair.after),
    warnings,
  };
}
