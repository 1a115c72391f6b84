// Section 3: the base-case target CDR and its four adjustments.
import { type Assumption, formatValue, type Warning } from "@clo-ratings/deal";
import { CATEGORIES, type Category, LEVELS, type Level, targetCdrRanges } from "@clo-ratings/tables-morningstar";
import type { Options } from "./options.js";
import { citedRows, parameter, type Stated, userSet } from "./parameters.js";
import { byNotch, categoryOf } from "./scale.js";

/** One level's target before adjustment, and the ends of its category's range. */
export interface BaseTarget {
  readonly base: number;
  readonly bottom: number;
  readonly top: number;
}

export interface Targets {
  at(level: Level): BaseTarget;
  readonly adjustments: Readonly<Record<"warf" | "diversity" | "manager" | "additional", number>>;
  /** The product of the four. */
  readonly adjustment: number;
  /** A base-case target after the adjustments. */
  adjusted(base: number): number;
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

/** Table 2 leaves AAA open at the top; it is given a range as wide as AA's. */
export function rangeOf(category: Category, options: Options): Omit<BaseTarget, "base"> {
  const { bottom, top } = options.tables.targetCdrRanges?.[category] ?? targetCdrRanges.data[category];
  if (top !== null) return { bottom, top };
  const below = rangeOf("AA", options);
  return { bottom, top: bottom + below.top - below.bottom };
}

function judgement(options: Options, key: "managerAdjustment" | "additionalAdjustment", name: string): Stated<number> {
  const own = options[key];
  if (own !== undefined) return { value: own, assumption: userSet(name, key, own, "rate") };
  const source = `Section 3 leaves it to the agency's review; set the option ${key}`;
  return { value: 1, assumption: { name, value: 1, unit: "rate", basis: "interpreted", source } };
}

function worked(name: string, value: number, formula: string, inputs: readonly Stated<number>[]): Assumption {
  const basis = inputs.some(({ assumption }) => assumption.basis === "user") ? "user" : "published";
  return { name, value, unit: "rate", basis, source: `Section 3: ${formula}` };
}

function rangeAssumptions(options: Options): Assumption[] {
  const { targetCdrRanges: own = {}, targetCdrs = {} } = options.tables;
  const kept = CATEGORIES.filter((category) => !own[category]).map((category) => {
    const { bottom, top } = targetCdrRanges.data[category];
    return [category, top === null ? [bottom] : [bottom, top]];
  });
  const between: Assumption = {
    name: "Target CDR by notch",
    value: "linear, to the basis point, within each range",
    basis: "interpreted",
    source: `Table 2 has no notches${own.AAA ? "" : "; its open AAA range is taken to be as wide as AA's"}`,
  };
  const byLevel = userSet("Base-case target CDRs", "tables.targetCdrs", targetCdrs, "rate");
  return [
    ...citedRows(targetCdrRanges, "targetCdrRanges", own, Object.fromEntries(kept)),
    ...(LEVELS.every((level) => targetCdrs[level])
      ? []
      : [parameter(options, "rangePosition", "rate").assumption, between]),
    ...(Object.keys(targetCdrs).length > 0 ? [byLevel] : []),
  ];
}

function orderWarnings(at: (level: Level) => BaseTarget): Warning[] {
  const level = LEVELS.find((lower, index) => at(lower).base > at(LEVELS[index - 1] ?? lower).base);
  if (!level) return [];
  const message = `The target CDR at ${level} is above that of the level over it, so the higher rating is the easier to pass. Check tables.targetCdrs and tables.targetCdrRanges.`;
  return [{ code: "targets-out-of-order", message }];
}

const HELD_TO_100: Assumption = {
  name: "Highest adjusted target",
  value: 1,
  unit: "rate",
  basis: "interpreted",
  source: "Section 3's formula gives more, but no more than every loan can default",
};

export function targetsOf(options: Options, { warf, diversity }: { warf: number; diversity: number }): Targets {
  const position = parameter(options, "rangePosition", "rate").value;
  const pointOf = (category: Category): number => {
    const { bottom, top } = rangeOf(category, options);
    return bottom + position * (top - bottom);
  };
  function at(level: Level): BaseTarget {
    const { bottom, top } = rangeOf(categoryOf(level), options);
    const onLine = Math.round(byNotch(level, pointOf, "line") * 1e4) / 1e4;
    const base = options.tables.targetCdrs?.[level] ?? Math.min(top, Math.max(bottom, onLine));
    // The user's own target widens a range that it lies outside, so that a rating is always within its span.
    return { base, bottom: Math.min(bottom, base), top: Math.max(top, base) };
  }

  const baseWarf = parameter(options, "baseWarf", "number");
  const baseDiversity = parameter(options, "baseDiversity", "number");
  const exponent = parameter(options, "diversityExponent", "number");
  const manager = judgement(options, "managerAdjustment", "Manager adjustment");
  const additional = judgement(options, "additionalAdjustment", "Additional adjustment");
  const adjustments = {
    warf: warf / baseWarf.value,
    diversity: (baseDiversity.value / diversity) ** exponent.value,
    manager: manager.value,
    additional: additional.value,
  };
  const diversityFormula = `(${baseDiversity.value} ÷ ${diversity})^${exponent.value}`;
  const adjustment = adjustments.warf * adjustments.diversity * adjustments.manager * adjustments.additional;
  return {
    at,
    adjustments,
    adjustment,
    adjusted: (base) => Math.min(1, base * adjustment),
    assumptions: [
      ...rangeAssumptions(options),
      ...[baseWarf, baseDiversity, exponent].map(({ assumption }) => assumption),
      worked("WARF adjustment", adjustments.warf, `${formatValue(warf)} ÷ ${baseWarf.value}`, [baseWarf]),
      worked("Diversity adjustment", adjustments.diversity, diversityFormula, [baseDiversity, exponent]),
      manager.assumption,
      additional.assumption,
      ...(LEVELS.some((level) => at(level).base * adjustment > 1) ? [HELD_TO_100] : []),
    ],
    warnings: orderWarnings(at),
  };
}
