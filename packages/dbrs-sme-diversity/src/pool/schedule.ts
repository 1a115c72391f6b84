// When a loan repays. Times are years from asOf.
import type { Loan } from "@clo-ratings/core-portfolio";
import { years30E360 } from "@clo-ratings/waterfall";

interface Instalment {
  readonly time: number;
  /** The share of par owed just before it is paid. */
  readonly owed: number;
}

/** Equal payments that count back from maturity, or else the `given` ones. A bullet is one payment. */
export interface Schedule {
  readonly maturity: number;
  readonly payments: number;
  /** Payments a year. */
  readonly frequency: number;
  /** An annuity's ln(1 + interest for one period). Zero for equal principal. */
  readonly force: number;
  readonly given: readonly Instalment[] | undefined;
}

export interface ScheduleTerms {
  readonly asOf: string;
  readonly maturity: string;
  /** The loan's yearly rate of interest, which shapes an annuity. */
  readonly interest: number;
  /** For a loan that does not state it. */
  readonly frequency: number;
}

/** The instalments repay all but the balloon, a share of par that is owed until maturity. */
function withBalloon(level: Schedule, balloon: number): Schedule {
  const given: Instalment[] = [];
  let owed = 1;
  eachRepayment(level, (time, share) => {
    given.push({ time, owed });
    owed -= share * (1 - balloon);
  });
  return { ...level, payments: 1, force: 0, given };
}

export function scheduleOf(loan: Loan, terms: ScheduleTerms): Schedule {
  const { amortisation = "bullet", payments_per_year: frequency = terms.frequency } = loan;
  const maturity = Math.max(0, years30E360(terms.asOf, terms.maturity));
  const bullet = { maturity, payments: 1, frequency, force: 0, given: undefined };
  if (amortisation === "bullet") return bullet;
  if (typeof amortisation === "string") {
    const payments = Math.max(1, Math.ceil(maturity * frequency - 1e-9));
    const force = amortisation === "annuity" ? Math.log1p(Math.max(0, terms.interest) / frequency) : 0;
    const level = { ...bullet, payments, force };
    return loan.balloon ? withBalloon(level, Math.min(1, loan.balloon / (loan.par + (loan.unfunded ?? 0)))) : level;
  }
  const ahead = amortisation.filter(({ date }) => date > terms.asOf && date < terms.maturity);
  let owed = 1;
  const given = ahead
    .toSorted((a, b) => (a.date < b.date ? -1 : 1))
    .map(({ date, amount }) => {
      const instalment = { time: years30E360(terms.asOf, date), owed };
      owed = Math.max(0, owed - amount / (loan.par + (loan.unfunded ?? 0)));
      return instalment;
    });
  return { ...bullet, given: [...given, { time: maturity, owed }] };
}

/** Calls `pay` with the time of each repayment and its share of par. */
export function eachRepayment(schedule: Schedule, pay: (time: number, share: number) => void): void {
  const { maturity, payments, frequency, force, given } = schedule;
  if (given) {
    for (const [at, { time, owed }] of given.entries()) pay(time, owed - (given[at + 1]?.owed ?? 0));
    return;
  }
  const growth = Math.exp(force);
  let share = force === 0 ? 1 / payments : Math.expm1(force) / Math.expm1(force * payments);
  for (let back = payments - 1; back >= 0; back--) {
    pay(maturity - back / frequency, share);
    share *= growth;
  }
}

export function lifeOf(schedule: Schedule): number {
  let life = 0;
  eachRepayment(schedule, (time, share) => {
    life += time * share;
  });
  return life;
}

/** The same payments, each `factor` times as far off, and then `delay` years later. */
export function stretched(schedule: Schedule, factor: number, delay = 0): Schedule {
  if (factor === 1 && delay === 0) return schedule;
  const { maturity, payments, frequency, force, given } = schedule;
  return {
    maturity: delay + maturity * factor,
    payments,
    frequency: frequency / factor,
    force,
    given: given?.map(({ time, owed }) => ({ time: delay + time * factor, owed })),
  };
}
