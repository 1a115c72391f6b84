import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect } from "vitest";
import { storedValues } from "../../runner/test/office.js";
import { rated } from "./browser.js";
import { browserTest, compared, downloaded } from "./session.js";

browserTest("saves the workbook of the methodology that is chosen", async ({ page, visit }) => {
  await visit();
  await rated(page, "corporate");
  await page.locator('[data-methodology="dbrs-cdr"][data-note="C"] button').click();
  await page.locator("#detail .aside", { hasText: "dbrs-cdr" }).waitFor();
  const { path } = await downloaded(page, "Validation workbook");
  const [{ tranches }] = compared("examples/corporate/deal.yaml", "-m", "dbrs-cdr").results;
  expect(basename(path)).toBe("deal-dbrs-cdr-workings.xlsx");
  expect(storedValues(readFileSync(path), "Ratings")).toEqual(tranches.map(({ rating }) => rating));
  expect(storedValues(readFileSync(path), "Differences")).toEqual(["0"]);
});
