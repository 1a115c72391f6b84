// The text of a deal file around a user's tape. Whatever the tape cannot tell is an invented placeholder.

import { asIsLeverage } from "@clo-ratings/compliance";
import {
  type AssetClass,
  diversityOf,
  type Measures,
  measuresOf,
  type Pool,
  parWeighted,
} from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/deal";
import { addMonths } from "@clo-ratings/waterfall";

/** `share` is of par, and `margin` is over the index, both in percent. */
type Note = readonly [name: string, share: number, margin: number, target: string, terms?: string];

interface Template {
  readonly currency: string;
  readonly paymentsPerYear: number;
  /** The years from the last loan's maturity to the notes', for recoveries to come in. */
  readonly tail: number;
  readonly notes: readonly Note[];
}

const TEMPLATES: Readonly<Record<AssetClass, Template>> = {
  corporate: {
    currency: "USD",
    paymentsPerYear: 4,
    tail: 2,
    notes: [
      ["A", 62, 1.25, "Aaa"],
      ["B", 12, 1.6, "Aa2", "oc: 124%, ic: 120%"],
      ["C", 6, 1.9, "A2", "deferrable: true, oc: 117%, ic: 110%"],
      ["D", 6, 2.9, "Baa3", "deferrable: true, oc: 110%, ic: 105%"],
      ["E", 4, 5.4, "Ba3", "deferrable: true, oc: 105%"],
    ],
  },
  sme: {
    currency: "EUR",
    paymentsPerYear: 4,
    tail: 5,
    notes: [
      ["A", 65, 0.8, "AAA"],
      ["B", 12, 1.5, "A", "deferrable: true"],
      ["C", 8, 2.75, "BBB", "deferrable: true, oc: 110%"],
    ],
  },
  cre: {
    currency: "USD",
    paymentsPerYear: 12,
    tail: 5,
    notes: [
      ["A", 56, 1.45, "AAA"],
      ["B", 14, 1.95, "AA", "oc: 137%, ic: 120%"],
      ["C", 8, 2.4, "A", "deferrable: true"],
      ["D", 8, 3, "BBB", "deferrable: true, oc: 111%"],
      ["E", 5, 5, "BB", "deferrable: true"],
    ],
  },
};

const INDEXES: Readonly<Record<string, number>> = { USD: 0.036, EUR: 0.023, GBP: 0.038 };
const OTHER_INDEX = 0.03;
/** Stands in for the life of loans that have no maturity. */
const LIFE = 7;
const MOST_YEARS = 59;

export interface Start {
  readonly name: string;
  /** The tape's path from the deal file. */
  readonly tape: string;
  readonly pool: Pool;
  /** Whether the tape or the user gave the date. */
  readonly isDated: boolean;
  /** How to read the tape, by the keys of `portfolio`. */
  readonly settings: object;
}

/** JSON is YAML too, and keeps any name a string. */
const quoted = (value: unknown): string => JSON.stringify(value);
const percent = (rate: number): string => `${Number((rate * 100).toFixed(2))}%`;

function stackOf({ notes }: Template, par: number, fixedOver: number | undefined): string[] {
  const rounded = (amount: number): number => Number(amount.toPrecision(3));
  const debt = notes.map(([name, share, margin, target, terms]) => {
    const interest = fixedOver === undefined ? `spread: ${margin}%` : `coupon: ${percent(fixedOver + margin / 100)}`;
    const balance = rounded((par * share) / 100);
    return { balance, text: [`name: ${name}`, `balance: ${balance}`, interest, terms, `target: ${target}`] };
  });
  const equity = Number((par - debt.reduce((sum, { balance }) => sum + balance, 0)).toFixed(2));
  const rows = [...debt.map(({ text }) => text), ["name: Equity", `balance: ${equity}`, "equity: true"]];
  return rows.map((keys) => `  - { ${keys.filter(Boolean).join(", ")} }`);
}

function placeholders(keys: readonly [isNeeded: boolean, setting: string, why: string][]): string[] {
  return keys.flatMap(([isNeeded, setting, why]) => (isNeeded ? `  ${setting} # PLACEHOLDER: ${why}` : []));
}

/** A covenant supplies a figure that no loan gives. All but the life are what one loan with no data would be given. */
function covenantsOf(pool: Pool, { diversity, warr, firstLien, was, wac, wal, fixedRate }: Measures): string[] {
  const unsecured = parWeighted(pool.performing, ({ recovery }) => recovery.rate) ?? 0;
  const no = (column: string): string => `the tape gives no ${column}.`;
  const lines = placeholders([
    [
      diversity === undefined,
      `minDiversity: ${Math.max(1, Math.floor(diversityOf(pool).score))}`,
      no("industries, so all count as one"),
    ],
    [warr === undefined, `minWarr: ${percent(unsecured)}`, no("liens, so all count as unsecured")],
    [firstLien === undefined, "minFirstLien: 0%", no("liens")],
    [was === undefined && fixedRate < 1, "minWas: 0%", no("spreads")],
    [wac === undefined && fixedRate > 0, "minWac: 0%", no("coupons")],
    [wal === undefined, `maxWal: ${LIFE}`, no("maturities")],
  ]);
  return lines.length > 0 ? ["", "covenants:", ...lines] : [];
}

export const lacksLeverage = ({ performing, settings }: Pool): boolean =>
  settings.assetClass === "cre" && performing.some(({ loan }) => !asIsLeverage(loan));

/** The options that let an SME or CRE pool be rated without a column that it needs. */
function optionsOf(pool: Pool): string[] {
  const { performing } = pool;
  const isSme = pool.settings.assetClass === "sme";
  const noTerms =
    performing.every(({ maturity }) => maturity === undefined) ||
    performing.every(({ margin }) => margin === undefined);
  const noCredit = performing.every(({ credit, loan }) => credit.source === "unrated" && !loan.dbrs_rating);
  const unlevered = "some loans have no leverage. Remove this once the tape gives it.";
  const lines = placeholders([
    [
      isSme && noCredit,
      "unrated: B (low)",
      "the tape has no default probabilities. Give pd here, or sme.defaultHistory.",
    ],
    [!isSme && noTerms, "structuralBenefit: false", "the tape lacks the maturities or rates that cash flows need."],
    [lacksLeverage(pool), "baseEnhancement: { AAA: 50%, B: 10% }", unlevered],
    [lacksLeverage(pool), "defaultProbability: { AAA: 90%, B: 35% }", unlevered],
  ]);
  const id = isSme ? "dbrs-sme-diversity" : "mcr-creclo";
  return lines.length > 0 ? ["", "methodologies:", `  ${id}:`, ...lines.map((line) => `  ${line}`)] : [];
}

export function starterText({ name, tape, pool, isDated, settings }: Start): string {
  const { asOf, assetClass, currency: own } = pool.settings;
  const template = TEMPLATES[assetClass];
  const currency = own ?? template.currency;
  const index = INDEXES[currency] ?? OTHER_INDEX;
  const measures = measuresOf(pool);
  const { par, fixedRate } = measures;
  const last = pool.performing.reduce((latest, { maturity = "" }) => (maturity > latest ? maturity : latest), "");
  const life = last ? Math.max(1, Number.parseInt(last, 10) - Number.parseInt(asOf, 10) + 1) : LIFE;
  const saved = Object.entries(settings).filter(([, value]) => value !== undefined);
  return `${[
    "# Started from your tape. Each line marked PLACEHOLDER is invented, and so are the ratings until you replace it.",
    "# Write a rate as 3.5%, 350bp or 0.035, and a date as YYYY-MM-DD.",
    "formatVersion: 1",
    `name: ${quoted(`${name.slice(0, 150)} (placeholder notes)`)}`,
    `assetClass: ${assetClass}`,
    `currency: ${currency}${own ? "" : " # PLACEHOLDER: the tape names no currency."}`,
    "",
    "dates:",
    `  asOf: ${asOf}${isDated ? "" : " # PLACEHOLDER: the tape gives no date, so this is the day that the file was written."}`,
    `  firstPayment: ${addMonths(asOf, 12 / template.paymentsPerYear)} # PLACEHOLDER`,
    `  maturity: ${addMonths(asOf, 12 * Math.min(MOST_YEARS, life + template.tail))} # PLACEHOLDER: some years after the last loan's.`,
    `  # reinvestmentEnd: ${addMonths(asOf, 24)} # Without it the deal is static. With it, add the covenants.`,
    `paymentsPerYear: ${template.paymentsPerYear} # PLACEHOLDER`,
    "",
    "rates:",
    `  forward: ${percent(index)} # PLACEHOLDER. One rate, a list of { date, rate }, or the path of a curve file.`,
    "",
    "portfolio:",
    `  tape: ${quoted(tape)} # clo portfolio shows how it is read.`,
    ...saved.map(([key, value]) => `  ${key}: ${quoted(value)}`),
    "  # principalCash: 0",
    "",
    "fees: # PLACEHOLDER. Yearly rates on par.",
    "  trustee: 5bp",
    "  seniorManagement: 15bp",
    "",
    `# PLACEHOLDER: an invented stack, scaled to the tape's performing par of ${formatValue(par, "amount")}.`,
    "# Most senior first. oc and ic are the triggers of the tests on that class and all above it.",
    "# Put your own classes here, or let clo size find the largest that meet these targets.",
    "tranches:",
    ...stackOf(template, par, fixedRate > 0.5 ? index : undefined),
    ...(assetClass === "corporate" ? covenantsOf(pool, measures) : optionsOf(pool)),
  ].join("\n")}\n`;
}
