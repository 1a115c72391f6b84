import { expect, test } from "vitest";
import { lifeOf, scheduleOf } from "../src/pool/schedule.js";

test("a balloon is owed until maturity, and the instalments repay the rest", () => {
  const terms = { asOf: "2026-01-15", maturity: "2036-01-15", interest: 0.08, frequency: 1 };
  expect(lifeOf(scheduleOf({ par: 100, amortisation: "linear", balloon: 60 }, terms))).toBeCloseTo(
    0.4 * 5.5 + 0.6 * 10,
    9,
  );
});
