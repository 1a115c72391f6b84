// YAML or JSON text to a plain value, with a way back from a key to its line.
import { type Fault, InputError, type Path } from "@clo-ratings/deal";
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
} from "yaml";
import { jsonFault } from "./json-fault.js";
import { expandAliases, repeatedKeys, YAML_OPTIONS } from "./yaml-nodes.js";

/** YAML parses at about a megabyte a second; JSON, which a program may fill with loans, far faster. */
const MAX_YAML_CHARACTERS = 4_000_000;

export interface ParsedText {
  readonly value: unknown;
  /** The line of the key at `path`, or of the nearest key above it that exists. */
  lineOf(path: Path): number | undefined;
}

const FIXES: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  MULTIPLE_DOCS: "Keep one document to a file.",
  BLOCK_AS_IMPLICIT_KEY: "Line up the keys of one level, and quote any text that holds a colon.",
};

function parseYaml(text: string): { document: Document; lineAt: (offset: number) => number } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { ...YAML_OPTIONS, lineCounter, prettyErrors: false });
  return { document, lineAt: (offset) => lineCounter.linePos(offset).line };
}

const pairsByKey = new WeakMap<YAMLMap, Map<string, Pair>>();

function pairAt(map: YAMLMap, key: string): Pair | undefined {
  const pairs =
    pairsByKey.get(map) ?? new Map(map.items.map((pair) => [isScalar(pair.key) ? String(pair.key.value) : "", pair]));
  pairsByKey.set(map, pairs);
  return pairs.get(key);
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const part of path) {
    const pair = isMap(node) && pairAt(node, String(part));
    const item = isSeq(node) && node.items[Number(part)];
    const marker = pair ? pair.key : item;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : item;
  }
  return offset;
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const children = Object.values(value);
  return children.reduce((sum: number, child) => sum + countKeys(child), Array.isArray(value) ? 0 : children.length);
}

/** Undefined for text that is not JSON, or that repeats a key: JSON.parse would silently keep the last. */
function parseJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    let written = 0;
    for (const match of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g)) if (match[1]) written += 1;
    return written === countKeys(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Between braces a comma ends a value, so YAML reads `{ balance: 6,250,000 }` as 6 and two more keys. */
function splitNumbers(text: string, file: string, { document, lineAt }: ReturnType<typeof parseYaml>): Fault[] {
  const faults: Fault[] = [];
  const withCommas = /-?\d+(,\d+)+(\.\d+)?(%|bps?)?(?=\s*[,}])/y;
  visit(document, {
    Map(_, { flow, items }) {
      for (const { value } of flow ? items : []) {
        if (!isScalar(value) || !value.range) continue;
        withCommas.lastIndex = value.range[0];
        const [written] = withCommas.exec(text) ?? [];
        if (written === undefined) continue;
        const fix = "Write it with no commas, as in 6250000 or 1.3%.";
        faults.push({ file, line: lineAt(value.range[0]), message: `between { }, a comma splits ${written}`, fix });
      }
    },
  });
  return faults;
}

function yamlValue(text: string, file: string, yaml: ReturnType<typeof parseYaml>): unknown {
  const { document, lineAt } = yaml;
  const syntax = /^\s*[{[]/.test(text) ? "commas, quotes and brackets" : "indentation, quotes and spaces after colons";
  const errors = document.errors.map(({ code, message, pos: [start] }): Fault => {
    const place = { file, line: lineAt(start) };
    const fix = FIXES[code] ?? `Check the ${syntax} at or above this line.`;
    return { ...place, message: `cannot be read (${message})`, fix };
  });
  const repeats = (errors.length > 0 ? [] : repeatedKeys(document)).map(([start, end]): Fault => {
    const message = `the key ${text.slice(start, Math.min(end, start + 80))} is given twice`;
    return { file, line: lineAt(start), message, fix: "Keep one of the two." };
  });
  const faults = [...splitNumbers(text, file, yaml), ...errors, ...repeats].sort(
    (a, b) => (a.line ?? 0) - (b.line ?? 0),
  );
  // One slip of syntax sets off many more on its line.
  if (faults.length > 0) throw new InputError(faults.filter(({ line }, at) => line !== faults[at - 1]?.line));
  const slip = expandAliases(document);
  if (slip) throw new InputError([{ file, line: lineAt(slip.offset), message: slip.message, fix: slip.fix }]);
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError([{ file, message: (error as Error).message, fix: "Write the values out in place." }]);
  }
}

export function parseText(written: string, file: string): ParsedText {
  const text = written.replace(/\r\n?/g, "\n");
  const fitsYaml = text.length <= MAX_YAML_CHARACTERS;
  let yaml: ReturnType<typeof parseYaml> | undefined;
  let value = parseJson(text);
  if (value === undefined) {
    if (!fitsYaml) {
      const tooLong = { message: "is over 4 MB, the limit for YAML", fix: "Move the loans to a tape, or write JSON." };
      throw new InputError([{ file, ...(/^\s*\{\s*"/.test(text) ? jsonFault(text) : tooLong) }]);
    }
    yaml = parseYaml(text);
    value = yamlValue(text, file, yaml);
  }
  return {
    value,
    lineOf(path) {
      if (!fitsYaml) return undefined;
      yaml ??= parseYaml(text);
      return yaml.lineAt(offsetOf(yaml.document, path));
    },
  };
}

const ODD_SPACE = "[\\u00a0\\u2000-\\u200b\\u202f\\u3000]";
/** In an indent, or beside a mark of the syntax. Between two words it is part of the text. */
const MISPLACED = new RegExp(`(?:^[ -]{0,80}|[:,{[] ?)(${ODD_SPACE})|(${ODD_SPACE}) ?(?:[:,}\\]]|$)`);

/** Text pasted from a web page or a PDF brings spaces that look like any other, and that YAML takes for letters. */
export function oddSpaces(text: string, file: string): Fault[] {
  return text.split(/\r\n?|\n/).flatMap((line, at) => {
    const [, after, before] = MISPLACED.exec(line.replace(/"[^"]*"/g, '""').replace(/(^| )#.*/, "")) ?? [];
    const code = (after ?? before)?.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const name = code === "00A0" || code === "202F" ? "a no-break space" : "a special space";
    return code
      ? { file, line: at + 1, message: `has ${name} (U+${code})`, fix: "Type an ordinary space in its place." }
      : [];
  });
}
