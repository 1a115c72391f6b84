// `clo rate` on an SME deal with a CSV tape of 50,000 loans, from start-up to the printed ratings.
import { rmSync } from "node:fs";
import { largeSmeDeal, measured, scratchFolder } from "./large-deals.js";

const folder = scratchFolder();
try {
  const deal = largeSmeDeal(folder, 25);
  console.log(`clo rate, a tape of 50,000 loans: ${measured("rate", deal, "-m", "dbrs-sme-diversity")}`);
} finally {
  rmSync(folder, { recursive: true });
}
