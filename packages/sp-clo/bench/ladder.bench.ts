// CPU time of the whole ladder on the corporate example: 300 loans, five classes and sixteen levels.
import { readFileSync } from "node:fs";
import { readDeal } from "@clo-ratings/readers";
import { rate, spClo } from "@clo-ratings/sp-clo";

const folder = new URL("../../../examples/corporate/", import.meta.url);
const load = async (file: string) => ({ file, bytes: readFileSync(new URL(file, folder)) });
const { bytes } = await load("deal.yaml");
const { deal } = await readDeal(bytes, { file: "deal.yaml", load, declaredColumns: spClo.columns });

const [first = 0, ...later] = Array.from({ length: 6 }, () => {
  const start = process.cpuUsage();
  rate(deal);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
});
const median = later.sort((a, b) => a - b)[2] ?? 0;
console.log(`sp-clo ladder, 300 loans: ${first.toFixed(3)} s cold, then a median of ${median.toFixed(3)} s`);
