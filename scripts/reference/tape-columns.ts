import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { DeclaredColumn, Field } from "../../packages/core-portfolio/src/index.js";
import * as vocabularies from "../../packages/core-portfolio/src/vocabulary.js";
import type { Methodology } from "../../packages/methodology/src/index.js";
import { fieldOf, unitsOf } from "../../packages/readers/src/tape/fields.js";
import { tapeFields } from "../../packages/readers/src/tape/headers.js";
import { root } from "../workspace.js";
import { code, codes, type Page, pageText, sentence, table } from "./page.js";

const INTRODUCTION = `Every column that a loan tape may have. A loan that is typed into a deal file uses the same names. Only \`par\` is
required. [Loan tapes](loan-tapes.md) says how a file is read, and [Portfolio](portfolio.md#where-data-is-missing) what is
assumed where a column is missing. You seldom need to rename a header: see [the other spellings](#other-spellings).`;

const SPELLINGS = `A column is found under its own name or any of these, which are listed best first. Case, spaces, punctuation and units
in a header do not matter. A header in italics is vague, and is taken only if its values fit the column. \`AS\` codes are
fields of the ECB's SME template, \`CRPL\` and \`CRPC\` codes are ESMA's, and names such as \`curCd\` are Form N-PORT's.`;

/** The first column of each group, in the order of the doc comments. */
const GROUPS: Readonly<Record<string, string>> = {
  id: "The loan and its obligor",
  rate_type: "Interest and repayment",
  cfr: "Ratings",
  price: "Price and status",
  sub_pool: "SME loans",
  state: "CRE loans",
  lien_priority: "Columns that only help to read the others",
};

const WORDS: Readonly<Record<string, readonly string[]>> = {
  lien: vocabularies.LIENS.values,
  watch: vocabularies.WATCHES.values,
  rate_type: vocabularies.RATE_TYPES.values,
  asset_type: vocabularies.ASSET_TYPES.values,
  amortisation: vocabularies.AMORTISATIONS.values,
  property_type: vocabularies.PROPERTY_TYPES.values,
};

const AGENCIES = { moodys: "Moody's", sp: "S&P", fitch: "Fitch", dbrs: "DBRS" } as const;

/** The doc comment on each member of an interface or a union of names. */
function commentsOn(file: string, opening: string, closing: string): [name: string, comment: string][] {
  const body = readFileSync(join(root, file), "utf8").split(opening)[1]?.split(closing)[0] ?? "";
  const members = body.matchAll(/(?:\/\*\*((?:[^*]|\*(?!\/))*)\*\/\s*|^ {2})(?:\| ")?(\w+)/gm);
  return [...members].map(([, comment = "", name = ""]) => [
    name,
    comment.replace(/\s+\*?\s*/g, " ").replace(/^ |\.? $/g, ""),
  ]);
}

function kindOf(field: Field | DeclaredColumn): string {
  const { kind, min = 0, max, agency, integer } = field;
  const words = ("words" in field && field.words) || ("scale" in field && field.scale) || WORDS[kind];
  if (words) return codes(words);
  if (agency) return `${AGENCIES[agency]} rating`;
  const percent = (value: number): string => `${Number((value * 100).toPrecision(12))}%`;
  if (kind === "rate" || kind === "price") return `${kind}, ${percent(min)} to ${percent(max ?? 1)}`;
  if (kind === "number" && max !== undefined) return `${integer ? "whole " : ""}number, ${min} to ${max}`;
  return kind === "flag" ? "yes or no" : kind;
}

const headerText = (header: string): string => (header.endsWith("?") ? `*${header.slice(0, -1)}*` : header);

function spellingsOf(name: string): string {
  const byClass = (["corporate", "sme", "cre"] as const).map((kind) => ({ kind, own: tapeFields(kind)[name] ?? [] }));
  const common = byClass[0]?.own.filter((header) => byClass.every(({ own }) => own.includes(header))) ?? [];
  // Some two hundred headers pair a word for par with a word for shares.
  const isPair = (header: string): boolean =>
    /(Shares|Units|Quantity)(\/| or )|(\/| or )(Number of )?(Shares|Units|Quantity)/.test(header);
  const pairs = common.some(isPair) ? ["and pairs such as Shares/Par Value"] : [];
  const shared = [...common.filter((header) => !isPair(header)).map(headerText), ...pairs].join(", ");
  const others = byClass.flatMap(({ kind, own }) => {
    const only = own.filter((header) => !common.includes(header)).map(headerText);
    return only.length > 0 ? [`In ${code(kind)} pools: ${only.join(", ")}`] : [];
  });
  return [shared, ...others].filter(Boolean).join(". ");
}

export function tapeColumnsPage(methodologies: readonly Methodology[]): Page {
  const comments = new Map([
    ...commentsOn("packages/core-portfolio/src/loan.ts", "export interface Loan {", "\n}"),
    ...commentsOn("packages/readers/src/tape/headers.ts", "type Helper =", '";'),
  ]);
  const builtIn = [...new Set([...comments.keys(), ...Object.keys(tapeFields())])];
  const declared = methodologies.flatMap(({ id, columns = {} }) =>
    Object.entries(columns).map(([name, column]) => ({ id, name, column })),
  );
  let group = "";
  const columns = [
    ...builtIn.map((name) => {
      group = GROUPS[name] ?? group;
      return {
        group,
        name,
        meaning: comments.get(name),
        field: fieldOf(name),
        units: unitsOf(name),
        headers: spellingsOf(name),
      };
    }),
    ...declared.map(({ id, name, column }) => ({
      group: `Columns of ${code(id)}`,
      name,
      meaning: column.description,
      field: column,
      units: unitsOf(name, { [name]: column }),
      headers: (column.headers ?? []).map(headerText).join(", "),
    })),
  ];
  const sections = [...new Set(columns.map((column) => column.group))].flatMap((title) => [
    `## ${title}`,
    table(
      ["Column", "Meaning", "Kind"],
      columns
        .filter((column) => column.group === title)
        .map(({ name, meaning = "", field }) => [code(name), sentence(meaning), kindOf(field)]),
    ),
  ]);
  const units = new Map<string, string>();
  for (const { name, field, units: own } of columns.filter((column) => column.units.length > 0)) {
    const usual = units.get(field.kind) ?? codes(own);
    units.set(usual === codes(own) ? field.kind : `The column ${code(name)}`, codes(own));
  }
  const spellings = columns.filter(({ headers }) => headers).map(({ name, headers }) => [code(name), headers]);
  return {
    file: "docs/reference/tape-columns.md",
    text: pageText("Tape columns", "the comments on Loan, the reader's headers and each methodology's columns", [
      INTRODUCTION,
      ...sections,
      "## Units",
      "The reader works out each column's unit. Where it cannot, give one of these under [`portfolio.units`](loan-tapes.md#settings).",
      table(["Kind", "Units"], [...units]),
      "## Other spellings",
      SPELLINGS,
      table(["Column", "Also found under"], spellings),
    ]),
    undescribed: columns.filter(({ meaning }) => !meaning).map(({ name }) => name),
  };
}
