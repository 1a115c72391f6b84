import { type DeclaredColumns, type Loan, soundLoans } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { check, type Fault, faultAt, InputError, type Path } from "../faults.js";
import { covenantsSchema } from "./covenants.js";
import { creFields, creRules } from "./cre.js";
import { datesInOrder, datesSchema } from "./dates.js";
import { declaredApart } from "./declared.js";
import { name } from "./fields.js";
import { instrumentFields, instrumentRules } from "./instruments.js";
import { matrixFits } from "./matrix.js";
import { portfolioRules, portfolioSchema } from "./portfolio.js";
import { type Curve, curveInOrder, curveSettingsHaveAFile, ratesSchema } from "./rates.js";
import { smeFields, smeRules } from "./sme.js";
import { stressFields } from "./stresses.js";
import { structureFields, structureRules } from "./structure/index.js";

const FORMAT_VERSION = 1;

const fieldsSchema = z.strictObject({
  $schema: z.string().optional().describe("Where an editor finds this schema"),
  formatVersion: z.literal(FORMAT_VERSION).describe("The version of this file format"),
  name: name.describe("The deal's name, as results show it"),
  assetClass: z
    .enum(["corporate", "sme", "cre"])
    .describe("The kind of loans: corporate, small and medium enterprises, or commercial real estate"),
  currency: z
    .string()
    .trim()
    .toUpperCase()
    .refine((code) => /^[A-Z]{3}$/.test(code), {
      message: "is not a currency code",
      params: { fix: "Use the three letters of ISO 4217, such as USD or EUR." },
    })
    .describe("The notes' currency, as an ISO code such as USD"),
  dates: datesSchema.describe("The date of the analysis, and the deal's calendar"),
  paymentsPerYear: z.literal([1, 2, 4, 12]).describe("How often the notes pay"),
  rates: ratesSchema.describe("The index that floating-rate loans and notes pay"),
  portfolio: portfolioSchema.describe("The pool and the cash. Give exactly one of tape, loans and summary"),
  covenants: covenantsSchema.prefault({}).describe("The indenture's quality tests and concentration limits"),
  ...structureFields,
  ...instrumentFields,
  ...smeFields,
  ...creFields,
  ...stressFields,
  methodologies: z
    .record(z.string(), z.record(z.string(), z.unknown()))
    .prefault({})
    .describe("Each methodology's options, under its id"),
});

/** For walking through the keys. `parseDeal` also checks across them. */
export const dealSchema: z.ZodType = fieldsSchema;

/** A deal as a person writes it: rates may be `"3.5%"`, and defaults may be left out. */
export type DealInput = z.input<typeof fieldsSchema>;

/** A checked deal file, which may still name other files. */
export type DealFile = z.output<typeof fieldsSchema>;

/** A checked deal that holds all of its data. It is plain JSON, and is itself a valid deal file. */
export type Deal = Omit<DealFile, "rates"> & { rates: { forward: number | Curve; volatility: number } };

/** A check across fields. It may be given a deal in which other fields are faulty or missing. */
type Rule = (deal: DealFile) => Fault[];

const RULES: readonly Rule[] = [
  datesInOrder,
  curveInOrder,
  curveSettingsHaveAFile,
  ...portfolioRules,
  matrixFits,
  ...structureRules,
  ...instrumentRules,
  ...smeRules,
  ...creRules,
];

function overlaps(a: Path = [], b: Path = []): boolean {
  return a.every((part, at) => at >= b.length || part === b[at]);
}

/** Runs the rules on whatever did parse, so that a user sees every fault at once. */
function faultsAcrossFields(partial: DealFile, known: readonly Fault[]): Fault[] {
  return RULES.flatMap((rule) => {
    try {
      return rule(partial).filter((fault) => !known.some((other) => overlaps(fault.path, other.path)));
    } catch (error) {
      // A rule may trip over a field that is already reported.
      if (known.length === 0) throw error;
      return [];
    }
  });
}

function refuseNewerFormat(input: unknown): void {
  const version = (input as { formatVersion?: unknown } | null | undefined)?.formatVersion;
  if (typeof version !== "number" || version <= FORMAT_VERSION) return;
  const message = `${version} is newer than this release reads (${FORMAT_VERSION})`;
  throw new InputError([faultAt(["formatVersion"], message, "Upgrade clo-ratings.")]);
}

/** Sets a list of sound loans aside, so that the schema, which is slow on a long one, sees only the first. */
function loansApart(input: unknown): { rest: unknown; loans?: Loan[] } {
  const { portfolio } = (input ?? {}) as { portfolio?: { loans?: unknown } | null };
  const loans = Array.isArray(portfolio?.loans) ? soundLoans(portfolio.loans) : undefined;
  if (!loans) return { rest: input };
  return { rest: { ...(input as object), portfolio: { ...portfolio, loans: loans.slice(0, 1) } }, loans };
}

export interface ParseSettings {
  /** The `columns` of the methodologies that will rate the deal. A deal that was once checked needs none. */
  readonly declaredColumns?: DeclaredColumns;
}

/** Checks a deal that may name a tape or a curve file. Throws an `InputError` with every fault. */
export function parseDealFile(input: unknown, settings: ParseSettings): DealFile;
// With one parameter it can still be handed to `map`.
export function parseDealFile(input: unknown): DealFile;
export function parseDealFile(input: unknown, { declaredColumns = {} }: ParseSettings = {}): DealFile {
  refuseNewerFormat(input);
  const declared = declaredApart(input, declaredColumns);
  const { rest, loans } = loansApart(declared.plain);
  let partial = input as DealFile;
  const keepPartial = (value: DealFile): boolean => {
    if (loans) value.portfolio.loans = loans;
    partial = value;
    return true;
  };
  const checked = check(fieldsSchema.refine(keepPartial, { when: () => true }), rest);
  const known = checked.faults?.map(declared.explain) ?? [];
  const faults = [...known, ...declared.faults, ...faultsAcrossFields(partial, known)];
  if (checked.faults || faults.length > 0) throw new InputError(faults);
  return { ...checked.value, portfolio: declared.restore(checked.value.portfolio) };
}

/** Checks a deal given as a plain object. Throws an `InputError` with every fault. */
export function parseDeal(input: unknown, settings: ParseSettings): Deal;
export function parseDeal(input: unknown): Deal;
export function parseDeal(input: unknown, settings: ParseSettings = {}): Deal {
  const deal = parseDealFile(input, settings);
  const { forward, volatility } = deal.rates;
  const named = {
    "rates.forward": forward,
    "portfolio.tape": deal.portfolio.tape,
    "covenants.matrix.file": deal.covenants.matrix?.file,
    "covenants.matrix.modifier.points": deal.covenants.matrix?.modifier?.points,
    "sme.defaultHistory": deal.sme?.defaultHistory,
  };
  const fix = "Give the data inline, or open the deal with readDeal from @clo-ratings/readers.";
  const faults = Object.entries(named)
    .filter(([, value]) => typeof value === "string")
    .map(([key]) => faultAt(key.split("."), "names a file, and a methodology reads none", fix));
  if (faults.length > 0 || typeof forward === "string") throw new InputError(faults);
  return { ...deal, rates: { forward, volatility } };
}

/** The deal file's JSON Schema, for editors. The checks across fields are not in it. */
export function dealJsonSchema(): Record<string, unknown> {
  return z.toJSONSchema(fieldsSchema, { io: "input", target: "draft-7" });
}
