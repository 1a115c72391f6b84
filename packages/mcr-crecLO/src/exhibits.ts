// The tables that `clo explain` prints.
import type { Exhibit, Unit } from "@clo-ratings/deal";
import type { StressedLoan } from "./base.js";
import type { CashFlowTerms } from "./cash-flows.js";
import { defaultRate } from "./default-rate.js";
import { ADJUSTMENTS, type ModelLevel } from "./model.js";

export interface RatedLevel extends ModelLevel {
  readonly rating: string;
  readonly notch: number;
}

type Column<Row> = readonly [name: string, unit: Unit, cell: (row: Row) => string | number | null];

const LARGEST_CONTRIBUTORS = 10;
const LOANS_LISTED = 200;

function exhibit<Row>(title: string, rows: readonly Row[], columns: readonly Column<Row>[], note: string): Exhibit {
  return {
    title,
    columns: columns.map(([name, unit]) => ({ name, unit })),
    rows: rows.map((row) => columns.map(([, , cell]) => cell(row))),
    note,
  };
}

const LOAN_COLUMNS: readonly Column<StressedLoan>[] = [
  ["Loan", "text", ({ loan }) => loan.label],
  ["Name", "text", ({ loan }) => loan.loan.obligor ?? null],
  ["Basis", "text", ({ loan }) => (loan.defaulted ? "defaulted" : loan.stabilised ? "stabilised" : "as-is")],
  ["Balance", "amount", ({ loan }) => loan.balance],
  ["LTV", "rate", ({ loan }) => loan.ltv],
];

/** From the base enhancement to a class's hurdle at each level. */
export function walkExhibit(name: string, levels: readonly RatedLevel[], hurdles: readonly number[]): Exhibit {
  const rows = levels.map((level, at) => ({ ...level, final: hurdles[at] as number }));
  type Row = (typeof rows)[number];
  const steps = ADJUSTMENTS.map(
    (step, at): Column<Row> => [step, "rate", ({ walk }) => (walk[at + 1] as number) - (walk[at] as number)],
  );
  return exhibit(
    `From base to final enhancement: ${name}`,
    rows,
    [
      ["Level", "text", ({ rating }) => rating],
      ["Base", "rate", ({ walk }) => walk[0] ?? null],
      ...steps,
      ["Model", "rate", ({ enhancement }) => enhancement],
      ["Benefit", "rate", ({ enhancement, final }) => enhancement - final],
      ["Final", "rate", ({ final }) => final],
    ],
    "Shares of the collateral. Model is the base plus the four adjustments; final is that less the benefit of the structure, and never under a lower level's.",
  );
}

export function stressExhibit(levels: readonly RatedLevel[], { runOffs, early }: CashFlowTerms): Exhibit {
  return exhibit(
    "What the waterfall is given",
    levels,
    [
      ["Level", "text", ({ rating }) => rating],
      ["Default probability", "rate", ({ stress }) => stress.defaultProbability],
      ["Monthly default rate", "rate", ({ stress }) => defaultRate(stress.defaultProbability, runOffs, 1 / 12)],
      ["Severity", "rate", ({ stress }) => stress.severity],
      [
        "Monthly rate if repaid early",
        "rate",
        ({ stress }) => defaultRate(stress.defaultProbability, early?.runOffs ?? runOffs, 1 / 12),
      ],
    ],
    "At the monthly rate, that share of today's par defaults before it is repaid. Severity includes every adjustment.",
  );
}

/** The loans at one level, those that lose most first. */
export function lossExhibit({ rating, loans }: RatedLevel, all: boolean): Exhibit {
  const lossOf = ({ loan, loss }: StressedLoan): number => loan.balance * loss;
  const total = loans.reduce((sum, loan) => sum + lossOf(loan), 0);
  return exhibit(
    all ? `Every loan at ${rating}` : `Loans that contribute most at ${rating}`,
    loans.toSorted((a, b) => lossOf(b) - lossOf(a)).slice(0, all ? undefined : LARGEST_CONTRIBUTORS),
    [
      ...LOAN_COLUMNS,
      ["Years", "years", ({ loan }) => (loan.defaulted ? null : loan.years)],
      ["Coverage", "number", ({ loan, coverage }) => (loan.debtYield === undefined ? null : coverage)],
      ["Stressed value", "amount", ({ stressedValue }) => stressedValue],
      ["Default", "rate", ({ defaultProbability }) => defaultProbability],
      ["Loss", "rate", ({ loss }) => loss],
      ["Share", "rate", (loan) => (total > 0 ? lossOf(loan) / total : 0)],
    ],
    "Loss is a share of the loan's modelled balance, and Share its part of the pool's. Values are of the whole collateral, and LTV counts prior charges.",
  );
}

/** Each loan's loss in every rating category, in the tape's order. */
export function loansExhibit(levels: readonly RatedLevel[]): Exhibit {
  const categories = levels.filter(({ rating }) => !/[+-]$/.test(rating));
  const rows = (levels[0]?.loans ?? []).map((loan, at) => ({ ...loan, at }));
  const losses = categories.map(
    ({ rating, loans }): Column<{ at: number }> => [rating, "rate", ({ at }) => loans[at]?.loss ?? null],
  );
  const shown = rows.length > LOANS_LISTED ? `The first ${LOANS_LISTED} of ${rows.length} loans. ` : "";
  const note = `${shown}The option listLoansAt gives stressed values and default probabilities at any level.`;
  return exhibit("Loss by loan and level", rows.slice(0, LOANS_LISTED), [...LOAN_COLUMNS, ...losses], note);
}
