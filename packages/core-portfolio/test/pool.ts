import { loanSchema, measuresOf, resolvePool } from "../src/index.js";

const asOf = "2026-01-15";

/** Each loan has its own obligor, a par of 100 and a first lien unless it says otherwise. */
export function poolOf(loans, options = {}) {
  const whole = loans.map((loan, at) => loanSchema.parse({ obligor: `O${at}`, par: 100, lien: "first lien", ...loan }));
  return resolvePool(whole, { asOf, ...options });
}

export const measure = (loans, options = {}) => measuresOf(poolOf(loans, options));
export const holdingOf = (loan, options = {}) => poolOf([loan], options).performing[0];
export const codes = (pool) => pool.warnings.map(({ code }) => code);
export const copies = (count, loan) => Array.from({ length: count }, () => loan);
