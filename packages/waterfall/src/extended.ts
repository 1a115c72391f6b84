import { paymentDayOf } from "./dates.js";
import type { Structure } from "./structure.js";

/**
 * A structure on the later dates of its refinancing, if notice has been given or the equity's options are `exercised`.
 * A run in which the refinancing cannot be made still keeps to the earlier dates.
 */
export function extended<S extends Structure>(structure: S, exercised = false): S {
  const { dates, refinancing } = structure;
  if (!refinancing?.dates || !(exercised || refinancing.noticeGiven)) return structure;
  const { dates: later, ...terms } = refinancing;
  const { reinvestmentEnd = dates.reinvestmentEnd, maturity = dates.maturity } = later;
  return {
    ...structure,
    dates: { ...dates, paymentDay: paymentDayOf(dates), reinvestmentEnd, maturity },
    refinancing: { ...terms, until: { reinvestmentEnd: dates.reinvestmentEnd, maturity: dates.maturity } },
  };
}
