// Options that are valid, but have nothing to act on in this deal. Left unsaid, they would pass for applied.
import type { Model } from "../model.js";
import { optionSource } from "../tables.js";

type Finding = readonly [option: string, idle: unknown, why: string];

const NO_TAPE = "the pool is a summary";

function ofLoans({ analysis: { deal, options }, collateral: { loans, reinvesting } }: Model): Finding[] {
  const { unrated, deMinimisHaircut, countryCeilings = [], gradeMapping, pdMapping } = options;
  const held = loans?.performing ?? [];
  const absent = countryCeilings
    .flatMap(({ country }) => country ?? [])
    .filter((country) => !(reinvesting && deal.covenants.maxByCountry?.[country]))
    .filter((country) => !held.some(({ loan }) => loan.country === country));
  return [
    ["unrated", !loans && unrated !== "caa3", NO_TAPE],
    ["deMinimisHaircut", !loans && deMinimisHaircut !== undefined, NO_TAPE],
    [
      "pdMapping",
      pdMapping && !held.some(({ credit }) => credit.source === "pd"),
      "no performing loan takes its factor from a pd",
    ],
    ["countryCeilings", absent.length, `no performing loan is in ${absent.join(" or ")}`],
    [
      "gradeMapping",
      gradeMapping && !held.some(({ credit }) => credit.source === "grade"),
      "no performing loan takes its factor from a grade",
    ],
    [
      "gradeMapping.horizon",
      gradeMapping?.horizon !== 1 && gradeMapping?.grades.every(({ pd }) => pd === undefined),
      "no grade has a pd",
    ],
  ];
}

function ofStructure({ analysis: { deal, options }, collateral }: Model): Finding[] {
  const { ocTests, reinvestmentTest, maturityTest } = options;
  const tested = deal.tranches.some(({ oc }) => oc !== undefined);
  const early = deal.tranches.some(({ maturity = deal.dates.maturity }) => maturity < deal.dates.maturity);
  return [
    ["ocTests", ocTests !== "always" && !tested, "no class has an OC test"],
    ["ocTests", ocTests === "afterReinvestment" && tested && !collateral.reinvesting, "the deal does not reinvest"],
    [
      "reinvestmentTest",
      !reinvestmentTest && !(deal.reinvestmentTest && collateral.reinvesting),
      "no such test is in force",
    ],
    ["maturityTest", !maturityTest && !early, "no class matures before the deal"],
  ];
}

function ofSecondPool({ analysis: { options }, simulatesPaths, settingAt }: Model): Finding[] {
  const { secondPool, paths } = options;
  const empty = secondPool && secondPool.share !== 0 && !settingAt().pools[0]?.second;
  return [
    ["secondPool", empty, `no performing loan is unhedged in ${secondPool?.currency}`],
    ["paths", paths && !simulatesPaths, "no second pool is in another currency"],
  ];
}

function ofTables({ analysis: { options, workings } }: Model): Finding[] {
  const sources = workings.assumptions.map(({ source }) => source);
  return Object.entries(options.tables).map(([key, own]) => [
    `tables.${key}`,
    own !== undefined && !sources.includes(optionSource(key)),
    "this rating does not use that table",
  ]);
}

/** Comes last, once every table in use has been cited. */
export function warnOfIdleOptions(model: Model): void {
  for (const [option, idle, why] of [ofLoans, ofStructure, ofSecondPool, ofTables].flatMap((find) => find(model))) {
    const message = `The option ${option} has nothing to act on, since ${why}. Check it, or remove it.`;
    if (idle) model.analysis.workings.warn({ code: "idle-option", message });
  }
}
