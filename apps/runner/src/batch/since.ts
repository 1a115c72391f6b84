// Finds each deal in an earlier run, and says what moved and what lies behind it.
import { join, resolve } from "node:path";
import { changesSince, type Migration, type ResultSince } from "@clo-ratings/analysis";
import { InputError, type Report } from "@clo-ratings/methodology";
import { readBytes } from "../files.js";
import { digest } from "./digest.js";
import { realPath } from "./find-deals.js";
import type { Entry } from "./rate-book.js";
import { type Inputs, type Provenance, readRecord, recordedNames, reportFile } from "./record.js";
import { codeKey, SHARED_VERSIONS } from "./versions.js";

export interface Change extends Partial<Omit<Migration, "change">> {
  readonly name: string;
  readonly deal: string | null;
  readonly methodology?: string;
  readonly change: Migration["change"] | "held" | "new-deal" | "dropped" | "not-compared";
  readonly inputsChanged?: boolean;
  readonly methodologyChanged?: boolean;
  /** Which files and which versions; or why the deal was not compared. */
  readonly detail: string;
}

/** One deal of one run. */
interface Listed {
  readonly name: string;
  readonly real: string;
  readonly place: string;
  /** The name inside the deal file. Null if it failed. */
  readonly deal: string | null;
}

export interface Run {
  readonly folder: string;
  readonly deals: readonly Listed[];
}

async function listRun(folder: string, names: readonly string[]): Promise<Run> {
  const deals: Listed[] = [];
  for (const name of names) {
    const record = await readRecord(folder, name);
    if (!record) continue;
    deals.push({ name, real: resolve(folder, record.source), place: record.place, deal: record.result?.deal ?? null });
  }
  return { folder, deals };
}

export async function openEarlier(folder: string, out: string): Promise<Run> {
  const refuse = (message: string, fix: string) => new InputError([{ file: folder, key: "--since", message, fix }]);
  const real = await realPath(folder);
  if (real === (await realPath(out))) {
    throw refuse("is also --out, so this run would replace the earlier one", "Write this run to a new folder.");
  }
  const run = await listRun(real, await recordedNames(real));
  if (run.deals.length > 0) return run;
  throw refuse("holds no earlier run", "Name the --out folder of one, with the .clo-batch folder that is in it.");
}

/** Pairs deals by path; failing that, by the deal's own name, then by place, where one deal in each run has it. */
function pairs(earlier: Run, later: Run): Map<Listed, Listed> {
  const paired = new Map<Listed, Listed>();
  const taken = new Set<Listed>();
  for (const key of ["real", "deal", "place"] as const) {
    const [was, now] = [earlier, later].map(({ deals }) => {
      const sole = new Map<string | null, Listed | undefined>([[null, undefined]]);
      for (const deal of deals) sole.set(deal[key], sole.has(deal[key]) ? undefined : deal);
      return sole;
    });
    for (const [value, deal] of now ?? []) {
      const match = was?.get(value);
      if (!deal || !match || paired.has(deal) || taken.has(match)) continue;
      paired.set(deal, match);
      taken.add(match);
    }
  }
  return paired;
}

interface Saved {
  readonly report: Report;
  readonly made: Provenance;
  /** The file is as the batch wrote it, so `made` describes it. */
  readonly whole: boolean;
}

async function savedIn(folder: string, name: string): Promise<Saved> {
  const bytes = await readBytes(join(folder, reportFile(name)));
  const made = (await readRecord(folder, name))?.result;
  const report: Report = JSON.parse(new TextDecoder().decode(bytes));
  if (!made || report.formatVersion !== 1) throw new RangeError("not a result that this version reads");
  return { report, made, whole: digest(bytes) === made.report };
}

function changedInputs(was: Inputs, now: Inputs): string[] {
  const files = now.files.filter(
    ({ written, digest }) => !was.files.some((file) => file.written === written && file.digest === digest),
  );
  return [...(was.deal === now.deal ? [] : ["the deal file"]), ...files.map(({ written }) => written)];
}

function causesOf(was: Saved, now: Saved, { methodology, versions }: ResultSince) {
  const [before, after] = [was.made.versions, now.made.versions];
  const differs = (key: string) => key in before && key in after && before[key] !== after[key];
  const inputs = changedInputs(was.made.inputs, now.made.inputs);
  const method = [
    ...versions.map(({ name, before, after }) => `${name} ${before ?? "none"} to ${after ?? "none"}`),
    ...(differs(codeKey(methodology)) ? [codeKey(methodology)] : []),
  ];
  const clo = Object.keys(SHARED_VERSIONS)
    .filter(differs)
    .map((name) => `${name} ${before[name]} to ${after[name]}`);
  if (clo.length + method.length === 0 && was.made.build !== now.made.build) clo.push("another build");
  const chosen = methodology in before !== methodology in after;
  const detail = [
    inputs.length > 0 && `inputs changed: ${inputs.join(", ")}`,
    method.length > 0 && `methodology changed: ${method.join(", ")}`,
    clo.length > 0 && `clo changed: ${clo.join(", ")}`,
    chosen && `${methodology} was chosen in only one of the runs`,
    !was.whole && "the earlier result is not as its batch wrote it",
  ];
  return {
    inputsChanged: inputs.length > 0,
    methodologyChanged: method.length > 0,
    detail: detail.filter(Boolean).join("; "),
  };
}

function changesOf({ name, deal }: Listed, was: Saved, now: Saved): Change[] {
  return changesSince(was.report.results, now.report.results).flatMap((result): Change[] => {
    const { methodology, migrations } = result;
    const causes = causesOf(was, now, result);
    if (migrations.length > 0) return migrations.map((moved) => ({ name, deal, methodology, ...moved, ...causes }));
    const rated = now.report.results.some((each) => each.methodology === methodology && each.status === "rated");
    return rated && causes.detail ? [{ name, deal, methodology, change: "held", ...causes }] : [];
  });
}

/** The worst news comes first. */
const ORDER: readonly Change["change"][] = [
  "downgrade",
  "no-longer-rated",
  "not-compared",
  "cushion-shrank",
  "upgrade",
  "newly-rated",
  "new-deal",
  "dropped",
  "held",
];

export async function changesAgainst(earlier: Run, out: string, entries: readonly Entry[]): Promise<Change[]> {
  const later = await listRun(
    out,
    entries.map(({ name }) => name),
  );
  const paired = pairs(earlier, later);
  const changes: Change[] = [];
  const note = ({ name, deal }: Listed, change: Change["change"], detail: string) =>
    changes.push({ name, deal, change, detail });
  for (const deal of later.deals) {
    const match = paired.get(deal);
    if (deal.deal === null) note({ ...deal, deal: match?.deal ?? null }, "not-compared", "it failed in this run");
    else if (!match) note(deal, "new-deal", "it is not in the earlier run");
    else if (match.deal === null) note(deal, "not-compared", "it failed in the earlier run");
    else {
      const now = await savedIn(out, deal.name);
      await savedIn(earlier.folder, match.name)
        .then((was) => changes.push(...changesOf(deal, was, now)))
        .catch(() => note(deal, "not-compared", `the earlier ${reportFile(match.name)} is missing or damaged`));
    }
  }
  const kept = new Set(paired.values());
  for (const deal of earlier.deals) if (!kept.has(deal)) note(deal, "dropped", "it is not in this run");
  return changes.sort((a, b) => ORDER.indexOf(a.change) - ORDER.indexOf(b.change));
}
