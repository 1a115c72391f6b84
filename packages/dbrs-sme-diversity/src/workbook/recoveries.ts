// Each loan's recovery at each level (Recovery Rates for Loans to SMEs, and Figure 1).
import type { Holding } from "@clo-ratings/core-portfolio";
import { type Cell, type Column, type Figure, type Table, textColumn } from "@clo-ratings/formulas";
import { LEVELS } from "@clo-ratings/tables-dbrs";
import type { Model } from "../model.js";
import type { Options } from "../options.js";
import { SECURED_PAR } from "../recovery/recoveries.js";
import { type Security, securitiesOf } from "../recovery/security.js";
import { type LevelTerms, termsOf } from "../recovery/terms.js";
import { parOf, Workings } from "../workings.js";

interface Row {
  readonly country: string | undefined;
  readonly level: string;
  readonly terms: LevelTerms;
}

function termsTable(rows: readonly Row[]): Table {
  const column = (key: string, name: string, unit: Column["unit"], of: (terms: LevelTerms) => number): Column => {
    return { key, name, unit, role: "fixed", cells: rows.map(({ terms }) => of(terms)) };
  };
  return {
    ...{ id: "terms", sheet: "Recovery terms", title: "Recovery terms by country and level" },
    note: "Their bases and sources are on the Inputs and Assumptions sheets.",
    columns: [
      textColumn(
        "country",
        "Country",
        rows.map(({ country = "Not given" }) => country),
      ),
      textColumn(
        "level",
        "Level",
        rows.map(({ level }) => level),
      ),
      column("unsecured", "Unsecured", "rate", ({ unsecured }) => unsecured),
      column("subordinated", "Subordinated", "rate", ({ subordinated }) => subordinated),
      column("fromPeak", "Commercial: fall from the peak", "rate", ({ commercial }) => commercial.fromPeak),
      column("floor", "Commercial: least fall", "rate", ({ commercial }) => commercial.floor),
      column("residential", "Residential: fall and discount", "rate", ({ residential }) => residential),
      column("fixed", "Fixed costs", "amount", ({ fixedCosts }) => fixedCosts),
      column("variable", "Variable costs", "rate", ({ variableCosts }) => variableCosts),
      column("soon", "Unsecured delay", "years", ({ unsecuredDelay }) => unsecuredDelay),
      column("late", "Secured delay", "years", ({ securedDelay }) => securedDelay),
    ],
  };
}

/** What the sale leaves, as a share of the loans that it secures, or else the unsecured rate. */
function securedRate({ kind }: Security, { costsOn }: LevelTerms, term: (key: string) => string): string {
  const gross =
    kind === "residential"
      ? `{value}*(1-${term("residential")})`
      : `MIN({peak}*(1-${term("fromPeak")}),{value}*(1-${term("floor")}))`;
  const afterCosts =
    costsOn === "sale" ? `${gross}*(1-${term("variable")})` : `${gross}-${term("variable")}*({balance}+{ahead})`;
  return `MAX(${term("unsecured")},MIN(${afterCosts}-${term("fixed")}-{prior},{mortgage},{balance})/{balance})`;
}

export function recoveryWorkings(model: Model, options: Options): { figures: Figure[]; tables: Table[] } {
  const { performing, defaulted } = model.holdings;
  const securities = securitiesOf([...performing, ...defaulted], new Workings());
  const countries = [...new Set(performing.map(({ loan }) => loan.country))];
  const rows = countries.flatMap((country) =>
    termsOf(options, country).map((terms, at): Row => ({ country, terms, level: LEVELS[at] as string })),
  );
  const rateOf = (holding: Holding, level: number, withProperty: boolean): Cell => {
    const row = countries.indexOf(holding.loan.country) * LEVELS.length + level;
    const [security, term] = [securities.get(holding), (key: string): string => `{terms.${key}#${row}}`];
    if (security && withProperty) return { formula: securedRate(security, (rows[row] as Row).terms, term) };
    return { formula: term(holding.lien === "subordinated" && !security ? "subordinated" : "unsecured") };
  };
  const byLevel = (key: string, name: string, withProperty: boolean): Column[] =>
    LEVELS.map((rating, level) => {
      const cells = performing.map((holding) => rateOf(holding, level, withProperty));
      return { key: `${key}${level}`, name: name + rating, unit: "rate", cells };
    });
  const amount = (key: string, name: string, of: (security: Security) => number | undefined): Column => {
    const cells = performing.map((holding) => {
      const security = securities.get(holding);
      const value = security && of(security);
      return value !== undefined && Number.isFinite(value) ? value : null;
    });
    return { key, name, unit: "amount", role: "fixed", cells };
  };
  const secured = parOf(performing.filter((holding) => securities.has(holding))) / parOf(performing);
  const least = Number(model.workings.assumptions.find(({ name }) => name === SECURED_PAR)?.value);
  const diluted = least < secured;
  const loans: Table = {
    ...{ id: "recoveries", sheet: "Recoveries", title: "Recovery of each performing loan", byLoan: true },
    note: "A secured loan recovers its share of the stressed sale, after costs and prior charges and within its mortgage, and never less than an unsecured one.",
    columns: [
      textColumn(
        "loan",
        "Loan",
        performing.map(({ loan, index }) => loan.id ?? loan.obligor ?? `${index + 1}`),
      ),
      textColumn(
        "country",
        "Country",
        performing.map(({ loan }) => loan.country ?? ""),
      ),
      textColumn(
        "kind",
        "Security",
        performing.map((holding) => securities.get(holding)?.kind ?? "unsecured"),
      ),
      { key: "par", name: "Par", unit: "amount", role: "fixed", cells: performing.map(({ par }) => par) },
      amount("value", "Property value", ({ value }) => value),
      amount("peak", "Peak value", ({ peakValue }) => peakValue),
      amount("prior", "Prior charges", ({ priorCharges }) => priorCharges),
      amount("mortgage", "Mortgage", ({ mortgage }) => mortgage),
      amount("balance", "Loans that share it", ({ balance }) => balance),
      amount("ahead", "The pool's loans ahead", ({ ahead }) => ahead),
      ...byLevel("r", "", true),
      ...(diluted ? byLevel("u", "With no property: ", false) : []),
    ],
  };
  const mean = (key: string): string => `SUMPRODUCT({recoveries.par},{recoveries.${key}})/SUM({recoveries.par})`;
  const pooled = LEVELS.map((_, level) => ({
    formula: diluted ? `${mean(`r${level}`)}*SecuredKept+${mean(`u${level}`)}*(1-SecuredKept)` : mean(`r${level}`),
  }));
  const pool: Table = {
    ...{ id: "poolRecovery", sheet: "Levels", title: "The pool's recovery" },
    note: "The loans' recoveries, weighted by par. The break-evens are run at these.",
    columns: [
      textColumn("level", "Level", LEVELS),
      { key: "rate", name: "Recovery", unit: "rate", cells: pooled, product: model.levels.map(({ rate }) => rate) },
    ],
  };
  const origin = {
    unit: "rate",
    basis: "user",
    source: "sme.revolving.minSecured, over the share that is secured today",
  } as const;
  return {
    figures: diluted
      ? [{ name: "SecuredKept", label: "Security that revolving must keep", value: least / secured, ...origin }]
      : [],
    tables: [pool, termsTable(rows), loans],
  };
}
