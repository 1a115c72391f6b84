// Appendix B with no short cuts: a normal draw for every obligor in every trial, and a table of every loan's balances.
// It shares no code with the model but the normal distribution. Maturities must be whole months after AS_OF.
import { normalQuantile, seededNormals } from "@clo-ratings/methodology";

function periodsOf({ par, coupon, maturity, amortisation, payments_per_year: frequency }) {
  const ends = [];
  const months = (Number(maturity.slice(0, 4)) - 2026) * 12 + Number(maturity.slice(5, 7)) - 1;
  for (let month = months; month > 0; month -= 12 / frequency) ends.unshift(month / 12);
  const interest = coupon / frequency;
  const instalment = (par * interest) / (1 - (1 + interest) ** -ends.length);
  let balance = par;
  return ends.map((end, at) => {
    const opening = balance;
    if (at === ends.length - 1) balance = 0;
    else if (amortisation === "linear") balance -= par / ends.length;
    else if (amortisation === "annuity") balance -= instalment - balance * interest;
    return { end, opening, repaid: opening - balance };
  });
}

export function plainPool(loans) {
  const obligors = new Map();
  let [par, life] = [0, 0];
  for (const loan of loans) {
    const periods = periodsOf(loan);
    const obligor = obligors.get(loan.obligor) ?? { industry: Number(loan.industry), pd: loan.pd, loans: [] };
    obligor.loans.push(periods);
    obligors.set(loan.obligor, obligor);
    par += loan.par;
    for (const { end, repaid } of periods) life += end * repaid;
  }
  // Flat arrays, so that the benchmark compares against a plain simulation that is not needlessly slow.
  const all = [...obligors.values()];
  const steps = all.map(({ pd, loans: own }) => {
    const ends = [...new Set(own.flat().map(({ end }) => end))].sort((a, b) => a - b);
    const owed = (time) =>
      own.reduce((sum, periods) => sum + (periods.find(({ end }) => end >= time)?.opening ?? 0), 0);
    return Float64Array.from(ends.flatMap((end) => [normalQuantile(1 - (1 - pd) ** end), owed(end) / par]));
  });
  return {
    industries: Uint8Array.from(all, ({ industry }) => industry),
    thresholds: Float64Array.from(steps, (own) => own.at(-2)),
    steps,
    wal: life / par,
  };
}

/** Each trial's default rate, worst first. A draw below a period's threshold is a default by the period's end. */
export function plainSimulation({ industries, thresholds, steps }, { inter, intra }, trials) {
  const normal = seededNormals(2020);
  const factors = new Float64Array(1 + industries.reduce((a, b) => Math.max(a, b)));
  const rates = new Float64Array(trials);
  const own = Math.sqrt(1 - intra);
  for (let trial = 0; trial < trials; trial++) {
    const macro = Math.sqrt(inter) * normal();
    for (let at = 0; at < factors.length; at++) factors[at] = macro + Math.sqrt(intra - inter) * normal();
    for (let obligor = 0; obligor < thresholds.length; obligor++) {
      const draw = factors[industries[obligor]] + own * normal();
      if (draw > thresholds[obligor]) continue;
      let step = 0;
      while (steps[obligor][step] < draw) step += 2;
      rates[trial] += steps[obligor][step + 1];
    }
  }
  return rates.sort().reverse();
}
