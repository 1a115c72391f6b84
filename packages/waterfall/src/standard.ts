// The standard priority of payments, written out as the steps that a deal file may give instead.
import { ranksOf } from "./ranks.js";
import type { Step, Waterfall } from "./steps.js";
import type { Fees, Structure, Tranche } from "./structure.js";

type Liabilities = Omit<Structure, "dates" | "paymentsPerYear" | "rates">;

/** What a step's `source` calls the liquidity facility. */
export const FACILITY = "liquidityFacility";

const REINVESTING = { reinvesting: true };

function names(items: readonly { readonly name: string }[]): string[] {
  return items.map((item) => item.name);
}

/** A step, or none if it would pay nobody. */
function step(pay: Step["pay"], to: readonly string[], rest: Partial<Step> = {}): Step[] {
  return to.length === 0 ? [] : [{ pay, to, ...rest }];
}

/** The names by which steps pay the deal's fees, in groups that rank equally. */
export function feeGroups(deal: Pick<Structure, "fees" | "refinancing">): { senior: string[][]; junior: string[][] } {
  // A refinancing's cost joins the senior expenses, even of a deal that has none.
  const fees: Fees = { ...deal.fees, seniorExpenses: deal.fees?.seniorExpenses ?? deal.refinancing?.cost };
  const given = (...keys: (keyof typeof fees)[]): string[] => keys.filter((key) => fees[key] !== undefined);
  const other = (senior: boolean): string[] => names(fees.other?.filter((fee) => !fee.senior === !senior) ?? []);
  const remainder = fees.seniorExpenseCap === undefined ? [] : ["juniorExpenses"];
  return {
    senior: [given("seniorExpenses", "trustee"), given("seniorManagement"), other(true)],
    junior: [given("subordinatedManagement"), remainder, other(false)],
  };
}

function facilitySteps(deal: Liabilities): Step[] {
  return deal.liquidityFacility ? [{ pay: "liquidityFacility" }] : [];
}

function seniorSteps(deal: Liabilities): Step[] {
  const swaps = names(deal.hedges?.filter((hedge) => hedge.type === "swap") ?? []);
  return [...feeGroups(deal).senior.flatMap((group) => step("fees", group)), ...step("hedges", swaps)];
}

function juniorSteps(deal: Liabilities): Step[] {
  const incentive: Step[] = deal.fees?.incentive ? [{ pay: "incentiveFee" }] : [];
  return [...feeGroups(deal).junior.flatMap((group) => step("fees", group)), ...incentive, { pay: "equity" }];
}

function cureStep(rank: readonly Tranche[], rest?: Partial<Step>): Step[] {
  const tested = rank.filter((note) => (note.oc ?? note.ic ?? note.shortDatedOc) !== undefined);
  return step("cure", names(tested.slice(0, 1)), rest);
}

/** The accounts that meet a shortfall, in the order drawn, each with the notes that it covers. */
function backers(deal: Liabilities): { name: string; covers: readonly string[] }[] {
  if (!deal.reserves && !deal.liquidityFacility) return [];
  const timely = names(
    ranksOf(deal.tranches).flatMap((rank, at) => rank.filter((note) => at === 0 || !note.deferrable)),
  );
  const facility = deal.liquidityFacility && (deal.liquidityFacility.draws ?? "shortfall") === "shortfall";
  const reserves = (deal.reserves ?? []).map(({ name, covers }) => ({ name, covers: covers ?? timely }));
  return facility ? [...reserves, { name: FACILITY, covers: timely }] : reserves;
}

function rankSteps(deal: Liabilities, ranks: readonly Tranche[][], at: number): Step[] {
  const rank = ranks[at] ?? [];
  const own = names(rank);
  const deferredBy = (candidates: readonly Tranche[]): string[] =>
    names(deal.triggers?.filter(({ defers }) => names(candidates).includes(defers ?? "")) ?? []);
  const deferring = deferredBy(ranks.slice(0, at + 1).flat());
  const unlessDeferred = deferring.length > 0 && { unless: { trigger: deferring } };
  const seniorsFirst = deferredBy(rank).flatMap((trigger) =>
    ranks.slice(0, at).flatMap((above) => step("principal", names(above), { when: { trigger } })),
  );
  const draws = backers(deal).flatMap(({ name, covers }) => {
    const covered = own.filter((note) => covers.includes(note));
    return step("interest", covered, { source: name, ...unlessDeferred });
  });
  const lastCovered = (covers: readonly string[]): number =>
    Math.max(
      0,
      ranks.findLastIndex((members) => members.some((note) => covers.includes(note.name))),
    );
  const topUps = backers(deal).filter(({ name, covers }) => name !== FACILITY && lastCovered(covers) === at);
  return [
    ...seniorsFirst,
    ...step("interest", own),
    ...draws,
    ...step("scheduledPrincipal", names(rank.filter((note) => note.schedule))),
    ...topUps.flatMap(({ name }) => step("reserve", [name])),
    ...cureStep(rank),
    ...step("deferredInterest", names(rank.filter((note) => note.deferrable))),
  ];
}

function interestSteps(deal: Liabilities): Step[] {
  const ranks = ranksOf(deal.tranches);
  const diversion: Step[] = deal.reinvestmentTest ? [{ pay: "reinvestmentCure", when: REINVESTING }] : [];
  return [
    ...facilitySteps(deal),
    ...seniorSteps(deal).flatMap((senior) => [
      senior,
      ...backers(deal).map(({ name }) => ({ ...senior, source: name })),
    ]),
    ...ranks.flatMap((_, at) => rankSteps(deal, ranks, at)),
    ...diversion,
    ...ranks.flat().flatMap(({ name, turbo }) => (turbo ? step("principal", [name], { share: turbo }) : [])),
    ...juniorSteps(deal),
  ];
}

function redemptionSteps(deal: Liabilities): Step[] {
  const ranks = ranksOf(deal.tranches);
  const sequential = ranks.flatMap((rank) => step("principal", names(rank)));
  if (!deal.proRata) return sequential;
  const { classes = names(ranks.flat().filter((note) => !note.schedule)), until } = deal.proRata;
  const first = ranks.findIndex((rank) => rank.some((note) => classes.includes(note.name)));
  const shared = step("principal", classes, until === undefined ? {} : { unless: { trigger: until } });
  return sequential.toSpliced(first, 0, ...shared);
}

function principalSteps(deal: Liabilities): Step[] {
  const ranks = ranksOf(deal.tranches);
  // After reinvestment, sequential redemption cures a test by itself. Pro rata payment would not.
  const curing = deal.proRata ? {} : { when: REINVESTING };
  return [
    ...facilitySteps(deal),
    ...seniorSteps(deal),
    ...ranks.flatMap((rank) => step("interest", names(rank.filter((note) => !note.deferrable)))),
    ...ranks.flatMap((rank) => cureStep(rank, curing)),
    ...ranks.flatMap((rank) =>
      step("scheduledPrincipal", names(rank.filter((note) => note.schedule || note.maturity))),
    ),
    { pay: "reinvest", when: REINVESTING },
    ...redemptionSteps(deal),
    ...juniorSteps(deal),
  ];
}

/** After an event of default, each rank is paid in full before the next gets anything (Moody's 5.6). */
function acceleratedSteps(deal: Liabilities): Step[] {
  return [
    ...facilitySteps(deal),
    ...seniorSteps(deal),
    ...ranksOf(deal.tranches).flatMap((rank) => [...step("interest", names(rank)), ...step("principal", names(rank))]),
    ...juniorSteps(deal),
  ];
}

/** The lists that run: those in the deal's `waterfall`, and the standard ones for any that it leaves out. */
export function waterfallOf(deal: Liabilities): Waterfall {
  const { interest, principal, combined, accelerated } = deal.waterfall ?? {};
  return {
    ...(combined
      ? { combined }
      : { interest: interest ?? interestSteps(deal), principal: principal ?? principalSteps(deal) }),
    ...(deal.eventOfDefault && { accelerated: accelerated ?? acceleratedSteps(deal) }),
  };
}
