// The functions that a formula may use. Excel 2016 and LibreOffice have them all, and agree on them.
import { normalCdf } from "./normal.js";

/** Null is an empty cell. */
export type Value = number | string | boolean | null;

/** A block of cells is a list, row after row. */
export type Operand = Value | readonly Value[];

const listOf = (operand?: Operand): readonly Value[] => (Array.isArray(operand) ? operand : [operand as Value]);

export function one(operand?: Operand): Value {
  const [value, ...more] = listOf(operand);
  if (value === undefined || more.length > 0) throw new Error("A formula needs one value, and has none or several");
  return value;
}

function numberOf(operand?: Operand): number {
  const value = one(operand);
  if (typeof value === "string") throw new Error("A formula does arithmetic on text");
  return Number(value);
}

/** Text and empty cells are passed over. */
const numbersIn = (operands: readonly Operand[]): number[] =>
  operands.flatMap(listOf).filter((value) => typeof value === "number");

/** Neumaier's sum, as in LibreOffice. */
function sum(values: readonly number[]): number {
  let [total, lost] = [0, 0];
  for (const value of values) {
    const next = total + value;
    lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    total = next;
  }
  return total + lost;
}

const extreme = (pick: (a: number, b: number) => number, values: readonly number[]): number =>
  values.length > 0 ? values.reduce((a, b) => pick(a, b)) : 0;

const indexes = new WeakMap<readonly Value[], Map<Value, number[]>>();

/** Where a value stands in a list. The list is indexed once, since every loan of a tape may ask. */
function placesOf(list: readonly Value[], wanted: Value): readonly number[] {
  let index = indexes.get(list);
  if (!index) {
    index = new Map();
    for (const [at, value] of list.entries()) if (!index.get(value)?.push(at)) index.set(value, [at]);
    indexes.set(list, index);
  }
  return index.get(wanted) ?? [];
}

/** A spreadsheet reads signs and wildcards in a text that it searches for. */
function criterion(operand?: Operand): Value {
  const value = one(operand);
  if (typeof value === "string" && !/^[a-z ]+$/.test(value)) throw new Error("Search by a number or a plain word");
  return value;
}

function binomial(count: number, trials: number, probability: number): number {
  if (probability === 0 || probability === 1) return Number(count === trials * probability);
  let log = count * Math.log(probability) + (trials - count) * Math.log1p(-probability);
  for (let taken = 1; taken <= count; taken++) log += Math.log((trials - count + taken) / taken);
  return Math.exp(log);
}

function match(wanted: Operand, list: Operand, kind: Operand = 1): number {
  const at =
    numberOf(kind) === 0
      ? (placesOf(listOf(list), criterion(wanted))[0] ?? -1)
      : listOf(list).findLastIndex((value) => typeof value === "number" && value <= numberOf(wanted));
  return at < 0 ? Number.NaN : at + 1;
}

type Call = (...operands: Operand[]) => Value;

const numeric =
  (work: (...numbers: number[]) => number | boolean): Call =>
  (...operands) =>
    work(...operands.map(numberOf));

const rounding = (whole: (size: number) => number): Call =>
  numeric((value, places) => (Math.sign(value) * whole(Math.abs(value) * 10 ** places)) / 10 ** places);

/** Sizes are rounded to 15 digits first, as a spreadsheet's are, so that 2.5 is never 2.4999…. */
const shown = (size: number): number => Number(size.toPrecision(15));

export const FUNCTIONS: ReadonlyMap<string, Call> = new Map<string, Call>([
  ["+", numeric((a, b) => a + b)],
  ["-", numeric((a, b) => a - b)],
  ["*", numeric((a, b) => a * b)],
  ["/", numeric((a, b) => a / b)],
  ["^", numeric((a, b) => a ** b)],
  ["<", numeric((a, b) => a < b)],
  [">", numeric((a, b) => a > b)],
  ["<=", numeric((a, b) => a <= b)],
  [">=", numeric((a, b) => a >= b)],
  ["=", (a, b) => one(a) === one(b)],
  ["<>", (a, b) => one(a) !== one(b)],
  ["ABS", numeric(Math.abs)],
  ["AND", (...tests) => tests.map(numberOf).every(Boolean)],
  ["BINOMDIST", numeric((count, trials, chance, upTo) => (upTo ? Number.NaN : binomial(count, trials, chance)))],
  ["COUNT", (...operands) => numbersIn(operands).length],
  ["COUNTIF", (list, wanted) => placesOf(listOf(list), criterion(wanted)).length],
  ["EXP", numeric(Math.exp)],
  ["INDEX", (list, at) => one(listOf(list)[numberOf(at) - 1])],
  ["INT", numeric(Math.floor)],
  ["ISNUMBER", (value) => typeof one(value) === "number"],
  ["LN", numeric(Math.log)],
  ["MATCH", match],
  ["MAX", (...operands) => extreme(Math.max, numbersIn(operands))],
  ["MIN", (...operands) => extreme(Math.min, numbersIn(operands))],
  ["NORMSDIST", numeric(normalCdf)],
  ["OR", (...tests) => tests.map(numberOf).some(Boolean)],
  ["ROUND", rounding((size) => Math.round(shown(size)))],
  ["ROUNDUP", rounding((size) => Math.ceil(shown(size)))],
  ["SQRT", numeric(Math.sqrt)],
  ["SUM", (...operands) => sum(numbersIn(operands))],
  [
    "SUMIF",
    (list, wanted, terms) =>
      sum(numbersIn(placesOf(listOf(list), criterion(wanted)).map((at) => listOf(terms)[at] ?? null))),
  ],
  [
    "SUMPRODUCT",
    (...operands) => {
      const lists = operands.map(listOf);
      const [first = []] = lists;
      if (lists.some(({ length }) => length !== first.length)) return Number.NaN;
      const factor = (value?: Value): number => (typeof value === "number" ? value : 0);
      return sum(first.map((_, at) => lists.reduce((product, list) => product * factor(list[at]), 1)));
    },
  ],
]);
