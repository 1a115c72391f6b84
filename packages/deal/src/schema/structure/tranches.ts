import { amount, isoDate, nearest, rate } from "@clo-ratings/core-portfolio";
import { claimOf, isRepaid, ranksOf } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../../faults.js";
import { margin, name, share, trigger } from "../fields.js";
import { targetFields } from "../targets.js";
import { datedAmounts, inDateOrder, type Liabilities, names, namesOf, outsideLife, unknownAmong } from "./shared.js";

const instalments = z.strictObject({
  instalments: z.int().min(1).max(720).describe("How many equal payments"),
  from: isoDate().optional().describe("The date of the first. By default, the first payment date"),
});

const couponStep = z.strictObject({
  date: isoDate().describe("Periods that start on or after this date have the new rate"),
  spread: margin.optional().describe("The new spread"),
  coupon: margin.optional().describe("The new fixed coupon"),
});
const couponSteps = z.array(couponStep).min(1).max(60);

const writtenTranche = z.strictObject({
  name: name.describe("The class's name, such as A-1"),
  balance: amount()
    .optional()
    .describe("Principal at asOf: 0 for a class that is repaid. An interest-only class has none"),
  deferredInterest: amount().optional().describe("Interest deferred so far, on top of balance"),
  arrears: amount().optional().describe("Interest missed so far by a class that cannot defer"),
  notional: z
    .union([amount(), datedAmounts, z.strictObject({ of: names.describe("The classes whose balances it follows") })])
    .optional()
    .describe("Makes it interest-only: on one amount, on the amount in force from each date, or on other classes"),
  spread: margin.optional().describe("Its margin over the index, for a floating-rate note"),
  coupon: margin.optional().describe("Its fixed rate, for a fixed-rate note"),
  equity: z.boolean().optional().describe("true for the subordinated notes, which take what is left and are not rated"),
  deferrable: z
    .boolean()
    .optional()
    .describe("true if interest that is not paid is added to its debt, and is no default"),
  pariPassuWith: name.optional().describe("A class in the rank just above, with which it then ranks equally"),
  oc: trigger.optional().describe("The trigger of the OC test on this rank and all above it"),
  ic: trigger.optional().describe("The trigger of the IC test on this rank and all above it"),
  ...targetFields,
  floor: rate({ min: -0.05, max: 0.1 }).optional().describe("The floor on the index. Default: 0%"),
  stepUp: z
    .union([couponStep, couponSteps])
    .optional()
    .describe("The spread or coupon of periods that start on or after a date. A list is read as couponSteps"),
  couponSteps: couponSteps.optional().describe("Several such changes, earliest first"),
  schedule: z
    .union([datedAmounts, instalments])
    .optional()
    .describe("Makes it a Class X: repaid from interest on this schedule, and outside the OC tests"),
  turbo: share.optional().describe("The share of the interest left after all notes that repays this one"),
  maturity: isoDate().optional().describe("A legal maturity before the deal's"),
  shortDatedOc: trigger
    .optional()
    .describe("The trigger of an OC test that counts only cash and the par due by this class's own maturity"),
  undrawn: amount().optional().describe("The part of the balance not yet funded, which is taken as drawn"),
  revolving: z.boolean().optional().describe("Its undrawn part funds loan commitments that the pool's par counts"),
});

type Written = z.output<typeof writtenTranche>;

export type Tranche = Omit<Written, "balance" | "stepUp"> & { balance: number; stepUp?: z.output<typeof couponStep> };

export const trancheSchema = writtenTranche
  .refine(({ balance, notional }) => (balance ?? notional) !== undefined, {
    path: ["balance"],
    message: "is missing",
    params: { fix: "Add it, as a number." },
    when: ({ value }) => typeof value === "object" && value !== null && !Array.isArray(value),
  })
  .refine(({ stepUp, couponSteps: steps }) => !stepUp || !steps, {
    path: ["stepUp"],
    message: "is given beside couponSteps",
    params: { fix: "List every step under couponSteps." },
  })
  .meta({ anyOf: [{ required: ["balance"] }, { required: ["notional"] }] })
  .transform((written): Tranche => {
    const { balance = 0, stepUp } = written;
    if (!Array.isArray(stepUp)) return { ...written, balance } as Tranche;
    const { stepUp: _, ...terms } = written;
    return { ...terms, balance, couponSteps: stepUp };
  });

const NOTE_KEYS = [
  "deferrable",
  "oc",
  "ic",
  "target",
  "targets",
  "floor",
  "stepUp",
  "couponSteps",
  "deferredInterest",
  "arrears",
  "notional",
  "schedule",
  "turbo",
  "maturity",
  "shortDatedOc",
  "undrawn",
  "revolving",
] as const;

type NoteKey = (typeof NOTE_KEYS)[number];

function uniqueNames({ tranches }: Liabilities): Fault[] {
  return tranches.flatMap((tranche, at) =>
    tranches.findIndex((other) => other.name === tranche.name) < at
      ? [faultAt(["tranches", at, "name"], `"${tranche.name}" is used twice`, "Give each tranche its own name.")]
      : [],
  );
}

function oneKindOfReturn({ tranches }: Liabilities): Fault[] {
  return tranches.flatMap(({ spread, coupon, equity }, at) => {
    const count = [spread !== undefined, coupon !== undefined, equity].filter(Boolean).length;
    const message = count === 0 ? "has no spread or coupon" : "has more than one kind of return";
    return count === 1 ? [] : [faultAt(["tranches", at], message, "Give one of spread, coupon and equity: true.")];
  });
}

function equityLast({
  tranches,
}: {
  readonly tranches: readonly Partial<Record<NoteKey, unknown> & { equity: boolean }>[];
}): Fault[] {
  if (tranches.every((tranche) => tranche.equity)) {
    return [faultAt(["tranches"], "has nothing to rate", "Add a tranche with a spread or a coupon.")];
  }
  return tranches.flatMap((tranche, at) => {
    if (!tranche.equity) return [];
    const misplaced = tranches.slice(at).some((other) => !other.equity);
    const unused = NOTE_KEYS.filter((key) => tranche[key] !== undefined && tranche[key] !== false);
    return [
      ...(misplaced ? [faultAt(["tranches", at, "equity"], "ranks above a note", "List the equity last.")] : []),
      ...unused.map((key) => faultAt(["tranches", at, key], "does not apply to equity", "Remove it.")),
    ];
  });
}

function ranksAreAdjacent({ tranches }: Liabilities): Fault[] {
  let rank: string[] = [];
  return tranches.flatMap(({ name: own, pariPassuWith: partner }, at) => {
    const joins = partner !== undefined && rank.includes(partner);
    rank = joins ? [...rank, own] : [own];
    if (partner === undefined || joins) return [];
    const path = ["tranches", at, "pariPassuWith"];
    const names = tranches.map((tranche) => tranche.name);
    if (!names.includes(partner)) {
      return [faultAt(path, `"${partner}" is not a tranche`, `The nearest is "${nearest(partner, names)}".`)];
    }
    const fix = "List a rank's tranches together, and have each later one name the first.";
    return [faultAt(path, `"${partner}" is not in the rank just above`, fix)];
  });
}

function equityRanksAlone({ tranches }: Liabilities): Fault[] {
  return tranches.flatMap(({ equity, pariPassuWith }, at) =>
    equity && tranches.some((other) => other.name === pariPassuWith && !other.equity)
      ? [faultAt(["tranches", at, "pariPassuWith"], "the equity cannot rank with a note", "Remove it.")]
      : [],
  );
}

function ocHasDebt({ tranches }: Liabilities): Fault[] {
  const ranks = ranksOf(tranches);
  const counted = ranks.findIndex((rank) =>
    rank.some(({ schedule, notional }) => (schedule ?? notional) === undefined),
  );
  const uncounted = ranks.slice(0, counted < 0 ? undefined : counted).flat();
  return tranches.flatMap((tranche, at) =>
    tranche.oc !== undefined && uncounted.includes(tranche)
      ? [
          faultAt(
            ["tranches", at, "oc"],
            "tests no debt, since a Class X or an interest-only class is outside the OC tests",
            "Remove it.",
          ),
        ]
      : [],
  );
}

function termsFit({ tranches, dates }: Liabilities): Fault[] {
  return tranches.flatMap((tranche, at) => {
    const {
      balance,
      spread,
      floor,
      stepUp,
      couponSteps: steps = stepUp ? [stepUp] : [],
      maturity,
      undrawn = 0,
    } = tranche;
    if (tranche.equity) return [];
    const faults: Fault[] = [];
    const refuse = (key: string, message: string, fix: string): void => {
      faults.push(faultAt(["tranches", at, key], message, fix));
    };
    if (floor !== undefined && spread === undefined && steps.every((step) => step.spread === undefined)) {
      refuse("floor", "does not apply to a fixed coupon", "Remove it.");
    }
    for (const [entry, step] of steps.entries()) {
      const path = ["tranches", at, ...(stepUp ? ["stepUp"] : ["couponSteps", entry])];
      if ((step.spread === undefined) === (step.coupon === undefined)) {
        faults.push(faultAt(path, "needs one new rate", "Give either spread or coupon."));
      }
      if (step.date >= dates.maturity) {
        faults.push(faultAt(path, `${step.date} is not before maturity`, `Give a date before ${dates.maturity}.`));
      }
    }
    faults.push(...inDateOrder(["tranches", at, "couponSteps"], steps));
    if (tranche.shortDatedOc !== undefined && (maturity ?? dates.maturity) >= dates.maturity) {
      refuse("shortDatedOc", "is for a class that matures before the deal", "Give the class its maturity, or use oc.");
    }
    if (tranche.shortDatedOc !== undefined && (tranche.schedule ?? tranche.notional) !== undefined) {
      refuse("shortDatedOc", "does not apply to a Class X or an interest-only class", "Remove it.");
    }
    if (undrawn > balance) {
      refuse("undrawn", "is more than the balance", "Give the whole commitment as the balance.");
    }
    if (
      maturity !== undefined &&
      !isRepaid(tranche, { tranches, dates }) &&
      (maturity < dates.firstPayment || maturity > dates.maturity)
    ) {
      refuse(
        "maturity",
        `${maturity} is outside the deal's payment dates`,
        `Give a date from ${dates.firstPayment} to ${dates.maturity}.`,
      );
    }
    return faults;
  });
}

function schedulesFit({ tranches, dates }: Liabilities): Fault[] {
  return tranches.flatMap(({ balance, schedule }, at) => {
    if (!schedule || balance === 0) return [];
    const path = ["tranches", at, "schedule"];
    if ("instalments" in schedule) {
      // Instalments divide today's balance, so counting from a past date would repay it too slowly.
      if (schedule.from === undefined) return [];
      if (schedule.from > dates.asOf) return outsideLife([...path, "from"], schedule.from, dates);
      return [faultAt([...path, "from"], "has passed", "Remove it, and count only the instalments still to pay.")];
    }
    const total = schedule.reduce((sum, due) => sum + due.amount, 0);
    const over = faultAt(
      path,
      `adds up to ${total}, which is more than the balance`,
      "List only what is still to pay.",
    );
    const late = schedule.flatMap(({ date }, entry) => outsideLife([...path, entry, "date"], date, dates));
    return total > balance + 0.005 ? [over, ...late] : late;
  });
}

function owedInterestFits({ tranches }: Liabilities): Fault[] {
  return tranches.flatMap(({ deferrable, deferredInterest, arrears, equity }, at) => {
    if (equity) return [];
    if (deferrable && arrears) {
      return [
        faultAt(["tranches", at, "arrears"], "does not apply to a deferrable class", "Give it as deferredInterest."),
      ];
    }
    if (deferrable || !deferredInterest) return [];
    const fix = "Set deferrable: true, or give interest that it missed as arrears.";
    return [faultAt(["tranches", at, "deferredInterest"], "is on a class that cannot defer", fix)];
  });
}

function notionalsFit({ tranches }: Liabilities): Fault[] {
  const withPrincipal = namesOf(tranches.filter(({ equity, notional }) => !equity && notional === undefined));
  return tranches.flatMap((tranche, at) => {
    const { notional, equity } = tranche;
    if (notional === undefined || equity) return [];
    const path = ["tranches", at, "notional"];
    const unused = (["balance", "schedule", "turbo", "undrawn", "revolving"] as const)
      .filter((key) => tranche[key])
      .map((key) =>
        faultAt(["tranches", at, key], "does not apply to an interest-only class", "Remove it, or remove notional."),
      );
    if (typeof notional === "number") return unused;
    if ("of" in notional)
      return [...unused, ...unknownAmong([...path, "of"], notional.of, withPrincipal, "a note with principal")];
    return [...unused, ...inDateOrder(path, notional)];
  });
}

function equityHasBalance({ tranches }: Liabilities): Fault[] {
  return tranches.flatMap(({ equity, balance }, at) =>
    equity && balance === 0
      ? [faultAt(["tranches", at, "balance"], "0 is out of range", "Give more than 0, or remove the equity.")]
      : [],
  );
}

function somethingIsOwed({ tranches }: Liabilities): Fault[] {
  const notes = tranches.filter(({ equity }) => !equity);
  if (notes.length === 0 || notes.some((note) => note.notional === undefined && claimOf(note) > 0)) return [];
  return [
    faultAt(
      ["tranches"],
      "has nothing to rate, since no note has a balance",
      "Check the balances. A deal that is repaid needs no rating.",
    ),
  ];
}

export const trancheRules: readonly ((deal: Liabilities) => Fault[])[] = [
  uniqueNames,
  oneKindOfReturn,
  equityLast,
  ranksAreAdjacent,
  equityRanksAlone,
  ocHasDebt,
  termsFit,
  schedulesFit,
  owedInterestFits,
  notionalsFit,
  equityHasBalance,
  somethingIsOwed,
];
