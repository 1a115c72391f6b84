// The standard waterfall, written plainly from docs/reference/cash-flows.md with no thought for speed and no code of the
// engine's. The tests check the engine against it, and the benchmarks time the engine against it.
// It knows summary pools, one recovery stage and yearly timing, and none of the optional features.

const days = (date) => Date.parse(date) / 86_400_000;
const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);
const overlap = (a, b, from, to) => Math.max(0, Math.min(b, to) - Math.max(a, from));

function years(from, to) {
  const [[y1, m1, d1], [y2, m2, d2]] = [from, to].map((date) => date.split("-").map(Number));
  return y2 - y1 + (m2 - m1) / 12 + (Math.min(d2, 30) - Math.min(d1, 30)) / 360;
}

function calendar({ dates, paymentsPerYear, rates }, wal) {
  const [year, month, day] = dates.firstPayment.split("-").map(Number);
  const periods = [];
  for (let start = dates.asOf; start < dates.maturity; start = periods.at(-1).end) {
    const m = month - 1 + (periods.length * 12) / paymentsPerYear;
    const due = new Date(Math.min(Date.UTC(year, m, day), Date.UTC(year, m + 1, 0))).toISOString().slice(0, 10);
    const [end] = [due, dates.maturity].sort();
    const last = end === dates.maturity;
    const [from, to] = [years(dates.asOf, start), years(dates.asOf, end)];
    const reinvesting = !last && end <= (dates.reinvestmentEnd ?? "");
    periods.push({ end, last, from, to, reinvesting, actual: (days(end) - days(start)) / 360, forward: rates.forward });
  }
  const half = Math.min(1.25, wal);
  for (const [p, period] of periods.entries()) {
    const from = p === 0 ? -Infinity : (period.from + period.to) / 2;
    const to = period.last ? Infinity : (period.to + periods[p + 1].to) / 2;
    period.due = overlap(from, to, wal - half, wal + half);
  }
  for (const [p, period] of periods.entries()) {
    const remaining = total(periods.slice(p), ({ due }) => due);
    period.amortises = remaining > 0 ? period.due / remaining : 1;
  }
  return periods;
}

function debtOf(notes) {
  let debt = 0;
  for (const note of notes) debt += note.balance + note.deferred;
  return debt;
}

function couponOf(notes) {
  let coupon = 0;
  for (const note of notes) coupon += (note.balance + note.deferred) * note.rate;
  return coupon;
}

/** Pays debt rank by rank, and gives what it spent. */
function redeem(ranks, amount, time) {
  let left = amount;
  for (const { notes } of ranks) {
    if (left <= 0) break;
    const debt = debtOf(notes);
    if (debt <= 0) continue;
    const share = Math.min(1, left / debt);
    for (const note of notes) {
      const paid = share * (note.balance + note.deferred);
      const principal = share === 1 ? note.balance : Math.max(0, paid - note.deferred);
      note.deferred = share === 1 ? 0 : Math.max(0, note.deferred - paid);
      note.balance -= principal;
      note.repaid += principal;
      note.weighted += principal * time;
    }
    left = Math.max(0, left - debt);
  }
  return amount - left;
}

function payInterest(notes, cash) {
  let owed = 0;
  for (const note of notes) owed += note.due;
  if (owed > 0) for (const note of notes) note.due *= 1 - Math.min(1, cash / owed);
  return Math.min(cash, owed);
}

function payDeferred(notes, cash) {
  let owed = 0;
  for (const note of notes) owed += note.deferred;
  if (owed > 0) for (const note of notes) note.deferred *= 1 - Math.min(1, cash / owed);
  return Math.min(cash, owed);
}

function largerCure(ranks, { oc, ic, andAbove }, collateral, income, fromPrincipal) {
  if (!oc && !ic) return 0;
  const debt = debtOf(andAbove);
  const ocCure = fromPrincipal ? (oc * debt - collateral) / (oc - 1) : debt - collateral / oc;
  let excess = ic ? couponOf(andAbove) - income / ic : 0;
  let icCure = 0;
  for (const { notes } of ranks) {
    if (excess <= 0) break;
    icCure += debtOf(notes) * Math.min(1, excess / couponOf(notes));
    excess -= couponOf(notes);
  }
  return Math.min(debt, Math.max(0, oc ? ocCure : 0, icCure));
}

function timedShare(timing, from, to) {
  let share = 0;
  for (let year = 0; year < timing.length; year++) share += timing[year] * overlap(from, to, year, year + 1);
  return share;
}

function project(run, period, p, { cdr = 0, cumulative = 0, timing = [] }, recovery) {
  const lifetime = cumulative * run.base;
  const defaulted = cdr
    ? run.par * (1 - (1 - cdr) ** (period.to - period.from))
    : Math.min(run.par, lifetime * timedShare(timing, period.from, period.last ? Infinity : period.to));
  run.par -= defaulted;
  const free = Math.max(0, run.par - lifetime * timedShare(timing, period.to, Infinity));
  const scheduled = period.last ? run.par : period.reinvesting ? 0 : free * period.amortises;
  run.par -= scheduled;
  if (defaulted > 0) run.pending.push({ at: p + run.lag, par: defaulted });
  const recovered = run.pending[0]?.at === p ? run.pending.shift().par * recovery.rate : 0;
  let carried = 0;
  for (const { par } of run.pending) carried += par * (recovery.carrying ?? recovery.rate);
  const sold = period.last ? carried : 0;
  return { defaulted, principal: scheduled + recovered + sold, carried: carried - sold };
}

function paySeniorFees(run, cash) {
  const paid = Math.min(cash, run.seniorFees);
  run.seniorFees -= paid;
  return paid;
}

/** What is left after the notes goes to junior fees and the equity, which no note's outcome depends on. */
function payDate(run, period, interestProceeds, principalProceeds, carried, test) {
  const { ranks } = run;
  const income = Math.max(0, interestProceeds - run.seniorFees);
  let interest = interestProceeds - paySeniorFees(run, interestProceeds);
  let principal = principalProceeds;
  for (const rank of ranks) {
    interest -= payInterest(rank.notes, interest);
    for (const note of rank.notes) {
      if (!note.deferrable) continue;
      note.deferred += note.due;
      note.due = 0;
    }
    const cure = largerCure(ranks, rank, run.par + carried + principal, income, false);
    interest -= redeem(ranks, Math.min(interest, cure), period.to);
    interest -= payDeferred(rank.notes, interest);
  }
  if (period.reinvesting && test) {
    const lacking = test.oc * debtOf(run.notes) - (run.par + carried + principal);
    principal += Math.max(0, Math.min(test.divert * interest, lacking));
  }

  principal -= paySeniorFees(run, principal);
  for (const rank of ranks) principal -= payInterest(rank.notes, principal);
  if (!period.reinvesting) {
    redeem(ranks, principal, period.to);
    return;
  }
  for (const rank of ranks) {
    const cure = largerCure(ranks, rank, run.par + carried + principal, income, true);
    principal -= redeem(ranks, Math.min(principal, cure), period.to);
  }
  run.par += principal;
  run.base += principal;
}

function openingRun({ tranches, paymentsPerYear }, { par }, recovery) {
  const ranks = [];
  const notes = [];
  for (const { balance, spread = 0, coupon, deferrable = false, oc = 0, ic = 0, pariPassuWith, equity } of tranches) {
    if (equity) continue;
    const terms = { opening: balance, spread, coupon };
    const note = {
      terms,
      deferrable,
      balance,
      deferred: 0,
      due: 0,
      rate: 0,
      growth: 1,
      repaid: 0,
      weighted: 0,
      missed: false,
    };
    notes.push(note);
    if (!pariPassuWith) ranks.push({ notes: [], oc: 0, ic: 0, andAbove: [] });
    const rank = ranks.at(-1);
    rank.notes.push(note);
    rank.oc = Math.max(rank.oc, oc);
    rank.ic = Math.max(rank.ic, ic);
    rank.andAbove = [...notes];
  }
  return { ranks, notes, par, base: par, pending: [], seniorFees: 0, lag: Math.round(recovery.lag * paymentsPerYear) };
}

/** Lays out the calendar once, and gives a function from a scenario to each note's outcome. */
export function baseline(structure, pool) {
  const periods = calendar(structure, pool.wal);
  const { seniorExpenses = 0, trustee = 0, seniorManagement = 0 } = structure.fees ?? {};
  const { was, wac = 0, fixedRate = 0, principalCash = 0 } = pool;
  return (scenario) => {
    const recovery = scenario.recoveries?.[0] ?? { rate: 0, lag: 0 };
    const run = openingRun(structure, pool, recovery);
    const sigmas = (scenario.rates?.omega ?? 0) * (structure.rates.volatility ?? 0.175);
    for (let p = 0; p < periods.length; p++) {
      const period = periods[p];
      const { actual, from, to } = period;
      const index = Math.max(0, period.forward * Math.exp(sigmas * Math.sqrt(from)));
      const opening = run.par;
      const { defaulted, principal, carried } = project(run, period, p, scenario.defaults ?? {}, recovery);
      const earned = (1 - fixedRate) * (index + was) * actual + fixedRate * wac * (to - from);
      run.seniorFees += seniorExpenses * (to - from) + (trustee + seniorManagement) * opening * actual;
      for (const note of run.notes) {
        const { spread, coupon } = note.terms;
        note.rate = coupon === undefined ? (index + spread) * actual : coupon * (to - from);
        note.due = note.due * (1 + note.rate) + (note.balance + note.deferred) * note.rate;
        note.growth *= 1 + note.rate;
      }
      const cash = principal + (p === 0 ? principalCash : 0);
      payDate(run, period, (opening - defaulted / 2) * earned, cash, carried, structure.reinvestmentTest);
      for (const note of run.notes) note.missed ||= note.due >= 0.005;
      if (run.par === 0 && run.pending.length === 0) break;
    }
    return run.notes.map(({ terms, balance, deferred, due, growth, missed, repaid, weighted }) => ({
      loss: (balance + deferred + due) / growth / terms.opening,
      whole: balance + deferred + due < 0.005 && !missed,
      life: repaid > 0 ? weighted / repaid : periods.at(-1).to,
    }));
  };
}
