import { collateralIn } from "@clo-ratings/deal";
import { type Ladder, type Level, type RateContext, type Rating, shortfallWarnings } from "@clo-ratings/methodology";
import { RATINGS } from "@clo-ratings/tables-sp";
import { breakEvensExhibit, sharedExhibits, supplementalExhibit, type Verdict } from "./exhibits.js";
import type { Model, Rung, Tier } from "./model.js";
import { type Search, searchOf } from "./search.js";
import { type Losses, TESTS } from "./supplemental.js";

function levelOf({ rating, sdr }: Rung, values: readonly number[]): Level {
  const [min, max] = [Math.min(...values), Math.max(...values)];
  return { rating, value: min, hurdle: sdr, passes: min >= sdr, range: { min, max }, survives: min };
}

export function verdictsOf({ tiers }: Model, search: Search): Verdict[] {
  return tiers.flatMap((tier) =>
    Object.entries(tier.losses ?? {}).map(([test, loss]): Verdict => {
      return { tier, test: test as keyof Losses, loss, whole: search.survives(tier, loss) };
    }),
  );
}

/** Just under the lowest category in which the class fails a supplemental test. */
export function capOf({ rungs }: Model, verdicts: readonly Verdict[], note: number): Ladder["cap"] {
  const fails = (tier: Tier, test: keyof Losses): boolean =>
    verdicts.some((verdict) => verdict.tier === tier && verdict.test === test && !verdict.whole[note]);
  const lowest = rungs.findLast(
    ({ tier }) => fails(tier, "obligors") || (fails(tier, "industry") && fails(tier, "alternative")),
  );
  if (!lowest) return undefined;
  const test = fails(lowest.tier, "obligors") ? TESTS.obligors : `${TESTS.industry} and its alternative`;
  return { rating: RATINGS[lowest.notch] as string, reason: `It fails the ${test} at ${lowest.tier.category}.` };
}

function focusedLadders(model: Model, search: Search, focus: NonNullable<RateContext["focus"]>): Ladder[] {
  const wanted = search.names.map((name) =>
    model.rungs.filter(({ notch }) => focus.some((rung) => rung.tranche === name && rung.notch === notch)),
  );
  const byTier = new Map(
    model.tiers.map((tier) => {
      const notes = wanted.flatMap((rungs, note) => (rungs.some((rung) => rung.tier === tier) ? note : []));
      const found = notes.length > 0 ? search.breakEvens(tier, notes) : [];
      return [tier, new Map(notes.map((note, at) => [note, found[at] ?? []]))];
    }),
  );
  const verdicts = verdictsOf(model, search);
  return search.names.flatMap((name, note) => {
    const levels = (wanted[note] ?? []).map((rung) => levelOf(rung, byTier.get(rung.tier)?.get(note) ?? []));
    const cap = capOf(model, verdicts, note);
    return levels.length > 0 ? [{ name, levels, ...(cap && { cap }) }] : [];
  });
}

function wholeLadders(model: Model, search: Search): Ladder[] {
  const { rungs, tiers, holdings } = model;
  if (search.names.length === 0) return [];
  const byTier = new Map(tiers.map((tier) => [tier, search.breakEvens(tier, [...search.names.keys()])]));
  const verdicts = verdictsOf(model, search);
  const unstressed = search.unstressed(tiers[0] as Tier, holdings[0]);
  return search.names.map((name, note) => {
    const valuesAt = (tier: Tier): number[] => byTier.get(tier)?.[note] ?? [];
    const levels = rungs.map((rung) => levelOf(rung, valuesAt(rung.tier)));
    const best = levels.findIndex(({ passes }) => passes);
    const cap = capOf(model, verdicts, note);
    const binds = cap && best >= 0 && (RATINGS as readonly string[]).indexOf(cap.rating) > best;
    const exhibits = [
      breakEvensExhibit(model, name, valuesAt, rungs.at(best) as Rung),
      ...(verdicts.length > 0 ? [supplementalExhibit(verdicts, note)] : []),
    ];
    return { name, wal: unstressed[note]?.life, levels, ...(binds && { cap }), exhibits };
  });
}

export function ratingOf(model: Model, { focus, cache }: RateContext): Rating {
  const { deal, holdings, tiers, rungs, assumptions, warnings } = model;
  const search = searchOf(model, cache);
  const shared = { collateral: collateralIn(deal, holdings[0].pools.AAA), assumptions, warnings };
  if (focus) return { tranches: focusedLadders(model, search, focus), ...shared };
  const unstressed = holdings.map((holding) => search.unstressed(tiers.at(-1) as Tier, holding));
  const short = search.names.flatMap((_, note) => unstressed.find((notes) => !notes[note]?.whole)?.[note] ?? []);
  // The asks are shown under one basis, so none is called published beside a stand-in.
  const { basis } = rungs.find((rung) => rung.basis === "stand-in") ?? (rungs[0] as Rung);
  return {
    tranches: wholeLadders(model, search),
    ...shared,
    warnings: [...warnings, ...shortfallWarnings(short)],
    asks: rungs.map(({ rating, sdr, tier }) => ({ rating, defaultRate: sdr, recovery: tier.recovery, basis })),
    exhibits: sharedExhibits(model),
  };
}
