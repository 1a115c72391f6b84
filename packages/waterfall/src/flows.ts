import type { Facility } from "./features/accounts.js";
import type { ClassFlows, Flows } from "./outcome.js";
import type { Note } from "./payments/note.js";
import type { Observer, Place, Reason, State } from "./payments/state.js";
import type { Structure } from "./structure.js";

/** The equity classes, each with its share of a distribution. */
export function equityShares({ tranches }: Structure): { name: string; share: number }[] {
  const equity = tranches.filter((tranche) => tranche.equity);
  const total = equity.reduce((sum, tranche) => sum + tranche.balance, 0);
  return equity.map(({ name, balance }) => ({ name, share: total > 0 ? balance / total : 1 / equity.length }));
}

function add(vector: Float64Array, p: number, amount: number): void {
  vector[p] = (vector[p] as number) + amount;
}

/** Keeps what each class receives, in arrays that it reuses. */
export class FlowRecorder implements Observer, Flows {
  readonly notes: readonly Note[];
  readonly classes: readonly ClassFlows[];
  readonly index: Float64Array;
  readonly facility: Flows["facility"];
  periodsRun = 0;
  private readonly equity: readonly { readonly flows: ClassFlows; readonly share: number }[];
  private readonly cells: Float64Array;

  constructor(
    structure: Structure,
    private readonly state: State,
    private readonly account: Facility | undefined,
  ) {
    const { count } = state.periods;
    const equity = equityShares(structure);
    this.notes = state.notes;
    this.index = state.index;
    this.facility = account && { drawn: new Float64Array(count), owed: new Float64Array(count) };
    this.cells = new Float64Array(3 * count * structure.tranches.length);
    const vector = (row: number): Float64Array => this.cells.subarray(row * count, (row + 1) * count);
    this.classes = [...state.notes, ...equity].map(({ name }, at) => ({
      name,
      interest: vector(3 * at),
      principal: vector(3 * at + 1),
      debt: vector(3 * at + 2),
      periodRate: state.notes[at]?.rates ?? new Float64Array(count),
    }));
    this.equity = equity.map(({ share }, at) => ({ flows: this.classes[this.notes.length + at] as ClassFlows, share }));
  }

  clear(): void {
    this.cells.fill(0);
    this.facility?.drawn.fill(0);
    this.facility?.owed.fill(0);
  }

  paid(op: Place, payee: Note | string, reason: Reason, amount: number, deferred: number): void {
    const p = this.state.period;
    if (typeof payee !== "string") {
      const flows = this.classes[payee.position] as ClassFlows;
      const interest = reason === "interest" ? amount : deferred;
      add(flows.interest, p, interest * payee.held);
      add(flows.principal, p, (amount - interest) * payee.held);
    } else if (reason === "distribution") {
      for (const { flows, share } of this.equity) {
        add(op.list === "interest" ? flows.interest : flows.principal, p, amount * share);
      }
    }
  }

  afterPayments(): void {
    const p = this.state.period;
    for (const note of this.notes) (this.classes[note.position] as ClassFlows).debt[p] = note.debt * note.held;
    this.periodsRun = p + 1;
    if (this.facility && this.account) {
      this.facility.drawn[p] = this.account.drawnToday;
      this.facility.owed[p] = this.account.due;
    }
  }
}
