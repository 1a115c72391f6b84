// Writes the priority of payments, as `kernel/steps.ts` has it.
import type { Machine } from "../machine.js";
import type { Test } from "../payments/conditions.js";
import type { Op } from "../payments/op.js";
import type { Program } from "../payments/program.js";
import type { Step, StepKind } from "../steps.js";
import type { Values } from "./heap.js";
import type { Kernel } from "./kernel.js";
import { isLikeAFee } from "./needed.js";
import type { NoteWriter } from "./notes.js";
import type { Places } from "./places.js";

type Lists = Pick<
  Values<"Deal">,
  "whileReinvesting" | "afterReinvestment" | "accelerated" | "canStopBuying" | "shutters"
>;

const CEILINGS: Readonly<Record<NonNullable<Step["upTo"]>, keyof Values<"Op">>> = {
  principalProceeds: "upToPrincipalProceeds",
  deficiency: "upToDeficiency",
};

/** Debts that no step can add to. Once one is paid, later steps for it on that date can be passed over. */
const SETTLING: readonly StepKind[] = ["fees", "hedges", "liquidityFacility", "interest"];
const REPAYING: readonly StepKind[] = ["deferredInterest", "scheduledPrincipal", "principal"];

export function writeSteps(
  { heap, exports }: Kernel,
  places: Places,
  writer: NoteWriter,
  { programs, features }: Machine,
  facility: number,
): Lists {
  // A kind of step that the kernel does not export fails to compile here.
  const actions: Readonly<Record<StepKind, { readonly value: number }>> = exports;

  function bitsOf({ step, notes, payables }: Op, kinds: readonly StepKind[]): number {
    const bits = [...notes, ...payables].map((payee) => places.bitOf(payee));
    return kinds.includes(step.pay) && !bits.includes(0) ? bits.reduce((all, bit) => all | bit, 0) : 0;
  }

  function dueOf(op: Op, ops: readonly Op[]): number {
    const payees = new Set((isLikeAFee(op, ops) ? op.notes : op.payables).map((payee) => places.of(payee)));
    return payees.size === 1 ? ([...payees][0] as number) : 0;
  }

  /** Fees that are kept as one sum are paid once. */
  function payablesOf({ payables }: Op): number {
    return writer.members([...new Map(payables.map((payable) => [places.of(payable), payable])).values()]);
  }

  function condition(test: Test | null): number {
    if (test === null) return 0;
    return heap.record("Condition", {
      starts: test.from,
      until: test.until,
      needsTrigger: test.triggers !== null,
      triggers: writer.members(test.triggers ?? []),
      failing: writer.rankOf(test.failing),
    });
  }

  function valuesOf(op: Op, next: number, ops: readonly Op[]): Values<"Op"> {
    const { step, source } = op;
    const cures = step.pay === "cure";
    const spendsPrincipal = op.list !== "interest";
    const ceiling = step.upTo && CEILINGS[step.upTo];
    const fromFacility = source !== null && source === features.facility;
    return {
      share: step.share ?? 1,
      limit: step.limit ?? Number.MAX_VALUE,
      act: actions[step.pay].value,
      payees: op.notes.length > 0 && !cures ? writer.payees(op.notes) : payablesOf(op),
      ranks: heap.chain("Cured", cures ? op.notes : [], (last, next) => ({ rank: writer.rankOf(last), next })),
      debts: bitsOf(op, SETTLING),
      repays: bitsOf(op, REPAYING),
      dueAt: dueOf(op, ops),
      spendsPrincipal,
      plain: op.plain,
      when: condition(op.when),
      unless: condition(op.unless),
      upToPrincipalProceeds: ceiling === "upToPrincipalProceeds",
      upToDeficiency: ceiling === "upToDeficiency",
      usesUpPrincipal: step.upTo === "principalProceeds" && spendsPrincipal && source === null && !cures,
      reserveAt: source === null || fromFacility ? 0 : places.of(source),
      facility: fromFacility ? facility : 0,
      drawsAhead: op.drawsAhead,
      next,
    };
  }

  function list(first: Op | null): number {
    const ops = (first && places.needed.lists.get(first)) ?? [];
    return heap.chain("Op", ops, (op, next) => valuesOf(op, next, ops));
  }

  const written = new Map<Program, number>();
  function program(lists: Program): number {
    const at =
      written.get(lists) ??
      heap.record("Program", {
        separate: lists.interest !== null,
        interest: list(lists.interest),
        principal: list(lists.principal),
      });
    written.set(lists, at);
    return at;
  }

  return {
    whileReinvesting: program(programs.whileReinvesting),
    afterReinvestment: program(programs.afterReinvestment),
    accelerated: program(programs.accelerated),
    canStopBuying: programs.shutters !== null,
    shutters: heap.chain("Shutter", programs.shutters ?? [], ({ from, until, triggers }, next) => {
      return { starts: from, until, needsTrigger: triggers !== null, triggers: writer.members(triggers ?? []), next };
    }),
  };
}
