// CPU time of a full ladder and of a 28-cell matrix, on one thread.
import { readFileSync } from "node:fs";
import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { matrix, moodysBet } from "@clo-ratings/moodys-bet";

function cpuSeconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const file = new URL("../../../examples/cases/deals/us-reinvesting.json", import.meta.url);
const deal = parseDeal(JSON.parse(readFileSync(file, "utf8")));
const ladders = Array.from({ length: 5 }, () => cpuSeconds(() => rateDeal(moodysBet, deal)));
const ladder = ladders.toSorted((a, b) => a - b)[2] ?? 0;
const cells = cpuSeconds(() => matrix(deal));

console.log(
  `moodys-bet ladder, us-reinvesting: ${ladder.toFixed(3)} s (median of 5; the first took ${ladders[0]?.toFixed(3)} s)`,
);
console.log(
  `moodys-bet matrix, 28 cells: ${cells.toFixed(2)} s, or ${(cells / ladder).toFixed(1)} ladders (target: 15 or fewer)`,
);
