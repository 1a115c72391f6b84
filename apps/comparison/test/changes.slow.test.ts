import { expect } from "vitest";
import { clo, scratch } from "../../runner/test/clo.js";
import { rated } from "./browser.js";
import { browserTest, drop, example, openTab, read, tableRows } from "./session.js";

browserTest("a second tape, then a second deal, is bridged as clo diff bridges it", async ({ page, visit }) => {
  const [deal, tape] = [example("corporate/deal.yaml"), example("corporate/loans.csv")];
  const worse = tape.replaceAll(",B3,B3,", ",Caa2,Caa2,");
  const files = {
    "old.yaml": deal,
    "loans.csv": tape,
    "new.yaml": deal.replace("loans.csv", "july.csv"),
    "july.csv": worse,
  };
  const [{ steps, worst, loans }] = clo(
    ["diff", "old.yaml", "new.yaml", "-m", "moodys-bet", "--json"],
    scratch(files),
  ).json().results;
  const ratingAt = (at: number) => steps.at(at).tranches.find(({ name }) => name === worst).rating;

  await visit();
  await rated(page);
  await openTab(page, "Changes");
  await drop(page, { "july.csv": worse });
  await page.getByRole("img", { name: `Class ${worst}: its cushion at ${ratingAt(0)}` }).waitFor();
  const rows = await tableRows(page, "Steps");
  expect(rows.map(([step, rating]) => [step, rating.split(/\s/)[0]])).toEqual([
    ["Old", ratingAt(0)],
    ["Loans re-rated", ratingAt(-1)],
  ]);
  expect((await tableRows(page, "The loans that mattered most"))[0][0]).toContain(loans[0].id);

  // An earlier deal is the old one, and its tape may follow it.
  await drop(page, { "then.yaml": deal.replace("asOf: 2026-01-20", "asOf: 2026-01-05") });
  await page.getByRole("alert").getByText('cannot open "loans.csv"').waitFor();
  await drop(page, { "loans.csv": tape });
  await page.getByText("Old: then.yaml, loans.csv as of 2026-01-05").waitFor();
  await page.getByRole("cell", { name: "Time and paydown" }).waitFor();
});

browserTest("a matrix typed into the form sets the WARF test", async ({ page, visit }) => {
  await visit();
  await rated(page);
  await openTab(page, "Deal");
  const typed = {
    "Maximum WARF": "3300",
    "Or its spreads": "3.2%, 3.4%",
    "And its diversity scores": "70 80",
    "Maximum WARFs at 3.2%": "2,700 2,800",
    "Maximum WARFs at 3.4%": "2900, 3000",
  };
  for (const [label, text] of Object.entries(typed)) {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Edited" }).waitFor();
    await read(page);
  }
  await openTab(page, "Portfolio");
  await page.getByText("The matrix gives 2900 at a spread of 3.30% and a diversity of 80.").waitFor();
});
