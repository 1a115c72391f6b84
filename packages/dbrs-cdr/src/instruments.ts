// Section 4: combination and risk-retention notes meet the tranches' tests, and any stresses that the user adds.
import {
  type Assumption,
  type Deal,
  faultAt,
  formatValue,
  InputError,
  type Instrument,
  instrumentsOf,
  type Warning,
} from "@clo-ratings/deal";
import { periodsOf } from "@clo-ratings/waterfall";
import type { Model, Run, Rung } from "./model.js";
import { userSet } from "./parameters.js";

/** The first payment date on which the deal may be refinanced. */
function refinancingPeriod(deal: Deal): number {
  const { nonCallEnd } = deal.dates;
  if (nonCallEnd !== undefined) return periodsOf(deal).dates.findIndex((date) => date >= nonCallEnd);
  const path = ["methodologies", "dbrs-cdr", "instrumentStresses", "refinancing"];
  throw new InputError([faultAt(path, "needs the end of the non-call period", "Add dates.nonCallEnd.")]);
}

/** The model with each run made with and without each stress, so that no stress can raise a rating. */
export function withInstrumentStresses(model: Model): Model {
  const { spreadCut, prepayments, refinancing } = model.options.instrumentStresses;
  const refinancedAt = refinancing ? refinancingPeriod(model.deal) : -1;
  const stresses: Partial<Run>[] = [
    ...(spreadCut ? [{ spreadCut }] : []),
    ...(prepayments ? [{ prepayments }] : []),
    ...(refinancedAt >= 0 ? [{ refinancedAt }] : []),
  ];
  const stressed = ({ runs }: Rung): Run[] => {
    const all = [...runs];
    for (const stress of stresses) all.push(...all.map((run) => ({ ...run, ...stress })));
    return all;
  };
  return { ...model, rungs: model.rungs.map((rung) => ({ ...rung, runs: stressed(rung) })) };
}

/** A rating speaks only to what a note promises, which for a combination note is often principal alone. */
function promisesOf({ notes, holdings, passThrough }: Instrument): Assumption[] {
  const source = `It holds ${holdings.map(({ tranche, share }) => `${formatValue(share, "rate")} of ${tranche}`).join(", ")}`;
  return notes.map(({ name, balance, spread, coupon }) => {
    const fixed = coupon ? formatValue(coupon, "rate") : "no interest";
    const interest = spread === undefined ? fixed : `the index plus ${formatValue(spread, "rate")}`;
    const value = passThrough ? "what its tranches promise" : `${formatValue(balance, "amount")} with ${interest}`;
    return { name: `Promise of ${name}`, value, basis: "user", source };
  });
}

export function instrumentAssumptions({ deal, options: { instrumentStresses } }: Model): Assumption[] {
  const promises = instrumentsOf(deal).flatMap(promisesOf);
  if (promises.length === 0) return [];
  const name = "Further stresses on instruments";
  const source = "Section 4 adds them only where it judges refinancing or ramp-up risk high; see instrumentStresses";
  return Object.values(instrumentStresses).some(Boolean)
    ? [...promises, userSet(name, "instrumentStresses", instrumentStresses, "rate")]
    : [...promises, { name, value: "none", basis: "interpreted", source }];
}

/** Points to what Section 4 names as grounds for a further stress, where the deal file shows it. */
export function instrumentWarnings({ deal, options }: Model): Warning[] {
  const instruments = instrumentsOf(deal);
  if (Object.values(options.instrumentStresses).some(Boolean)) {
    const message =
      "instrumentStresses is set, but the deal has no instruments, and tranches never meet those stresses.";
    return instruments.length === 0 ? [{ code: "no-instruments", message }] : [];
  }
  const { asOf, effective = asOf } = deal.dates;
  // Section 1's senior tranches cannot defer. The first may be a Class X, so it is not the only one.
  const senior = deal.tranches.filter(({ deferrable, equity }) => !deferrable && !equity).map(({ name }) => name);
  return instruments.flatMap(({ name, kind, holdings }) => {
    const grounds = [
      kind === "combination" &&
        holdings.some(({ tranche }) => senior.includes(tranche)) &&
        "holds senior notes, which are the likeliest to be refinanced",
      asOf < effective && holdings.some(({ equity }) => equity) && "holds equity in a deal that is still ramping up",
    ].filter(Boolean);
    const message = `${name} ${grounds.join(", and ")}. Section 4 may add stresses for that: try the option instrumentStresses.`;
    return grounds.length > 0 ? [{ code: "instrument-risk", message }] : [];
  });
}
