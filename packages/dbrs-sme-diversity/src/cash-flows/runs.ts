// The runs whose lowest break-even counts. The agency's are in its cash flow and interest rate methodologies.
import type { Scenario, TimingSpan } from "@clo-ratings/waterfall";
import type { Options } from "../options.js";
import type { Workings } from "../workings.js";
import type { Repayments } from "./collateral.js";

export interface Stresses {
  readonly timings: readonly { readonly name: string; readonly spans: readonly TimingSpan[] }[];
  readonly rates: readonly { readonly name: string; readonly rates: Scenario["rates"] }[];
}

const TIMINGS = [
  [0.5, 0.3, 0.2],
  [0.25, 0.5, 0.25],
  [0.2, 0.3, 0.5],
];

const signed = (value: number): string => `${value < 0 ? "" : "+"}${Number(value.toPrecision(6))}`;

function rateStress(stress: number | { shift: number }): Stresses["rates"][number] {
  if (typeof stress !== "number") return { name: `${signed(stress.shift * 10_000)}bp`, rates: stress };
  return { name: stress === 0 ? "forward" : `${signed(stress)}sd`, rates: { omega: stress } };
}

const timingName = (shares: readonly number[]): string =>
  shares.map((share) => Number((share * 100).toFixed(2))).join("/");

export function stressesOf(tenor: number, ends: Repayments["ends"], options: Options, workings: Workings): Stresses {
  const standIn = (key: string, document: string): { basis: "stand-in"; source: string } => ({
    basis: "stand-in",
    source: `The agency's is in its ${document} methodology. Replace it with ${key}`,
  });
  const timings = options.defaultTimings ?? TIMINGS;
  const rates = (options.rateStresses ?? [0, 2, -2]).map(rateStress);
  const [timingNames, rateNames] = [timings.map(timingName), rates.map(({ name }) => name)];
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
  workings.choose("rateStresses", options.rateStresses && rateNames, {
    name: "Interest rate stresses",
    value: rateNames,
    ...standIn("rateStresses", "interest rate"),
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
    rates,
  };
}
