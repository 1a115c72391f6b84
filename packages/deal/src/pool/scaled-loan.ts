import { LOAN_FIELDS, type Loan } from "@clo-ratings/core-portfolio";

/** An obligor's own size does not change with the deal's share of its debt. */
const isHeldAmount = (field: string): boolean =>
  field !== "total_assets" && LOAN_FIELDS[field as keyof Loan]?.kind === "amount";

function scaledAmounts<T extends object>(row: T, factor: number): T {
  const scaled = Object.entries(row).map(([field, value]) => [
    field,
    typeof value === "number" && isHeldAmount(field) ? value * factor : value,
  ]);
  return Object.fromEntries(scaled);
}

/** A larger or smaller piece of the same loan: its security scales with it, so that its leverage stays. */
export function scaledLoan(loan: Loan, factor: number): Loan {
  const { amortisation, properties } = loan;
  return {
    ...scaledAmounts(loan, factor),
    ...(Array.isArray(amortisation) && {
      amortisation: amortisation.map(({ date, amount }) => ({ date, amount: amount * factor })),
    }),
    ...(properties && { properties: properties.map((property) => scaledAmounts(property, factor)) }),
  };
}
