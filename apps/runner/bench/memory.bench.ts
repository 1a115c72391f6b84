// The peak memory of the two largest jobs: sizing 40 classes, and rating an SME tape of 500,000 loans.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { largeSmeDeal, measured, scratchFolder } from "./large-deals.js";

const CLASSES = 40;

/** The reinvesting case, with each of its notes cut into thin classes that keep its terms and target. */
function thinlySliced(folder: string): string {
  const deal = JSON.parse(readFileSync("examples/cases/deals/us-reinvesting.json", "utf8"));
  const slices = CLASSES / (deal.tranches.length - 1);
  deal.tranches = deal.tranches.flatMap(({ name, balance, oc, ic, ...terms }) =>
    terms.equity
      ? { name, balance, ...terms }
      : Array.from({ length: slices }, (_, at) => ({
          name: `${name}${at + 1}`,
          balance: balance / slices,
          ...terms,
          ...(at === slices - 1 && { oc, ic }),
        })),
  );
  // A deal has at most 40 tranches, with its equity.
  deal.tranches[1].balance += deal.tranches.shift().balance;
  writeFileSync(join(folder, "sliced.json"), JSON.stringify(deal));
  return join(folder, "sliced.json");
}

const folder = scratchFolder();
try {
  console.log(`clo size, ${CLASSES} classes: ${measured("size", thinlySliced(folder))}`);
  console.log(`clo rate, a tape of 500,000 loans: ${measured("rate", largeSmeDeal(folder, 250))}`);
} finally {
  rmSync(folder, { recursive: true });
}
