// The report of `clo portfolio`, for a terminal.
import type { Collateral, ComplianceTest, LoanLine, PoolFigure } from "@clo-ratings/compliance";
import { type Exhibit, formatValue, type Unit } from "@clo-ratings/deal";
import type { OwnCompliance } from "@clo-ratings/methodology";
import type { TapeReport } from "@clo-ratings/readers";
import { firstStrata, type PortfolioReport } from "../portfolio.js";
import { styled } from "./style.js";
import { type Cell, exhibitTable, paragraph, table } from "./table.js";

const MOST_LISTED = 10;

function listed(items: readonly (string | number)[], most: number = MOST_LISTED): string {
  const more = items.length - most;
  return items.slice(0, most).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function skippedLines({ skipped }: TapeReport): string[] {
  const reasons = new Map<string, number[]>();
  for (const { line, reason } of skipped) {
    const kind = reason.replace(/:.*| on line \d+$/s, "");
    reasons
      .set(kind, reasons.get(kind) ?? [])
      .get(kind)
      ?.push(line);
  }
  return Array.from(
    reasons,
    ([kind, lines]) => `Skipped ${lines.length > 1 ? "lines" : "line"} ${listed(lines)}: ${kind}.`,
  );
}

/** Which column was taken for what, and what was left out. */
function tapeBlock(tape: TapeReport): string {
  const { file, sheet, encoding, headerLine, columns, unused, total } = tape;
  const how = [sheet && `sheet "${sheet}"`, encoding, headerLine && `header on line ${headerLine}`].filter(Boolean);
  const rows = columns.map(({ field, header, unit = "", chosenBy }) => [
    field,
    header + (chosenBy === "user" ? " (your choice)" : ""),
    unit,
  ]);
  const notes = [
    unused.length > 0 && `Not read: ${listed(unused, 40)}.`,
    ...skippedLines(tape),
    total &&
      `The total on line ${total.line} is ${formatValue(total.printed, "amount")}, and its rows add up to ${formatValue(total.read, "amount")}.`,
  ];
  return [
    styled(`Columns of ${file} (${how.join(", ")})`, "bold"),
    table(
      ["Read as", "Header", "Unit"].map((name) => ({ name, align: "left" })),
      rows,
    ),
    ...notes.flatMap((note) => (note ? [paragraph(note)] : [])),
  ].join("\n");
}

function measuresBlock(figures: readonly PoolFigure[]): string {
  const was = figures.find(({ key }) => key === "was")?.value;
  const dull = ({ key, value }: PoolFigure): boolean =>
    value === null ||
    (value === 0 && (key === "unfundedPar" || key === "unrated")) ||
    (key === "wasWithFloors" && value === was);
  const rows = figures
    .filter((figure) => !dull(figure))
    .map(({ name, value, unit }) => [name, formatValue(value, unit)]);
  return table([{ name: "Measure", align: "left" }, { name: "Level" }], rows);
}

function resultCell({ passes }: ComplianceTest): Cell {
  return passes === null ? "not tested" : passes ? { text: "pass", style: "green" } : { text: "FAIL", style: "red" };
}

const inBrief = (value: number | null, unit: Unit): string =>
  formatValue(unit === "number" && value ? Number(value.toFixed(2)) : value, unit);

const left = (name: string) => ({ name, align: "left" }) as const;

function testsBlock(tests: OwnCompliance["tests"], title = "Tests"): string {
  const hasBasis = tests.some(({ basis }) => basis);
  const rows = tests.map((test) => {
    const { name, subject, level, kind, limit, cushion, unit, note, basis = "" } = test;
    const shown = (value: number | null): string => inBrief(value, unit);
    return [
      name,
      shown(level),
      `${kind} ${shown(limit)}`,
      shown(cushion),
      resultCell(test),
      ...(hasBasis ? [basis] : []),
      note ?? subject ?? "",
    ];
  });
  const count = (passes: boolean | null): number => tests.filter((test) => test.passes === passes).length;
  const untested = count(null) > 0 ? `, ${count(null)} not tested` : "";
  const columns = [
    left("Test"),
    { name: "Level" },
    { name: "Limit" },
    { name: "Cushion" },
    left("Result"),
    ...(hasBasis ? [left("Basis")] : []),
    left("Note"),
  ];
  return `${styled(`${title}: ${count(true)} pass, ${count(false)} fail${untested}`, "bold")}\n${table(columns, rows, 44)}`;
}

function ownBlocks({ name, reason, figures, tests }: OwnCompliance): (string | false)[] {
  if (reason) return [paragraph(`${name}: ${reason}`, "dim")];
  const known = figures.filter(({ value }) => value !== null);
  const sourced = known.some(({ basis }) => basis);
  const rows = known.map(({ name: label, value, unit, basis = "", source = "" }) => [
    label,
    inBrief(value, unit),
    ...(sourced ? [basis, source] : []),
  ]);
  const columns = [left("Measure"), { name: "Level" }, ...(sourced ? [left("Basis"), left("Source")] : [])];
  return [
    rows.length > 0 && `${styled(`${name} measures`, "bold")}\n${table(columns, rows, 56)}`,
    tests.length > 0 && testsBlock(tests, `${name} tests`),
  ];
}

function collateralBlock({
  par,
  principalCash,
  defaulted,
  deepDiscount,
  excessCaa,
  payingInKind,
  total,
}: Collateral): string | false {
  const parts = [
    ["Par", par],
    ["Principal cash", principalCash],
    ["Defaulted loans at carrying value", defaulted],
    ["Deep-discount haircut", -deepDiscount],
    ["Excess Caa haircut", -excessCaa],
    ["Haircut on loans paying in kind", -payingInKind],
  ] as const;
  const rows = [...parts.filter(([, amount]) => amount !== 0), ["Total", total] as const];
  const cells = rows.map(([name, amount]) => [name, formatValue(amount, "amount")]);
  return rows.length > 2 && table([{ name: "Collateral in the OC tests", align: "left" }, { name: "Amount" }], cells);
}

/** Each one's heading, and how many rows a terminal gets. */
const STRATA: Readonly<Record<string, readonly [heading: string, rows: number]>> = {
  rating: ["Rating", 25],
  industry: ["Industry", 15],
  obligor: ["Obligor", 10],
  country: ["Country", 10],
  lien: ["Lien", 10],
  maturity: ["Maturity", 20],
  currency: ["Currency", 10],
  pd: ["One-year PD", 10],
  grade: ["Grade", 20],
  subPool: ["Sub-pool", 10],
  propertyType: ["Property type", 15],
  ltv: ["LTV", 10],
  state: ["State", 10],
  sponsor: ["Sponsor", 10],
};

function strataBlocks({ stratifications }: PortfolioReport): string[] {
  return Object.entries(stratifications).flatMap(([by, strata]) => {
    if (by === "currency" && strata.length === 1) return [];
    const [heading, most] = STRATA[by] ?? [by, MOST_LISTED];
    const counted = strata[0]?.loans !== null;
    const columns = [
      { name: heading, align: "left" } as const,
      { name: "Par" },
      { name: "Share" },
      ...(counted ? [{ name: "Loans" }] : []),
    ];
    const rows = firstStrata(strata, most).map(({ name, par, share, loans }) => [
      name,
      formatValue(par, "amount"),
      formatValue(share, "rate"),
      formatValue(loans, "amount"),
    ]);
    return table(columns, rows);
  });
}

/** A table of the columns in which any row has a value. */
function exhibitOf<Row extends object>(
  title: string,
  rows: readonly Row[],
  all: readonly (readonly [keyof Row, string, Unit])[],
  note?: string,
): Exhibit {
  const columns = all.filter(([key]) => rows.some((row) => row[key] !== null));
  return {
    title,
    columns: columns.map(([, name, unit]) => ({ name, unit })),
    rows: rows.map((row) => columns.map(([key]) => row[key] as string | number | null)),
    note,
  };
}

const IDENTITY = [
  ["id", "Id", "text"],
  ["name", "Name", "text"],
  ["par", "Par", "amount"],
] as const;

function defaultedBlock({ defaulted }: PortfolioReport): string | false {
  const largest = defaulted.toSorted((a, b) => b.par - a.par).slice(0, MOST_LISTED);
  const note =
    defaulted.length > largest.length ? `The largest of ${defaulted.length}; --json lists them all.` : undefined;
  const columns = [...IDENTITY, ["carryingRate", "Carried at", "rate"], ["reason", "Why", "text"]] as const;
  return (
    largest.length > 0 && exhibitTable(exhibitOf("Defaulted, and left out of the measures", largest, columns, note))
  );
}

function loansBlock(loans: readonly LoanLine[]): string {
  return exhibitTable(
    exhibitOf("Performing loans", loans, [
      ...IDENTITY,
      ["rating", "Rating", "text"],
      ["ratingSource", "From", "text"],
      ["factor", "Factor", "amount"],
      ["lien", "Lien", "text"],
      ["recovery", "Recovery", "rate"],
      ["propertyType", "Property type", "text"],
      ["ltv", "LTV", "rate"],
      ["margin", "Spread or coupon", "rate"],
      ["life", "Life", "years"],
    ]),
  );
}

export function portfolioText(report: PortfolioReport, figures: readonly PoolFigure[]): (string | false | undefined)[] {
  const { name, asOf, assetClass, currency, tape, tests = [], collateral, loans = [] } = report;
  const about = [assetClass === "corporate" ? assetClass : assetClass.toUpperCase(), currency, `as of ${asOf}`];
  return [
    styled(`${name} (${about.filter(Boolean).join(", ")})`, "bold"),
    measuresBlock(figures),
    tests.length > 0 && testsBlock(tests),
    ...Object.values(report.methodologies).flatMap(ownBlocks),
    collateral && collateralBlock(collateral),
    defaultedBlock(report),
    ...strataBlocks(report),
    loans.length > 0 && loansBlock(loans),
    tape && tapeBlock(tape),
  ];
}
