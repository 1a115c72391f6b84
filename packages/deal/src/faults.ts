import { nearest } from "@clo-ratings/core-portfolio";
import type * as z from "zod";
import { respelt } from "./respell.js";

export type Path = readonly (string | number)[];

/** One thing wrong with a user's input. */
export interface Fault {
  readonly file?: string;
  /** Counted from 1. In a workbook, the row. */
  readonly line?: number;
  /** A key such as `tranches[2].spread`, or a tape's column. */
  readonly key?: string;
  /** The key as a list, for a fault in a deal. */
  readonly path?: Path;
  readonly message: string;
  readonly fix?: string;
}

/** Bad input, with every fault that was found. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    super(faults.map(describeFault).join("\n"));
    this.faults = faults;
  }
}

/** Also true for an error from another copy of this package, as a plug-in may bring. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && "faults" in error && Array.isArray(error.faults);
}

/** One line: `deal.yaml:12: tranches[0].spread: 1.3 would mean 130%. Write it with its unit: 1.3%.` */
export function describeFault({ file, line, key, message, fix }: Fault): string {
  const place = file === undefined ? line && `line ${line}` : file + (line ? `:${line}` : "");
  const sentence = /[.?!]$/.test(message) ? message : `${message}.`;
  return [place, key, fix ? `${sentence} ${fix}` : sentence].filter(Boolean).join(": ");
}

/** A fault at a key of the deal. The deal reader adds the file and the line. */
export function faultAt(path: Path, message: string, fix: string): Fault {
  const key = path.map((part, at) => (typeof part === "number" ? `[${part}]` : at ? `.${part}` : part)).join("");
  return { ...(key && { key }), path, message, fix };
}

type Issue = z.core.$ZodIssue;
type KnownKeys = Map<readonly string[], readonly string[]>;

const KINDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a set of keys and values",
  record: "a set of keys and values",
};

function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "a set of keys";
  return typeof value === "string" ? `"${value.slice(0, 80)}"` : String(value);
}

function wrongKind(path: Path, input: unknown, expected: readonly string[]): Fault {
  const kinds = [...new Set(expected.map((kind) => KINDS[kind] ?? kind))].join(" or ");
  if (input === undefined) return faultAt(path, "is missing", `Add it, as ${kinds}.`);
  if (input === null) return faultAt(path, "is empty", `Give ${kinds}, or remove the key if it is optional.`);
  return faultAt(path, `${shown(input)} does not fit here`, `Give ${kinds}.`);
}

function notAmong(path: Path, input: unknown, values: readonly unknown[]): Fault {
  const fix = `Use one of: ${values.map(String).join(", ")}.`;
  return faultAt(path, input === undefined ? "is missing" : `${shown(input)} is not allowed`, fix);
}

/** What a branch of a union wanted, if it turned the value down for its kind alone. */
function kindsWanted(issues: readonly Issue[]): string[] | undefined {
  const [issue] = issues;
  if (issues.length !== 1 || !issue || issue.path.length > 0) return undefined;
  if (issue.code === "invalid_type") return [issue.expected];
  if (issue.code === "invalid_value") return issue.values.map(shown);
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return undefined;
  const inner = issue.errors.map(kindsWanted);
  return inner.every((kinds) => kinds !== undefined) ? inner.flat() : undefined;
}

function faultsOfIssue(issue: Issue, base: Path, known: KnownKeys): Fault[] {
  const path = [...base, ...(issue.path as Path)];
  const within = (issues: readonly Issue[]): Fault[] => issues.flatMap((inner) => faultsOfIssue(inner, path, known));
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => {
        const keys = known.get(issue.keys) ?? [];
        // A far match misleads, as "name" does for "rating".
        const near = nearest(key, keys, Math.max(2, key.length / 2));
        const otherwise = keys.length > 0 ? `The keys here are: ${keys.join(", ")}.` : "Remove it.";
        return faultAt([...path, key], "is not a known key", near ? `The nearest is "${near}".` : otherwise);
      });
    case "invalid_type":
      return [wrongKind(path, issue.input, [issue.expected])];
    case "invalid_value":
      return [notAmong(path, issue.input, issue.values)];
    case "invalid_key":
      return within(issue.issues);
    case "invalid_union": {
      if (issue.errors.length === 0) return [faultAt(path, "is not one of the known kinds", `${issue.message}.`)];
      const [closest] = issue.errors.filter((issues) => !kindsWanted(issues)).sort((a, b) => a.length - b.length);
      if (closest) return within(closest);
      return [
        wrongKind(
          path,
          issue.input,
          issue.errors.flatMap((issues) => kindsWanted(issues) ?? []),
        ),
      ];
    }
    case "too_small":
    case "too_big": {
      const [limit, words] =
        issue.code === "too_small"
          ? [issue.minimum, issue.inclusive ? "at least" : "more than"]
          : [issue.maximum, issue.inclusive ? "at most" : "less than"];
      const counted = { array: "entries", string: "characters" }[issue.origin as string];
      if (!counted) return [faultAt(path, `${shown(issue.input)} is out of range`, `Give ${words} ${limit}.`)];
      const message = `has too ${issue.code === "too_small" ? "few" : "many"} ${counted}`;
      return [faultAt(path, message, `Give ${words} ${limit}.`)];
    }
    case "custom":
      return [faultAt(path, issue.message, issue.params?.fix ?? "")];
    default:
      return [faultAt(path, issue.message, "")];
  }
}

export type Checked<T> = { readonly value: T; readonly faults?: undefined } | { readonly faults: readonly Fault[] };

/** Parses with zod, and words each issue as a fault whose key starts at `base`. */
export function check<T>(schema: z.ZodType<T>, input: unknown, base: Path = []): Checked<T> {
  return checkRespelt(schema, input, base, 3);
}

/** One mended value may let the schema reach another, hence the `rounds`. */
function checkRespelt<T>(schema: z.ZodType<T>, input: unknown, base: Path, rounds: number): Checked<T> {
  const known: KnownKeys = new Map();
  const parsed = schema.safeParse(input, {
    reportInput: true,
    // A file is read once, which is quicker than compiling a parser for it.
    jitless: true,
    // Only here does zod say which object refused a key, and so which keys it knows.
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return undefined;
      const { shape = {} } = (issue.inst?._zod.def ?? {}) as { shape?: object };
      known.set(issue.keys, Object.keys(shape));
      return undefined;
    },
  });
  if (parsed.success) return { value: parsed.data };
  const mended = rounds > 0 ? respelt(input, parsed.error.issues) : input;
  if (mended !== input) return checkRespelt(schema, mended, base, rounds - 1);
  return { faults: parsed.error.issues.flatMap((issue) => faultsOfIssue(issue, base, known)) };
}
