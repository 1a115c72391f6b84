import { type ComplianceTest, complianceOf, figuresOf } from "@clo-ratings/compliance";
import { totalPar } from "@clo-ratings/core-portfolio";
import {
  collateralPar,
  type Deal,
  formatValue,
  InputError,
  poolOfDeal,
  type Unit,
  type Warning,
} from "@clo-ratings/deal";
import { countedResults, type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { changeOf, type ResultChange } from "../solve/changes.js";
import { withPar } from "../what-if/what-if.js";
import { applyTrades, type Booking, type Trade } from "./apply.js";
import { type PurchaseTest, purchaseTests } from "./purchases.js";

export interface TradeTest extends Pick<ComplianceTest, "key" | "name" | "subject" | "kind" | "unit" | "limit"> {
  readonly before: number | null;
  readonly after: number | null;
  /** `maintained`: it fails, but no worse than before. `unknown`: the loans lack the data. */
  readonly outcome: "pass" | "maintained" | "fail" | "unknown";
}

export interface TradeReport {
  /** No test is broken or made worse, and no methodology that counts lowers a rating. */
  readonly allowed: boolean;
  readonly trades: readonly Booking[];
  readonly principalCash: { readonly before: number; readonly after: number };
  readonly measures: readonly {
    readonly key: string;
    readonly name: string;
    readonly unit: Unit;
    readonly before: number | null;
    readonly after: number | null;
  }[];
  readonly tests: readonly TradeTest[];
  /** `counted` is whether its downgrades decide `allowed`. */
  readonly ratings: readonly (ResultChange & { readonly counted: boolean })[];
  /** The whole results after the trades. */
  readonly results: readonly Result[];
  readonly warnings: readonly Warning[];
}

export interface TradeSettings {
  /** Also count indicative and out-of-scope results. */
  readonly countAll?: boolean;
  readonly onProgress?: (done: number) => void;
}

function outcomeOf(after: ComplianceTest, before: ComplianceTest | undefined): TradeTest["outcome"] {
  if (after.cushion === null) return "unknown";
  if (after.passes) return "pass";
  // A test that did not exist before, such as one for a new counterparty, has nothing to maintain.
  return after.cushion >= (before?.cushion ?? 0) - 1e-12 * Math.max(1, after.limit) ? "maintained" : "fail";
}

function ofPurchase({ level: after, ...test }: PurchaseTest): TradeTest {
  const over = (after === null ? 0 : after - test.limit) * (test.kind === "max" ? 1 : -1);
  return { ...test, before: null, after, outcome: after === null ? "unknown" : over > 1e-12 ? "fail" : "pass" };
}

function measured(deal: Deal) {
  const pool = poolOfDeal(deal);
  const { measures, tests } = complianceOf(deal, pool);
  return { figures: figuresOf(measures, deal.assetClass, pool), tests };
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
  { countAll, onProgress }: TradeSettings = {},
): TradeReport {
  const traded = applyTrades(deal, trades);
  const warnings = [...traded.warnings];
  const [was, now] = [measured(deal), measured(traded.deal)];
  const tests = now.tests.map((test): TradeTest => {
    const { key, name, subject, kind, unit, limit, level } = test;
    const before = was.tests.find((other) => other.key === key);
    return {
      key,
      name,
      subject,
      kind,
      unit,
      limit,
      before: before?.level ?? null,
      after: level,
      outcome: outcomeOf(test, before),
    };
  });
  tests.push(...purchaseTests(deal, traded, now.tests).map(ofPurchase));
  const measures = now.figures
    .map(({ value, ...figure }) => {
      return { ...figure, before: was.figures.find(({ key }) => key === figure.key)?.value ?? null, after: value };
    })
    .filter(({ before, after }) => before !== null || after !== null);

  const after = funded(traded.deal, warnings);
  const pairs = methodologies.map((methodology, at) => {
    const rate = (which: Deal, half: number): Result =>
      rateDeal(
        methodology,
        which,
        {},
        { onProgress: (done) => onProgress?.((at + (half + done) / 2) / methodologies.length) },
      );
    return { before: rate(deal, 0), after: rate(after, 1) };
  });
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
    ratings,
    results: pairs.map((pair) => pair.after),
    warnings,
  };
}
