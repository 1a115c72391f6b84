import { type Deal, faultAt, InputError, isInputError, type Shock, type Warning } from "@clo-ratings/deal";
import { type CashflowRequest, heldToTargets, type Methodology, type Result } from "@clo-ratings/methodology";
import { rateWhatIf } from "../what-if/what-if.js";
import { baseCaseOf, type Economics, economicsOf } from "./economics.js";
import {
  type AgencyCost,
  holdingWarnings,
  type Sizing,
  tranchesOf,
  triggerWarnings,
  unprotectedWarnings,
} from "./sizing.js";
import { type Start, solveStack } from "./solver.js";
import { isSized, stackOf } from "./stack.js";

/** The share of the progress given to the first solve, when more follow. */
const FIRST_SOLVE = 0.5;

export interface SizeSettings {
  /** Also size to indicative and out-of-scope results. */
  readonly countAll?: boolean;
  /** The run on which equity IRR is quoted. Default: 2% CDR and 70% recovery. */
  readonly baseCase?: Pick<CashflowRequest, "cdr" | "recovery" | "cpr">;
  /** In force for every rating, as `applyWhatIf` gives it with the deal. */
  readonly shock?: Shock;
  readonly cache?: Map<string, unknown>;
  readonly onProgress?: (done: number) => void;
}

/** Those that have a target, rate the deal and count. One rung is enough to tell. */
function counted(
  deal: Deal,
  offered: readonly Methodology[],
  { countAll, shock = {}, cache }: SizeSettings,
): Methodology[] {
  const methodologies = offered.filter((methodology) => deal.tranches.some((note) => isSized(note, [methodology])));
  const tranche = deal.tranches.find((note) => isSized(note, methodologies))?.name;
  if (tranche === undefined) {
    throw new InputError([faultAt(["tranches"], "none can be sized", "Give a note a target, such as target: Aaa.")]);
  }
  const results = methodologies.map((methodology) => {
    const focus = methodology.scale.slice(0, 1).map(({ notch }) => ({ tranche, notch }));
    return rateWhatIf(methodology, deal, shock, { focus, cache });
  });
  const counting = (countAll ? results : heldToTargets(deal, results)).filter(({ status }) => status === "rated");
  if (counting.length > 0)
    return methodologies.filter(({ id }) => counting.some((result) => result.methodology === id));
  throw new InputError(
    results.map(({ methodology, reason }) => ({ message: `${methodology} cannot rate the deal: ${reason}` })),
  );
}

/** Sizes the stack again with one methodology left out. It can go to another thread as it is. */
export interface SizeJob {
  readonly methodologies: readonly string[];
  readonly start: unknown;
}

/** The ranks are those of the first solve, so a job is told which methodologies counted in it. */
type JobStart = Start & { readonly counted: readonly string[] };

/** The size of each rank, in the solver's own units. */
export type SizeJobResult = readonly (number | undefined)[];

export function runSizeJob(
  deal: Deal,
  methodologies: readonly Methodology[],
  job: SizeJob,
  { shock, cache = new Map(), onProgress }: Pick<SizeSettings, "shock" | "cache" | "onProgress"> = {},
): SizeJobResult {
  const others = methodologies.filter(({ id }) => job.methodologies.includes(id));
  const start = job.start as JobStart;
  const stack = stackOf(
    deal,
    methodologies.filter(({ id }) => start.counted.includes(id)),
  );
  return solveStack(stack, others, { start, shock, cache, onProgress }).sizes;
}

export interface SizePlan {
  readonly jobs: readonly SizeJob[];
  /** The sizing, from the result of each job in order. */
  report(done: readonly SizeJobResult[]): Sizing;
}

function costOf(methodology: string, withIt: Economics, without: Economics): AgencyCost {
  const { debt, costOfDebt, equityIrr } = withIt;
  const change = {
    debt: debt - without.debt,
    costOfDebt: costOfDebt - without.costOfDebt,
    equityIrr: equityIrr === null || without.equityIrr === null ? null : equityIrr - without.equityIrr,
  };
  return { methodology, without, change };
}

const meetsTargets = ({ status, tranches, instruments = [] }: Result): boolean =>
  status === "rated" && [...tranches, ...instruments].every(({ meetsTarget }) => meetsTarget !== false);

/** Sizes the stack, and leaves what each agency costs as jobs, for a caller with several threads. */
export function planSizing(deal: Deal, methodologies: readonly Methodology[], settings: SizeSettings = {}): SizePlan {
  const { shock = {}, cache = new Map(), onProgress } = settings;
  const counting = counted(deal, methodologies, { ...settings, cache });
  const warnings: Warning[] = [];
  let baseCase: ReturnType<typeof baseCaseOf> | undefined;
  try {
    baseCase = baseCaseOf(deal, counting, settings.baseCase);
  } catch (error) {
    if (!isInputError(error) || error.faults[0]?.key !== "portfolio") throw error;
    warnings.push({ code: "no-base-case", message: `There is no equity IRR. ${error.message}` });
  }

  const stack = stackOf(deal, counting);
  const share = counting.length > 1 ? FIRST_SOLVE : 1;
  const solution = solveStack(stack, counting, { shock, cache, onProgress: (done) => onProgress?.(share * done) });
  const start: JobStart = {
    sizes: solution.sizes,
    bindings: solution.limits.map(({ methodology }) => methodology?.id),
    counted: counting.map(({ id }) => id),
  };
  const costed = counting.length > 1 ? start.counted : [];
  // One that binds no class costs nothing.
  const binding = costed.filter((id) => start.bindings.includes(id));
  const jobs = binding.map((id): SizeJob => ({ methodologies: costed.filter((other) => other !== id), start }));

  const report = (done: readonly SizeJobResult[]): Sizing => {
    if (done.length !== jobs.length) throw new RangeError(`${jobs.length} jobs cannot have ${done.length} results.`);
    const sized = stack.dealAt(solution.sizes);
    const after = economicsOf(sized, baseCase);
    const without = (id: string): Deal => stack.dealAt(done[binding.indexOf(id)] ?? solution.sizes);
    const results = counting.map((methodology) => rateWhatIf(methodology, sized, shock, { cache }));
    const tranches = tranchesOf(deal, sized, stack, solution);
    const [testBefore, testAfter] = [deal.reinvestmentTest, sized.reinvestmentTest];
    return {
      feasible: results.every(meetsTargets),
      tranches,
      ...(testBefore && testAfter && { reinvestmentOc: { before: testBefore.oc, after: testAfter.oc } }),
      baseCase: baseCase?.description ?? null,
      before: economicsOf(deal, baseCase),
      after,
      agencyCosts: costed.map((id) => costOf(id, after, economicsOf(without(id), baseCase))),
      results,
      warnings: [
        ...warnings,
        ...triggerWarnings(tranches),
        ...unprotectedWarnings(tranches),
        ...holdingWarnings(deal, tranches, stack.lot),
      ],
      sized,
    };
  };
  return { jobs, report };
}

/** The largest tranches, top down, that meet their targets under all the methodologies that count. */
export function sizeDeal(deal: Deal, methodologies: readonly Methodology[], settings: SizeSettings = {}): Sizing {
  const { shock = {}, cache = new Map(), onProgress } = settings;
  const { jobs, report } = planSizing(deal, methodologies, { ...settings, cache });
  const progressOf = (at: number) => (done: number) =>
    onProgress?.(FIRST_SOLVE + ((1 - FIRST_SOLVE) * (at + done)) / jobs.length);
  return report(
    jobs.map((job, at) => runSizeJob(deal, methodologies, job, { shock, cache, onProgress: progressOf(at) })),
  );
}
