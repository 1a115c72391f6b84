// Rates the deals that a batch or a queue hands to this thread.
import { stressDeal } from "@clo-ratings/analysis";
import { InputError, isInputError } from "@clo-ratings/deal";
import { optionFaults, rateDeal, reportOf } from "@clo-ratings/methodology";
import { type OpenedDeal, readDeal } from "@clo-ratings/readers";
import { jsonText, reportedResults } from "@clo-ratings/reports";
import { workerData } from "piscina";
import { failureOf, type Job, type Outcome, type Rated, type Recipe } from "./job.js";
import { type LoadedPanel, loadPanel } from "./panel.js";
import { mismatch } from "./versions.js";

function rate(opened: OpenedDeal, recipe: Recipe, panel: LoadedPanel): Rated {
  const { file, deal, warnings: read } = opened;
  const methodologies = recipe.methodologies.flatMap((wanted) => panel.methodologies.filter(({ id }) => id === wanted));
  const faults = optionFaults(methodologies, deal, recipe.knownIds);
  if (faults.length > 0) throw new InputError(faults);
  const cache = recipe.stress ? new Map<string, unknown>() : undefined;
  const results = methodologies.map((methodology) => rateDeal(methodology, deal, {}, { cache }));
  const report = reportOf(deal, reportedResults(results, recipe), opened);
  const warnings = read.map(({ message }) => message);
  if (results.every(({ status }) => status !== "rated")) {
    warnings.push(`${file}: no methodology gave a rating. The summary has each one's reason.`);
  }
  const rated = { deal: report.deal, report: jsonText(report), warnings };
  if (!recipe.stress) return rated;
  const { stresses, distances } = stressDeal(deal, methodologies, { results, cache, distances: recipe.distances });
  return { ...rated, stress: jsonText({ ...report, stresses, distances }) };
}

let loading: Promise<LoadedPanel> | undefined;

export default async function run({ recipe, deal: { file, bytes }, files }: Job): Promise<Outcome> {
  let opened: OpenedDeal | undefined;
  try {
    // Code comes from this process's own settings, and a job can only pick among it. It loads within a job, so that a
    // plug-in that fails to load fails the job with its reason.
    loading ??= loadPanel(workerData);
    const panel = await loading;
    const changed = mismatch(recipe.versions, panel.versions);
    if (changed) {
      const fix = "Start the batch, or the worker, again.";
      throw new InputError([{ file, message: `clo or a plug-in changed on disk while running (${changed})`, fix }]);
    }
    opened = await readDeal(bytes, {
      file,
      declaredColumns: panel.declaredColumns,
      async load(path) {
        const parcel = files.find(({ written }) => written === path);
        if (!parcel) throw new Error("it did not come with the job");
        return parcel;
      },
    });
    return rate(opened, recipe, panel);
  } catch (error) {
    return failureOf(file, opened && isInputError(error) ? new InputError(error.faults.map(opened.locate)) : error);
  }
}
