// The measures and tests of a deal before and after a set of trades.
import { type ComplianceTest, complianceOf, figuresOf } from "@clo-ratings/compliance";
import { type Basis, type Deal, poolOfDeal, type Unit } from "@clo-ratings/deal";
import { complianceUnder, type Methodology, type OwnCompliance } from "@clo-ratings/methodology";
import type { Traded } from "./apply.js";
import { type PurchaseTest, purchaseTests } from "./purchases.js";

interface Owned {
  /** The id of the methodology that it belongs to, if any. Its key then starts with that id and a dot. */
  readonly methodology?: string;
  readonly basis?: Basis;
}

export interface TradeMeasure extends Owned {
  readonly key: string;
  readonly name: string;
  readonly unit: Unit;
  readonly before: number | null;
  readonly after: number | null;
}

export interface TradeTest extends Owned, Pick<ComplianceTest, "key" | "name" | "subject" | "kind" | "unit" | "limit"> {
  /** Where the trades moved the limit itself. `limit` is then the one after them. */
  readonly limitBefore?: number;
  readonly before: number | null;
  readonly after: number | null;
  /**
   * `maintained`: it fails, but by no more than before. `unknown`: the loans lack the data. A methodology's test that
   * could be run before the trades, and cannot after them, fails.
   */
  readonly outcome: "pass" | "maintained" | "fail" | "unknown";
  readonly note?: string;
}

export interface Tested {
  readonly measures: readonly TradeMeasure[];
  readonly tests: readonly TradeTest[];
  /** Each methodology's own findings after the trades, as `clo portfolio` gives them. */
  readonly methodologies: Readonly<Record<string, OwnCompliance>>;
}

type Test = ComplianceTest & Owned;
type Figure = Omit<TradeMeasure, "before" | "after"> & { readonly value: number | null };

function measured(deal: Deal, methodologies: readonly Methodology[]) {
  const pool = poolOfDeal(deal);
  const { measures, tests } = complianceOf(deal, pool);
  const own = complianceUnder(methodologies, { deal, pool });
  const owned = <T extends { key: string; name: string }>(of: (found: OwnCompliance) => readonly T[]): (T & Owned)[] =>
    Object.entries(own).flatMap(([methodology, found]) =>
      of(found).map((item) => {
        const name = item.name.startsWith(found.name) ? item.name : `${found.name}: ${item.name}`;
        return { ...item, key: `${methodology}.${item.key}`, name, methodology };
      }),
    );
  const figures: Figure[] = [...figuresOf(measures, deal.assetClass, pool), ...owned((found) => found.figures)];
  const all: Test[] = [...tests, ...owned((found) => found.tests)];
  return { figures, indenture: tests, tests: all, own };
}

const ownerOf = ({ methodology, basis }: Owned): Owned => ({
  ...(methodology && { methodology }),
  ...(basis && { basis }),
});

/** By cushion, and not by level, since a limit may move with the pool. */
function outcomeOf(after: Test, before: Test | undefined): TradeTest["outcome"] {
  // Otherwise buying a loan that lacks the data would switch a methodology's test off.
  if (after.cushion === null) return after.methodology && (before?.cushion ?? null) !== null ? "fail" : "unknown";
  if (after.passes) return "pass";
  // A test that did not exist before, such as one for a new counterparty, has nothing to maintain.
  return after.cushion >= (before?.cushion ?? 0) - 1e-12 * Math.max(1, after.limit) ? "maintained" : "fail";
}

function ofTest(test: Test, before: Test | undefined): TradeTest {
  const { key, name, subject, kind, unit, limit, level, note } = test;
  return {
    ...{ key, name, subject, kind, unit, limit, ...ownerOf(test) },
    ...(before && before.limit !== limit && { limitBefore: before.limit }),
    before: before?.level ?? null,
    after: level,
    outcome: outcomeOf(test, before),
    ...(level === null && note && { note }),
  };
}

function ofPurchase({ level: after, ...test }: PurchaseTest): TradeTest {
  const over = (after === null ? 0 : after - test.limit) * (test.kind === "max" ? 1 : -1);
  return { ...test, before: null, after, outcome: after === null ? "unknown" : over > 1e-12 ? "fail" : "pass" };
}

export function testTrades(deal: Deal, traded: Traded, methodologies: readonly Methodology[]): Tested {
  const [was, now] = [measured(deal, methodologies), measured(traded.deal, methodologies)];
  const earlier = new Map(was.tests.map((test) => [test.key, test]));
  const lost = was.tests.flatMap((test) => {
    const note = now.own[test.methodology ?? ""]?.reason;
    return note ? [{ ...test, level: null, cushion: null, passes: null, note }] : [];
  });
  const measures = now.figures.map((figure): TradeMeasure => {
    const { key, name, unit, value } = figure;
    const before = was.figures.find((other) => other.key === key)?.value ?? null;
    return { key, name, unit, ...ownerOf(figure), before, after: value };
  });
  return {
    measures: measures.filter(({ before, after }) => before !== null || after !== null),
    tests: [
      ...[...now.tests, ...lost].map((test) => ofTest(test, earlier.get(test.key))),
      ...purchaseTests(deal, traded, now.indenture).map(ofPurchase),
    ],
    methodologies: now.own,
  };
}
