// Mends the values that a schema refused for their spelling alone: CORPORATE, "4.5" in quotes, or yes for true.
import type * as z from "zod";

type Issue = z.core.$ZodIssue;
type Mend = readonly [path: readonly PropertyKey[], value: unknown];

const fold = (value: unknown): string =>
  String(value)
    .trim()
    .toLowerCase()
    .replace(/(?<=[a-z])[\s_-]+(?=[a-z])/g, " ");

/** Undefined unless the text can mean one thing only. */
function meant(issue: Issue, text: string): unknown {
  if (issue.code === "invalid_value") {
    const alike = issue.values.filter((value) => fold(value) === fold(text));
    return alike.length === 1 ? alike[0] : undefined;
  }
  if (issue.code !== "invalid_type") return undefined;
  if (issue.expected === "boolean")
    return /^(true|yes|false|no)$/.test(fold(text)) ? /^[ty]/.test(fold(text)) : undefined;
  const isNumber = (issue.expected === "number" || issue.expected === "int") && /^-?\d+(\.\d+)?$/.test(text.trim());
  return isNumber ? Number(text) : undefined;
}

function mendsOf(issues: readonly Issue[], base: readonly PropertyKey[]): Mend[] {
  return issues.flatMap((issue): Mend[] => {
    const path = [...base, ...issue.path];
    if (issue.code === "invalid_union") return issue.errors.flatMap((branch) => mendsOf(branch, path));
    const value = typeof issue.input === "string" ? meant(issue, issue.input) : undefined;
    return value === undefined ? [] : [[path, value]];
  });
}

/** A copy of `input` with those values respelt, or `input` itself if none changes. */
export function respelt(input: unknown, issues: readonly Issue[]): unknown {
  type Node = Record<PropertyKey, unknown>;
  const copies = new Set<unknown>();
  const put = (node: unknown, [key, ...rest]: readonly PropertyKey[], value: unknown): unknown => {
    if (key === undefined) return typeof node === "string" ? value : node;
    if (typeof node !== "object" || node === null) return node;
    const child = put((node as Node)[key], rest, value);
    if (Object.is(child, (node as Node)[key])) return node;
    const copy = (copies.has(node) ? node : Array.isArray(node) ? [...node] : { ...node }) as Node;
    copies.add(copy);
    copy[key] = child;
    return copy;
  };
  return mendsOf(issues, []).reduce((mended, [path, value]) => put(mended, path, value), input);
}
