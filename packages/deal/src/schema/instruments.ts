// Notes that are backed by the deal's own tranches.
import { amount, nearest } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt, type Path } from "../faults.js";
import { margin, name, share } from "./fields.js";
import { targetFields } from "./targets.js";

const positive = amount().pipe(z.number().positive());

const holding = z.strictObject({
  tranche: name.describe("The class that is held"),
  amount: positive.optional().describe("The face amount held"),
  share: share.pipe(z.number().positive()).optional().describe("The share of the class held"),
});

const noteTerms = {
  spread: margin.optional().describe("Over the deal's index"),
  coupon: margin.optional().describe("With neither spread nor coupon, only principal is promised"),
  deferrable: z.boolean().optional().describe("Unpaid interest is added to the debt"),
  promise: z
    .enum(["standard", "non-standard"])
    .optional()
    .describe("Non-standard: principal only, or interest below the market's. By default, a note with no interest"),
  ...targetFields,
};

const instrumentSchema = z.strictObject({
  name: name.describe("The instrument's name, as results show it"),
  kind: z.enum(["pass-through", "combination", "risk-retention", "repack"]).describe("The kind of instrument"),
  holds: z
    .array(holding)
    .min(1)
    .max(100)
    .optional()
    .describe("The classes that back it, each with an amount or a share"),
  vertical: share.pipe(z.number().positive()).optional().describe("This share of every class, on top of any holds"),
  balance: positive.optional().describe("The principal that it promises. By default, the face amount held"),
  ...noteTerms,
  notes: z
    .array(
      z.strictObject({
        name: name.describe("The note's name"),
        balance: positive.describe("The principal that it promises"),
        ...noteTerms,
      }),
    )
    .min(1)
    .max(20)
    .optional()
    .describe("A repack's notes, most senior first"),
  excessInterest: z
    .enum(["pay-down", "release"])
    .optional()
    .describe("What happens to interest that is not owed. By default it pays down a combination note, and no other"),
});

export type InstrumentTerms = z.output<typeof instrumentSchema>;

export const instrumentFields = {
  instruments: z.array(instrumentSchema).max(20).optional().describe("Notes backed by the deal's tranches"),
};

export interface DealWithInstruments {
  readonly tranches: readonly { readonly name: string; readonly balance: number; readonly equity?: boolean }[];
  readonly instruments?: readonly InstrumentTerms[];
}

/** Its holders are promised what its tranches promise, and nothing else. */
export function passesThrough({ kind, spread, coupon, balance }: InstrumentTerms): boolean {
  return kind === "pass-through" || (kind === "risk-retention" && (spread ?? coupon ?? balance) === undefined);
}

type Rule = (instrument: InstrumentTerms, path: Path, deal: DealWithInstruments) => Fault[];

const holdsSomething: Rule = ({ holds, vertical }, path) => {
  if (holds !== undefined || vertical !== undefined) return [];
  return [faultAt([...path, "holds"], "is missing", "Give holds, a list of {tranche, amount}, or vertical, or both.")];
};

const holdingsFit: Rule = ({ holds = [], vertical = 0 }, path, { tranches }) =>
  holds.flatMap((held, at) => {
    const fault = (key: string, message: string, fix: string): Fault[] => [
      faultAt([...path, "holds", at, key], message, fix),
    ];
    const tranche = tranches.find((candidate) => candidate.name === held.tranche);
    if (!tranche) {
      const near = nearest(
        held.tranche,
        tranches.map((candidate) => candidate.name),
      );
      return fault("tranche", `"${held.tranche}" is not a tranche`, `The nearest is "${near}".`);
    }
    if (holds.findIndex((other) => other.tranche === held.tranche) < at) {
      return fault("tranche", `"${held.tranche}" is listed twice`, "Add the two holdings together.");
    }
    if ((held.amount === undefined) === (held.share === undefined)) {
      return fault("amount", held.amount ? "is given beside share" : "is missing", "Give either amount or share.");
    }
    if (tranche.balance <= 0) return fault("tranche", `"${held.tranche}" has no balance`, "Remove the holding.");
    if (vertical + (held.share ?? (held.amount ?? 0) / tranche.balance) <= 1 + 1e-12) return [];
    const fix = `Hold at most its balance of ${tranche.balance}${vertical > 0 ? ", with the vertical share" : ""}.`;
    return fault(held.share ? "share" : "amount", `comes to more than the whole of ${tranche.name}`, fix);
  });

const termsFitKind: Rule = (instrument, path) => {
  const ofNote = ["balance", "spread", "coupon", "deferrable", "promise"] as const;
  const refuse = (keys: readonly (keyof InstrumentTerms)[], fix: string): Fault[] =>
    keys
      .filter((key) => instrument[key] !== undefined)
      .map((key) => faultAt([...path, key], `does not apply to this ${instrument.kind}`, fix));
  if (instrument.kind === "repack") {
    const missing = instrument.notes
      ? []
      : [faultAt([...path, "notes"], "is missing", "List the repack's notes, most senior first.")];
    return [...missing, ...refuse([...ofNote, "target", "targets"], "Give it on each of its notes.")];
  }
  const fix =
    "It pays what its tranches pay. Remove the key, or give the note a balance as a combination or risk-retention note.";
  return [
    ...refuse(["notes"], "Use kind: repack for senior and subordinate notes."),
    ...(passesThrough(instrument) ? refuse([...ofNote, "excessInterest"], fix) : []),
  ];
};

const oneRateEach: Rule = (instrument, path) =>
  [{ note: instrument, path }, ...(instrument.notes ?? []).map((note, at) => ({ note, path: [...path, "notes", at] }))]
    .filter(({ note }) => note.spread !== undefined && note.coupon !== undefined)
    .map((found) => faultAt([...found.path, "coupon"], "is given beside spread", "Give one or the other."));

const passesDebtOnly: Rule = (instrument, path, { tranches }) => {
  const { holds, vertical } = instrument;
  const held = tranches.filter((tranche) => vertical || holds?.some((one) => one.tranche === tranche.name));
  const equity = held.find((tranche) => tranche.equity);
  if (!equity || !passesThrough(instrument)) return [];
  const fix = "Hold only notes, or give a combination or risk-retention note its own balance and interest.";
  return [
    faultAt([...path, vertical ? "vertical" : "holds"], `passes through ${equity.name}, which promises nothing`, fix),
  ];
};

function eachInstrumentFits(deal: DealWithInstruments): Fault[] {
  const rules = [holdsSomething, holdingsFit, termsFitKind, oneRateEach, passesDebtOnly];
  return (deal.instruments ?? []).flatMap((instrument, at) =>
    rules.flatMap((rule) => rule(instrument, ["instruments", at], deal)),
  );
}

/** A result lists tranches and instruments' notes by name alone. */
function instrumentNamesDiffer({ tranches, instruments = [] }: DealWithInstruments): Fault[] {
  const taken = new Set(tranches.map((tranche) => tranche.name));
  const claim = (wanted: string, path: Path): Fault[] => {
    if (taken.has(wanted))
      return [faultAt([...path, "name"], `"${wanted}" is already in use`, "Give it a name of its own.")];
    taken.add(wanted);
    return [];
  };
  return instruments.flatMap((instrument, at) => [
    ...claim(instrument.name, ["instruments", at]),
    ...(instrument.notes ?? []).flatMap((note, rank) => claim(note.name, ["instruments", at, "notes", rank])),
  ]);
}

export const instrumentRules = [eachInstrumentFits, instrumentNamesDiffer];
