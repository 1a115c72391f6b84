// Works formulas out, so that a workbook can store their values and a methodology's workings can be checked.
import { FUNCTIONS, type Operand, one, type Value } from "./functions.js";
import { type Expression, parse } from "./parse.js";
import { type Area, areaFinder, type Place } from "./references.js";
import { type Cell, type Column, cellAt, isFormula, type Table } from "./workings.js";

/** Each method throws for a formula that is faulty, goes in a circle or has no finite value. */
export interface Calculator {
  at(table: Table, column: Column, row: number): Value;
  /** Of a cell that is in no table. */
  of(cell: Cell): Value;
}

const PENDING = Symbol();

/** Spreadsheets take these for addresses. */
export const isCellName = (name: string): boolean =>
  /^[A-Za-z_]\w{0,200}$/.test(name) && !/^([a-z]{1,3}\d+|r\d*|r?\d*c\d*|true|false)$/i.test(name);

export function calculator(
  tables: readonly Table[],
  names: readonly { readonly name: string; readonly value: Cell }[],
): Calculator {
  const areaOf = areaFinder(tables);
  const named = new Map<string, Cell>();
  for (const { name, value } of names) {
    if (!isCellName(name) || named.has(name.toLowerCase())) throw new Error(`"${name}" cannot name a cell`);
    named.set(name.toLowerCase(), value);
  }
  const parsed = new Map<string, Expression>();
  const known = new Map<Column | string, (Value | typeof PENDING)[]>();
  const blocks = new Map<string, Operand>();

  function treeOf(formula: string): Expression {
    const tree = parsed.get(formula) ?? parse(formula);
    if (!parsed.has(formula)) refuseUnknown(tree);
    parsed.set(formula, tree);
    return tree;
  }

  /** Looks down the branches that today's inputs do not take, too. */
  function refuseUnknown(expression: Expression): void {
    if (expression.kind === "name" && !named.has(expression.text.toLowerCase()))
      throw new Error(`No cell is named "${expression.text}"`);
    if (expression.kind !== "call") return;
    if (expression.name !== "IF" && !FUNCTIONS.has(expression.name))
      throw new Error(`${expression.name} is not among the functions that a workbook may use`);
    expression.operands.forEach(refuseUnknown);
  }

  function worked(formula: string, place?: Place): Value {
    const value = one(evaluate(treeOf(formula), place)) ?? 0;
    if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`The formula ${formula} gives ${value}`);
    return value;
  }

  function once(key: Column | string, row: number, cell: Cell, place?: Place): Value {
    if (!isFormula(cell)) return cell;
    const values = known.get(key) ?? [];
    known.set(key, values);
    const value = values[row];
    if (value === PENDING) throw new Error(`The formula ${cell.formula} depends on itself`);
    if (value !== undefined) return value;
    values[row] = PENDING;
    values[row] = worked(cell.formula, place);
    return values[row];
  }

  const at: Calculator["at"] = (table, column, row) => once(column, row, cellAt(column, row), { table, row });

  function valuesIn({ table, columns: [left, right], rows: [top, bottom] }: Area): Value[] {
    const values: Value[] = [];
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= right; column++) values.push(at(table, table.columns[column] as Column, row));
    return values;
  }

  function evaluate(expression: Expression, place?: Place): Operand {
    if (expression.kind === "constant") return expression.value;
    if (expression.kind === "call") {
      const { name, operands } = expression;
      if (name !== "IF") return FUNCTIONS.get(name)?.(...operands.map((operand) => evaluate(operand, place))) ?? null;
      const [test, ...branches] = operands as [Expression, ...Expression[]];
      const branch = branches[one(evaluate(test, place)) ? 0 : 1];
      return branch ? evaluate(branch, place) : false;
    }
    const { kind, text } = expression;
    if (kind === "name") return once(text.toLowerCase(), 0, named.get(text.toLowerCase()) ?? null);
    // A whole column is the same from anywhere, and each loan of a tape may read it.
    if (!/^\w+\.\w+$/.test(text)) return valuesIn(areaOf(text, place));
    const block = blocks.get(text) ?? valuesIn(areaOf(text, place));
    blocks.set(text, block);
    return block;
  }

  return { at, of: (cell) => (isFormula(cell) ? worked(cell.formula) : cell) };
}

/** Two ways of adding up the same terms differ by less than this share, or this much. */
export const TOLERANCE = { relative: 1e-9, absolute: 1e-12 } as const;

export const agrees = (value: Value, product: number): boolean =>
  typeof value === "number" && Math.abs(value - product) <= TOLERANCE.absolute + TOLERANCE.relative * Math.abs(product);
