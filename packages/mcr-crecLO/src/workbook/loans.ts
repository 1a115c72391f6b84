// Our stand-in for the credit model as formulas: each loan's default probability and loss at each level.
import { type Cell, type Column, type Figure, type Role, type Table, textColumn } from "@clo-ratings/formulas";
import { GREATEST_FALL, type StressedLoan } from "../base.js";
import { SCALE } from "../scale.js";

/** What a sale leaves short of a claim, as in `shortfall`. */
const shortfall = (claim: string, z: string): string =>
  `${claim}*NORMSDIST(${z})-SaleProceeds*EXP(Dispersion^2/2)*NORMSDIST(${z}-Dispersion)/{ltv}`;

function loansTable(loans: readonly StressedLoan[], role: Role): Table {
  const column = (
    key: string,
    name: string,
    unit: Column["unit"],
    of: (one: StressedLoan) => number,
    own = role,
  ): Column => {
    return { key, name, unit, role: own, cells: loans.map(of) };
  };
  return {
    ...{ id: "loans", sheet: "Underwriting", title: "The loans as they are modelled" },
    note: "A stabilised loan is fully funded, on its stabilised value. Coverage is at a market rate, and 0 where it is not known.",
    columns: [
      textColumn(
        "label",
        "Loan",
        loans.map(({ loan }) => loan.label),
      ),
      textColumn(
        "basis",
        "Modelled",
        loans.map(({ loan }) => (loan.stabilised ? "stabilised" : "as is")),
      ),
      column("performing", "Performing balance", "amount", ({ loan }) => (loan.defaulted ? 0 : loan.balance), "fixed"),
      column("defaulted", "Balance in default", "amount", ({ loan }) => (loan.defaulted ? loan.balance : 0), "fixed"),
      column("prior", "Share of the debt that ranks ahead", "rate", ({ loan }) => loan.prior, "fixed"),
      column("years", "Life", "years", ({ loan }) => loan.years, "fixed"),
      // The pool's leverage bears on the migration factor too.
      column("ltv", "Loan-to-value", "rate", ({ loan }) => loan.ltv, "fixed"),
      column("coverage", "Debt service coverage", "factor", ({ coverage }) => coverage),
      column("scale", "Scale on the fall in value", "factor", ({ terms }) => terms.scale),
    ],
  };
}

function stressedTable(byLevel: readonly (readonly StressedLoan[])[]): Table {
  const rows = byLevel.flatMap((loans, level) => loans.map(({ loan }, at) => ({ loan, level, at })));
  type Of = (
    own: (key: string) => string,
    stress: (key: string) => string,
    loan: StressedLoan["loan"],
  ) => string | number;
  const column = (key: string, name: string, unit: Column["unit"], of: Of): Column => {
    const cells = rows.map(({ loan, level, at }): Cell => {
      const cell = of(
        (part) => `{loans.${part}#${at}}`,
        (part) => `{stresses.${part}#${level}}`,
        loan,
      );
      return typeof cell === "number" ? cell : { formula: cell };
    });
    return { key, name, unit, cells };
  };
  return {
    ...{ id: "stressed", sheet: "Loan losses", title: "Each loan at each level", byLoan: true },
    note: "Ours, and not the agency's credit model. The sale value is lognormal, and a loan defaults at maturity if that is below its debt.",
    columns: [
      textColumn(
        "level",
        "Level",
        rows.map(({ level }) => SCALE[level]?.rating ?? ""),
      ),
      textColumn(
        "label",
        "Loan",
        rows.map(({ loan }) => loan.label),
      ),
      column("ltv", "Stressed loan-to-value", "rate", (own, stress) => {
        return `${own("ltv")}/(ToAppraisal*(1-MIN(${GREATEST_FALL},${stress("fall")}*${own("scale")})))`;
      }),
      { key: "z", name: "In standard deviations", unit: "factor", formula: "LN({ltv})/Dispersion" },
      { key: "balloon", name: "Default at maturity", unit: "rate", formula: "NORMSDIST({z})" },
      { key: "short", name: "Shortfall of all the debt", unit: "rate", formula: shortfall("1", "{z}") },
      column("ahead", "Shortfall of the debt ahead", "rate", (own, _, { prior }) =>
        prior > 0 && prior < 1
          ? shortfall(own("prior"), `LN({ltv}*MIN(1,${own("prior")}/SaleProceeds))/Dispersion`)
          : 0,
      ),
      column("severity", "Severity", "rate", (own, _, { prior }) => {
        if (prior >= 1) return 1;
        const held = `(1-${own("prior")})`;
        return `IF({balloon}>1e-100,MIN(1,MAX(0,({short}-{ahead})/${held}/{balloon})),MIN(1,(1-SaleProceeds)/${held}))`;
      }),
      column("uncovered", "Chance that debt service is not covered", "rate", (own, stress) => {
        const coverage = `${own("coverage")}*(1-${stress("cut")})`;
        return `IF(${coverage}>0,NORMSDIST(-LN(${coverage})/Dispersion),1)`;
      }),
      column("term", "Default in its term", "rate", (own, _, { defaulted }) =>
        defaulted ? 1 : `1-EXP(-PlanHazard*MIN(${own("years")},PlanYears)-UncoveredHazard*{uncovered}*${own("years")})`,
      ),
      { key: "probability", name: "Default probability", unit: "rate", formula: "1-(1-{term})*(1-{balloon})" },
      { key: "loss", name: "Loss", unit: "rate", formula: "{probability}*{severity}" },
    ],
  };
}

/** `byLevel` has the same loans at each level. */
export function loanWorkings(
  byLevel: readonly (readonly StressedLoan[])[],
  role: Role,
): { figures: Figure[]; tables: Table[] } {
  const terms = byLevel.flatMap(([first]) => first?.terms ?? []);
  const [top] = terms;
  if (!top) return { figures: [], tables: [] };
  const input = (name: string, label: string, value: number, unit: Figure["unit"], least = 0, most = 1): Figure => {
    return { name, label, value, unit, role, within: [least, most] };
  };
  const stresses: Table = {
    ...{ id: "stresses", sheet: "Enhancement", title: "The stress at each level" },
    note: "Linear by notch between the figures on the Assumptions sheet.",
    columns: [
      textColumn(
        "level",
        "Level",
        SCALE.map(({ rating }) => rating),
      ),
      { key: "cut", name: "Cut in net cash flow", unit: "rate", role, cells: terms.map(({ cut }) => cut) },
      { key: "rise", name: "Rise in cap rate", unit: "rate", role, cells: terms.map(({ rise }) => rise) },
      { key: "fall", name: "Fall in value", unit: "rate", formula: "1-(1-{cut})/(1+{rise})" },
    ],
  };
  const source = "1, or with the option values: underwritten, 1 ÷ (1 − the haircut)";
  return {
    figures: [
      input("Dispersion", "Dispersion of the sale value", top.sale.dispersion, "rate", 1e-6),
      input("SaleProceeds", "Sale proceeds", top.sale.proceeds, "rate"),
      input("PlanHazard", "Yearly default hazard during the business plan", top.risk.plan, "rate"),
      input("PlanYears", "Length of the business plan", top.risk.planYears, "years", 0, 100),
      input("UncoveredHazard", "Yearly default hazard without coverage", top.risk.uncovered, "rate"),
      {
        name: "ToAppraisal",
        label: "From the tape's value to an appraisal",
        value: top.appraised,
        unit: "factor",
        basis: "interpreted",
        source,
      },
    ],
    tables: [stresses, loansTable(byLevel[0] ?? [], role), stressedTable(byLevel)],
  };
}
