// A page for each test, which fails the test if it logs an error or asks another origin for anything.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { clo, root, scratch } from "../../runner/test/clo.js";
import { chromiumPath, launch, NO_BROWSER, rated, staticSite } from "./browser.js";

if (!chromiumPath && process.env.CI) throw new Error(`CI must run the browser tests, but ${NO_BROWSER}`);
if (!chromiumPath) process.stderr.write(`Skipping the browser tests: ${NO_BROWSER}\n`);

interface Session {
  page: Page;
  /** Opens an address, by default the static site's. */
  visit(url?: string): Promise<unknown>;
  errors: string[];
}

export function browserTest(name: string, body: (session: Session) => Promise<void>) {
  test.skipIf(!chromiumPath)(name, async () => {
    // Test files share this module, so a hook set up here would serve only the first of them.
    const [browser, site] = await Promise.all([launch(), staticSite()]);
    onTestFinished(() => void site.close());
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    const [errors, requests, origins]: string[][] = [[], [], []];
    context.setDefaultTimeout(90_000);
    context.on("request", (request) => requests.push(request.url()));
    context.on("console", (message) => /error|warning/.test(message.type()) && errors.push(message.text()));
    context.on("weberror", (event) => errors.push(event.error().message));
    const page = await context.newPage();
    const visit = (url = site.url) => {
      origins.push(url);
      return page.goto(url);
    };
    try {
      await body({ page, visit, errors });
      expect(errors).toEqual([]);
      expect(requests.filter((url) => !url.startsWith("blob:") && !origins.some((own) => url.startsWith(own)))).toEqual(
        [],
      );
    } finally {
      await browser.close();
    }
  });
}

export const example = (path: string) => readFileSync(join(root, "examples", path), "utf8");

export const compared = (deal: string, ...flags: string[]) => clo(["compare", deal, "--json", ...flags]).json();

export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

/** Waits until the page has read its files, with every edit so far. */
export const read = (page: Page) => page.locator(".bar > progress").waitFor({ state: "detached" });

export async function drop(page: Page, files: Record<string, string | Uint8Array>) {
  await page.locator("h1:not(:empty)").waitFor();
  await read(page);
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of Object.entries(given)) dataTransfer.items.add(new File([content], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

export async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  const path = join(scratch(), download.suggestedFilename());
  await download.saveAs(path);
  return { path, text: readFileSync(path, "utf8") };
}

/** Each rating in the first grid, by methodology and class. */
export async function shownRatings(page: Page) {
  const cells = await page
    .locator(".grid")
    .first()
    .locator("td[data-note]")
    .evaluateAll((all) =>
      all.map((cell) => [
        `${cell.dataset.methodology} ${cell.dataset.note}`,
        cell.querySelector(".grade")!.textContent,
      ]),
    );
  return Object.fromEntries(cells);
}

/** The same, from `clo compare --json`. The page folds away those that are out of scope. */
export const printedRatings = ({ comparison, results }, folded = false) =>
  Object.fromEntries(
    comparison.tranches.flatMap(({ name, opinions }) =>
      opinions
        .filter((one) => !folded || !results.find(({ methodology }) => methodology === one.methodology).outOfScope)
        .map((one) => [`${one.methodology} ${name}`, one.label]),
    ),
  );

export async function showAll(page: Page) {
  await page.getByRole("button", { name: "Show anyway" }).click();
  await rated(page);
}

export const tableRows = (page: Page, name: string): Promise<string[][]> =>
  page
    .getByRole("table", { name })
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent!.trim())));
