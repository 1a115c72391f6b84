import { stressDeal } from "@clo-ratings/analysis";
import { InputError, reportOf } from "@clo-ratings/methodology";
import { readDeal } from "@clo-ratings/readers";
import { workerData } from "piscina";
import { failureOf, type Job, type Outcome, type Rated } from "../batch/job.js";
import { mismatch, type Versions, versionsOf } from "../batch/versions.js";
import { type Chosen, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { jsonText } from "../output/terminal.js";
import { inDealFile, rateWith, reportedResults } from "../rating.js";

// Code comes from this process's own flags. A job can only pick among what they loaded.
const flags: MethodologyFlags = workerData;
const load = async (): Promise<[Chosen, Versions]> => {
  const loaded = await chooseMethodologies(flags);
  return [loaded, await versionsOf(loaded, flags)];
};
let loading: ReturnType<typeof load> | undefined;

async function rate({ recipe, deal: { file, bytes }, files }: Job): Promise<Rated> {
  // Within a job, so that a plug-in that fails to load fails the job with its reason.
  loading ??= load();
  const [loaded, versions] = await loading;
  const changed = mismatch(recipe.versions, versions);
  if (changed) {
    const fix = "Start the batch, or the worker, again.";
    throw new InputError([{ file, message: `clo or a plug-in changed on disk while running (${changed})`, fix }]);
  }
  const methodologies = recipe.methodologies.flatMap((wanted) =>
    loaded.methodologies.filter(({ id }) => id === wanted),
  );
  const chosen: Chosen = { methodologies, named: recipe.named, knownIds: recipe.knownIds };
  const opened = await readDeal(bytes, {
    file,
    async load(path) {
      const parcel = files.find(({ written }) => written === path);
      if (!parcel) throw new Error("it did not come with the job");
      return parcel;
    },
  });
  const cache = recipe.stress ? new Map<string, unknown>() : undefined;
  const results = rateWith(opened, chosen, { cache }, true);
  const report = reportOf(opened.deal, reportedResults(results, chosen));
  const warnings = opened.warnings.map(({ message }) => message);
  if (results.every(({ status }) => status !== "rated")) {
    warnings.push(`${file}: no methodology gave a rating. The summary has each one's reason.`);
  }
  const rated = { deal: report.deal, report: jsonText(report), warnings };
  if (!recipe.stress) return rated;
  const settings = { results, cache, distances: recipe.distances };
  const { stresses, distances } = inDealFile(opened, () => stressDeal(opened.deal, methodologies, settings));
  return { ...rated, stress: jsonText({ ...report, stresses, distances }) };
}

export default function run(job: Job): Promise<Outcome> {
  return rate(job).catch((error) => failureOf(job.deal.file, error));
}
