// What a batch can leave out or join without changing what any note is paid.
import type { Machine } from "../machine.js";
import type { Op } from "../payments/op.js";
import type { Program } from "../payments/program.js";
import type { Payable } from "../payments/state.js";

/** Fees that the kernel keeps as one sum. */
export interface FeeGroup {
  readonly fees: readonly Machine["fees"]["fees"][number][];
  /** The steps that pay it. */
  readonly ops: readonly Op[];
}

export interface Needed {
  /** The steps of each list that are run, by the list's first step. */
  readonly lists: ReadonlyMap<Op, readonly Op[]>;
  readonly feeGroups: readonly FeeGroup[];
  /** Whether the incentive fee is ever paid ahead of anything that matters. */
  readonly incentive: boolean;
}

function stepsOf(first: Op): Op[] {
  const ops: Op[] = [];
  for (let op: Op | null = first; op !== null; op = op.next) ops.push(op);
  return ops;
}

const together = (lists: readonly Op[][]): Op[] => ([] as Op[]).concat(...lists);

/**
 * Cuts from the end of each list the steps that only share out what the notes have left: junior fees, the incentive
 * fee and the equity. Such a step stays if it changes an amount that is paid ahead of the notes anywhere else.
 */
function withoutResidual(lists: readonly Op[][], senior: readonly Payable[]): Op[][] {
  const cut = (kept: readonly Op[]): Op[][] => {
    const payables = new Set(senior);
    for (const op of kept) for (const payable of op.payables) payables.add(payable);
    const hurdle = kept.some(({ step }) => step.pay === "incentiveFee");
    const matters = ({ step, source, payables: own }: Op): boolean => {
      if (source !== null || step.upTo === "principalProceeds") return true;
      if (step.pay === "fees") return own.some((fee) => payables.has(fee));
      return step.pay === "equity" ? hurdle : step.pay !== "incentiveFee";
    };
    const shorter = lists.map((ops) => ops.slice(0, ops.findLastIndex(matters) + 1));
    const all = together(shorter);
    return all.length === kept.length ? shorter : cut(all);
  };
  return cut([]);
}

/** Fees of one seniority that the same steps pay, which is always pro rata. */
function paidTogether(fees: FeeGroup["fees"], ops: readonly Op[]): FeeGroup[] {
  const groups = new Map<string, FeeGroup>();
  for (const fee of fees) {
    const paying = ops.filter(({ payables }) => payables.includes(fee));
    if (paying.length === 0 && !fee.senior) continue;
    const key = `${fee.senior} ${paying.map((op) => ops.indexOf(op))}`;
    groups.set(key, { fees: [...(groups.get(key)?.fees ?? []), fee], ops: paying });
  }
  return [...groups.values()];
}

/** Whether each step that pays one group, and nothing else, is followed at once by one that does so for the other. */
function runsInto(one: FeeGroup, other: FeeGroup): boolean {
  const paysOnly = (op: Op, { fees }: FeeGroup): boolean =>
    op.plain && op.payables.every((payable) => fees.some((fee) => fee === payable));
  return (
    one.fees[0]?.senior === other.fees[0]?.senior &&
    one.ops.length === other.ops.length &&
    one.ops.every((op, at) => op.next === other.ops[at] && paysOnly(op, one) && paysOnly(op.next as Op, other))
  );
}

export function neededOf({ programs, fees: { fees } }: Machine): Needed {
  const phases: Program[] = [programs.whileReinvesting, programs.afterReinvestment, programs.accelerated];
  const firsts = [
    ...new Set(phases.flatMap(({ interest, principal }) => (interest ? [interest, principal] : principal))),
  ];
  const lists = withoutResidual(
    firsts.map(stepsOf),
    fees.filter(({ senior }) => senior),
  );
  const ops = together(lists);
  const feeGroups: FeeGroup[] = [];
  const joined = new Set<Op>();
  let latest: FeeGroup | undefined;
  for (const group of paidTogether(fees, ops)) {
    if (latest && runsInto(latest, group)) {
      const above = feeGroups.pop() as FeeGroup;
      feeGroups.push({ fees: [...above.fees, ...group.fees], ops: above.ops });
      for (const op of group.ops) joined.add(op);
    } else feeGroups.push(group);
    latest = group;
  }
  return {
    lists: new Map(firsts.map((first, at) => [first, (lists[at] as Op[]).filter((op) => !joined.has(op))])),
    feeGroups,
    incentive: ops.some(({ step }) => step.pay === "incentiveFee"),
  };
}

/** Whether a step pays one note's interest, and deferring what it leaves unpaid can wait for the end of its list. */
export function isLikeAFee(op: Op, list: readonly Op[]): boolean {
  const [note, ...others] = op.notes;
  if (op.step.pay !== "interest" || note === undefined || others.length > 0) return false;
  if (!note.deferrable) return true;
  const paidBefore = list
    .slice(0, list.indexOf(op))
    .some(({ step, notes }) => step.pay === "interest" && notes.includes(note));
  return op.plain && !op.drawsAhead && op.list !== "principal" && !paidBefore;
}
