import type { Result } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { rate } from "../src/index.js";
import { loans, oneYear } from "./deals.js";

const codes = (result: Result) => result.warnings.map(({ code }) => code);
const stated = (result: Result, name: string) => result.assumptions.find((one) => one.name === name);

test.each([
  ["a review for upgrade", { cfr: "B2", watch: "up" }, 2720],
  ["another agency's review for downgrade", { watch: "down" }, 3490],
  ["structured finance", { asset_type: "structured finance", facility_rating: "B2", recovery: "10%" }, 2720],
])("Section 3's factor of a B loan, with %s", (_, terms, factor) => {
  expect(stated(rate(oneYear(loans(() => terms))), "WARF")!.value).toBeCloseTo(factor, 9);
});

test("a unitranche share lowers the value of long-dated and defaulted loans too", () => {
  // Half recovers 50% and half 37%. A tenth is long-dated and a tenth in default: 0.8435 (1 − c) + 0.9 × 0.435 c + 0.0435 = 0.8.
  const pool = loans((at) => (at < 10 ? { maturity: "2030-01-15" } : { defaulted: at < 20 }));
  const deal = oneYear({ ...pool, tranches: [{ name: "A", balance: 8e8, coupon: 0 }] });
  const { value } = rate(deal, { unitrancheAsSecondLien: "50%" }).tranches[0]!.levels[0]!;
  expect(value).toBeCloseTo(0.087 / 0.452, 4);
});

test("says what it took at its best", () => {
  expect(codes(rate(oneYear({}, { firstLien: undefined })))).toEqual(["all-first-lien"]);
  expect(codes(rate(oneYear(loans((at) => (at < 5 ? { lien: "subordinated" } : {})))))).toEqual(["below-second-lien"]);
  const flagged = rate(oneYear(loans((at) => ({ unitranche: at < 20 }))));
  expect(stated(flagged, "Unitranche share, taken as first lien")!.value).toBe(0.2);
  expect(stated(rate(oneYear({ currency: "EUR" })), "A deal that is not in U.S. dollars")!.basis).toBe("interpreted");
});

test("a CCC rating from any agency counts towards the warning", () => {
  const split = loans((at) => ({ cfr: "B3", ...(at < 8 && { sp_rating: "CCC+" }) }));
  expect(codes(rate(oneYear(split)))).toEqual(["unusual-ccc"]);
});

test.each([
  [{ recoveries: { AAA: { firstLien: "55%" } } }],
  [{ recoveries: { AAA: { firstLien: "36%" } } }],
  [{ ratingFactors: { B: 2000 } }],
])("warns that %j lets the worse rate better", (tables) => {
  expect(codes(rate(oneYear(loans()), { tables }))).toEqual(["table-out-of-order"]);
});

test("does not call the user's ranges published", () => {
  const titleOf = (tables: object) => rate(oneYear(), { tables }).tranches[0]!.exhibits![0]!.title;
  expect(titleOf({})).toContain("published");
  expect(titleOf({ targetCdrRanges: { A: { bottom: "9%", top: "11%" } } })).not.toContain("published");
});

test("finds the senior notes in a combination note behind a Class X", () => {
  const tranches = [{ name: "X", balance: 1e6, coupon: 0 }, ...oneYear().tranches];
  const instruments = [{ name: "Combo", kind: "combination", holds: [{ tranche: "A", share: 1 }] }];
  expect(codes(rate(oneYear({ tranches, instruments })))).toEqual(["instrument-risk"]);
});
