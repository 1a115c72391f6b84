// Recovery terms by country. The text takes them from other methodologies, so ours are stand-ins.
import type { Json, Unit } from "@clo-ratings/deal";
import {
  CATEGORIES,
  commercialDeclines,
  LEVELS,
  type Level,
  recoveryExamples,
  spanishRecoveries,
} from "@clo-ratings/tables-dbrs";
import { RATINGS, type Rating, recoveryOfNotches, unsecuredRecoveries } from "@clo-ratings/tables-moodys";
import { type ByLevel, completed, rateAt, type Worse } from "../levels.js";
import type { Options, RecoveryTerms } from "../options.js";
import { commercialDeclineAt } from "../tables.js";
import type { Workings } from "../workings.js";
import type { Sale } from "./security.js";

export type TermName = keyof RecoveryTerms;

export interface LevelTerms extends Sale {
  readonly unsecured: number;
  readonly subordinated: number;
  readonly unsecuredDelay: number;
  readonly securedDelay: number;
}

const EXAMPLES = recoveryExamples.data;
const RESIDENTIAL_RELIEF = 0.15;

/** The example's rate at AAA, in proportion to a column of Moody's Table 3. */
function likeMoodys(column: number): ByLevel {
  const moodys = (at: number, notches: number): number =>
    recoveryOfNotches(RATINGS[at] as Rating, notches, unsecuredRecoveries.data);
  return Object.fromEntries(
    LEVELS.map((level, at) => [level, (EXAMPLES.unsecuredRecovery * moodys(at, column)) / moodys(0, 0)]),
  );
}

function standIns(): Required<RecoveryTerms> {
  const { unsecuredDelay, securedDelay, fixedCosts, variableCosts } = EXAMPLES;
  const declines = CATEGORIES.map((category) => [
    category,
    commercialDeclines.data[category].floor - RESIDENTIAL_RELIEF,
  ]);
  return {
    unsecured: likeMoodys(0),
    subordinated: likeMoodys(-2),
    unsecuredDelay,
    securedDelay,
    fixedCosts,
    variableCosts,
    costsOn: "balance",
    residentialDeclines: Object.fromEntries(declines),
    distressedSaleDiscount: 0,
  };
}

/** Which way each table by level is the more cautious. */
const WORSE: Partial<Record<TermName, Worse>> = {
  unsecured: Math.min,
  subordinated: Math.min,
  residentialDeclines: Math.max,
};

const spain = (): ByLevel => completed(spanishRecoveries.data, likeMoodys(0), Math.min);

const DELAY_EXAMPLE = "The example in Recovery Delay; the agency's vary by country";
const COST_EXAMPLE = "The example in Figure 1; the agency's vary by country";

/** A term with no source is stated only when the user gives it. */
const DESCRIPTIONS: Readonly<Record<TermName, readonly [name: string, unit: Unit, source?: string]>> = {
  unsecured: ["Unsecured recovery", "rate", "The example's 13.5% at AAA, rising as Moody's Table 3, column 0 does"],
  subordinated: ["Subordinated recovery", "rate", "Moody's Table 3, column -2, scaled as the unsecured recovery is"],
  unsecuredDelay: ["Unsecured recovery delay", "years", DELAY_EXAMPLE],
  securedDelay: ["Secured recovery delay", "years", DELAY_EXAMPLE],
  fixedCosts: ["Fixed foreclosure costs", "amount", COST_EXAMPLE],
  variableCosts: ["Variable foreclosure costs", "rate", COST_EXAMPLE],
  costsOn: ["Variable costs apply to", "text"],
  residentialDeclines: ["Residential value declines", "rate", "The commercial floor less 15 points"],
  distressedSaleDiscount: ["Distressed sale discount", "rate"],
};

const ownTerms = ({ countries }: Options, country: string | undefined): RecoveryTerms | undefined =>
  country === undefined ? undefined : countries?.[country];

/** A country's terms at each level, best first. */
export function termsOf(options: Options, country: string | undefined): LevelTerms[] {
  const general = standIns();
  const ours = country === "ES" ? { ...general, unsecured: spain() } : general;
  const term = <Name extends TermName>(name: Name): Required<RecoveryTerms>[Name] =>
    (ownTerms(options, country)?.[name] ?? options.recoveries?.[name] ?? ours[name]) as Required<RecoveryTerms>[Name];
  const [unsecured, subordinated, declines] = (["unsecured", "subordinated", "residentialDeclines"] as const).map(
    (name) => completed(term(name), general[name], WORSE[name] as Worse),
  ) as [ByLevel, ByLevel, ByLevel];
  return LEVELS.map((level: Level) => ({
    unsecured: rateAt(unsecured, level),
    subordinated: rateAt(subordinated, level),
    unsecuredDelay: term("unsecuredDelay"),
    securedDelay: term("securedDelay"),
    commercial: commercialDeclineAt(options, level),
    residential: 1 - (1 - rateAt(declines, level)) * (1 - term("distressedSaleDiscount")),
    fixedCosts: term("fixedCosts"),
    variableCosts: term("variableCosts"),
    costsOn: term("costsOn"),
  }));
}

/** States a term for the countries whose loans use it. A stand-in that no loan uses makes nothing indicative. */
export function stateTerm(
  term: TermName,
  countries: readonly (string | undefined)[],
  options: Options,
  workings: Workings,
): void {
  const [name, unit, source] = DESCRIPTIONS[term];
  const ours = standIns()[term];
  const given = (title: string, own: Json, key: string): void => {
    const worse = WORSE[term];
    if (worse) workings.optionByLevel(title, own as ByLevel, key, ours as ByLevel, worse);
    else workings.option(title, own, unit, key);
  };
  const rest = countries.filter((country) => {
    const own = ownTerms(options, country)?.[term];
    if (own !== undefined) given(`${name}, ${country}`, own, `countries.${country}.${term}`);
    return own === undefined;
  });
  if (rest.length === 0) return;
  const general = options.recoveries?.[term];
  if (general !== undefined) given(name, general, `recoveries.${term}`);
  else if (source) {
    const standsIn = (title: string, value: typeof ours, from: string, key: string): void => {
      const shown =
        typeof value === "object" ? Object.fromEntries(CATEGORIES.map((at) => [at, rateAt(value, at)])) : value;
      workings.assume(title, shown, unit, "stand-in", `${from}. Replace it with ${key}.${term}`);
    };
    const spanish = term === "unsecured" && rest.includes("ES");
    if (spanish) standsIn(`${name}, ES`, spain(), `${spanishRecoveries.source}, which gives AA and BB`, "countries.ES");
    if (rest.length > Number(spanish)) standsIn(name, ours, source, "recoveries");
  }
}
