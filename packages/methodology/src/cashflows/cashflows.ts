import type { Deal } from "@clo-ratings/deal";
import { faultAt, formatValue, InputError, modelledPool } from "@clo-ratings/deal";
import { extended, type Ledger, ledgerOf, type Pool, type Scenario, type Structure } from "@clo-ratings/waterfall";
import type { Methodology } from "../contract.js";
import { optionsOf } from "../rate-deal.js";
import { fullChoice, scenarioGrid } from "./grid.js";
import { type CashflowRequest, defaultsOf, describe, parseRequest, scenarioOf, structureOf } from "./request.js";

/** The ledger of one run, with all that went into it. */
export interface Cashflows extends Ledger {
  readonly formatVersion: 1;
  readonly deal: string;
  readonly currency: string;
  readonly asOf: string;
  readonly description: string;
  /** The methodology that gave the pool, and for a run from its grid, the value of every axis. */
  readonly methodology?: string;
  readonly choice?: Readonly<Record<string, string>>;
  readonly pool: Pool;
  readonly scenario: Scenario;
}

type Run = Pick<Cashflows, "description" | "methodology" | "choice" | "pool" | "scenario">;

function report(deal: Deal, structure: Structure, run: Run): Cashflows {
  const head = { formatVersion: 1, deal: deal.name, currency: deal.currency, asOf: deal.dates.asOf } as const;
  return { ...head, ...run, ...ledgerOf(structure, run.pool, run.scenario) };
}

function isInScope(methodology: Methodology, deal: Deal): boolean {
  const applicability = methodology.applies(deal, optionsOf(methodology, deal));
  return applicability.status === "applies" && applicability.outOfScope === undefined;
}

function poolOf(deal: Deal, methodologies: readonly Methodology[]): Pick<Run, "pool" | "methodology"> {
  const reasons: string[] = [];
  const inScope = methodologies.filter((methodology) => isInScope(methodology, deal));
  for (const methodology of new Set([...inScope, ...methodologies])) {
    const grid = scenarioGrid(methodology, deal);
    if ("axes" in grid) return { pool: grid.pick(fullChoice(grid, {})).pool, methodology: methodology.id };
    reasons.push(`${methodology.id}: ${grid.reason}`);
  }
  const modelled = methodologies.length > 0 ? undefined : modelledPool(deal, []);
  if (modelled && "pools" in modelled) return { pool: modelled.pools[0] };
  throw new InputError([faultAt(["portfolio"], "cannot be projected", modelled?.reason ?? reasons.join(" "))]);
}

function describePool({ par, was, wal, schedule, fixedRate, second }: Pool, methodology?: string): string {
  const parts = [
    `par ${formatValue(par, "amount")}`,
    typeof was === "number" && `WAS ${formatValue(was, "rate")}`,
    schedule ? "the loans' own schedule" : `WAL ${formatValue(wal, "years")}`,
    fixedRate && `${formatValue(fixedRate, "rate")} fixed-rate`,
    second && `and a second pool of ${formatValue(second.par, "amount")} with the same defaults and recoveries`,
  ];
  return `Pool as ${methodology ? `${methodology} models it` : "modelled"}: ${parts.filter(Boolean).join(", ")}.`;
}

/** Stands in for a recovery that was not given. */
function modelledRecovery(deal: Deal): number {
  const modelled = deal.assetClass === "corporate" ? modelledPool(deal, ["warr"]) : undefined;
  if (modelled && "warr" in modelled) return modelled.warr;
  throw new InputError([
    faultAt(["recovery"], "is missing", "Give the share of defaulted par recovered, such as 60%."),
  ]);
}

/**
 * The ledger of a scenario of the caller's own. The pool is that of the first of `methodologies` to model the deal,
 * those whose text covers it going first; or with none, the one that the corporate methodologies share. Throws an
 * `InputError` for a faulty request.
 */
export function cashflows(
  written: Deal,
  input: CashflowRequest = {},
  methodologies: readonly Methodology[] = [],
): Cashflows {
  // Such a run uses the equity's options, so the pool is modelled on the dates of any reset.
  const deal = extended(written, true);
  const request = parseRequest(input, deal);
  const fromWarr = request.recovery === undefined && defaultsOf(request) !== undefined;
  const structure = structureOf(request, deal);
  const own = scenarioOf(fromWarr ? { ...request, recovery: modelledRecovery(deal) } : request, structure);
  const { pool, methodology } = poolOf(deal, methodologies);
  const { defaults, recoveries } = own;
  const scenario = pool.second && defaults ? { ...own, second: { defaults, recoveries } } : own;
  const sentences = [
    describe(scenario, structure),
    fromWarr && "The recovery is the modelled WARR.",
    describePool(pool, methodology),
  ];
  return report(deal, structure, { description: sentences.filter(Boolean).join(" "), methodology, pool, scenario });
}

/** The ledger of one run in a methodology's grid. An axis that `chosen` leaves out takes its default. */
export function gridCashflows(
  deal: Deal,
  methodology: Methodology,
  chosen: Readonly<Record<string, string>> = {},
): Cashflows {
  const grid = scenarioGrid(methodology, deal);
  if (!("axes" in grid))
    throw new InputError([faultAt(["scenario"], `${methodology.id} has none for this deal`, grid.reason)]);
  const choice = fullChoice(grid, chosen);
  const { structure = deal, description, pool, scenario } = grid.pick(choice);
  return report(deal, structure, { description, methodology: methodology.id, choice, pool, scenario });
}
