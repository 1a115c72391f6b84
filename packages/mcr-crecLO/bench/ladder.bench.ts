// CPU time of the example deal's whole ladder: six classes at sixteen levels, each solved through the waterfall.
import { readFileSync } from "node:fs";
import { rate } from "@clo-ratings/mcr-creclo";
import { readDeal } from "@clo-ratings/readers";

const load = async (file: string) => ({
  file,
  bytes: readFileSync(new URL(`../../../examples/cre/${file}`, import.meta.url)),
});
const { deal } = await readDeal((await load("deal.yaml")).bytes, { file: "deal.yaml", load });

const seconds = Array.from({ length: 5 }, () => {
  const start = process.cpuUsage();
  rate(deal);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
});
const median = seconds.toSorted((a, b) => a - b)[2];
console.log(
  `mcr-creclo ladder, examples/cre: ${median?.toFixed(3)} s (median of 5; the first took ${seconds[0]?.toFixed(3)} s)`,
);
