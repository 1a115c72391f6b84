// Each deal's NAME. The records in the folder of results remember it, so it holds as deals come and go.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, parse, resolve } from "node:path";
import type { Found } from "./find-deals.js";
import { readRecord, recordedNames, reportFile, stressFile } from "./record.js";

export interface Named extends Found {
  readonly name: string;
}

/** Names that a disk may take for one, whatever its rules of case and accents, fold to the same text. */
export const folded = (name: string): string => name.normalize("NFKD").toUpperCase().toLowerCase();

const RESERVED = /^(summary|stresses|changes|con|prn|aux|nul|com\d|lpt\d)$/;
const MOST_BYTES = 180;

/** Fit for any disk, never hidden, and never the start of another deal's NAME.stress.json. */
function tidy(text: string): string {
  const characters = [...text.replace(/^\.|[\\/:*?"<>|\p{C}]|\.(?=stress$)/giu, "_")];
  while (Buffer.byteLength(characters.join("")) > MOST_BYTES) characters.pop();
  return characters.join("") || "deal";
}

const stemOf = ({ real }: Found): string => tidy(parse(real).name);

/** The file's own name; or, where deals share it, with its folder's in front; then with a number. */
function* candidates(deal: Found, shared: boolean): Generator<string, never> {
  if (!shared) yield stemOf(deal);
  const qualified = tidy(`${basename(dirname(deal.real))}-${stemOf(deal)}`);
  yield qualified;
  for (let number = 2; ; number += 1) yield `${qualified}-${number}`;
}

/** Names every deal. `others` are the results in the folder that belong to none of them. */
export async function nameDeals(deals: readonly Found[], out: string): Promise<{ named: Named[]; others: string[] }> {
  const wanted = new Set(deals.map(({ real }) => real));
  const present = new Set((await readdir(out)).map(folded));
  const names = new Map<string, string>();
  /** Names whose deal has moved, by its place; and those whose record is damaged. Either may be taken up again. */
  const moved = new Map<string, string>();
  const unowned = new Map<string, string>();
  const recorded = await recordedNames(out);
  const hasFile = (name: string) => [reportFile, stressFile].some((file) => present.has(folded(file(name))));
  const results: string[] = [];
  for (const name of recorded) {
    const record = await readRecord(out, name);
    const source = record && resolve(out, record.source);
    const hasResult = present.has(folded(reportFile(name)));
    // A failed deal has no result, so a file under its name is the user's.
    if (hasResult && record && !record.result) continue;
    if (hasResult) results.push(name);
    if (!source) unowned.set(folded(name), name);
    else if (wanted.has(source)) names.set(source, name);
    else if (!existsSync(source)) moved.set(record.place, name);
  }

  const taken = new Set(recorded.map(folded));
  const stems = new Map<string, number>();
  for (const stem of deals.map(stemOf).map(folded)) stems.set(stem, (stems.get(stem) ?? 0) + 1);
  const take = (from: Map<string, string>, key: string): string | undefined => {
    const name = from.get(key);
    from.delete(key);
    return name;
  };
  function newName(deal: Found): string {
    const choices = candidates(deal, stems.get(folded(stemOf(deal))) !== 1);
    for (;;) {
      const name = choices.next().value;
      const key = folded(name);
      const again = take(unowned, key);
      if (again) return again;
      if (taken.has(key) || RESERVED.test(key) || hasFile(name)) continue;
      taken.add(key);
      return name;
    }
  }
  // In order of path, so that the order of the arguments does not matter.
  for (const deal of deals.toSorted((a, b) => (a.real < b.real ? -1 : 1))) {
    if (!names.has(deal.real)) names.set(deal.real, take(moved, deal.place) ?? newName(deal));
  }
  const used = new Set(names.values());
  return {
    named: deals.map((deal) => ({ ...deal, name: names.get(deal.real) as string })),
    others: results.filter((name) => !used.has(name)),
  };
}
