import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { formatValue } from "@clo-ratings/deal";
import { expect, onTestFinished } from "vitest";
import { casePath, clo, scratch } from "../../runner/test/clo.js";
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
  showAll,
  shownRatings,
  tableRows,
} from "./session.js";

browserTest("shows the command line's numbers, and writes its report", async ({ page, visit }) => {
  const html = join(scratch(), "report.html");
  const printed = compared("examples/corporate/deal.yaml", "--html", html);
  const inScope = printedRatings(printed, true);
  await visit();
  await rated(page, "corporate");
  expect(await shownRatings(page)).toEqual(inScope);
  for (const { methodology, measure, tranches, assumptions } of printed.results.slice(0, 3)) {
    await page.locator(`[data-methodology="${methodology}"][data-note="C"] button`).click();
    await page.locator("#detail .aside", { hasText: methodology }).waitFor();
    expect((await tableRows(page, "Ladder")).map((row) => row.slice(1, 3))).toEqual(
      tranches[2].levels.map(({ value, hurdle }) => [
        formatValue(value, measure.unit),
        formatValue(hurdle, measure.unit),
      ]),
    );
    expect((await tableRows(page, "Assumptions")).map((row) => row[3])).toEqual(
      assumptions.map(({ source }) => source),
    );
  }
  const grid = page.locator("#ratings .scroll");
  expect(await grid.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);

  // The last digits of a chart's coordinates may differ between two versions of V8.
  const words = (markup: string) => markup.replace(/<[^>]*>/g, "\n");
  const report = await downloaded(page, "Committee report");
  expect(words(report.text)).toBe(words(readFileSync(html, "utf8")));

  for (const kind of ["CRE", "SME"]) {
    await page.getByRole("button", { name: kind, exact: true }).click();
    await rated(page, kind);
    if (kind === "SME") await showAll(page);
    expect(await shownRatings(page)).toEqual(printedRatings(compared(`examples/${kind.toLowerCase()}/deal.yaml`)));
  }

  await page.context().setOffline(true);
  await visit(pathToFileURL(report.path).href);
  expect(await shownRatings(page)).toEqual(inScope);
  expect(await page.locator("svg.plot").count()).toBeGreaterThan(20);
});

browserTest("re-rates a what-if against the pinned base case", async ({ page, visit }) => {
  const deal = casePath("us-reinvesting");
  const { stresses } = clo(["stress", deal, "-m", "moodys-bet", "--json"]).json();
  const changes = stresses.find(({ name }) => name === "WARF +30%").results[0].tranches;
  const fallen = changes.find(({ notches }) => notches < 0);
  await visit(await serve(deal));
  await rated(page);
  const before = await shownRatings(page);

  // Only the last of several quick moves may be left showing.
  for (const move of ["80", "-40", "55", "30"]) await page.getByLabel("WARF or PD").fill(move);
  await rated(page);
  expect(await shownRatings(page)).toMatchObject(
    Object.fromEntries(changes.map(({ name, after }) => [`moodys-bet ${name}`, after])),
  );
  const cell = page.locator(`[data-methodology="moodys-bet"][data-note="${fallen.name}"]`);
  expect(await cell.textContent()).toContain(`▼${-fallen.notches}was ${fallen.before}`);
  expect((await downloaded(page, "Committee report")).text).toContain("What if: WARF or PD +30%");

  await page.getByRole("button", { name: "Pin", exact: true }).click();
  expect(await page.locator("#ratings .move").count()).toBe(0);
  await page.getByLabel("WARF or PD").fill("0");
  await rated(page);
  expect(await cell.textContent()).toContain(`▲${-fallen.notches}was ${fallen.after}`);
  expect(await shownRatings(page)).toEqual(before);
});

browserTest("says when a methodology is not affected by a what-if", async ({ page, visit }) => {
  await visit(await serve("examples/sme/deal.yaml"));
  await rated(page);
  const unmoved = page.locator("th.agency", { hasText: "Not affected" });
  expect(await unmoved.count()).toBe(0);
  await page.getByLabel("Diversity").fill("-30");
  await rated(page);
  expect(await unmoved.locator("b").allTextContents()).toEqual(["DBRS SME*"]);
});

browserTest("refuses a what-if that leaves no valid deal", async ({ page, visit }) => {
  const deal = JSON.parse(readFileSync(casePath("us-static"), "utf8"));
  const { name, balance } = deal.tranches[0];
  deal.instruments = [{ name: "Strip", kind: "pass-through", holds: [{ tranche: name, amount: balance }] }];
  await visit(await serve(join(scratch({ "deal.json": JSON.stringify(deal) }), "deal.json")));
  await rated(page);
  await page.getByLabel(`Class ${name}`, { exact: true }).fill("-1000000");
  await rated(page);
  expect(await page.getByRole("alert").textContent()).toContain("instruments[0].holds[0].amount");
  expect(await shownRatings(page)).toEqual({});
});

browserTest("solves the matrix and sizes as the command line does", async ({ page, visit }) => {
  const deal = "examples/summary/deal.yaml";
  await visit(await serve(deal));
  await rated(page);
  await openTab(page, "Matrix");
  await page.locator(".plot").waitFor();
  const texts = await page.locator('.plot [aria-label="text"]').first().locator("text").allTextContents();
  expect(texts).toEqual(
    clo(["matrix", deal, "--json"])
      .json()
      .cells.map(({ maxWarf }) => formatValue(maxWarf, "amount")),
  );

  await openTab(page, "Sizing");
  await page.getByRole("button", { name: "Write these sizes" }).click();
  await rated(page);
  const out = join(scratch(), "sized.yaml");
  clo(["size", deal, "--out", out]);
  expect((await downloaded(page, "Download deal")).text).toBe(readFileSync(out, "utf8"));
});

browserTest("shows a fault beside its field, and takes the correction", async ({ page, visit }) => {
  await visit(await serve("examples/summary/deal.yaml"));
  await openTab(page, "Deal");
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  await enter("Spread of A", "1.3");
  const fault = page.locator('[aria-label="Spread of A"][aria-invalid="true"] + .fault');
  expect(await fault.textContent()).toContain("1.3%");
  await enter("Spread of A", "1.45%");
  await enter("Maximum WARF", "3123");
  await fault.waitFor({ state: "detached" });
  const { text } = await downloaded(page, "Download deal");
  expect(text).toMatch(/name: A,.*spread: 1\.45%/);
  expect(text).toContain("maxWarf: 3123");
});

browserTest("keeps markup in names as text", async ({ page, visit }) => {
  const markup = (id: string) => `<u id=${id}></title></svg><img src=x>&amp;`;
  const deal = example("corporate/deal.yaml")
    .replace(/^name: .*/m, `name: "${markup("deal")}"`)
    .replace("name: D,", `name: "${markup("class")}",`);
  const tape = example("corporate/loans.csv").replaceAll("Cloverstow Avionics Corp.", markup("obligor"));
  await visit();
  await drop(page, { "deal.yaml": deal, "loans.csv": tape });
  await rated(page, markup("deal"));
  const report = await downloaded(page, "Committee report");
  const holds = async (...ids: string[]) => {
    await page.locator(".plot").first().waitFor();
    expect(await page.locator("u, img[src=x]").count()).toBe(0);
    for (const id of ids) expect(await page.locator("body").textContent()).toContain(markup(id));
  };
  await holds("deal", "class");
  await openTab(page, "Cash flows");
  await holds("class");
  await openTab(page, "Portfolio");
  await holds("obligor");
  await visit(pathToFileURL(report.path).href);
  await holds("deal", "class", "obligor");
  expect(await page.title()).toBe(`${markup("deal")}: committee report`);
});

browserTest("can be worked by keyboard", async ({ page, visit }) => {
  await visit(await serve(casePath("us-static")));
  await rated(page);
  await page.locator('[data-methodology="moodys-bet"][data-note="A"] button').focus();
  for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  expect(await page.locator("#detail h2").textContent()).toMatch(/^Class B under Morningstar/);
  // The grid is one stop, so the sliders are near.
  await page.keyboard.press("Tab");
  expect(await page.locator(":focus").getAttribute("type")).toBe("range");
  await page.getByRole("tab", { name: "Ratings" }).focus();
  for (const key of ["ArrowRight", "Enter"]) await page.keyboard.press(key);
  await page.getByText("Paydown of the notes").waitFor();
});

browserTest("fits a tablet", async ({ page, visit }) => {
  await page.setViewportSize({ width: 820, height: 1180 });
  await visit();
  await rated(page);
  for (const box of ["html", "#ratings .scroll"]) {
    expect(await page.locator(box).evaluate((one) => one.scrollWidth - one.clientWidth)).toBe(0);
  }
});

browserTest("lets its workers compile WebAssembly, but not evaluate text", async ({ page, visit, errors }) => {
  await visit();
  await rated(page);
  const allowed = await page.workers()[0]!.evaluate(async () => {
    // The policy is lifted while the test's own script is being evaluated.
    await new Promise((resolve) => setTimeout(resolve));
    const emptyModule = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]);
    return [() => new WebAssembly.Module(emptyModule), () => new Function("")].map((attempt) => {
      try {
        return Boolean(attempt());
      } catch {
        return false;
      }
    });
  });
  expect(allowed).toEqual([true, false]);
  await page.waitForTimeout(100);
  errors.splice(0);
});

browserTest("forbids the static page and its workers any other origin", async ({ page, visit, errors }) => {
  let heard = 0;
  const other = createServer((_, response) => response.end(String(++heard)));
  onTestFinished(() => void other.close());
  await once(other.listen(0, "127.0.0.1"), "listening");
  await visit();
  await rated(page);
  const attempt = (url: string) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "refused",
    );
  for (const scope of [page, page.workers()[0]!]) {
    expect(await scope.evaluate(attempt, `http://127.0.0.1:${other.address().port}/`)).toBe("refused");
  }
  expect(heard).toBe(0);
  await page.waitForTimeout(100);
  expect(errors.splice(0).join()).toContain("Content Security Policy");
});
