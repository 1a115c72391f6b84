import type { Deal, Warning } from "@clo-ratings/deal";
import { formatValue } from "@clo-ratings/deal";
import { ranksOf } from "@clo-ratings/waterfall";
import type { Measure, TrancheResult } from "./result.js";

/** A class that passes no level ranks below every rating. */
export const notchOrLast = ({ notch }: Pick<TrancheResult, "notch">): number => notch ?? Number.POSITIVE_INFINITY;

/** The term of the deal that lets the junior class be paid where the senior one is not. */
function favouringTerm(deal: Deal, seniorName: string, juniorName: string): string | undefined {
  const [senior, junior] = [seniorName, juniorName].map((name) => deal.tranches.find((note) => note.name === name));
  const [due, juniorDue] = [senior?.maturity ?? deal.dates.maturity, junior?.maturity ?? deal.dates.maturity];
  const strip = [senior, junior].find((note) => note?.notional !== undefined);
  if (strip) return `${strip.name} is owed only interest, and no principal`;
  if (junior?.schedule) return `${juniorName} is repaid from interest on its own schedule`;
  if (junior?.turbo) return `${juniorName} is repaid early from spare interest`;
  if (due !== juniorDue) return `${seniorName} is due on ${due} and ${juniorName} on ${juniorDue}`;
  if (deal.waterfall) return "The deal's own waterfall sets who is paid first";
  if (deal.proRata) return "Principal is paid pro rata";
  if (junior?.deferrable && !senior?.deferrable)
    return `${seniorName} must be paid its interest on time, and ${juniorName} may defer`;
  return undefined;
}

function causeOf(deal: Deal, measure: Measure, senior: TrancheResult, junior: TrancheResult): string {
  const [failed, passed] = [senior, junior].map(({ levels }) => levels.find(({ notch }) => notch === junior.notch));
  if (senior.cap && failed?.passes) return `${senior.name} is capped at ${senior.cap.rating}: ${senior.cap.reason}`;
  if (!failed || !passed) return `${senior.name} was not tested at ${junior.rating}`;
  const [ours, theirs] = [failed, passed].map(
    ({ value, hurdle }) => `${formatValue(value, measure.unit)} against ${formatValue(hurdle, measure.unit)}`,
  );
  const figures = `At ${junior.rating}, the ${measure.value.toLowerCase()} of ${senior.name} is ${ours}, and that of ${junior.name} is ${theirs}`;
  const passesOnTheirHurdle = measure.passes === "below" ? failed.value < passed.hurdle : failed.value >= passed.hurdle;
  const lives = [senior, junior].map(({ wal }) => formatValue(wal, "years"));
  const byHurdle =
    (senior.wal ?? 0) < (junior.wal ?? 0) && measure.passes === "below"
      ? `The hurdle grows with a class's life, which is ${lives[0]} years for ${senior.name} and ${lives[1]} for ${junior.name}`
      : "Each class has a hurdle of its own";
  const cause = passesOnTheirHurdle ? byHurdle : favouringTerm(deal, senior.name, junior.name);
  return `${figures}. ${cause ?? `Interest that ${junior.name} is paid before the pool's losses arrive never reaches ${senior.name}`}`;
}

/** One warning for each class that is rated below a class that it outranks. The agencies' formulas allow that. */
export function ratingOrderWarnings(deal: Deal, measure: Measure, rated: readonly TrancheResult[]): Warning[] {
  const ranks = ranksOf(deal.tranches).map((rank) => rated.filter(({ name }) => rank.some((own) => own.name === name)));
  return ranks.flatMap((rank, at) => {
    const [junior] = ranks
      .slice(at + 1)
      .flat()
      .filter(({ notch }) => notch !== null)
      .sort((a, b) => notchOrLast(a) - notchOrLast(b));
    return rank.flatMap((senior) => {
      if (!junior || notchOrLast(junior) >= notchOrLast(senior)) return [];
      const seen = `${junior.name} (${junior.rating}) is rated above ${senior.name} (${senior.rating ?? "below the scale"}), which is senior to it`;
      const cause = causeOf(deal, measure, senior, junior).replace(/\.$/, "");
      return [{ code: "junior-above-senior", message: `${seen}. ${cause}.` }];
    });
  });
}
