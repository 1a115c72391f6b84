// Repeated keys and aliases, each in one pass: the library's own checks take time by the square of their number.
import { type Document, isAlias, isCollection, isMap, isNode, isPair, isScalar, type Node, visit } from "yaml";

export const YAML_OPTIONS = { schema: "core", merge: true, logLevel: "error", uniqueKeys: false } as const;

/** Where each key stands that its map has had already. */
export function repeatedKeys(document: Document): [start: number, end: number][] {
  const places: [number, number][] = [];
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key) || !key.range) continue;
        // 1 and "1" become one key. Each `<<` is a symbol of its own.
        const name = typeof key.value === "symbol" ? key.value : String(key.value);
        if (seen.size === seen.add(name).size) places.push([key.range[0], key.range[1]]);
      }
    },
  });
  return places;
}

/** Aliases of aliases can make a page of text stand for billions of values. */
const MAX_ALIASED = 1_000_000;

interface Slip {
  readonly offset: number;
  readonly message: string;
  readonly fix: string;
}

/** Puts what each alias stands for in its place, or says why it cannot. */
export function expandAliases(document: Document): Slip | undefined {
  const anchors = new Map<string, { node: Node; size: number } | undefined>();
  let [count, aliased] = [0, 0];
  let slip: Slip | undefined;
  const expanded = (node: unknown): unknown => {
    if (isPair(node)) return Object.assign(node, { key: expanded(node.key), value: expanded(node.value) });
    if (slip || !isNode(node)) return node;
    if (isAlias(node)) {
      const [anchor, offset] = [anchors.get(node.source), node.range?.[0] ?? 0];
      count += anchor?.size ?? 0;
      aliased += anchor?.size ?? 0;
      if (!anchor)
        slip = {
          offset,
          message: `*${node.source} names no anchor above it`,
          fix: `Mark its value with &${node.source} first, or put text in quotes.`,
        };
      else if (aliased > MAX_ALIASED)
        slip = {
          offset,
          message: "its aliases stand for over 1,000,000 values, the limit",
          fix: "Move the loans to a tape.",
        };
      return anchor ? Object.assign(Object.create(anchor.node), { range: node.range, anchor: undefined }) : node;
    }
    const before = count++;
    // Within its own value an anchor is not yet known.
    if (node.anchor) anchors.set(node.anchor, undefined);
    if (isMap(node)) node.items.forEach(expanded);
    else if (isCollection(node)) node.items = node.items.map(expanded);
    if (node.anchor) anchors.set(node.anchor, { node, size: count - before });
    return node;
  };
  expanded(document.contents);
  return slip;
}
