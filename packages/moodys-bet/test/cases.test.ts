import { notchOf } from "@clo-ratings/core-portfolio";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import { caseDeal, noteOf, readCase, reinvestingDeal, rung, smallDeal } from "./deals.js";

test.each(["us-static", "us-reinvesting", "us-thin-spread"])("%s agrees with the separate model", (name) => {
  const result = rate(caseDeal(name));
  const rows = readCase(`${name}.expected.csv`)
    .split("\n")
    .filter((line) => line.startsWith("moodys-bet,"));
  expect(rows).toHaveLength(5 * 19);
  for (const row of rows) {
    const [, tranche, life, rating, value, hurdle, passes] = row.trim().split(",");
    const level = rung(result, tranche, rating);
    expect(Math.abs(noteOf(result, tranche).wal - Number(life)), row).toBeLessThan(0.001);
    expect(Math.abs(level.value - Number(value)), row).toBeLessThanOrEqual(Math.max(1e-9, 0.001 * Number(value)));
    expect(level.hurdle / Number(hurdle), row).toBeCloseTo(1, 4);
    expect(String(level.passes), row).toBe(passes);
  }
  expect(result.indicative).toBe(false);
});

test("the real deal passes at its published ratings, and none is more than a notch better", () => {
  const result = rate(caseDeal("european-2021"));
  expect(result.tranches).toHaveLength(7);
  for (const { name, target, notch } of result.tranches) {
    expect(rung(result, name, target).passes, name).toBe(true);
    expect(notchOf(target) - notch, name).toBeLessThanOrEqual(1);
  }
});

test("it conforms to the contract", () => {
  expect(checkConformance(moodysBet, [smallDeal(), reinvestingDeal()])).toEqual([]);
});
