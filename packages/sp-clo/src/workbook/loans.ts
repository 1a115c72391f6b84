// The six benchmarks and the recoveries, loan by loan.
import { type Cell, type Column, type Table, textColumn } from "@clo-ratings/formulas";
import { RATINGS } from "@clo-ratings/tables-sp";
import type { Benchmark } from "../benchmarks.js";
import type { Asset } from "../loans/assets.js";
import type { Options } from "../options.js";
import { TESTED } from "../scale.js";
import { tableOf } from "../tables.js";

export const averaged = (key: string): string => `SUMPRODUCT({assets.par},{assets.${key}})/SUM({assets.par})`;

const diversity = (id: string): string => `1/SUMPRODUCT({${id}.share},{${id}.share})`;

export const OF_LOANS: Readonly<Record<Benchmark, string>> = {
  spwarf: averaged("factor"),
  drd: averaged("distance"),
  odm: diversity("obligor"),
  idm: diversity("industry"),
  rdm: diversity("region"),
  wal: "SUMPRODUCT({assets.par},{assets.years})/SUM({assets.dated})",
};

/** A formula finds a group by its number, since it must not search for a user's text. */
function grouped(
  assets: readonly Asset[],
  id: string,
  name: string,
  keyOf: (asset: Asset) => string,
  nameOf = keyOf,
): [Column, Table] {
  const groups = new Map(assets.map((asset) => [keyOf(asset), nameOf(asset)]));
  const numbers = new Map([...groups.keys()].map((key, at) => [key, at + 1]));
  const numbered = { name: `${name} number`, unit: "number" } as const;
  return [
    { ...numbered, key: id, role: "fixed", cells: assets.map((asset) => numbers.get(keyOf(asset)) ?? 0) },
    {
      ...{ id, sheet: "Shares", title: `Share of par by ${id}`, byLoan: true },
      columns: [
        textColumn("name", name, [...groups.values()]),
        { ...numbered, key: "number", cells: [...numbers.values()] },
        { key: "par", name: "Par", unit: "amount", formula: `SUMIF({assets.${id}},{number},{assets.par})` },
        { key: "share", name: "Share", unit: "rate", formula: "{par}/PerformingPar" },
      ],
    },
  ];
}

export function loanTables(assets: readonly Asset[], options: Options): Table[] {
  const obligorOf = ({ holding }: Asset): string => holding.loan.obligor ?? holding.obligor;
  const groups = [
    grouped(assets, "region", "Region", ({ region }) => region),
    grouped(assets, "industry", "Industry", ({ industry }) => industry),
    grouped(assets, "obligor", "Obligor", ({ holding }) => holding.obligor, obligorOf),
  ];
  const fixed = (key: string, name: string, unit: Column["unit"], of: (asset: Asset) => Cell): Column => {
    return { key, name, unit, role: "fixed", cells: assets.map(of) };
  };
  const factors: Readonly<Record<string, number>> = tableOf(options, "ratingFactors");
  const ratings = RATINGS.filter((rating) => rating in factors);
  return [
    {
      ...{ id: "assets", sheet: "Benchmarks", title: "Loans rated CCC- or better", byLoan: true },
      note: "They set the cash flows and the supplemental tests too. A change here moves the hurdles, but withdraws the ratings.",
      columns: [
        textColumn("name", "Obligor", assets.map(obligorOf)),
        fixed("par", "Par", "amount", ({ par }) => par),
        textColumn(
          "source",
          "Rating from",
          assets.map(({ source }) => source),
        ),
        fixed("notch", "Notch", "number", ({ notch }) => notch),
        { key: "rating", name: "Rating", unit: "text", formula: "INDEX({factors.rating},{notch})" },
        { key: "factor", name: "Factor", unit: "years", formula: "INDEX({factors.factor},{notch})" },
        { key: "distance", name: "Distance from the average", unit: "years", formula: "ABS({factor}-AverageFactor)" },
        fixed("years", "Years to maturity", "years", ({ years = null }) => years),
        { key: "dated", name: "Par with a maturity", unit: "amount", formula: "IF(ISNUMBER({years}),{par},0)" },
        ...groups.map(([column]) => column),
        ...TESTED.map((category) =>
          fixed(category, `Recovery at ${category}`, "rate", ({ recovery }) => recovery.rates[category]),
        ),
      ],
    },
    ...groups.map(([, table]) => table),
    {
      ...{
        id: "factors",
        sheet: "Tables",
        title: "S&P's rating factors",
        note: "Their basis and source are on the Assumptions sheet.",
      },
      columns: [
        textColumn("rating", "Rating", ratings),
        {
          key: "factor",
          name: "Factor",
          unit: "years",
          role: "input",
          cells: ratings.map((rating) => factors[rating] ?? null),
        },
      ],
    },
  ];
}
