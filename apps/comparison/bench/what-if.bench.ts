// From a slider's move to the new ratings on the screen, on the corporate example, in Chromium.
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

const IN_SCOPE = 'td.rating:not(.outside)[aria-busy="true"]';
const ANY = '#ratings[aria-busy="true"]';

/** Milliseconds until the first frame in which nothing matches each selector. */
async function timed(slider: HTMLInputElement, { to, selectors }: { to: number; selectors: string[] }) {
  const start = performance.now();
  slider.value = String(to);
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  const times = [];
  for (const selector of selectors) {
    do await new Promise(requestAnimationFrame);
    while (document.querySelector(selector));
    times.push(performance.now() - start);
  }
  return times;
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
for (const [name, moves] of Object.entries(MOVES)) {
  const runs: number[][] = [];
  for (const to of moves) {
    runs.push(await page.getByLabel(name, { exact: true }).evaluate(timed, { to, selectors: [IN_SCOPE, ANY] }));
  }
  const [inScope, all] = [0, 1].map((at) => median(runs.map((times) => times[at]!)));
  console.log(`${name.padEnd(11)} median ${inScope} ms for the three methodologies in scope, ${all} ms for all four`);
  await page.getByRole("button", { name: "Reset" }).click();
}
await browser.close();
site.close();
