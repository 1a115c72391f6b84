// The named cells: a methodology's inputs and steps, and every other assumption of the result.
import { type Assumption, formatValue } from "@clo-ratings/deal";
import { type Column, type Figure, isCellName, isFormula, textColumn } from "@clo-ratings/formulas";
import { type Name, NOT_VALID, nameFor, RERUN, type ShownTable } from "./parts.js";

function cellNameOf(label: string, taken: Set<string>): string {
  const words = label.normalize("NFD").match(/[A-Za-z0-9]+/g) ?? [];
  const joined = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  const stem = isCellName(joined) ? joined : `Input_${joined.slice(0, 60)}`;
  let name = stem;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
  taken.add(name.toLowerCase());
  return name;
}

const outside = ([least, most]: readonly [number, number]): string => `OR({value}<${least},{value}>${most})`;

function stateOf({ role, within }: Figure): string {
  if (role !== "input") return `IF({value}={rated},"as rated","${RERUN}")`;
  const changed = 'IF({value}={rated},"as rated","changed")';
  return `IF(ISNUMBER({value}),${within ? `IF(${outside(within)},"${NOT_VALID}",${changed})` : changed},"${NOT_VALID}")`;
}

const textOf = (figures: readonly Figure[], key: "label" | "name" | "basis" | "source", name: string): Column =>
  textColumn(
    key,
    name,
    figures.map((figure) => figure[key] ?? ""),
  );

function inputsTable(role: "input" | "fixed", title: string, note: string, figures: readonly Figure[]): ShownTable {
  const values = { unit: figures.map(({ unit }) => unit), cells: figures.map(({ value }) => value) };
  const columns: Column[] = [
    textOf(figures, "label", "Input"),
    { key: "value", name: "Value", role, ...values },
    { key: "rated", name: "As rated", ...values },
    { key: "state", name: "State", unit: "text", cells: figures.map((figure) => ({ formula: stateOf(figure) })) },
    textOf(figures, "name", "Cell name"),
    textOf(figures, "basis", "Basis"),
    textOf(figures, "source", "Source"),
  ];
  return { id: `_${role}Figures`, sheet: "Inputs", title, note, columns };
}

function stepsTable(figures: readonly Figure[]): ShownTable {
  const states = figures.map(({ within }) => (within ? { formula: `IF(${outside(within)},"${NOT_VALID}","")` } : null));
  const columns: Column[] = [
    textOf(figures, "label", "Step"),
    { key: "value", name: "Value", unit: figures.map(({ unit }) => unit), cells: figures.map(({ value }) => value) },
    textOf(figures, "name", "Cell name"),
    textOf(figures, "source", "How"),
    ...(states.some(Boolean) ? [{ key: "state", name: "State", unit: "text", cells: states } as const] : []),
  ];
  return { id: "_steps", sheet: "Steps", title: "From the inputs to each level", columns };
}

function wordsTable(assumptions: readonly Assumption[]): ShownTable {
  const column = (key: string, name: string, of: (one: Assumption) => string): Column =>
    textColumn(key, name, assumptions.map(of));
  const columns = [
    column("label", "Assumption", ({ name }) => name),
    column("value", "Value", ({ value, unit }) => formatValue(value, unit)),
    column("basis", "Basis", ({ basis }) => basis),
    column("source", "Source", ({ source }) => source),
  ];
  const note = "Those that are not one number. They are stated for the reader, and no formula reads them.";
  return { id: "_assumptions", sheet: "Assumptions", title: "Other assumptions, as rated", note, columns };
}

export interface Inputs {
  /** Each has a `state` for each row. */
  readonly typed: readonly ShownTable[];
  readonly steps: readonly ShownTable[];
  readonly words: readonly ShownTable[];
  readonly names: readonly Name[];
  /** The steps that the product also works out. */
  readonly checked: readonly (Figure & { readonly product: number })[];
}

/** `reserved` are the workbook's own names. */
export function inputsOf(
  given: readonly Figure[],
  assumptions: readonly Assumption[],
  reserved: readonly string[],
): Inputs {
  const taken = new Set([...reserved, ...given.map(({ name }) => name)].map((name) => name.toLowerCase()));
  const own = given.map((figure): Figure => {
    const { basis, source, value } = assumptions.find(({ name }) => name === figure.label) ?? {};
    const product = figure.product ?? (typeof value === "number" ? value : undefined);
    return { ...figure, basis: figure.basis ?? basis, source: figure.source ?? source, product };
  });
  const others = assumptions.filter(({ name }) => !given.some(({ label }) => label === name));
  const stated = others.flatMap(({ name: label, value, unit = "number", basis, source }): Figure[] =>
    typeof value === "number" ? [{ name: cellNameOf(label, taken), label, value, unit, basis, source }] : [],
  );
  const steps = own.filter(({ value }) => isFormula(value));
  const numbers = [...own, ...stated].filter(({ value }) => !isFormula(value));
  const [live, fixed] = [true, false].map((wanted) => numbers.filter(({ role }) => (role === "input") === wanted)) as [
    Figure[],
    Figure[],
  ];
  const names: Name[] = [];
  const unlessEmpty = (figures: readonly Figure[], table: ShownTable): ShownTable[] => {
    names.push(...figures.map(({ name }, row) => nameFor(name, `${table.id}.value#${row}`)));
    return figures.length > 0 ? [table] : [];
  };
  const moves = "Type over a yellow cell, and every formula and rating follows.";
  const needs = `The waterfall or the product's own sums use these. If one is changed here, each rating reads "${RERUN}": change it in the deal instead.`;
  const words = others.filter(({ value }) => typeof value !== "number");
  return {
    typed: [
      ...unlessEmpty(live, inputsTable("input", "Inputs that move the ratings", moves, live)),
      ...unlessEmpty(fixed, inputsTable("fixed", "Inputs that cannot move a rating without the engine", needs, fixed)),
    ],
    steps: unlessEmpty(steps, stepsTable(steps)),
    words: words.length > 0 ? [wordsTable(words)] : [],
    names,
    checked: steps.flatMap(({ product, ...step }) => (product === undefined ? [] : { ...step, product })),
  };
}
