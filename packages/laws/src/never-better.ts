// The first law: one change for the worse raises no rating.

import { notchOf } from "@clo-ratings/core-portfolio";
import type { Deal, Shock } from "@clo-ratings/deal";
import type { LawException, Methodology, Result, TrancheResult } from "@clo-ratings/methodology";
import { notchOrLast, notesOf } from "@clo-ratings/methodology";
import { addMonths } from "@clo-ratings/waterfall";
import type { Breach } from "./findings.js";
import { everyRung, ratedOrNot, rungsAbout, type Specimen, withOptions } from "./specimens.js";

const FIGURES = { warf: "WARF", diversity: "Diversity score" } as const;

function figureOf({ assumptions }: Result, name: string): number {
  return Number(assumptions.findLast((assumption) => assumption.name === name)?.value);
}

/** The deal with no test, trigger or sweep, so that spare interest always goes to the equity. */
function undiverted(deal: Deal): Deal {
  const { reinvestmentTest, eventOfDefault, triggers, proRata, waterfall, ...rest } = deal;
  return { ...rest, tranches: deal.tranches.map(({ oc, ic, turbo, ...note }) => note) };
}

function unforecast({ projection, call, refinancing, eventOfDefault, ...deal }: Deal): Deal {
  return { ...deal, eventOfDefault: eventOfDefault && { ...eventOfDefault, liquidationPrice: undefined } };
}

/** Prepayments, a call and a sale price are the user's to forecast, under any methodology, and each draws a warning. */
const OWN_FORECAST: LawException = {
  name: "The deal's own forecast",
  section: "None",
  cause: (before, after) => [unforecast(before), unforecast(after)],
};

/**
 * A pool that lasts longer goes on paying an interest-only class, where one that runs out does not. The cause is taken
 * away by ending the class at its average life, or after two years if none is given, which both pools outlast.
 */
function couponsForLonger({ deal }: Specimen, { name, wal }: TrancheResult): LawException[] {
  if (!deal.tranches.some((note) => note.name === name && note.notional !== undefined)) return [];
  const maturity = addMonths(deal.dates.asOf, Math.ceil(12 * (wal ?? 2)));
  const ended = (one: Deal): Deal => ({
    ...one,
    tranches: one.tranches.map((note) => (note.name === name ? { ...note, maturity } : note)),
  });
  const changes = ["later maturity", "blank cell", "longer reinvestment", "looser covenant"];
  return [{ name: "Coupons for longer", section: "None", cause: (was, now) => [ended(was), ended(now)], changes }];
}

/** Whether the note stands no better at its new rating in the worse deal, once these causes are taken away. */
function goesWithout(
  methodology: Methodology,
  causes: readonly LawException["cause"][],
  before: Specimen,
  after: Specimen,
  { name, notch }: TrancheResult,
): boolean {
  let deals: readonly [Deal, Deal] = [before.deal, after.deal];
  const shock: { -readonly [Key in keyof Shock]: number } = {};
  for (const cause of causes) {
    if (typeof cause === "function") deals = cause(...deals);
    else if (cause === "diverted-interest") deals = [undiverted(deals[0]), undiverted(deals[1])];
    else if (cause !== "longer-life") {
      const factor = figureOf(before.result, FIGURES[cause]) / figureOf(after.result, FIGURES[cause]);
      // A WARF that rose is no cause of a gain. A diversity score can be, whichever way it moved.
      if (cause === "warf" ? factor > 1 : factor > 0) shock[cause] = factor;
    }
  }
  const focus = [{ tranche: name, notch: notch ?? 0 }];
  const [was, now] = deals.map((deal, at) => {
    const result = ratedOrNot(methodology, deal, { focus, shock: at === 0 ? {} : shock });
    const note = result && notesOf(result).find((each) => each.name === name);
    const level = note?.levels.find((each) => each.notch === notch);
    const ceiling = methodology.scale.find(({ rating }) => rating === note?.cap?.rating)?.notch ?? 0;
    return level && { ...level, life: note?.wal ?? 0, capped: ceiling > level.notch };
  });
  if (!was || !now || (was.capped && !now.capped)) return false;
  const hurdle = causes.includes("longer-life") && now.life > was.life ? was.hurdle : now.hurdle;
  const sign = methodology.measure.passes === "below" ? -1 : 1;
  return sign * (now.value - hurdle) <= sign * (was.value - was.hurdle) + 1e-12;
}

/** The fewest of the methodology's exceptions that between them account for the gain. */
function excuseOf(methodology: Methodology, change: string, before: Specimen, after: Specimen, note: TrancheResult) {
  const open = [...(methodology.laws?.exceptions ?? []), OWN_FORECAST, ...couponsForLonger(before, note)].filter(
    ({ changes, upTo }) => (changes?.includes(change) ?? true) && notchOrLast(note) >= (notchOf(upTo) ?? 0),
  );
  const sets = Array.from({ length: 2 ** open.length }, (_, bits) => open.filter((__, at) => bits & (1 << at)));
  return sets
    .slice(1)
    .sort((a, b) => a.length - b.length)
    .find((set) =>
      goesWithout(
        methodology,
        set.map(({ cause }) => cause),
        before,
        after,
        note,
      ),
    )
    ?.map(({ name }) => name);
}

/** Whether another seed could as well have shown no gain. */
function isNoise({ laws }: Methodology, was: TrancheResult, now: TrancheResult): boolean {
  const [before, after] = [was, now].map(({ levels }) => levels.find(({ notch }) => notch === now.notch));
  if (!before || !after) return false;
  const hurdleError = laws?.precise?.hurdleError ?? 0;
  const errors = [before, after].flatMap(({ standardError = 0, hurdle }) => [standardError, hurdle * hurdleError]);
  return Math.abs(after.value - after.hurdle - before.value + before.hurdle) < 3 * Math.hypot(...errors);
}

function gainsOf(before: Result | undefined, after: Result | undefined): { was: TrancheResult; now: TrancheResult }[] {
  if (!before || !after) return [];
  return notesOf(after).flatMap((now) => {
    const was = notesOf(before).find(({ name }) => name === now.name);
    return was && notchOrLast(now) < notchOrLast(was) ? [{ was, now }] : [];
  });
}

export function neverBetter(methodology: Methodology, specimen: Specimen, change: string, worse: Deal): Breach[] {
  // A gain shows at the level just above each rating, which is quicker to run than the whole ladder.
  const { focus } = rungsAbout(methodology, specimen.result, [-1]);
  if (focus.length === 0 || gainsOf(specimen.result, ratedOrNot(methodology, worse, { focus })).length === 0) return [];
  const [before, after] = [specimen.deal, worse].map((quick) => {
    const deal = withOptions(quick, methodology, methodology.laws?.precise?.options);
    const result = ratedOrNot(methodology, deal, everyRung(methodology, deal));
    return result && { deal, result };
  });
  if (!before || !after) return [];
  return gainsOf(before.result, after.result).map(({ was, now }) => ({
    message: `${change} lifts ${now.name} from ${was.rating ?? "no rating"} to ${now.rating}`,
    deal: before.deal,
    changed: after.deal,
    excusedBy: isNoise(methodology, was, now)
      ? ["simulation noise"]
      : excuseOf(methodology, change, before, after, now),
  }));
}
