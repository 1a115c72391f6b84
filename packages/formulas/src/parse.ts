export type Expression =
  | { readonly kind: "constant"; readonly value: number | string | boolean }
  | { readonly kind: "name" | "reference"; readonly text: string }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] };

const TOKEN = /\s*(\d+(?:\.\d+)?(?:e[+-]?\d+)?|"[^"]*"|\{[^{}]*\}|[A-Za-z_]\w*|<=|>=|<>|[-+*/^=<>(),])\s*/gy;

/** Loosest first. As in a spreadsheet, all of them group from the left, and a minus sign binds tighter than any. */
const OPERATORS: readonly (readonly string[])[] = [["=", "<>", "<", ">", "<=", ">="], ["+", "-"], ["*", "/"], ["^"]];

/** Excel refuses a longer formula, and a cell's address can be longer than its reference. */
const MOST_CHARACTERS = 4000;

/** An operator is a call of the function that has its sign for a name. */
export function parse(formula: string): Expression {
  const matches = [...formula.matchAll(TOKEN)];
  const tokens = matches.map(([, token]) => token as string);
  const fault = (): Error => new Error(`The formula ${formula.slice(0, 200)} cannot be read`);
  if (matches.reduce((length, [text]) => length + text.length, 0) < formula.length) throw fault();
  if (formula.length > MOST_CHARACTERS) throw new Error(`A formula is over ${MOST_CHARACTERS} characters long`);
  let at = 0;
  const took = (token: string): boolean => tokens[at] === token && ++at > 0;
  const closed = (expression: Expression): Expression => {
    if (!took(")")) throw fault();
    return expression;
  };

  function operand(): Expression {
    const token = tokens[at++] ?? "";
    if (token === "-") return { kind: "call", name: "-", operands: [{ kind: "constant", value: 0 }, operand()] };
    if (token === "(") return closed(operation(0));
    if (token.startsWith("{")) return { kind: "reference", text: token.slice(1, -1) };
    if (token.startsWith('"')) return { kind: "constant", value: token.slice(1, -1) };
    if (/^\d/.test(token)) return { kind: "constant", value: Number(token) };
    if (token === "TRUE" || token === "FALSE") return { kind: "constant", value: token === "TRUE" };
    if (!/^\w/.test(token)) throw fault();
    if (!took("(")) return { kind: "name", text: token };
    const operands = [operation(0)];
    while (took(",")) operands.push(operation(0));
    return closed({ kind: "call", name: token, operands });
  }

  function operation(rank: number): Expression {
    const signs = OPERATORS[rank];
    if (!signs) return operand();
    let left = operation(rank + 1);
    while (signs.includes(tokens[at] ?? "")) {
      const name = tokens[at++] as string;
      left = { kind: "call", name, operands: [left, operation(rank + 1)] };
    }
    return left;
  }

  const whole = operation(0);
  if (at < tokens.length) throw fault();
  return whole;
}
