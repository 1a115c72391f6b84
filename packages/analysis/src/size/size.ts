import {
  type CashflowRequest,
  countedResults,
  type Deal,
  faultAt,
  InputError,
  isInputError,
  type Methodology,
  type Result,
  rateDeal,
  type Warning,
} from "@clo-ratings/methodology";
import { baseCaseOf, type Economics, economicsOf } from "./economics.js";
import { type Solution, solveStack } from "./solver.js";
import { isSized, type Stack, stackOf } from "./stack.js";

export interface SizedTranche {
  readonly name: string;
  readonly target: string | null;
  readonly before: number;
  readonly after: number;
  readonly ocBefore: number | null;
  readonly ocAfter: number | null;
  /**
   * `impossible`: it misses its target at any size, and keeps its balance. `fixed`: it has no target, or a schedule
   * or an undrawn part.
   */
  readonly status: "sized" | "impossible" | "fixed" | "equity";
  /** The methodology that stops it from growing, or that it cannot satisfy. Null if only the equity's size does. */
  readonly binding: string | null;
  /** The junior class whose target holds it smaller than its own would. */
  readonly makesRoomFor?: string;
}

/** The stack with one methodology left out, and what adding it back changes. */
export interface AgencyCost {
  readonly methodology: string;
  readonly without: Economics;
  readonly change: Omit<Economics, "equity">;
}

export interface Sizing {
  /** Every target is met under every methodology that counts. */
  readonly feasible: boolean;
  readonly tranches: readonly SizedTranche[];
  readonly reinvestmentOc?: { readonly before: number; readonly after: number };
  /** The run on which equity IRR is quoted, in words. */
  readonly baseCase: string | null;
  readonly before: Economics;
  readonly after: Economics;
  readonly agencyCosts: readonly AgencyCost[];
  /** The sized deal's ratings under the methodologies that count. */
  readonly results: readonly Result[];
  readonly warnings: readonly Warning[];
  readonly sized: Deal;
}

export interface SizeSettings {
  /** Also size to indicative and out-of-scope results. */
  readonly countAll?: boolean;
  /** The run on which equity IRR is quoted. Default: 2% CDR and 70% recovery. */
  readonly baseCase?: Pick<CashflowRequest, "cdr" | "recovery" | "cpr">;
  readonly cache?: Map<string, unknown>;
  readonly onProgress?: (done: number) => void;
}

/** Those that rate the deal and count. One rung is enough to tell. */
function counted(deal: Deal, methodologies: readonly Methodology[], { countAll, cache }: SizeSettings): Methodology[] {
  const tranche = deal.tranches.find(isSized)?.name;
  if (tranche === undefined) {
    throw new InputError([faultAt(["tranches"], "none can be sized", "Give a note a target, such as target: Aaa.")]);
  }
  const results = methodologies.map((methodology) => {
    const focus = methodology.scale.slice(0, 1).map(({ notch }) => ({ tranche, notch }));
    return rateDeal(methodology, deal, {}, { focus, cache });
  });
  const counting = countAll ? results.filter(({ status }) => status === "rated") : countedResults(results);
  if (counting.length > 0)
    return methodologies.filter(({ id }) => counting.some((result) => result.methodology === id));
  throw new InputError(
    results.map(({ methodology, reason }) => ({ message: `${methodology} cannot rate the deal: ${reason}` })),
  );
}

function tranchesOf(deal: Deal, sized: Deal, { ranks }: Stack, { sizes, limits }: Solution): SizedTranche[] {
  return deal.tranches.map(({ name, target, balance, oc, equity }, at) => {
    const rank = ranks.findIndex(({ notes }) => notes.some((note) => note.name === name));
    const solved = sizes[rank] === undefined ? "impossible" : "sized";
    const makesRoomFor = limits[rank]?.rank?.notes[0]?.name;
    return {
      name,
      target: target ?? null,
      before: balance,
      after: sized.tranches[at]?.balance ?? balance,
      ocBefore: oc ?? null,
      ocAfter: sized.tranches[at]?.oc ?? null,
      status: equity ? "equity" : rank < 0 ? "fixed" : solved,
      binding: limits[rank]?.methodology?.id ?? null,
      ...(makesRoomFor !== undefined && { makesRoomFor }),
    };
  });
}

function sizingWarnings(tranches: readonly SizedTranche[]): Warning[] {
  return tranches
    .filter(({ ocBefore, ocAfter }) => ocAfter !== null && ocAfter !== ocBefore && ocAfter <= 1.0001)
    .map(({ name }) => ({
      code: "trigger-at-floor",
      message: `The OC trigger of ${name} cannot keep its cushion and stay above 100%, so it is set at 100.01%.`,
    }));
}

/** The largest tranches, top down, that meet their targets under all the methodologies that count. */
export function sizeDeal(deal: Deal, methodologies: readonly Methodology[], settings: SizeSettings = {}): Sizing {
  const { cache = new Map(), onProgress } = settings;
  const counting = counted(deal, methodologies, { ...settings, cache });
  const warnings: Warning[] = [];
  let baseCase: ReturnType<typeof baseCaseOf> | undefined;
  try {
    baseCase = baseCaseOf(deal, counting, settings.baseCase);
  } catch (error) {
    if (!isInputError(error) || error.faults[0]?.key !== "portfolio") throw error;
    warnings.push({ code: "no-base-case", message: `There is no equity IRR. ${error.message}` });
  }

  const stack = stackOf(deal);
  const stage = (from: number, share: number) => (done: number) => onProgress?.(from + share * done);
  const solution = solveStack(stack, counting, { cache, onProgress: stage(0, counting.length > 1 ? 0.5 : 1) });
  const sized = stack.dealAt(solution.sizes);
  const after = economicsOf(sized, baseCase);
  const agencyCosts = (counting.length > 1 ? counting : []).map((methodology, at): AgencyCost => {
    const others = counting.filter((other) => other !== methodology);
    const progress = stage(0.5 + (0.5 * at) / counting.length, 0.5 / counting.length);
    const binds = solution.limits.some((limit) => limit.methodology === methodology);
    const { sizes } = binds ? solveStack(stack, others, { start: solution, cache, onProgress: progress }) : solution;
    const without = economicsOf(stack.dealAt(sizes), baseCase);
    const equityIrr =
      after.equityIrr === null || without.equityIrr === null ? null : after.equityIrr - without.equityIrr;
    const change = { debt: after.debt - without.debt, costOfDebt: after.costOfDebt - without.costOfDebt, equityIrr };
    return { methodology: methodology.id, without, change };
  });

  const results = counting.map((methodology) => rateDeal(methodology, sized, {}, { cache }));
  const tranches = tranchesOf(deal, sized, stack, solution);
  const [testBefore, testAfter] = [deal.reinvestmentTest, sized.reinvestmentTest];
  const meets = ({ status, tranches, instruments = [] }: Result): boolean =>
    status === "rated" && [...tranches, ...instruments].every(({ meetsTarget }) => meetsTarget !== false);
  return {
    feasible: results.every(meets),
    tranches,
    ...(testBefore && testAfter && { reinvestmentOc: { before: testBefore.oc, after: testAfter.oc } }),
    baseCase: baseCase?.description ?? null,
    before: economicsOf(deal, baseCase),
    after,
    agencyCosts,
    results,
    warnings: [...warnings, ...sizingWarnings(tranches)],
    sized,
  };
}
