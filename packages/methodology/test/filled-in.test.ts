import { parseDeal } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { sample } from "../../deal/test/sample.js";
import { filledInText, reportOf } from "../src/index.js";

const whole = { par: 400, cfr: "B2", spread: "3%", lien: "first lien", industry: "Retail", maturity: "2031-01-15" };
const dealOf = (...changes) =>
  parseDeal(
    sample({ portfolio: { loans: changes.map((change, at) => ({ ...whole, obligor: `O${at}`, ...change })) } }),
  );
const result = (methodology, share?, outOfScope?) => ({
  methodology,
  status: "rated",
  outOfScope,
  warnings: share ? [{ code: "unrated-loans", message: "", share }] : [],
});

test("says nothing of a whole tape, its total, or a price that no test needs", () => {
  const tape = { skipped: [{ line: 3, reason: "a total" }] };
  expect(reportOf(dealOf({}), [result("a")], { tape })).not.toHaveProperty("filledIn");
});

test("gives each share of par, the rows left out and the curve's unit", () => {
  const deal = dealOf(
    {},
    { par: 100, spread: undefined, lien: undefined },
    { par: 200, spread: undefined, rate_type: "floating", coupon: "7%", lien: undefined },
    { par: 200, industry: undefined, lien: undefined },
    { par: 100, maturity: undefined },
    { par: 250, defaulted: true },
  );
  const reading = { tape: { skipped: [{ line: 9, reason: "left out by skipRows" }] }, curveUnit: "percent" };
  const { filledIn } = reportOf(deal, [result("a", 0.4), result("b"), result("c", 1, "Not its kind")], reading);
  expect(filledIn.shareOfPar).toEqual({
    rating: 0.4,
    spread: 0.3,
    lien: 0.5,
    industry: 0.2,
    maturity: 0.1,
    price: 0.2,
  });
  expect(filledInText(filledIn)).toBe(
    "Assumed: rating for 40% of par (a), spread 30%, lien 50%, industry 20%, maturity 10%, price 20%. 1 row of the tape left out (line 9). Curve read as percent.",
  );
});

test("counts the price of Caa loans only when they are over their limit", () => {
  const priceOf = (par) =>
    reportOf(dealOf({ par: 1000 - par }, { par, cfr: "Caa2" }), [result("a")]).filledIn?.shareOfPar.price;
  expect([priceOf(50), priceOf(200)]).toEqual([undefined, 0.2]);
});
