// A scenario of the user's own, written as rates are in a deal file.
import { isoDate, rate } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import {
  afterNonCall,
  buysLoans,
  byYear,
  check,
  type Fault,
  faultAt,
  formatValue,
  InputError,
  margin,
  price,
  share,
} from "@clo-ratings/deal";
import type { ByYear, Defaults, Scenario, Structure } from "@clo-ratings/waterfall";
import * as z from "zod";

/** The lag that the corporate methodologies use. */
const USUAL_LAG = 1.5;

const requestSchema = z.strictObject({
  cdr: byYear.optional(),
  cumulative: share.optional(),
  timing: z.array(share).min(1).max(60).optional(),
  recovery: byYear.optional(),
  lag: z.number().min(0).max(30).optional(),
  cpr: byYear.optional(),
  shift: rate({ min: -0.1, max: 0.1 }).optional(),
  sigma: z.number().min(-5).max(5).optional(),
  reinvestmentPrice: price.optional(),
  reinvestmentSpread: margin.optional(),
  call: isoDate().optional(),
  callPrice: price.optional(),
});

export type CashflowRequest = z.input<typeof requestSchema>;
type Request = z.output<typeof requestSchema>;

function conflicts(request: Request, deal: Deal): Fault[] {
  const { cdr, cumulative, timing, recovery, lag, call, callPrice } = request;
  const faults: Fault[] = [];
  const refuse = (key: keyof Request, message: string, fix: string): void => {
    faults.push(faultAt([key], message, fix));
  };
  const total = timing?.reduce((sum, part) => sum + part, 0) ?? 1;
  if (cdr !== undefined && cumulative !== undefined) refuse("cumulative", "cannot go with a CDR", "Give one of them.");
  if (cumulative !== undefined && !timing)
    refuse("timing", "is missing", "Give each year's share, such as 50%,30%,20%.");
  if (cumulative === undefined && timing) refuse("timing", "has nothing to spread", "Give the cumulative defaults.");
  if (Math.abs(total - 1) > 1e-9) refuse("timing", `adds up to ${rates(total)}`, "Make the shares add up to 100%.");
  if ((cdr ?? cumulative) === undefined && (recovery ?? lag) !== undefined)
    refuse(
      recovery === undefined ? "lag" : "recovery",
      "has no defaults to apply to",
      "Give a CDR or cumulative defaults.",
    );
  for (const key of ["reinvestmentPrice", "reinvestmentSpread"] as const) {
    if (request[key] !== undefined && !buysLoans(deal))
      refuse(key, "changes nothing, since the deal buys no loans", "Remove it, or check dates.reinvestmentEnd.");
  }
  if (callPrice !== undefined && !(call ?? deal.call)) refuse("callPrice", "has no call", "Give the call's date.");
  const early = call === undefined ? [] : afterNonCall({ dates: deal.dates, call: { date: call } });
  for (const { message, fix = "" } of early) refuse("call", message, fix);
  return faults;
}

export function parseRequest(input: CashflowRequest, deal: Deal): Request {
  const checked = check(requestSchema, input);
  const faults = checked.faults ?? conflicts(checked.value, deal);
  if (checked.faults || faults.length > 0) throw new InputError(faults);
  return checked.value;
}

export function defaultsOf({ cdr, cumulative, timing = [] }: Request): Defaults | undefined {
  if (cumulative !== undefined) return { cumulative, timing };
  return [cdr ?? 0].flat().some(Boolean) ? { cdr: cdr ?? 0 } : undefined;
}

export function scenarioOf(request: Request, { call, refinancing }: Structure): Scenario {
  const hasOptions = (call ?? refinancing) !== undefined;
  const { recovery, lag = USUAL_LAG, cpr, shift, sigma } = request;
  const defaults = defaultsOf(request);
  return {
    ...(defaults && { defaults, recoveries: [{ rate: recovery ?? 0, lag }] }),
    ...(cpr !== undefined && { cpr }),
    ...(hasOptions && { exerciseOptions: true }),
    ...((shift ?? sigma) !== undefined && { rates: { omega: sigma ?? 0, shift: shift ?? 0 } }),
  };
}

/** The deal, with the request's reinvestment terms and call in place of its own. */
export function structureOf(request: Request, deal: Deal): Structure {
  const { reinvestmentPrice = deal.projection?.reinvestmentPrice } = request;
  const { reinvestmentSpread = deal.projection?.reinvestmentSpread } = request;
  const { call: date = deal.call?.date, callPrice = deal.call?.price } = request;
  return {
    ...deal,
    projection: { ...deal.projection, reinvestmentPrice, reinvestmentSpread },
    ...(date !== undefined && { call: { ...(request.call === undefined && deal.call), date, price: callPrice } }),
  };
}

function rates(values: ByYear): string {
  return formatValue(values, "rate") + (typeof values === "number" ? "" : " by year");
}

export function describe(scenario: Scenario, { projection = {}, call, refinancing }: Structure): string {
  const { defaults, recoveries: [recovery] = [], cpr = projection.cpr, rates: { omega, shift } = {} } = scenario;
  const { reinvestmentPrice, reinvestmentSpread } = projection;
  const parts = [
    !defaults && "No defaults",
    defaults && "cdr" in defaults && `CDR ${rates(defaults.cdr)}`,
    defaults &&
      "timing" in defaults &&
      `Defaults of ${rates(defaults.cumulative)}, timed ${rates(defaults.timing as number[])}`,
    recovery && `recovery ${rates(recovery.rate)} after ${recovery.lag} years`,
    cpr !== undefined && `CPR ${rates(cpr)} after reinvestment`,
    `the forward curve${omega ? ` at ${omega}σ` : ""}${shift ? ` shifted by ${rates(shift)}` : ""}`,
    reinvestmentPrice !== undefined && `purchases at ${rates(reinvestmentPrice)} of par`,
    reinvestmentSpread !== undefined && `a spread of ${rates(reinvestmentSpread)} on purchases`,
    refinancing && `a refinancing from ${refinancing.date}`,
    call &&
      `a ${call.classes || (call.share ?? 1) < 1 ? "partial " : ""}call from ${call.date} at ${rates(call.price ?? 1)}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}
