// The deals that lie between two deal files. Each is valid, the first is the old one and the last is the new.
import { loanFaults } from "@clo-ratings/core-portfolio";
import {
  collateralPar,
  type Deal,
  type Fault,
  faultAt,
  formatValue,
  InputError,
  isInputError,
  parseDeal,
  type Warning,
} from "@clo-ratings/deal";
import { years30E360 } from "@clo-ratings/waterfall";
import { paidDown, pairClasses } from "./classes.js";
import { among, differences, isTree, same, type Tree, taking, takingWithin } from "./keys.js";
import { aged, DEFAULTED, type Interval, type LoanMove, type PoolWalk, RATES, TIME } from "./step.js";
import { summarised, summaryWalk } from "./summary-walk.js";
import { tapeWalk } from "./tape-walk.js";

type Pairs = ReturnType<typeof pairClasses>;

export interface WalkStep {
  readonly name: string;
  /** The step before's own object, when this one changes nothing. */
  readonly deal: Deal;
  readonly changes: readonly string[];
  readonly moves: readonly LoanMove[];
}

export interface Walk {
  readonly steps: readonly WalkStep[];
  /** The new name of each old class that has another. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly warnings: readonly Warning[];
}

/** What a trustee reports afresh each month, wherever it stands in the deal. */
const STATE = (key: string): boolean => /^(deferred|arrears|unpaid|accrued|drawn|invested)|Arrears$/.test(key);
const FIXED_DATES = among("maturity", "effective", "nonCallEnd", "reinvestmentEnd", "paymentDay");
const MODELLING = among("capAtTargetPar");
/** They move no rating. */
const LABELS = among("name", "$schema", "stresses");
const NOT_LIABILITIES = among("portfolio", "rates", "covenants", "methodologies");

function afterTime(old: Deal, next: Deal, pairs: Pairs): { deal: Deal; interval: Interval } {
  const years = years30E360(old.dates.asOf, next.dates.asOf);
  // On one date, smaller notes are a paydown only if the pool paid for them.
  const paying = years > 0 || collateralPar(next) < collateralPar(old) - 0.005;
  const balances = paying ? paidDown(old, next, pairs) : new Map<string, number>();
  const tranches = old.tranches.map((tranche) => {
    const balance = balances.get(tranche.name) ?? tranche.balance;
    const own = pairs.get(tranche.name);
    const paidOff = { name: tranche.name, balance };
    const runsOff = balance === (own?.balance ?? 0) && years > 0 ? among("schedule", "undrawn") : among();
    const state = own || balance === 0 ? taking(tranche, own ?? paidOff, (key) => STATE(key) || runsOff(key)) : tranche;
    return { ...state, balance };
  });
  const paid = old.tranches.reduce(
    // A Class X is repaid from interest.
    (sum, { name, balance, schedule }) => sum + (schedule ? 0 : Math.max(0, balance - (balances.get(name) ?? balance))),
    0,
  );
  const { portfolio, methodologies, tranches: _, ...terms } = old;
  const deal: Deal = {
    ...takingWithin(terms, next, (key) => STATE(key) || (years > 0 && key === "balance")),
    portfolio,
    methodologies,
    tranches,
    dates: taking(old.dates, next.dates, (key) => !FIXED_DATES(key)),
    covenants: { ...old.covenants, maxWal: aged(old.covenants.maxWal, next.covenants.maxWal, years) },
  };
  return { deal, interval: { years, paid } };
}

function poolWalk(old: Deal, next: Deal, interval: Interval): PoolWalk {
  if (old.portfolio.loans && next.portfolio.loans) return tapeWalk(old, next, interval);
  const steps = summaryWalk(summarised(old), summarised(next), interval);
  if (old.portfolio.summary && next.portfolio.summary) return { steps, warnings: [] };
  const message = `The ${old.portfolio.summary ? "old" : "new"} deal has only a summary, so the pools are compared by their figures, and no loan is named.`;
  return {
    steps: next.portfolio.loans ? [...steps, { name: "summary to tape", portfolio: next.portfolio }] : steps,
    warnings: [{ code: "tape-against-summary", message }],
  };
}

function faultsOf(deal: Deal): readonly Fault[] {
  const { loans, fxRates } = deal.portfolio;
  const [fault] = loanFaults(loans ?? [], { asOf: deal.dates.asOf, currency: deal.currency, fxRates });
  if (fault || loans?.length === 0) return [faultAt(["portfolio", "loans"], fault?.message ?? "is empty", "")];
  try {
    // Every field of every loan comes from a checked tape.
    parseDeal({ ...deal, portfolio: { ...deal.portfolio, loans: loans?.slice(0, 1) } });
    return [];
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.faults;
  }
}

/** Takes the new deal's value of a key at fault, such as a call date that time has overtaken. */
function mended(deal: Deal, next: Deal, pairs: Pairs, { path = [] }: Fault): Deal {
  const [key = "", inner, field] = path;
  if (key === "portfolio") return deal;
  if (key === "tranches") {
    const tranches = deal.tranches.map((tranche, at) => {
      const own = at === inner && (pairs.get(tranche.name) ?? { name: tranche.name, balance: 0 });
      return own && field !== "balance" ? taking(tranche, own, among(String(field))) : tranche;
    });
    return { ...deal, tranches };
  }
  const [own, theirs] = [(deal as Tree)[key], (next as Tree)[key]];
  const narrow = isTree(own) && isTree(theirs) ? taking(own, theirs, among(String(inner))) : own;
  return narrow === own ? taking(deal, next, among(String(key))) : { ...deal, [key]: narrow };
}

const withLiabilities = (deal: Deal, next: Deal): Deal => taking(deal, next, (key) => !NOT_LIABILITIES(key));

/** The deal with as little more of the new one as makes it valid. Undefined if nothing short of the pool will. */
function madeValid(wanted: Deal, next: Deal, pairs: Pairs): Deal | undefined {
  for (let deal = wanted; ; ) {
    const faults = faultsOf(deal);
    if (faults.length === 0) return deal;
    if (faults.some(({ path }) => path?.[0] === "portfolio")) return undefined;
    const narrow = faults.reduce((all, fault) => mended(all, next, pairs, fault), deal);
    const wider = same(narrow, deal) ? withLiabilities(deal, next) : narrow;
    if (same(wider, deal)) return undefined;
    deal = wider;
  }
}

function changesOf(before: Deal, after: Deal, moves: readonly LoanMove[], pairs: Pairs): string[] {
  const terms = (deal: Deal): Tree => {
    const portfolio = taking<Tree>(deal.portfolio, {}, among("loans", "declaredColumns", "unreadColumns"));
    const tranches = Object.fromEntries(deal.tranches.map((own) => [pairs.get(own.name)?.name ?? own.name, own]));
    return { ...taking<Tree>(deal, {}, LABELS), portfolio, tranches };
  };
  const par = moves.reduce((sum, move) => sum + move.par, 0);
  const counted = `${formatValue(moves.length, "amount")} loan${moves.length === 1 ? "" : "s"}`;
  const loans = moves.length > 0 ? [`${counted}, par ${formatValue(par, "amount")}`] : [];
  const changes = [...loans, ...differences(terms(before), terms(after))];
  if (changes.length === 0 && !same(before.tranches, after.tranches)) return ["tranches reordered"];
  return changes.length > 0 || same(before.portfolio.loans, after.portfolio.loans)
    ? changes
    : ["the tape's rows and lots"];
}

function refuseUnlike(old: Deal, next: Deal): void {
  const faults = (["assetClass", "currency"] as const)
    .filter((key) => old[key] !== next[key])
    .map((key) => faultAt([key], `is ${next[key]}, and the old deal's is ${old[key]}`, "Give two states of one deal."));
  if (faults.length > 0) throw new InputError(faults);
}

export function walkBetween(old: Deal, next: Deal): Walk {
  refuseUnlike(old, next);
  const pairs = pairClasses(old, next);
  const time = afterTime(old, next, pairs);
  const pool = poolWalk(old, next, time.interval);
  const beside: Readonly<Record<string, (deal: Deal) => Deal>> = {
    [TIME]: () => time.deal,
    [RATES]: (deal) => ({ ...deal, rates: next.rates }),
    [DEFAULTED]: (deal) => ({ ...deal, triggers: takingWithin(deal.triggers, next.triggers, among("defaultsToDate")) }),
    "loans re-rated": (deal) => ({ ...deal, sme: takingWithin(deal.sme, next.sme, among("defaultHistory")) }),
  };
  const plan: { name: string; make: (deal: Deal) => Deal; moves?: readonly LoanMove[] }[] = [
    ...(old.portfolio.loans && next.portfolio.summary
      ? [{ name: "tape to summary", make: (deal: Deal) => ({ ...deal, portfolio: summarised(old) }) }]
      : []),
    ...pool.steps.map(({ name, portfolio, moves }) => {
      return {
        name,
        moves,
        make: (deal: Deal) => ({
          ...(beside[name]?.(deal) ?? deal),
          portfolio: taking(portfolio, old.portfolio, MODELLING),
        }),
      };
    }),
    {
      name: "covenants",
      make: (deal) => {
        const sme = takingWithin(deal.sme, next.sme, among("revolving"));
        return { ...taking(deal, next, among("covenants", "cre")), sme };
      },
    },
    // Whatever no other step has taken is a term of the notes.
    {
      name: "liabilities",
      make: (deal) => ({ ...next, portfolio: deal.portfolio, methodologies: deal.methodologies }),
    },
    { name: "options", make: () => next },
  ];

  const steps: WalkStep[] = [{ name: "old", deal: old, changes: [], moves: [] }];
  let [wanted, shown] = [old, old];
  let waiting: { name: string; moves: readonly LoanMove[] }[] = [];
  for (const { name, make, moves = [] } of plan) {
    const before = wanted;
    wanted = make(wanted);
    const idle = same(before, wanted);
    const valid = idle ? (waiting.length > 0 ? undefined : shown) : madeValid(wanted, next, pairs);
    if (!idle || valid) waiting.push({ name, moves });
    // A deal that cannot stand alone, such as one that has sold every loan, is rated with the next step's changes.
    if (!valid) continue;
    const all = waiting.flatMap((step) => step.moves);
    const changes = idle ? [] : changesOf(shown, valid, all, pairs);
    const deal = changes.length > 0 ? valid : shown;
    steps.push({ name: waiting.map((step) => step.name).join(", "), deal, changes, moves: all });
    [wanted, shown, waiting] = [idle ? wanted : valid, deal, []];
  }

  const message = `The new deal is as of ${next.dates.asOf}, before the old one (${old.dates.asOf}). Check the order of the two.`;
  return {
    steps,
    renamed: new Map([...pairs].flatMap(([name, now]) => (now.name === name ? [] : [[name, now.name]]))),
    warnings: [...(next.dates.asOf < old.dates.asOf ? [{ code: "new-before-old", message }] : []), ...pool.warnings],
  };
}
