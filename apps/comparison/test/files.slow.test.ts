import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatValue } from "@clo-ratings/deal";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { serial, workbook } from "../../../packages/readers/test/workbook.js";
import { scratch } from "../../runner/test/clo.js";
import { serve } from "../../runner/test/serve.js";
import { rated } from "./browser.js";
import {
  browserTest,
  compared,
  downloaded,
  drop,
  example,
  openTab,
  printedRatings,
  read,
  shownRatings,
  tableRows,
} from "./session.js";

const HEADERS = ["Issuer", "Par", "Spread", "Maturity", "Moody's CFR", "Moody's Industry", "Desk"];
const INDUSTRIES = ["Automotive", "Retail", "Telecommunications", "Capital Equipment", "Aerospace & Defense"];
const LOANS = Array.from({ length: 50 }, (_, at) => [
  `Firm ${at}`,
  1e7,
  0.035,
  "2031-06-30",
  "B1",
  INDUSTRIES[at % 5],
  "North",
]);
const csv = (rows) => [HEADERS, ...rows].join("\n");

/** Serves the corporate example's deal on a small tape. */
const served = (rows = LOANS) =>
  serve(join(scratch({ "deal.yaml": example("corporate/deal.yaml"), "loans.csv": csv(rows) }), "deal.yaml"));

async function savedDeal(page: Page) {
  await read(page);
  return downloaded(page, "Download deal");
}

browserTest("reads a messy tape once its column and a word are corrected", async ({ page, visit }) => {
  const tape = example("cases/tapes/terminal-export.csv")
    .replace("Moody's Issuer Rating", "House View")
    .replaceAll("High Tech Industries", "Widgets")
    .replace(",FLT,", ",Wobbly,");
  const { asOf, measures } = JSON.parse(example("cases/tapes/expected.json"));
  const deal = example("corporate/deal.yaml").replace("asOf: 2026-01-20", `asOf: ${asOf}`);
  await visit();
  await drop(page, { "mine.yaml": deal });
  // The example's loans.csv must not stand in for the one that this deal names.
  await page.getByText('cannot open "loans.csv"').waitFor();
  await drop(page, { "export.csv": tape });
  await page.getByText('"Wobbly" is not a known rate type').waitFor();
  await page.getByRole("button", { name: "Correct the tape" }).click();
  expect((await tableRows(page, "Rows with faults"))[0]!.join()).toMatch(/^3,Coupon Type.*Alder Health Partners/);

  await page.getByLabel("Read Wobbly as").fill("floating");
  await page.keyboard.press("Enter");
  await page.getByText('"Wobbly" is not a known rate type').first().waitFor({ state: "detached" });

  await page.getByLabel("Read Widgets as").fill("High Tech Industries");
  await page.keyboard.press("Enter");
  await page.getByLabel("Read House View as").selectOption("cfr");
  await page.getByRole("row", { name: /House View.*you/ }).waitFor();
  await openTab(page, "Ratings");
  await rated(page);
  const figure = (name: string) => page.locator(`dt:text-is("${name}") + dd`).textContent();
  expect(await figure("WARF")).toBe(formatValue(measures.warf, "amount"));
  expect(await figure("Diversity score")).toBe(String(measures.diversity));

  const saved = await downloaded(page, "Download deal");
  expect(saved.text).toContain("# As stepped down to asOf.");
  writeFileSync(join(dirname(saved.path), "export.csv"), tape);
  expect(await shownRatings(page)).toEqual(printedRatings(compared(saved.path), true));

  await openTab(page, "Tape");
  await page.getByLabel("Unit of Current Balance").selectOption("thousands");
  await page.getByText("2,500,000,000").waitFor();
});

browserTest("reads a workbook, from the sheet that is chosen", async ({ page, visit }) => {
  const typed = LOANS.map((row) =>
    row.with(2, { value: 0.035, format: "0.00%" }).with(3, { value: serial("2031-06-30"), format: "dd/mm/yyyy" }),
  );
  const book = workbook([
    { name: "June", rows: [HEADERS, ...typed] },
    { name: "May", rows: [HEADERS, ...typed.slice(20)] },
  ]);
  await visit(await served());
  await drop(page, { "book.xlsx": book });
  await page.getByRole("button", { name: "Correct the tape" }).click();
  // A list that showed the reader's guess could not be changed to it.
  expect(await page.getByLabel("Sheet").inputValue()).toBe("");
  await page.getByLabel("Sheet").selectOption("June");
  await page.getByText("3.50%  ·  3.50%").waitFor();
  await openTab(page, "Ratings");
  await rated(page);
  const saved = await savedDeal(page);
  writeFileSync(join(dirname(saved.path), "book.xlsx"), book);
  expect(await shownRatings(page)).toEqual(printedRatings(compared(saved.path), true));
});

browserTest("leaves out every row that is asked for, and says so beside the ratings", async ({ page, visit }) => {
  await visit(await served(LOANS.map((row, at) => (at === 1 || at === 2 ? row.with(1, "tbc") : row))));
  await page.getByRole("button", { name: "Correct the tape" }).click();
  // Both are clicked before the tape has been read again.
  await page.getByRole("button", { name: "Leave out line" }).evaluateAll((all) => all.map((button) => button.click()));
  await openTab(page, "Ratings");
  await rated(page);
  const notice = "1 column not read (Desk). 2 lines left out by skipRows (3, 4).";
  expect(await page.locator("main").textContent()).toContain(notice);
  expect((await downloaded(page, "Committee report")).text).toContain(notice);
});

browserTest("takes no other column's field from a list that keys step through", async ({ page, visit }) => {
  await visit(await served());
  await openTab(page, "Tape");
  const desk = page.getByLabel("Read Desk as");
  expect(await page.getByRole("row", { name: /Desk/ }).textContent()).toContain("North");
  await desk.focus();
  for (const key of ["c", "f", "End", "Home", "Tab"]) await page.keyboard.press(key);
  expect(await page.getByRole("button", { name: "undo" }).count()).toBe(0);

  // A wrong choice that is taken back gives the field back to its own column.
  await desk.selectOption("cfr");
  await page.getByRole("table", { name: "Rows with faults" }).waitFor();
  await desk.focus();
  for (const key of ["Home", "Enter"]) await page.keyboard.press(key);
  expect((await savedDeal(page)).text).not.toContain("cfr");
  expect(await page.getByLabel("Read Moody's CFR as").inputValue()).toBe("cfr");
});

browserTest("takes no edit from a form that the files have outrun", async ({ page, visit }) => {
  await visit(await served());
  await openTab(page, "Deal");
  await page.getByRole("button", { name: "Remove B" }).evaluate(async (button) => {
    button.click();
    await Promise.resolve();
    // Its row's place in the file is now that of E.
    document.querySelector('[aria-label="Remove D"]').click();
  });
  const { text } = await savedDeal(page);
  expect(text.match(/(?<=- \{ name: )\w+/g)).toEqual(["A", "C", "D", "E", "Subordinated"]);

  // Nothing of this deal is shown while the next is read.
  page.on("dialog", (dialog) => dialog.accept());
  await page.evaluate(() => {
    window.formsSeen = 0;
    const look = () => (window.formsSeen += document.querySelectorAll("body:has(.bar > progress) .editor").length);
    new MutationObserver(look).observe(document.body, { subtree: true, childList: true });
  });
  await drop(page, { "next.yaml": example("summary/deal.yaml") });
  await page.getByRole("heading", { name: "Pool summary" }).waitFor();
  expect(await page.evaluate("formsSeen")).toBe(0);
});

browserTest("shows a warning that the tape's units are wrong without being asked", async ({ page, visit }) => {
  await visit(await served(LOANS.map((row) => row.with(1, 10_000))));
  await rated(page);
  expect(await page.getByText("The tranches add up to").isVisible()).toBe(true);
});
