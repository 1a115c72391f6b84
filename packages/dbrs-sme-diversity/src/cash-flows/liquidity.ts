// Loans that pay less often than the notes (Liquidity). Their interest reaches the waterfall only when it is paid.
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { periodsOf } from "@clo-ratings/waterfall";
import type { ScheduledLoan } from "../pool/obligors.js";
import { eachRepayment, type Schedule } from "../pool/schedule.js";
import { modelledSchedule, type Tenor } from "../pool/tenor.js";
import { sumOf, type Workings } from "../workings.js";

/** Loans that pay every `months`, on dates that count back from `anchor`. Times are years from asOf. */
interface Calendar {
  readonly months: number;
  readonly anchor: number;
  /** The share of the pool that they repay in each period, and then after the notes. */
  readonly repaid: Float64Array;
}

const periodAt = (times: Float64Array, time: number): number => {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] as number) < time - 1e-9) low = middle + 1;
    else high = middle;
  }
  return low;
};

/** What is owed at the start of each period. */
function balancesOf(repaid: Float64Array): Float64Array {
  const balances = repaid.slice();
  for (let p = balances.length - 2; p >= 0; p--) balances[p] = (balances[p] as number) + (balances[p + 1] as number);
  return balances;
}

/** Adds, in par-years, the interest that a calendar's loans pay in each period. Par that is repaid settles its own. */
function collect(into: Float64Array, { months, anchor, repaid }: Calendar, times: Float64Array): void {
  const balances = balancesOf(repaid);
  const step = months / 12;
  // Interest that accrued before asOf is given no credit.
  const paidUpTo = (time: number): number => Math.max(0, anchor + step * Math.floor((time - anchor) / step + 1e-9));
  let before = 0;
  for (const [p, time] of times.entries()) {
    const now = p === times.length - 1 ? time : paidUpTo(time);
    into[p] = (into[p] as number) + (balances[p] as number) * (now - before) + (repaid[p] as number) * (time - now);
    before = now;
  }
}

/** For each period, the interest received as a multiple of what accrues. Undefined when every loan keeps up. */
export function interestCollected(
  loans: readonly ScheduledLoan[],
  tenor: Tenor,
  deal: Deal,
  workings: Workings,
): number[] | undefined {
  const isRare = ({ holding }: ScheduledLoan): boolean => (holding.loan.payments_per_year ?? 12) < deal.paymentsPerYear;
  const held = sumOf(loans.filter(isRare), ({ share }) => share);
  const allowed = (isReinvesting(deal.dates) && deal.paymentsPerYear > 1 && deal.covenants.maxInfrequent) || 0;
  const rare = Math.max(held, allowed);
  if (rare === 0) return undefined;
  const source = `Liquidity: interest counts when it is paid. ${allowed > held ? "covenants.maxInfrequent is filled with loans that pay yearly" : "Payment dates count back from each maturity"}`;
  workings.assume("Par that pays less often than the notes", rare, "rate", "interpreted", source);

  const { times } = periodsOf(deal);
  const vector = (): Float64Array => new Float64Array(times.length + 1);
  const [all, prompt] = [vector(), vector()];
  const calendars = new Map<string, Calendar>();
  const calendarOf = ({ frequency, maturity }: Schedule): Calendar => {
    const months = 12 / frequency;
    const anchor = (Math.round(maturity * 360) % (months * 30)) / 360;
    const calendar = calendars.get(`${months} ${anchor}`) ?? { months, anchor, repaid: vector() };
    calendars.set(`${months} ${anchor}`, calendar);
    return calendar;
  };
  for (const loan of loans) {
    const repaid = isRare(loan) ? calendarOf(loan.schedule).repaid : prompt;
    eachRepayment(modelledSchedule(loan.schedule, tenor), (time, part) => {
      const p = periodAt(times, time);
      repaid[p] = (repaid[p] as number) + loan.share * part;
      all[p] = (all[p] as number) + loan.share * part;
    });
  }
  const bought = rare > held ? (rare - held) / (1 - held) : 0;
  const collected = vector();
  const yearly = { months: 12, anchor: 0, repaid: prompt.map((share) => share * bought) };
  for (const calendar of [...calendars.values(), yearly]) collect(collected, calendar, times);
  const [owed, owedPromptly] = [balancesOf(all), balancesOf(prompt)];
  return Array.from(times, (time, p) => {
    const years = time - (times[p - 1] ?? 0);
    const accrued = (owed[p] as number) * years;
    return accrued > 0 ? ((collected[p] as number) + (owedPromptly[p] as number) * (1 - bought) * years) / accrued : 1;
  });
}
