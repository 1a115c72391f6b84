// Scheduled principal, without prepayments (Moody's footnote 8).
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import type { Loan, Repayment } from "../loan.js";
import { DAYS_A_YEAR, dateOf, dayOf, monthsFrom } from "./days.js";
import { memoised } from "./total.js";
import type { Holding, Pool, Settings } from "./types.js";

/** Calls `pay` with the day of each repayment and its share of the loan. What is overdue falls on `asOf`. */
type Schedule = (loan: Loan, maturity: string, pay: (day: number, share: number) => void) => void;

function scheduler({ asOf, assetClass, index = 0 }: Settings): Schedule {
  const today = dayOf(asOf);
  const lastDay = memoised((maturity: string) => Math.max(today, dayOf(maturity)));
  // Payment dates count back from maturity.
  const calendars = memoised((months: number) =>
    memoised((maturity: string) => {
      const days = [lastDay(maturity)];
      for (let back = months; monthsFrom(maturity, -back) > today; back += months) {
        days.push(monthsFrom(maturity, -back));
      }
      return days.reverse();
    }),
  );
  return (loan, maturity, pay) => {
    const { amortisation = "bullet", payments_per_year = assetClass === "corporate" ? 4 : 12 } = loan;
    if (typeof amortisation !== "string" || amortisation === "bullet") {
      let left = 1;
      for (const { date, amount } of amortisation === "bullet" ? [] : amortisation) {
        if (date <= asOf || date >= maturity) continue;
        const share = Math.min(left, amount / (loan.par + (loan.unfunded ?? 0)));
        pay(dayOf(date), share);
        left -= share;
      }
      if (left > 1e-12) pay(lastDay(maturity), left);
      return;
    }
    const months = Math.round(12 / payments_per_year);
    const days = calendars(months)(maturity);
    const yearly = amortisation === "annuity" ? (loan.coupon ?? index + (loan.spread ?? 0)) : 0;
    const rate = (yearly * months) / 12;
    // An annuity's principal grows at its rate of interest.
    let share = rate > 1e-9 ? rate / ((1 + rate) ** days.length - 1) : 1 / days.length;
    const balloon = loan.balloon ? Math.min(1, loan.balloon / (loan.par + (loan.unfunded ?? 0))) : 0;
    share *= 1 - balloon;
    for (const day of days) {
      pay(day, day === days.at(-1) ? share + balloon : share);
      if (rate > 1e-9) share *= 1 + rate;
    }
  };
}

/** Average lives, in actual days over 365.25. */
export function lives(settings: Settings): (loan: Loan, maturity: string) => number {
  const schedule = scheduler(settings);
  const today = dayOf(settings.asOf);
  return (loan, maturity) => {
    let days = 0;
    schedule(loan, maturity, (day, share) => {
      days += (day - today) * share;
    });
    return days / DAYS_A_YEAR;
  };
}

/** The principal of the performing loans by date, earliest first. For one loan's own, pass it as `holdings`. */
export function principalSchedule(pool: Pool, holdings: readonly Holding[] = pool.performing): Repayment[] {
  const schedule = scheduler(pool.settings);
  const today = dayOf(pool.settings.asOf);
  const latest = holdings.reduce((last, { maturity = "" }) => (maturity > last ? maturity : last), pool.settings.asOf);
  const due = new Float64Array(dayOf(latest) - today + 1);
  for (const { loan, maturity, par } of holdings) {
    if (!maturity) continue;
    schedule(loan, maturity, (day, share) => {
      due[day - today] = (due[day - today] as number) + par * share;
    });
  }
  const repayments: Repayment[] = [];
  due.forEach((amount, days) => {
    if (amount > 0) repayments.push({ date: dateOf(today + days), amount });
  });
  return repayments;
}

export interface LongDated {
  readonly holding: Holding;
  /** What it still owes when the notes mature. */
  readonly par: number;
  /** The share of that par that its sale brings. */
  readonly value: number;
}

/** The loans that outlive the notes, each at the lower of its price and Exhibit 3 (section 4.2.4). */
export function longDated({ performing, settings }: Pool, notesMaturity: string): LongDated[] {
  const schedule = scheduler(settings);
  const end = dayOf(notesMaturity);
  // Whole calendar months, so that a loan due exactly six months later is in the first row.
  const yearsAfter = memoised((maturity: string) => {
    let months = Math.max(1, Math.floor((dayOf(maturity) - end) / 31));
    while (monthsFrom(notesMaturity, months) < dayOf(maturity)) months++;
    return months / 12;
  });
  return performing.flatMap((holding) => {
    const { loan, maturity } = holding;
    if (!maturity || maturity <= notesMaturity) return [];
    let par = 0;
    schedule(loan, maturity, (day, share) => {
      if (day > end) par += holding.par * share;
    });
    const { asset_type: kind = "loan", price = 1 } = loan;
    const value =
      kind === "structured finance"
        ? holding.recovery.rate
        : liquidationValueOf(kind, yearsAfter(maturity), settings.tables.liquidationValues);
    return [{ holding, par, value: Math.min(value, price) }];
  });
}
