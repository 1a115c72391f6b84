import type { FeeBook } from "../payments/fees.js";
import { HALF_CENT, type Note } from "../payments/note.js";
import type { Names } from "../payments/op.js";
import type { State } from "../payments/state.js";
import { periodUntil } from "../periods.js";
import type { Structure } from "../structure.js";
import { Facility, HedgeAccount, ReserveAccount } from "./accounts.js";
import { Call, DefaultWatch, TriggerWatch } from "./events.js";
import { InterestOnly } from "./interest-only.js";
import { PartialCall, Refinancing } from "./refinancing.js";

/** All that happens around the payments in a deal with more than notes and fees. A plain deal never calls it. */
export class Features {
  readonly inUse: boolean;
  /** Whether this run may call, and may refinance. */
  calls = false;
  refinances = false;
  readonly names: Names;
  readonly reserves: readonly ReserveAccount[];
  readonly facility: Facility | undefined;
  readonly eventOfDefault: DefaultWatch | undefined;
  readonly hedges: readonly HedgeAccount[];
  readonly triggers: readonly TriggerWatch[];
  readonly call: Call | undefined;
  readonly partialCall: PartialCall | undefined;
  readonly interestOnly: readonly InterestOnly[];
  readonly refinancing: Refinancing | undefined;
  readonly maturities: readonly { readonly note: Note; readonly period: number }[];
  readonly hurdleGrowth: Float64Array | undefined;
  readonly invested: number;
  private readonly parts: readonly { start(): void }[];

  constructor(
    private readonly structure: Structure,
    private readonly state: State,
    private readonly fees: FeeBook,
  ) {
    const { liquidityFacility, eventOfDefault, call, refinancing } = structure;
    const incentive = structure.fees?.incentive;
    this.reserves = (structure.reserves ?? []).map((terms) => new ReserveAccount(terms, state));
    this.hedges = (structure.hedges ?? []).map((terms) => new HedgeAccount(terms, state));
    this.triggers = (structure.triggers ?? []).map((terms) => new TriggerWatch(terms, state));
    this.facility = liquidityFacility && new Facility(liquidityFacility, state);
    this.eventOfDefault = eventOfDefault && new DefaultWatch(eventOfDefault, state);
    const partial = call?.classes !== undefined || (call?.share ?? 1) < 1;
    this.call = call && !partial ? new Call(call, state) : undefined;
    this.partialCall = call && partial ? new PartialCall(call, state) : undefined;
    this.interestOnly = state.notes.flatMap((note) =>
      note.tranche.notional === undefined ? [] : [new InterestOnly(note, note.tranche.notional, state)],
    );
    this.refinancing = refinancing && new Refinancing(refinancing, state, fees.expenses);
    this.maturities = state.notes.flatMap((note) => {
      const { maturity } = note.tranche;
      return maturity === undefined ? [] : [{ note, period: periodUntil(state.periods, maturity) }];
    });
    this.hurdleGrowth = incentive && state.periods.thirty360.map((years) => (1 + incentive.hurdle) ** years);
    this.invested =
      incentive?.invested ?? structure.tranches.reduce((sum, { equity, balance }) => sum + (equity ? balance : 0), 0);

    const facility = this.facility ? [this.facility] : [];
    const options = [this.refinancing, this.partialCall].filter((part) => part !== undefined);
    this.parts = [...this.reserves, ...this.hedges, ...this.triggers, ...facility, ...this.interestOnly, ...options];
    this.inUse = this.parts.length + this.maturities.length > 0 || (eventOfDefault ?? call ?? incentive) !== undefined;
    this.names = {
      fees: fees.fees,
      hedges: this.hedges,
      facility,
      reserves: this.reserves,
      accounts: [...this.reserves, ...facility],
      triggers: this.triggers,
    };
  }

  start(exerciseOptions: boolean): void {
    const { call, refinancing } = this.structure;
    this.calls = call !== undefined && (exerciseOptions || call.noticeGiven === true);
    this.refinances = refinancing !== undefined && (exerciseOptions || refinancing.noticeGiven === true);
    if (this.refinances && refinancing?.dates)
      throw new RangeError(
        "This engine's calendar ends too soon for the refinancing: build it on extended(structure, true).",
      );
    for (const part of this.parts) part.start();
    this.state.hurdle = this.invested;
  }

  reserveCash(): number {
    let cash = 0;
    for (const reserve of this.reserves) cash += reserve.available();
    return cash;
  }

  beforePayments(): void {
    const { state } = this;
    for (const strip of this.interestOnly) strip.accrue();
    this.refinancing?.matureIfNotMade();
    let seniorDue = this.fees.seniorDue;
    for (const hedge of this.hedges) {
      hedge.settle();
      seniorDue += hedge.due;
    }
    state.income = Math.max(0, state.interest - seniorDue);
    if (this.hurdleGrowth) state.hurdle *= this.hurdleGrowth[state.period] as number;
    this.facility?.accrue();
    for (const trigger of this.triggers) trigger.test();
    this.eventOfDefault?.test();
    if (this.calls && this.call?.isOpen())
      this.call.exercise(seniorDue + (this.facility?.due ?? 0), this.reserveCash());
    this.facility?.open();
    for (const reserve of this.reserves) reserve.open();
  }

  afterPayments(): void {
    const { state } = this;
    this.facility?.close();
    for (const { note, period } of this.maturities) {
      if (state.period < period || note.debt < HALF_CENT || note.missedMaturity) continue;
      note.missedMaturity = true;
      state.observer?.happened?.(`${note.name} is not repaid at its maturity`);
    }
    if (this.calls) this.partialCall?.attempt();
    if (this.refinances) this.refinancing?.attempt();
  }

  /** Sets the outcomes that a note cannot work out from its own balance. */
  finish(): void {
    for (const strip of this.interestOnly) strip.finish();
    this.refinancing?.finish();
  }
}
