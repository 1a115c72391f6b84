// Where JSON goes wrong, for a file too long to go through the YAML parser. JSON.parse does not always say.
import type { Fault } from "@clo-ratings/deal";

/** What may come next. */
const WANTED = {
  value: "a value",
  item: "a value or ]",
  key: "a key in double quotes",
  firstKey: "a key in double quotes or }",
  colon: "a colon",
  comma: "a comma or a closing bracket",
  end: "the end of the file",
} as const;

const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|\S/g;

/** The first slip of syntax or repeated key. */
export function jsonFault(text: string): Fault {
  const at = (offset: number, message: string, fix: string): Fault => ({
    line: text.slice(0, offset).split("\n").length,
    message,
    fix,
  });
  const slip = (offset: number, message: string): Fault =>
    at(offset, `is not valid JSON: ${message}`, "Check the commas, quotes and brackets at or above this line.");
  // The keys of each open object; nothing for an open list.
  const open: (Set<string> | undefined)[] = [];
  let wanted = "value" as keyof typeof WANTED;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const keys = open.at(-1);
    const takesValue = wanted === "value" || wanted === "item";
    if (token === (keys ? "}" : "]") && (wanted === "comma" || wanted === "item" || wanted === "firstKey")) {
      open.pop();
      wanted = open.length > 0 ? "comma" : "end";
    } else if (takesValue && (token === "{" || token === "[")) {
      open.push(token === "{" ? new Set() : undefined);
      wanted = token === "{" ? "firstKey" : "item";
    } else if (takesValue && (token.length > 1 || /\d/.test(token))) wanted = "comma";
    else if (keys && (wanted === "key" || wanted === "firstKey") && /^"./.test(token)) {
      if (keys.size === keys.add(token).size)
        return at(index, `the key ${token.slice(0, 80)} is given twice`, "Keep one of the two.");
      wanted = "colon";
    } else if (wanted === "colon" && token === ":") wanted = "value";
    else if (wanted === "comma" && token === ",") wanted = keys ? "key" : "value";
    else return slip(index, `${token.slice(0, 80)} stands in place of ${WANTED[wanted]}`);
  }
  if (wanted !== "end") return slip(text.length, "it ends before its brackets close");
  return { message: "is not valid JSON", fix: "Check the backslashes and tabs inside its quotes." };
}
