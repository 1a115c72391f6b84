// Appendix B with no short cuts: a normal draw for every obligor in every trial, and a table of every loan's balances.
// It shares no code with the model but the normal distribution. Maturities must be whole months after AS_OF.
import { normalCdf, seededNormals } from "@clo-ratings/methodology";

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

function inverseCdf(probability) {
  let [low, high] = [-9, 9];
  while (high - low > 1e-7) {
    if (normalCdf((low + high) / 2) < probability) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

export function plainPool(loans) {
  const obligors = new Map();
  let [par, life] = [0, 0];
  for (const loan of loans) {
    const periods = periodsOf(loan);
    const obligor = obligors.get(loan.obligor) ?? { industry: Number(loan.industry), pd: loan.pd, end: 0, loans: [] };
    obligor.loans.push(periods);
    obligor.end = Math.max(obligor.end, periods.at(-1).end);
    obligors.set(loan.obligor, obligor);
    par += loan.par;
    for (const { end, repaid } of periods) life += end * repaid;
  }
  const all = [...obligors.values()].map(({ industry, pd, end, loans: own }) => {
    return { industry, hazard: -Math.log(1 - pd), threshold: inverseCdf(1 - (1 - pd) ** end), loans: own };
  });
  return { obligors: all, par, wal: life / par };
}

/** Each trial's default rate, worst first. */
export function plainSimulation({ obligors, par }, { inter, intra }, trials) {
  const normal = seededNormals(2020);
  const count = 1 + obligors.reduce((most, { industry }) => Math.max(most, industry), 0);
  const [factors, own] = [new Float64Array(count), Math.sqrt(1 - intra)];
  const rates = new Float64Array(trials);
  for (let trial = 0; trial < trials; trial++) {
    const macro = Math.sqrt(inter) * normal();
    for (let at = 0; at < count; at++) factors[at] = macro + Math.sqrt(intra - inter) * normal();
    let defaulted = 0;
    for (const obligor of obligors) {
      const draw = factors[obligor.industry] + own * normal();
      if (draw > obligor.threshold) continue;
      const time = -Math.log(1 - normalCdf(draw)) / obligor.hazard;
      for (const periods of obligor.loans) defaulted += periods.find(({ end }) => end >= time)?.opening ?? 0;
    }
    rates[trial] = defaulted / par;
  }
  return rates.sort().reverse();
}
