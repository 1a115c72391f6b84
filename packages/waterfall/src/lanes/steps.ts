// Writes the priority of payments, as `kernel/steps.ts` has it.
import type { Machine } from "../machine.js";
import type { Test } from "../payments/conditions.js";
import type { Op } from "../payments/op.js";
import type { Program } from "../payments/program.js";
import type { Step, StepKind } from "../steps.js";
import type { Values } from "./heap.js";
import type { Kernel } from "./kernel.js";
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

export function writeSteps(
  { heap, exports }: Kernel,
  places: Places,
  writer: NoteWriter,
  { programs, features, fees, state }: Machine,
  facility: number,
): Lists {
  // A kind of step that the kernel does not export fails to compile here.
  const actions: Readonly<Record<StepKind, { readonly value: number }>> = exports;
  const debts: readonly object[] = [...fees.fees, ...features.hedges, ...features.names.facility, ...state.notes];

  function debtsOf({ step, notes, payables }: Op): number {
    const bits = [...notes, ...payables].map((payee) => debts.indexOf(payee));
    if (!SETTLING.includes(step.pay) || bits.some((bit) => bit >= 32)) return 0;
    return bits.reduce((all, bit) => all | (1 << bit), 0);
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

  function list(op: Op | null): number {
    if (op === null) return 0;
    const { step, source } = op;
    const cures = step.pay === "cure";
    const spendsPrincipal = op.list !== "interest";
    const ceiling = step.upTo && CEILINGS[step.upTo];
    const fromFacility = source !== null && source === features.facility;
    return heap.record("Op", {
      share: step.share ?? 1,
      limit: step.limit ?? Number.MAX_VALUE,
      act: actions[step.pay].value,
      payees: op.notes.length > 0 && !cures ? writer.payees(op.notes) : writer.members(op.payables),
      ranks: heap.chain("Cured", cures ? op.notes : [], (last, next) => ({ rank: writer.rankOf(last), next })),
      debts: debtsOf(op),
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
      next: list(op.next),
    });
  }

  const written = new Map<Program, number>();
  function program(lists: Program): number {
    const at =
      written.get(lists) ??
      heap.record("Program", { interest: list(lists.interest), principal: list(lists.principal) });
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
