// Finds each deal in an earlier run, and says what moved and what lies behind it.
import { join, resolve } from "node:path";
import { changesSince, type Migration, type ResultSince } from "@clo-ratings/analysis";
import { InputError } from "@clo-ratings/deal";
import type { Report } from "@clo-ratings/methodology";
import { diffCommand } from "./diff-command.js";
import { digest } from "./digest.js";
import type { Entry } from "./each-deal.js";
import { readBytes } from "./files.js";
import { realPath } from "./find-deals.js";
import type { OutFolder } from "./out-folder.js";
import { type Inputs, type Provenance, readRecord, recordedNames, reportFile } from "./record.js";
import { codeKey } from "./versions.js";

export interface Change extends Partial<Omit<Migration, "change">> {
  readonly name: string;
  readonly deal: string | null;
  readonly methodology?: string;
  readonly change: Migration["change"] | "held" | "new-deal" | "dropped" | "not-compared";
  readonly inputsChanged?: boolean;
  readonly methodologyChanged?: boolean;
  /** Which files and which versions; or why the deal was not compared. */
  readonly detail: string;
  /** The `clo diff` that explains a move, where the deal's inputs changed. */
  readonly command?: string;
}

/** One deal of one run. */
interface Listed {
  readonly name: string;
  readonly real: string;
  readonly place: string;
  /** The name inside the deal file. Null if it failed. */
  readonly deal: string | null;
  readonly made?: Provenance;
}

interface Run {
  readonly folder: string;
  readonly deals: readonly Listed[];
}

async function listRun(folder: string, names: readonly string[]): Promise<Run> {
  const deals: Listed[] = [];
  for (const name of names) {
    const record = await readRecord(folder, name);
    if (!record) continue;
    deals.push({
      name,
      real: resolve(folder, record.source),
      place: record.place,
      deal: record.result?.deal ?? null,
      made: record.result,
    });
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
function pairs(earlier: readonly Listed[], later: readonly Listed[]): Map<Listed, Listed> {
  const paired = new Map<Listed, Listed>();
  const taken = new Set<Listed>();
  for (const key of ["real", "deal", "place"] as const) {
    const [was, now] = [earlier, later].map((deals) => {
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

async function savedIn(folder: string, name: string, made: Provenance): Promise<Saved> {
  const bytes = await readBytes(join(folder, reportFile(name)));
  const report: Report = JSON.parse(new TextDecoder().decode(bytes));
  if (report.formatVersion !== 1) throw new RangeError("not a result that this version reads");
  return { report, made, whole: digest(bytes) === made.report };
}

function changedInputs(was: Inputs, now: Inputs): string[] {
  const files = now.files.filter(
    ({ written, digest }) => !was.files.some((file) => file.written === written && file.digest === digest),
  );
  return [...(was.deal === now.deal ? [] : ["the deal file"]), ...files.map(({ written }) => written)];
}

function causesOf(was: Saved, now: Saved, { methodology, versions, migrations }: ResultSince) {
  const [before, after] = [was.made.versions, now.made.versions];
  const differs = (key: string) => key in before && key in after && before[key] !== after[key];
  const inputs = changedInputs(was.made.inputs, now.made.inputs);
  const method = [
    ...versions.map(({ name, before, after }) => `${name} ${before ?? "none"} to ${after ?? "none"}`),
    ...(differs(codeKey(methodology)) ? [codeKey(methodology)] : []),
  ];
  const clo = Object.keys(after)
    .filter((name) => name.startsWith("@") && differs(name))
    .map((name) => `${name} ${before[name]} to ${after[name]}`);
  const chosen = methodology in before !== methodology in after;
  if (method.length === 0 && was.made.build !== now.made.build) {
    // The same files under the same versions can only be rated differently by different code.
    const byCode = migrations.length > 0 && inputs.length === 0 && was.whole && !chosen;
    if (byCode) method.push("another build, with the same version");
    else if (clo.length === 0) clo.push("another build");
  }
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
  "repaid",
  "not-compared",
  "cushion-shrank",
  "upgrade",
  "newly-rated",
  "new-deal",
  "dropped",
  "held",
];

/** `flags` are those that `clo diff` needs to rate as this batch did. */
export async function changesAgainst(
  earlier: Run,
  out: OutFolder,
  entries: readonly Entry[],
  flags: readonly string[],
): Promise<Change[]> {
  const later = entries.map(({ name, real, place, made }) => ({ name, real, place, made, deal: made?.deal ?? null }));
  const paired = pairs(earlier.deals, later);
  const changes: Change[] = [];
  const note = ({ name, deal }: Listed, change: Change["change"], detail: string) =>
    changes.push({ name, deal, change, detail });
  for (const deal of later) {
    const { made } = deal;
    const match = paired.get(deal);
    if (!made) note({ ...deal, deal: match?.deal ?? null }, "not-compared", "it failed in this run");
    else if (!match) note(deal, "new-deal", "it is not in the earlier run");
    else if (!match.made) note(deal, "not-compared", "it failed in the earlier run");
    else {
      const report = await out.read<Report>(reportFile(deal.name), made.report);
      const own = await savedIn(earlier.folder, match.name, match.made)
        .then((was) => changesOf(deal, was, { report, made, whole: true }))
        .catch(() => undefined);
      if (!own) note(deal, "not-compared", `the earlier ${reportFile(match.name)} is missing or damaged`);
      else {
        const moved = ({ change, inputsChanged }: Change): boolean => change !== "held" && inputsChanged === true;
        const old = { ...match, folder: earlier.folder, inputs: match.made.inputs };
        const command = own.some(moved) ? await diffCommand(old, deal.real, flags) : undefined;
        changes.push(...own.map((change) => (command && moved(change) ? { ...change, command } : change)));
      }
    }
  }
  const kept = new Set(paired.values());
  for (const deal of earlier.deals) if (!kept.has(deal)) note(deal, "dropped", "it is not in this run");
  return changes.sort((a, b) => ORDER.indexOf(a.change) - ORDER.indexOf(b.change));
}
