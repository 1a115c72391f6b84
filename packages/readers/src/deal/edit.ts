// Changes values in a deal file's text, and leaves its comments, order and layout as they were.
import type { Deal, Path } from "@clo-ratings/deal";
import { type Document, isScalar, parseDocument, Scalar, visit } from "yaml";
import { YAML_OPTIONS } from "./yaml-nodes.js";

/** A new value for a key that the file already has. */
export interface DealEdit {
  readonly path: Path;
  readonly value: string | number;
}

function spelt(value: string | number, was: Scalar, isJson: boolean): string {
  const bare = typeof value === "number" || (!isJson && was.type === Scalar.PLAIN && /^\d[\d.]*(%|bp)$/.test(value));
  return bare ? String(value) : JSON.stringify(value);
}

/** For a value that an anchor shares with other keys. Each alias is written out, so that only one place changes. */
function rewritten(document: Document, edits: readonly DealEdit[]): string {
  visit(document, {
    Alias(_, alias) {
      const { comment, commentBefore } = alias;
      const copy = document.createNode(alias.resolve(document)?.toJS(document), {
        aliasDuplicateObjects: false,
        flow: true,
      });
      return Object.assign(copy, { comment, commentBefore });
    },
  });
  for (const { path, value } of edits) document.setIn(path, value);
  return document.toString({ lineWidth: 0 });
}

/** The text of a deal file, YAML or JSON, with these values changed. */
export function editDeal(text: string, edits: readonly DealEdit[]): string {
  const document = parseDocument(text, YAML_OPTIONS);
  const isJson = /^\s*\{/.test(text);
  const places = edits.flatMap(({ path, value }) => {
    const node = document.getIn(path, true);
    const shared = path.some((_, at) => (document.getIn(path.slice(0, at + 1), true) as Scalar | undefined)?.anchor);
    return isScalar(node) && node.range && !shared ? [{ range: node.range, written: spelt(value, node, isJson) }] : [];
  });
  if (places.length < edits.length) return rewritten(document, edits);
  return places
    .sort((a, b) => b.range[0] - a.range[0])
    .reduce((edited, { range: [from, to], written }) => edited.slice(0, from) + written + edited.slice(to), text);
}

/** The edits that take a deal's balances and OC triggers from `before` to `after`. */
export function resizeEdits(before: Deal, after: Deal): DealEdit[] {
  const trigger = (path: Path, was?: number, now?: number): DealEdit[] =>
    now === undefined || now === was ? [] : [{ path, value: `${Number((now * 100).toPrecision(12))}%` }];
  return [
    ...after.tranches.flatMap(({ balance, oc }, at) => [
      ...(balance === before.tranches[at]?.balance ? [] : [{ path: ["tranches", at, "balance"], value: balance }]),
      ...trigger(["tranches", at, "oc"], before.tranches[at]?.oc, oc),
    ]),
    ...trigger(["reinvestmentTest", "oc"], before.reinvestmentTest?.oc, after.reinvestmentTest?.oc),
  ];
}
