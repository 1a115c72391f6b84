import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect } from "vitest";
import { clo, scratch } from "../../runner/test/clo.js";
import { serve } from "../../runner/test/serve.js";
import { rated } from "./browser.js";
import { browserTest, downloaded, drop, example, openTab, read, shownRatings, tableRows } from "./session.js";

const SUMMARY = "examples/summary/deal.yaml";

/** The last digits of a figure may differ between two versions of V8. */
const rounded = (text: string) =>
  text.replace(/\d+\.\d{7,}(e[-+]?\d+)?/g, (figure) => String(Number(Number(figure).toPrecision(7))));

/** Each row of each part of a workbook. */
const rowsOf = (path: string) =>
  Object.values(unzipSync(readFileSync(path))).flatMap((part) => rounded(strFromU8(part)).split("<row"));

browserTest("exports the files that the command writes", async ({ page, visit }) => {
  await visit(await serve(SUMMARY));
  await rated(page);
  for (const [tab, command, ...flags] of [
    ["Ratings", "compare"],
    ["Cash flows", "cashflows", "--cdr", "2%", "--recovery", "70%"],
    ["Stress", "stress", "-m", "moodys-bet"],
    ["Matrix", "matrix"],
  ]) {
    const [csv, xlsx] = ["out.csv", "out.xlsx"].map((name) => join(scratch(), name));
    clo([command, SUMMARY, ...flags, "--csv", csv, "--xlsx", xlsx]);
    await openTab(page, tab);
    expect(rounded((await downloaded(page, "CSV")).text)).toBe(rounded(readFileSync(csv, "utf8")));
    expect(rowsOf((await downloaded(page, "XLSX")).path)).toEqual(rowsOf(xlsx));
  }
});

browserTest("stresses, sizes and solves the what-if, and says which deal each is of", async ({ page, visit }) => {
  await visit(await serve(SUMMARY));
  await rated(page);
  await page.getByLabel("WARF or PD").fill("20");
  await rated(page);
  const shown = await shownRatings(page);

  await openTab(page, "Stress");
  await page.getByRole("table").waitFor();
  // 20% and then 15% is 38%.
  const { stresses } = clo([
    "stress",
    SUMMARY,
    "-m",
    "moodys-bet",
    "--stress",
    "warf=+38%",
    "--no-distances",
    "--json",
  ]).json();
  const { tranches } = stresses[0].results[0];
  const [base, first] = (await tableRows(page, "Stresses")).map((row) =>
    row.slice(1).map((text) => text.split(" ")[0]),
  );
  expect(base).toEqual(tranches.map(({ name }) => shown[`moodys-bet ${name}`]));
  expect(first).toEqual(tranches.map(({ after }) => after));
  const csv = await downloaded(page, "CSV");
  expect(csv.path).toMatch(/deal-stress-what-if\.csv$/);
  expect(csv.text).toMatch(/,What if\n.*,WARF or PD \+20%\n/);

  await openTab(page, "Sizing");
  await page.getByRole("table", { name: "Cost of the stack" }).waitFor();
  const debt = Number((await tableRows(page, "Cost of the stack"))[1][1].replaceAll(",", ""));
  expect(debt).toBeLessThan(clo(["size", SUMMARY, "--json"]).json().after.debt);

  await openTab(page, "Matrix");
  const limits = async () => {
    await page.locator(".plot").waitFor();
    const texts = await page.locator('.plot [aria-label="text"]').first().locator("text").allTextContents();
    return texts.map((text) => Number(text.replace(/\D/g, "")));
  };
  const written = await limits();
  const { text } = await downloaded(page, "Committee report");
  expect(text).toMatch(/Stresses under Moody.{1,6}s<\/h2><div class="aside">What if: WARF or PD \+20%</);
  expect(text).toContain('quality matrix</h2><div class="aside">Deal as written<');

  await openTab(page, "Ratings");
  await page.getByLabel("Recovery", { exact: true }).fill("-10");
  await openTab(page, "Matrix");
  await page.getByRole("heading", { name: "What if: Recovery −10%" }).waitFor();
  expect((await limits()).map((limit, at) => limit < written[at])).toEqual(written.map(() => true));
});

browserTest("gives clo trade's verdict, and names no flag in a fault", async ({ page, visit }) => {
  const header = "side,id,obligor,par,price,cfr,industry,lien,spread,maturity";
  const files = {
    "good.csv": `${header}\nsell,EX1001,,1000000,100,,,,,\nbuy,N1,Marlow,1000000,100,Ba1,Capital Equipment,first lien,4%,2031-06-30`,
    "bad.csv": `${header}\nsell,EX1001,,1000000,10,,,,,\nbuy,N1,Marlow,60000000,1,Caa3,Retail,second lien,4%,2031-06-30`,
  };
  const folder = scratch(files);
  await visit();
  await rated(page);
  await openTab(page, "Trades");
  for (const [name, text] of Object.entries(files)) {
    const { stdout } = clo(["trade", "examples/corporate/deal.yaml", join(folder, name)]);
    const [verdict] = /^(Not a|A)llowed.*/m.exec(stdout);
    expect(verdict.startsWith("Allowed")).toBe(name === "good.csv");
    await drop(page, { [name]: text });
    await page.getByText(verdict).waitFor();
  }
  await drop(page, { "odd.csv": "side,id,Held\nsell,EX1001,5" });
  expect(await page.getByRole("alert").textContent()).toMatch(/has no column for par.*Name one of them "par"\.$/);

  await openTab(page, "Tape");
  await drop(page, { "loans.csv": "Issuer,Held\nAlder,5" });
  const fault = await page.getByRole("alert").first().textContent();
  expect(fault).toContain("portfolio.columns.par");
  expect(fault).not.toContain("--");
});

browserTest("takes a target for one methodology, and a new term, from the form", async ({ page, visit }) => {
  await visit();
  await drop(page, { "deal.yaml": example("seasoned/deal.yaml") });
  await rated(page, "seasoned");
  const before = await shownRatings(page);
  expect(await page.locator("#ratings .miss").count()).toBe(0);
  await openTab(page, "Deal");
  await page.getByLabel("E under Moody's").fill("Aaa");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Edited" }).waitFor();
  await read(page);
  await page.getByRole("combobox").selectOption({ label: "A coupon step on C" });
  await page.getByLabel("C step 1 date").waitFor();
  await openTab(page, "Ratings");
  await rated(page);
  expect(await shownRatings(page)).toEqual(before);
  const missed = page.locator("#ratings td:has(.miss)");
  expect(await missed.evaluateAll((all) => all.map(({ dataset }) => `${dataset.methodology} ${dataset.note}`))).toEqual(
    ["moodys-bet E"],
  );
});
