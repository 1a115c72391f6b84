// The forms' changes, made in the deal file's own text so that its comments survive the download.
import type { Path } from "@clo-ratings/deal";
import { editDeal } from "@clo-ratings/readers";
import { type Document, isAlias, isCollection, isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";

export type Edit =
  /** With no value, the key or list item is removed. */
  | { readonly path: Path; readonly value?: unknown }
  /** Adds an item to a list, at the index that ends the path. */
  | { readonly path: Path; readonly insert: object | number }
  | { readonly text: string };

// The library's search for repeated keys is quadratic, and reading the deal finds them anyway.
const parsed = (text: string): Document =>
  parseDocument(text, { schema: "core", merge: true, logLevel: "error", uniqueKeys: false });

/** Sets a key, and keeps the comment that stood beside its old value. */
function put(document: Document, path: Path, value: unknown, flow: boolean): void {
  const was = document.getIn(path, true);
  const node = document.createNode(value, { flow, aliasDuplicateObjects: false });
  if (isNode(was)) node.comment = was.comment;
  document.setIn(path, node);
}

/** Makes each key above `path` a collection of the file's own, in place of a blank or an alias. */
function openPath(document: Document, path: Path): void {
  for (let depth = 1; depth < path.length; depth += 1) {
    const above = path.slice(0, depth);
    const node = document.getIn(above, true);
    if (!isCollection(node)) put(document, above, isAlias(node) ? node.toJS(document) : {}, false);
  }
}

function remove(document: Document, path: Path): void {
  const above = path.slice(0, -1);
  if (isAlias(document.getIn(above, true))) openPath(document, path);
  if (!document.hasIn(path)) return;
  document.deleteIn(path);
  const parent = document.getIn(above, true);
  if (above.length > 0 && isMap(parent) && parent.items.length === 0) document.deleteIn(above);
}

function restructured(document: Document, edit: Exclude<Edit, { text: string }>): void {
  const { path } = edit;
  if ("insert" in edit) {
    const list = document.getIn(path.slice(0, -1), true);
    const item = document.createNode(edit.insert, { flow: true });
    if (isSeq(list) && isScalar(item) && list.toJSON().includes(item.value)) return;
    if (isSeq(list)) list.items.splice(Number(path.at(-1)), 0, item);
    else document.setIn(path.slice(0, -1), document.createNode([item], { flow: isScalar(item) }));
  } else if (edit.value === undefined) remove(document, path);
  else {
    openPath(document, path);
    put(document, path, edit.value, true);
  }
}

export function edited(text: string, edit: Edit): string {
  if ("text" in edit) return edit.text;
  const document = parsed(text);
  // Text that is no deal has no keys to change; reading it will say why.
  if (document.errors.length > 0 || !isMap(document.contents)) return text;
  const value = "value" in edit ? edit.value : undefined;
  const was = document.getIn(edit.path, true);
  if ((typeof value === "string" || typeof value === "number") && isScalar(was) && was.value !== null) {
    return editDeal(text, [{ path: edit.path, value }]);
  }
  restructured(document, edit);
  if (/^\s*\{/.test(text)) return `${JSON.stringify(document.toJS(), null, 2)}\n`;
  return document.toString({ lineWidth: 0 });
}
