// The pool's measures, rebuilt loan by loan.
import {
  diversityObligors,
  diversityOf,
  type Holding,
  measuresOf,
  type Pool,
  SCALES,
} from "@clo-ratings/core-portfolio";
import { type Cell, type CellUnit, type Column, serialOf, textColumn } from "@clo-ratings/formulas";
import type { ShownTable } from "./parts.js";

const textOf = <T>(items: readonly T[], key: string, name: string, of: (item: T) => string): Column =>
  textColumn(key, name, items.map(of));

function loansTable({ performing, settings }: Pool, obligorOf: ReadonlyMap<string, number>): ShownTable {
  const factors: Readonly<Record<string, number>> = settings.tables.ratingFactors;
  const column = (key: string, name: string, unit: CellUnit, of: (holding: Holding) => Cell | undefined): Column => {
    return { key, name, unit, role: "fixed", cells: performing.map((holding) => of(holding) ?? null) };
  };
  const ratingOf = ({ credit }: Holding): string => SCALES.moodys[credit.notch - 1] ?? "";
  const factorOf = (holding: Holding): Cell =>
    factors[ratingOf(holding)] === holding.credit.factor
      ? { formula: "INDEX({tapeFactors.factor},{notch})" }
      : holding.credit.factor;
  const lifeOf = ({ loan: { amortisation = "bullet" }, maturity, life }: Holding): Cell | undefined =>
    maturity && amortisation === "bullet" ? { formula: "MAX(0,{maturity}-{tapeDate.date#0})/365.25" } : life;
  const counted = ({ loan, obligor }: Holding): number | undefined =>
    loan.asset_type === "structured finance" ? undefined : obligorOf.get(obligor);
  return {
    id: "tapeLoans",
    sheet: "Loans",
    title: "Performing loans",
    note: "As the product read and completed them, in the deal's currency. A factor that is a value comes from a review, a PD or the tape. A life that is a value comes from the loan's own schedule.",
    byLoan: true,
    columns: [
      textOf(performing, "name", "Obligor", ({ loan, obligor }) => loan.obligor ?? obligor),
      textOf(performing, "id", "Loan", ({ loan, index }) => loan.id ?? `${index + 1}`),
      { key: "obligor", name: "Obligor number", unit: "number", cells: performing.map((one) => counted(one) ?? null) },
      column("par", "Par", "amount", ({ par }) => par),
      textOf(performing, "rating", "Rating", ratingOf),
      textOf(performing, "source", "Rating from", ({ credit }) => credit.source),
      column("notch", "Notch", "number", ({ credit }) => credit.notch),
      column("factor", "Rating factor", "number", factorOf),
      textOf(performing, "lien", "Lien", ({ lien }) => lien),
      column("recovery", "Recovery at Aaa", "rate", ({ recovery }) => recovery.rate),
      column("maturity", "Maturity", "date", ({ maturity }) => maturity),
      column("life", "Life", "years", lifeOf),
      column("floating", "Floating", "number", ({ fixed }) => Number(!fixed)),
      column("funded", "Funded", "amount", ({ funded }) => funded),
      column("margin", "Spread or coupon", "rate", ({ margin }) => margin),
      column("fee", "Commitment fee", "rate", ({ loan }) => loan.commitment_fee),
      {
        key: "income",
        name: "Spread earned",
        unit: "amount",
        formula: "{floating}*({funded}*{margin}+({par}-{funded})*{fee})",
      },
      { key: "dated", name: "Par with a life", unit: "amount", formula: "IF(ISNUMBER({life}),{par},0)" },
    ],
  };
}

function diversityTables(pool: Pool, obligors: ReturnType<typeof diversityObligors>): ShownTable[] {
  const { groups } = diversityOf(pool);
  const numberOf = new Map(groups.map(({ name }, at) => [name, at + 1]));
  const names = new Map(pool.performing.map(({ obligor, loan }) => [obligor, loan.obligor ?? obligor]));
  const steps = pool.settings.tables.industryDiversity;
  const numbers = (key: string, name: string, cells: readonly Cell[]): Column => ({ key, name, unit: "number", cells });
  const counting = (items: readonly unknown[]): number[] => items.map((_, at) => at + 1);
  const average = "SUM({tapeObligors.par})/COUNT({tapeObligors.par})";
  const sheet = "Diversity";
  return [
    {
      ...{ id: "tapeAverage", sheet, title: "Diversity score" },
      note: "Moody's Appendix 4. Affiliates are one obligor, in the industry where it owes most. Structured finance is left out.",
      columns: [
        textColumn("name", "Step", ["Average par of an obligor"]),
        { key: "par", name: "Value", unit: "amount", formula: average },
      ],
    },
    {
      ...{ id: "tapeGroups", sheet, title: "Industries" },
      columns: [
        textOf(groups, "name", "Industry", ({ name }) => name),
        numbers("number", "Industry number", counting(groups)),
        // Rounded, so that a sum that is on a row of the table cannot slip below it.
        {
          key: "units",
          name: "Units",
          unit: "factor",
          formula: "ROUND(SUMIF({tapeObligors.group},{number},{tapeObligors.units}),11)",
        },
        {
          ...{ key: "score", name: "Score", unit: "factor", product: groups.map(({ score }) => score) },
          formula: "IF({units}<MIN({tapeSteps.units}),0,INDEX({tapeSteps.score},MATCH({units},{tapeSteps.units},1)))",
        },
      ],
    },
    {
      ...{ id: "tapeObligors", sheet, title: "Obligors", byLoan: true },
      columns: [
        textOf(obligors, "name", "Obligor", ({ obligor }) => names.get(obligor) ?? obligor),
        numbers("number", "Obligor number", counting(obligors)),
        numbers(
          "group",
          "Industry number",
          obligors.map(({ group }) => numberOf.get(group) ?? 0),
        ),
        { key: "par", name: "Par", unit: "amount", formula: "SUMIF({tapeLoans.obligor},{number},{tapeLoans.par})" },
        { key: "units", name: "Units", unit: "factor", formula: "MIN(1,{par}/{tapeAverage.par#0})" },
      ],
    },
    {
      ...{ id: "tapeSteps", sheet, title: "Score of an industry by its units" },
      columns: [
        { key: "units", name: "Units from", unit: "factor", role: "fixed", cells: steps.map(({ units }) => units) },
        { key: "score", name: "Score", unit: "factor", role: "fixed", cells: steps.map(({ score }) => score) },
      ],
    },
  ];
}

function factorsTable(pool: Pool): ShownTable {
  const factors: Readonly<Record<string, number>> = pool.settings.tables.ratingFactors;
  const ratings = SCALES.moodys.filter((rating) => rating in factors);
  return {
    ...{ id: "tapeFactors", sheet: "Tape", title: "Rating factors of the loans" },
    columns: [
      textColumn("rating", "Rating", ratings),
      {
        key: "factor",
        name: "Factor",
        unit: "number",
        role: "fixed",
        cells: ratings.map((one) => factors[one] ?? null),
      },
    ],
  };
}

export function tapeTables(pool: Pool): ShownTable[] {
  if (pool.performing.length === 0) return [];
  const { par, warf, was, warr, wal, diversity } = measuresOf(pool);
  const obligors = diversity === undefined ? [] : diversityObligors(pool);
  const weighted = (key: string, by = "par"): string =>
    `SUMPRODUCT({tapeLoans.par},{tapeLoans.${key}})/SUM({tapeLoans.${by}})`;
  const all: [name: string, unit: CellUnit, product: number | undefined, formula: string][] = [
    ["Performing par", "amount", par, "SUM({tapeLoans.par})"],
    ["WARF", "years", warf, weighted("factor")],
    ["WAS", "rate", was, "SUM({tapeLoans.income})/SUMPRODUCT({tapeLoans.par},{tapeLoans.floating})"],
    ["WARR", "rate", warr, weighted("recovery")],
    ["WAL", "years", wal, weighted("life", "dated")],
    ["Diversity score", "number", obligors.length > 0 ? diversity : undefined, "INT(ROUND(SUM({tapeGroups.score}),9))"],
  ];
  const measures = all.filter(([, , product]) => product !== undefined);
  const [unit, product] = [measures.map((row) => row[1]), measures.map((row) => row[2] as number)];
  const loans = loansTable(pool, new Map(obligors.map(({ obligor }, at) => [obligor, at + 1])));
  // A pool that has no such measure would show only what was assumed.
  const unused = [
    ...(warf === undefined ? ["rating", "source", "notch", "factor"] : []),
    ...(warr === undefined ? ["recovery"] : []),
  ];
  return [
    {
      ...{ id: "tapeMeasures", sheet: "Tape", title: "The pool's own measures" },
      note: "Rebuilt from the loans. The ratings use the figures on the Inputs sheet, which may be covenants or carry the methodology's adjustments.",
      columns: [
        textOf(measures, "name", "Measure", ([name]) => name),
        { key: "value", name: "From the loans", unit, product, cells: measures.map((row) => ({ formula: row[3] })) },
        { key: "product", name: "The product's", unit, cells: product },
      ],
    },
    {
      ...{ id: "tapeDate", sheet: "Tape", title: "Date of the lives" },
      columns: [
        textColumn("name", "Key", ["dates.asOf"]),
        { key: "date", name: "Date", unit: "date", role: "fixed", cells: [serialOf(pool.settings.asOf)] },
      ],
    },
    ...(warf === undefined ? [] : [factorsTable(pool)]),
    { ...loans, columns: loans.columns.filter(({ key }) => !unused.includes(key)) },
    ...(obligors.length > 0 ? diversityTables(pool, obligors) : []),
  ];
}
