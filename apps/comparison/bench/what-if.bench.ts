// From a slider's move to the new ratings on the screen, on a deal with common clauses, in Chromium.
import { chromiumPath, launch, NO_BROWSER, rated, staticSite } from "../test/browser.js";

if (!chromiumPath) {
  console.log(`Skipped: ${NO_BROWSER}`);
  process.exit();
}

/** Five new positions of each, so that none has been rated before. */
const MOVES: Record<string, number[]> = {
  "WARF or PD": [5, 10, 15, 20, 25],
  Diversity: [-5, -10, -15, -20, -25],
  Spread: [-10, -20, -30, -40, -50],
  Recovery: [-3, -6, -9, -12, -15],
  Par: [-0.5, -1, -1.5, -2, -2.5],
  "Class B": [1e6, 2e6, 3e6, 4e6, 5e6],
};

const BUSY = '#ratings[aria-busy="true"]';

/** Milliseconds until the first frame in which nothing is busy. */
async function timed(slider: HTMLInputElement, { to, busy }: { to: number; busy: string }) {
  const start = performance.now();
  slider.value = String(to);
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  do await new Promise(requestAnimationFrame);
  while (document.querySelector(busy));
  return performance.now() - start;
}

const median = (times: number[]): string =>
  times
    .toSorted((a, b) => a - b)
    [times.length >> 1]!.toFixed(0)
    .padStart(5);

const [browser, site] = await Promise.all([launch(), staticSite()]);
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
const start = performance.now();
await page.goto(site.url);
await rated(page);
console.log(`Chromium ${browser.version()}: opened and rated in ${(performance.now() - start).toFixed(0)} ms`);
await page.locator('input[type="file"]').first().setInputFiles("examples/cases/us-with-clauses.json");
await rated(page, "with common clauses");
for (const [name, moves] of Object.entries(MOVES)) {
  const times: number[] = [];
  for (const to of moves) times.push(await page.getByLabel(name, { exact: true }).evaluate(timed, { to, busy: BUSY }));
  console.log(`${name.padEnd(11)} median ${median(times)} ms for every methodology in scope (target about 100)`);
  await page.getByRole("button", { name: "Reset" }).click();
}
await browser.close();
site.close();
