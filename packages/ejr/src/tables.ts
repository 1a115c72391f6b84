// The text prints none of its tables. Moody's stand in, notch for notch, for every row that the user leaves out.
import { type Assumption, faultAt, InputError, type Json, type Unit } from "@clo-ratings/deal";
import * as moodys from "@clo-ratings/tables-moodys";
import type { Options } from "./options.js";
import { LEVELS } from "./scale.js";

export type Seniority = "firstLien" | "secondLien" | "subordinated";

export type BySeniority = Readonly<Record<Seniority, number>>;

/** One rating's line in each table. */
export interface Row {
  readonly rating: string;
  readonly notch: number;
  /** Section I: the ten-year default rate, in percent, times 100. */
  readonly score: number;
  readonly defaultRates: readonly number[];
  readonly lossRates: readonly number[];
  readonly stress: number;
  readonly recoveries: BySeniority;
  /** The multiple of `recoveries` that is received after the lag. */
  readonly grossUp: number;
}

export interface Tables {
  readonly rows: readonly Row[];
  readonly lag: number;
  readonly timing: moodys.DefaultTiming;
  readonly assumptions: readonly Assumption[];
}

type Own = Options["tables"];

export function standIn(name: string, key: keyof Own, value: Json, from: string, unit?: Unit): Assumption {
  return { name, value, ...(unit && { unit }), basis: "stand-in", source: `${from}. Replace it with tables.${key}` };
}

export function supplied(name: string, key: keyof Own, value: Json, unit?: Unit): Assumption {
  return { name, value, ...(unit && { unit }), basis: "user", source: `The option tables.${key}` };
}

/** A table stays a stand-in until every level has the user's row. */
function byLevel(
  own: Own,
  key: "defaultRates" | "lossRates" | "defaultStresses" | "recoveries",
  name: string,
  from: string,
): Assumption[] {
  const given = LEVELS.filter((level) => own[key]?.[level] !== undefined);
  const lacking = LEVELS.filter((level) => !given.includes(level));
  const listed = (levels: readonly string[]): string =>
    levels.length === LEVELS.length ? "every level" : levels.join(", ");
  return [
    ...(given.length > 0 ? [supplied(name, key, listed(given))] : []),
    ...(lacking.length > 0 ? [standIn(name, key, listed(lacking), from)] : []),
  ];
}

/** At Moody's own lag whatever the user's, or a longer wait would bring more and could raise a rating. */
const GROSS_UP = moodys.recoveryGrossUp(moodys.recoveryTiming.data.lag);

function grossUpAssumption(own: Own): Assumption {
  const name = "Recovery gross-up";
  if (own.recoveryGrossUp !== undefined) return supplied(name, "recoveryGrossUp", own.recoveryGrossUp, "factor");
  if (LEVELS.every((level) => own.recoveries?.[level])) {
    return {
      name,
      value: 1,
      unit: "factor",
      basis: "interpreted",
      source: "The text has none, so your rates are paid as given",
    };
  }
  return standIn(name, "recoveryGrossUp", GROSS_UP, "Moody's 2.2.3.2, on Moody's rates only", "factor");
}

function assumptionsOf(own: Own, lag: number, { spike, weights }: moodys.DefaultTiming): Assumption[] {
  return [
    ...byLevel(own, "defaultRates", "Default probability table", "Moody's idealised default rates"),
    ...byLevel(own, "lossRates", "Estimated loss table", "Moody's idealised loss rates"),
    ...byLevel(own, "defaultStresses", "Default probability stresses", "Moody's Appendix 1"),
    ...byLevel(
      own,
      "recoveries",
      "Recovery rates",
      "Moody's Appendix 2: Table 1, column 0, and Table 3, columns 0 and −2",
    ),
    own.recoveryLag === undefined
      ? standIn("Recovery lag", "recoveryLag", lag, "Moody's 2.2.3.2", "years")
      : supplied("Recovery lag", "recoveryLag", lag, "years"),
    grossUpAssumption(own),
    own.timingSpike === undefined
      ? { name: "Default spike", value: spike, unit: "rate", basis: "published", source: "Section IV" }
      : supplied("Default spike", "timingSpike", spike, "rate"),
    own.timingWeights === undefined
      ? standIn("Timing weights", "timingWeights", weights, "Moody's Appendix 10", "rate")
      : supplied("Timing weights", "timingWeights", weights, "rate"),
  ];
}

function refuseUnorderedScores(rows: readonly Row[]): void {
  const at = rows.findIndex(({ score }, index) => score <= (rows[index - 1]?.score ?? 0));
  if (at < 0) return;
  const message = `gives ${rows[at]?.rating} a ten-year rate no higher than that of ${rows[at - 1]?.rating}`;
  const fix = "Check both rows. A row that you leave out is Moody's.";
  throw new InputError([faultAt(["methodologies", "ejr", "tables", "defaultRates"], message, fix)]);
}

export function tablesOf({ tables: own }: Options): Tables {
  const lag = own.recoveryLag ?? moodys.recoveryTiming.data.lag;
  const rows = moodys.LEVELS.map((peer, at): Row => {
    const rating = LEVELS[at] as string;
    const idealised = moodys.idealisedDefaultRates.data[peer];
    const defaultRates = own.defaultRates?.[rating] ?? idealised;
    return {
      rating,
      notch: at + 1,
      score: Number(((defaultRates[9] ?? 1) * 10_000).toPrecision(12)),
      defaultRates,
      lossRates: own.lossRates?.[rating] ?? idealised.map((rate) => rate * moodys.idealisedSeverity.data),
      stress: own.defaultStresses?.[rating] ?? moodys.defaultStresses.data[peer],
      recoveries: own.recoveries?.[rating] ?? {
        firstLien: moodys.recoveryOfNotches(peer, 0, moodys.firstLienRecoveries.data),
        secondLien: moodys.recoveryOfNotches(peer, 0, moodys.unsecuredRecoveries.data),
        subordinated: moodys.recoveryOfNotches(peer, -2, moodys.unsecuredRecoveries.data),
      },
      grossUp: own.recoveryGrossUp ?? (own.recoveries?.[rating] ? 1 : GROSS_UP),
    };
  });
  refuseUnorderedScores(rows);
  const { spike, weights } = moodys.defaultTiming.data;
  const timing = { spike: own.timingSpike ?? spike, weights: own.timingWeights ?? weights };
  return { rows, lag, timing, assumptions: assumptionsOf(own, lag, timing) };
}
