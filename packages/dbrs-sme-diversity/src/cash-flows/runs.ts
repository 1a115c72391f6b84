// The default timings whose lowest break-even counts. The agency's are in its cash flow methodology.
import type { TimingSpan } from "@clo-ratings/waterfall";
import type { Options } from "../options.js";
import { standIn, type Workings } from "../workings.js";
import type { Repayments } from "./collateral.js";

export interface Stresses {
  readonly timings: readonly { readonly name: string; readonly spans: readonly TimingSpan[] }[];
}

const TIMINGS = [
  [0.5, 0.3, 0.2],
  [0.25, 0.5, 0.25],
  [0.2, 0.3, 0.5],
];

const timingName = (shares: readonly number[]): string =>
  shares.map((share) => Number((share * 100).toFixed(2))).join("/");

export function stressesOf(tenor: number, ends: Repayments["ends"], options: Options, workings: Workings): Stresses {
  const timings = options.defaultTimings ?? TIMINGS;
  const timingNames = timings.map(timingName);
  workings.choose("defaultTimings", options.defaultTimings && timingNames, {
    name: "Default timings, in % over equal parts of the horizon",
    value: timingNames,
    ...standIn("defaultTimings", "cash flow"),
  });
  const horizon = workings.choose("defaultHorizon", options.defaultHorizon, {
    name: "Default horizon, as a multiple of the tenor",
    value: 1.5,
    unit: "factor",
    ...standIn("defaultHorizon", "cash flow"),
  });
  // Par that is still to default keeps earning, so defaults must end with the loans. One long loan must not delay that.
  const years = Math.min(horizon * tenor, options.defaultHorizon === undefined ? ends.tail : ends.last);
  if (years < horizon * tenor - 1e-9) {
    const source = "The horizon is cut short, so that no loan performs or defaults after it is due";
    workings.assume("Years over which defaults fall", years, "years", "interpreted", source);
  }
  return {
    timings: timings.map((shares) => {
      const length = years / shares.length;
      return {
        name: timingName(shares),
        spans: shares.map((share, part) => ({ from: part * length, to: (part + 1) * length, share })),
      };
    }),
  };
}
