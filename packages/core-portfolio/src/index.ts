export { type Field, type FieldKind, LOAN_FIELDS, type WordKind } from "./fields.js";
export type { Amortisation, AssetClass, AssetType, Lien, Loan, Property, PropertyType, Repayment } from "./loan.js";
export { type LoanInput, loanSchema } from "./loan-schema.js";
export { type Agency, notchOf, type ParsedRating, parseRating, ratingAt, SCALES, type Watch } from "./ratings.js";
export { amount, isIsoDate, isoDate, nearest, type RateBounds, rate, refuse } from "./values.js";
export { readWord, type Word } from "./words.js";
