// Lists every key of a zod schema, with what it takes, its default and its description.
import type * as z from "zod";
import { formsOf } from "../../packages/laws/src/schema-walk.js";
import { code, codes, sentence, table } from "./page.js";

type Schema = z.ZodType;

export interface Key {
  /** Such as `tranches[].spread`. */
  readonly path: string;
  readonly takes: string;
  readonly fallback: string;
  readonly meaning: string;
}

const parsed = (schema: Schema, value: unknown): unknown => schema.safeParse(value).data;

/** The description, wherever among the wrappers it was put. */
function descriptionOf(schema: Schema): string | undefined {
  const def = schema._zod.def as { innerType?: Schema; in?: Schema };
  const inner = def.innerType ?? def.in;
  return schema.description ?? (inner && descriptionOf(inner));
}

/** An object with one entry of the same kind for each rating or property type is one table, not many keys. */
function isTable(shape: Readonly<Record<string, Schema>>): boolean {
  const entries = Object.values(shape);
  return (
    entries.length > 3 &&
    entries.every((entry) => !descriptionOf(entry)) &&
    new Set(entries.map((entry) => takes(entry).split(",")[0])).size === 1
  );
}

const MOST_CHOICES = 15;

const choices = (values: readonly unknown[]): string =>
  values.length > MOST_CHOICES ? `${codes(values.slice(0, 3))} … ${code(values.at(-1))}` : codes(values);

function numberKind({ minValue, maxValue, isInt }: z.ZodNumber): string {
  const kind = isInt ? "whole number" : "number";
  const [least, most] = [minValue, maxValue].map((bound) => (Math.abs(bound ?? Infinity) < 1e9 ? bound : null));
  return least === null || most === null ? kind : `${kind}, ${least} to ${most}`;
}

/** Rates, amounts, dates and ratings are all text to zod, so they are told by what they accept. */
function scalarKinds(schema: Schema): string[] {
  const kinds = {
    rate: ["0%", "1%", "50%", "110%"].some((rate) => typeof parsed(schema, rate) === "number"),
    amount: parsed(schema, "1,000,000") === 1e6,
    date: parsed(schema, "15 Jan 2030") === "2030-01-15",
    rating: ["Aa2", "AA"].every((rating) => parsed(schema, rating)) && !parsed(schema, "anything"),
  };
  return Object.entries(kinds).flatMap(([kind, holds]) => (holds ? [kind] : []));
}

function takes(schema: Schema): string {
  const special = scalarKinds(schema);
  const walk = (own: Schema): string[] => {
    const def = (own as unknown as z.core.$ZodTypes)._zod.def;
    if ("innerType" in def) return walk(def.innerType as Schema);
    switch (def.type) {
      case "pipe":
        return walk(def.in as Schema);
      case "union":
        return (def.options as Schema[]).flatMap(walk);
      case "enum":
        return [choices(Object.values(def.entries))];
      case "literal":
        return [choices(def.values)];
      case "boolean":
        return ["true or false"];
      case "number":
        return special.length > 0 ? [] : [numberKind(own as z.ZodNumber)];
      case "string":
        return special.length > 0 ? [] : ["text"];
      case "array":
        return [`list (${takes(def.element as Schema)})`];
      case "tuple":
        return [`list of ${def.items.length} (${[...new Set((def.items as Schema[]).map(takes))].join(", ")})`];
      case "record": {
        const names = formsOf(def.keyType).flatMap((key) => (key.type === "enum" ? Object.values(key.entries) : []));
        return [`for each ${names.length > 0 ? `of ${choices(names)}` : "name"}: ${takes(def.valueType as Schema)}`];
      }
      case "object": {
        const shape = def.shape as Record<string, Schema>;
        const [first] = Object.values(shape);
        return [first && isTable(shape) ? `for each of ${choices(Object.keys(shape))}: ${takes(first)}` : "keys below"];
      }
      default:
        return def.type === "null" ? [code("null")] : [];
    }
  };
  const kinds = new Set([...special, ...walk(schema)]);
  // A name may be written as a number.
  if (kinds.has("text")) kinds.delete("number");
  return [...kinds].join(" or ") || "any value";
}

function fallbackOf(schema: Schema): string {
  const { success, data } = schema.safeParse(undefined);
  if (!success) return "required";
  if (data === undefined || (typeof data === "object" && !(Array.isArray(data) && data.length > 0))) return "";
  const isRate = typeof data === "number" && scalarKinds(schema).includes("rate");
  return code(isRate ? `${Number((data * 100).toPrecision(12))}%` : Array.isArray(data) ? JSON.stringify(data) : data);
}

/** The objects that a value may hold, each with the step that leads to it. */
function objectsIn(schema: Schema, step = ""): [step: string, shape: Record<string, Schema>][] {
  return formsOf(schema).flatMap((form): [string, Record<string, Schema>][] => {
    if (form.type === "array") return objectsIn(form.element as Schema, `${step}[]`);
    if (form.type === "record") return objectsIn(form.valueType as Schema, `${step}.NAME`);
    if (form.type !== "object") return [];
    const shape = form.shape as Record<string, Schema>;
    return isTable(shape) ? objectsIn(Object.values(shape)[0] as Schema, `${step}.NAME`) : [[step, shape]];
  });
}

/** Every key under `root`, but for those under the paths in `closed`. An object used twice is listed once. */
export function keysOf(root: Schema, closed: readonly string[] = []): Key[] {
  const listedAt = new Map<object, string>();
  const under = (schema: Schema, parent: string): Key[] =>
    objectsIn(schema).flatMap(([step, shape]) => {
      if (listedAt.has(shape)) return [];
      listedAt.set(shape, parent);
      return Object.entries(shape).flatMap(([name, child]) => {
        const path = parent ? `${parent}${step}.${name}` : name;
        const twin = objectsIn(child).map(([, own]) => listedAt.get(own))[0];
        const elsewhere = closed.includes(path) ? "keys" : twin && `the keys of ${code(twin)}`;
        const [, meaning = "", stated] =
          /^(.*?)(?:\. Default: ([^.]{1,20}|[\d.]+%))?$/s.exec(descriptionOf(child) ?? "") ?? [];
        const fallback = fallbackOf(child) || (stated ?? "");
        const key = { path, takes: takes(child).replace("keys below", elsewhere ?? "keys below"), fallback, meaning };
        return [key, ...(closed.includes(path) ? [] : under(child, path))];
      });
    });
  const keys = under(root, "");
  // The forms of a union may share a key.
  return keys.flatMap((key, at) => {
    const same = keys.filter(({ path }) => path === key.path);
    if (keys.indexOf(same[0] as Key) !== at) return [];
    const meaning = [...new Set(same.map((own) => own.meaning).filter(Boolean))].join(". ");
    return [{ ...key, meaning, takes: [...new Set(same.map((own) => own.takes))].join(" or ") }];
  });
}

export const undescribedKeys = (keys: readonly Key[]): string[] =>
  keys.filter(({ meaning }) => !meaning).map(({ path }) => path);

export const keysTable = (keys: readonly Key[]): string =>
  table(
    ["Key", "Meaning", "Takes", "Default"],
    keys.map(({ path, takes, fallback, meaning }) => [code(path), sentence(meaning), takes, fallback]),
  );
