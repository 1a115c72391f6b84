// A few deals for each law. `pnpm laws` runs many more, on other seeds.
import { checkLaws } from "@clo-ratings/laws";
import { describe, expect, test } from "vitest";
import { CHANGES, differencesAsWritten } from "./laws/as-written.js";
import { methodologies } from "./laws/installed.js";

const told = (findings) => findings.map(({ law, number, message }) => `law ${law}, deal ${number}: ${message}`);

describe.each(methodologies)("$id", (methodology) => {
  test("obeys the laws on a few deals", () => {
    const report = checkLaws(methodology, { deals: 3, worsenings: 3, options: false });
    expect(told(report.failures)).toEqual([]);
    expect(report).toMatchObject({ deals: 3, worsenings: 9 });
  });

  test("gives a stress, a what-if or a trade the figures of the deal written out", () => {
    expect(told(CHANGES.flatMap((name, at) => differencesAsWritten(methodology, name, 1, at)))).toEqual([]);
  });
});

test.each([
  ["dbrs-cdr", 203, "Coupons for longer"],
  ["mcr-creclo", 76, "Spread for longer"],
  ["sp-clo", 248, "Trapped interest"],
])("a gain under %s on deal %d of seed 11 is put down to %s", (id, first, cause) => {
  const methodology = methodologies.find((one) => one.id === id);
  const { failures, excused } = checkLaws(methodology, { seed: 11, first, deals: 1, worsenings: 3, options: false });
  expect([told(failures), excused.map(({ excusedBy }) => excusedBy)]).toEqual([[], [[cause]]]);
});
