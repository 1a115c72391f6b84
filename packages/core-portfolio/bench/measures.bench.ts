// Checks and measures invented pools of two sizes, so that the growth in cost shows.
import {
  loanSchema,
  measuresOf,
  ocHaircuts,
  principalSchedule,
  resolvePool,
  SCALES,
  stratify,
} from "@clo-ratings/core-portfolio";

function loansOf(count: number, amortisation: string) {
  return Array.from({ length: count }, (_, at) => ({
    id: `L${at}`,
    obligor: `Obligor ${Math.floor(at * 0.8)}`,
    par: 50_000 + ((at * 7919) % 900_000) + 0.25,
    cfr: SCALES.moodys[11 + (at % 7)],
    industry: 1 + (at % 32),
    lien: at % 20 ? "first lien" : "second lien",
    spread: 0.02 + (at % 13) / 400,
    maturity: new Date(Date.UTC(2027, 0, 1 + (at % 2900))).toISOString().slice(0, 10),
    amortisation,
    payments_per_year: 12,
  }));
}

function timed<T>(name: string, work: () => T): T {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  console.log(`  ${name}: ${((user + system) / 1e6).toFixed(2)} s of CPU`);
  return result;
}

for (const [count, amortisation] of [
  [10_000, "bullet"],
  [100_000, "bullet"],
  [100_000, "annuity"],
] as const) {
  console.log(`${count.toLocaleString("en-US")} ${amortisation} loans`);
  const written = loansOf(count, amortisation);
  const loans = timed("check as inline loans", () => written.map((loan) => loanSchema.parse(loan)));
  const pool = timed("resolve", () => resolvePool(loans, { asOf: "2026-01-15" }));
  timed("measures, haircuts and strata", () => [measuresOf(pool), ocHaircuts(pool), stratify(pool, "obligor")]);
  timed("principal schedule", () => principalSchedule(pool));
}
