// Writes a deal for the kernel. It copies what the step engine has resolved, so both read a deal file the same way.
import type { Machine } from "../machine.js";
import type { Book } from "../pool/book.js";
import { writeAccounts, writeEvents, writeOptions } from "./features.js";
import type { Heap, Values } from "./heap.js";
import { LAYOUT } from "./kernel.generated.js";
import type { Kernel } from "./kernel.js";
import type {} from "./keys.js";
import { NoteWriter } from "./notes.js";
import { type Places, ROWS } from "./places.js";
import { writeSteps } from "./steps.js";

function writePool(
  heap: Heap,
  places: Places,
  { assets, periods }: Machine["state"],
): Pick<Values<"Deal">, "first" | "second" | "held"> {
  const { first, second, held, openingPar } = assets;
  const secondShare = second && openingPar > 0 ? second.loans.par / openingPar : 0;
  const book = (own: Book, position: number, share: number): number =>
    heap.record("BookTerms", {
      par: own.loans.par,
      longDatedValue: own.loans.longDatedValue ?? 1,
      share,
      at: places.of(own),
      position,
      amortisation: heap.series(own.amortisationFrom(assets.reinvesting)),
    });
  const heldBy = (amountIn: (holding: (typeof held)[number], p: number) => number): number =>
    heap.seriesOf(periods.count, (p) => held.reduce((sum, holding) => sum + amountIn(holding, p), 0));
  return {
    first: book(first, 0, 1 - secondShare),
    second: second ? book(second, 1, secondShare) : 0,
    held:
      held.length === 0
        ? 0
        : heap.record("Held", {
            pendingFor: held.reduce((last, { period }) => Math.max(last, period), 0) + 1,
            carried: heldBy(({ carrying, period }, p) => (period > p ? carrying : 0)),
            recovered: heldBy(({ recovery, period }, p) => (period === p ? recovery : 0)),
          }),
  };
}

function writeFees(heap: Heap, places: Places, book: Machine["fees"]): Pick<Values<"Deal">, "fees" | "expenseCap"> {
  const { seniorExpenseCap: cap, seniorExpenses: perYear = 0, trustee: onPar = 0 } = book.terms;
  const accruals = places.needed.feeGroups.flatMap(({ fees }) => {
    const capped = fees.filter((fee) => fee.capped && cap !== undefined);
    const parts = [capped, fees.filter((fee) => !capped.includes(fee))].filter((part) => part.length > 0);
    return parts.map((part, at) => ({ part, capped: part === capped, last: at === parts.length - 1 }));
  });
  return {
    fees: heap.chain("FeeTerms", accruals, ({ part, capped, last }, next) => {
      const total = (key: "opening" | "perYear" | "onPar"): number => part.reduce((sum, fee) => sum + fee[key], 0);
      return {
        unpaid: total("opening"),
        perYear: total("perYear"),
        onPar: total("onPar"),
        at: places.of(part[0] as object),
        senior: last && part.some(({ senior }) => senior),
        capped,
        next,
      };
    }),
    expenseCap:
      cap === undefined
        ? 0
        : heap.record("ExpenseCap", { cap, perYear, onPar, remainderAt: places.of(book.remainder) }),
  };
}

/** Leaves the deal at the bottom of the heap. */
export function writeDeal(kernel: Kernel, places: Places, machine: Machine): void {
  const { heap } = kernel;
  const { state, features, structure } = machine;
  const { assets, periods, notes } = state;
  machine.start({}, null);
  heap.top = kernel.exports.dealAt();
  const at = heap.reserve(LAYOUT.Deal.bytes);
  const writer = new NoteWriter(heap, places, machine);
  const accounts = writeAccounts(heap, places, machine);
  const placeOf = (note: object | undefined): number => (note ? places.of(note) : places.none);
  const values = {
    openingPar: assets.openingPar,
    openingCash: assets.openingCash,
    openingInterest: assets.openingInterest,
    counted: assets.counted,
    price: assets.price,
    reinvestmentTrigger: state.reinvestmentTrigger,
    divert: state.divert,
    clearedBytes: places.clearedBytes,
    periods: periods.count,
    reinvestingPeriods: assets.reinvesting,
    numbers: heap.seriesOf(periods.count + 1, (p) => p),
    times: heap.series(periods.times),
    actual360: heap.series(periods.accrual.actual360),
    thirty360: heap.series(periods.accrual.thirty360),
    discountRow: ROWS.discount * places.rowBytes,
    hasReinvestmentSpread: structure.projection?.reinvestmentSpread !== undefined,
    noteCount: notes.length,
    lastAt: placeOf(notes.findLast((note) => note.openingDebt > 0)),
    bottomAt: placeOf(notes.at(-1)),
    noneAt: places.none,
    notes: writer.notes,
    ranks: writer.ranks,
    tested: writer.members(notes.filter((note) => note.tested)),
    withPrincipal: writer.members(notes.filter((note) => note.tranche.notional === undefined)),
    hasFeatures: features.inUse,
    hasMaturities: features.maturities.length > 0,
    hasStrips: features.interestOnly.length > 0,
    ...writePool(heap, places, state),
    ...writeFees(heap, places, machine.fees),
    ...accounts,
    ...writeEvents(heap, places, writer, machine),
    ...writeOptions(heap, places, writer, machine),
    ...writeSteps(kernel, places, writer, machine, accounts.facility),
  };
  heap.record("Deal", values, at);
}
