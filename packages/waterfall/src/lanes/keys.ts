// Every key that the engine reads, with the field of the kernel that carries it. A new key does not compile until it
// is listed here, and can be listed only against a field that the kernel has. Nothing here runs.
import type { Credit, Defaults, Loans, Pool, RecoveryStage, Scenario } from "../scenario.js";
import type { Condition, Step, Waterfall } from "../steps.js";
import type {
  EventOfDefault,
  Fees,
  Hedge,
  LiquidityFacility,
  Projection,
  Reserve,
  Structure,
  Tranche,
  Trigger,
} from "../structure.js";
import type { FieldsOf, RecordName } from "./heap.js";

type Field = { [Name in RecordName]: `${Name}.${keyof FieldsOf<Name> & string}` }[RecordName];
type KeysOf<T> = T extends unknown ? keyof T : never;
type Part<T, Key extends keyof T> = NonNullable<T[Key]>;
type Item<T, Key extends keyof T> = Part<T, Key> extends readonly (infer Entry)[] ? Entry : never;

/** `steps` marks a key that only shapes the list of steps, which both engines run. */
declare function carried<T>(fields: Record<KeysOf<T>, Field | "steps">): void;

carried<Structure>({
  dates: "Deal.times",
  paymentsPerYear: "Deal.times",
  portfolio: "Deal.openingInterest",
  rates: "Setting.rates",
  covenants: "Deal.openingCash",
  fees: "Deal.fees",
  tranches: "Deal.notes",
  reinvestmentTest: "Deal.reinvestmentTrigger",
  reserves: "Deal.reserves",
  liquidityFacility: "Deal.facility",
  hedges: "Deal.hedges",
  triggers: "Deal.triggers",
  proRata: "steps",
  eventOfDefault: "Deal.eventOfDefault",
  call: "Deal.call",
  refinancing: "Deal.refinancing",
  projection: "Deal.price",
  waterfall: "steps",
});
carried<Structure["dates"]>({
  asOf: "Deal.times",
  firstPayment: "Deal.times",
  maturity: "Deal.periods",
  effective: "Deal.openingCash",
  reinvestmentEnd: "Deal.reinvestingPeriods",
  accrualStart: "Deal.actual360",
  paymentDay: "Deal.times",
});
carried<Structure["rates"]>({ forward: "Setting.rates", volatility: "Setting.rates" });
carried<Part<Structure, "portfolio">>({ interestCash: "Deal.openingInterest" });
carried<Part<Structure, "covenants">>({ targetPar: "Deal.openingCash" });
carried<Part<Structure, "reinvestmentTest">>({ oc: "Deal.reinvestmentTrigger", divert: "Deal.divert" });
carried<Part<Structure, "proRata">>({ classes: "steps", until: "steps" });
carried<Tranche>({
  name: "NoteTerms.at",
  balance: "NoteTerms.debt",
  deferredInterest: "NoteTerms.deferred",
  arrears: "NoteTerms.due",
  notional: "NoteTerms.strip",
  equity: "steps",
  deferrable: "NoteTerms.deferrable",
  pariPassuWith: "Rank.cured",
  oc: "Rank.oc",
  ic: "Rank.ic",
  shortDatedOc: "Rank.shortDated",
  spread: "NoteTerms.rateRow",
  coupon: "NoteTerms.rateRow",
  floor: "NoteTerms.rateRow",
  stepUp: "NoteTerms.rateRow",
  couponSteps: "NoteTerms.rateRow",
  schedule: "Member.scheduledDebt",
  turbo: "steps",
  maturity: "NoteTerms.matures",
  undrawn: "Deal.openingCash",
  revolving: "Deal.openingCash",
});
carried<Fees>({
  seniorExpenses: "FeeTerms.perYear",
  trustee: "FeeTerms.onPar",
  seniorExpenseCap: "ExpenseCap.cap",
  seniorManagement: "FeeTerms.onPar",
  subordinatedManagement: "FeeTerms.onPar",
  incentive: "Deal.incentive",
  other: "Deal.fees",
  unpaid: "FeeTerms.unpaid",
});
carried<Part<Fees, "incentive">>({
  hurdle: "Incentive.growth",
  share: "Incentive.share",
  invested: "Incentive.invested",
});
carried<Item<Fees, "other">>({
  name: "FeeTerms.at",
  amount: "FeeTerms.perYear",
  rate: "FeeTerms.onPar",
  senior: "FeeTerms.senior",
});
carried<Reserve>({
  name: "ReserveTerms.at",
  balance: "ReserveTerms.balance",
  target: "ReserveTerms.target",
  targetShare: "ReserveTerms.targetShare",
  covers: "steps",
  releaseDate: "ReserveTerms.releasedFrom",
  releaseTo: "ReserveTerms.releasesToPrincipal",
});
carried<LiquidityFacility>({
  limit: "FacilityTerms.limit",
  spread: "FacilityTerms.spread",
  commitmentFee: "FacilityTerms.feeRates",
  drawn: "FacilityTerms.drawn",
  expiry: "FacilityTerms.lastDraw",
  draws: "FacilityTerms.drawsOnInterest",
  share: "FacilityTerms.share",
});
carried<Hedge>({
  name: "HedgeTerms.at",
  type: "HedgeTerms.gainRow",
  notional: "HedgeTerms.gainRow",
  rate: "HedgeTerms.gainRow",
  pays: "HedgeTerms.gainRow",
  start: "HedgeTerms.gainRow",
  end: "HedgeTerms.gainRow",
});
carried<Trigger>({
  name: "TriggerTerms.at",
  cumulativeDefaults: "TriggerTerms.cumulativeDefaults",
  defaultsToDate: "TriggerTerms.defaultsToDate",
  poolFactor: "TriggerTerms.poolFactor",
  failing: "TriggerTerms.failing",
  date: "TriggerTerms.starts",
  curable: "TriggerTerms.curable",
  defers: "steps",
});
carried<EventOfDefault>({
  oc: "EventOfDefault.oc",
  class: "EventOfDefault.rank",
  missedPayment: "EventOfDefault.missedPayment",
  liquidationPrice: "EventOfDefault.liquidationPrice",
});
carried<Part<Structure, "call">>({
  date: "Call.starts",
  noticeGiven: "Setting.calls",
  price: "Call.price",
  classes: "PartialCall.notes",
  share: "PartialCall.share",
});
carried<Part<Structure, "refinancing">>({
  date: "Refinancing.starts",
  noticeGiven: "Setting.refinances",
  tranches: "Refinancing.classes",
  cost: "Refinancing.cost",
  proceedsTo: "Refinancing.buysCollateral",
  dates: "Refinancing.reinvestingPeriods",
  until: "Refinancing.matures",
});
carried<Item<Part<Structure, "refinancing">, "tranches">>({
  name: "Refinanced.note",
  balance: "Refinanced.balance",
  spread: "NoteTerms.newRateRow",
  coupon: "NoteTerms.newRateRow",
});
carried<Projection>({
  cpr: "Setting.prepayments",
  reinvestmentPrice: "Deal.price",
  reinvestmentSpread: "Credit.boughtEarns",
  loanFloor: "Credit.earns",
});
carried<Waterfall>({
  interest: "Program.interest",
  principal: "Program.principal",
  combined: "Program.principal",
  accelerated: "Deal.accelerated",
});
carried<Step>({
  pay: "Op.act",
  to: "Op.payees",
  source: "Op.reserveAt",
  when: "Op.when",
  unless: "Op.unless",
  share: "Op.share",
  limit: "Op.limit",
  upTo: "Op.upToDeficiency",
});
carried<Condition>({
  reinvesting: "Deal.whileReinvesting",
  failing: "Condition.failing",
  trigger: "Condition.triggers",
  from: "Condition.starts",
  until: "Condition.until",
});
carried<Loans>({
  par: "BookTerms.par",
  was: "Credit.earns",
  wac: "Credit.earns",
  fixedRate: "Credit.earns",
  fixedByPeriod: "Credit.earns",
  floors: "Credit.earns",
  interestCollected: "Credit.earns",
  schedule: "BookTerms.amortisation",
  wal: "BookTerms.amortisation",
  longDatedShare: "BookTerms.amortisation",
  longDatedValue: "BookTerms.longDatedValue",
});
carried<Omit<Pool, keyof Loans>>({
  principalCash: "Deal.openingCash",
  ramped: "Deal.openingCash",
  haircut: "Deal.counted",
  defaulted: "Deal.held",
  second: "Deal.second",
});
carried<Item<Pool, "defaulted">>({ carrying: "Held.carried", recovery: "Held.recovered", lag: "Held.pendingFor" });

// A key added below must also be compared in `alike.ts`.
carried<Credit>({ defaults: "Credit.timing", recoveries: "Credit.stages" });
carried<Defaults>({ cdr: "Defaults.rate0", cumulative: "Defaults.cumulative0", timing: "Credit.timing" });
carried<RecoveryStage>({ rate: "Stage.rate", lag: "Stage.lag", carrying: "Stage.carrying" });
carried<Omit<Scenario, keyof Credit>>({
  rates: "Setting.rates",
  cpr: "Setting.prepayments",
  losses: "Setting.parLost",
  defaultingInterest: "Credit.interestLost",
  ocTests: "Setting.ocTestsFrom",
  reinvestmentTest: "Setting.reinvestmentTest",
  exerciseOptions: "Setting.calls",
  second: "Setting.second",
});
carried<Item<Scenario, "losses">>({ at: "Setting.parLost", par: "Setting.parLost", cash: "Setting.cashLost" });
carried<Omit<Part<Scenario, "second">, keyof Credit>>({
  indexPath: "Credit.earns",
  exchangeRates: "Setting.exchangeRates",
});
