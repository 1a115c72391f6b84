// Finds what a deal declares and its waterfall then ignores.
import {
  feeGroups,
  isRepaid,
  ranksOf,
  type Step,
  type StepKind,
  type Waterfall,
  waterfallOf,
} from "@clo-ratings/waterfall";
import { type Fault, faultAt, type Path } from "../../faults.js";
import { type Liabilities, namesOf } from "./shared.js";
import { feeNames } from "./waterfall.js";

/** The steps in which a term must be used, and what a fault calls them. */
interface Scope {
  readonly steps: readonly Step[];
  readonly name: string;
}

function pays(steps: readonly Step[], kind: StepKind, payee?: string): boolean {
  return steps.some(({ pay, to, source }) => pay === kind && !source && (payee === undefined || to?.includes(payee)));
}

function needs(path: Path, met: unknown, message: string, step: string): Fault[] {
  return met ? [] : [faultAt(path, message, `Add the step { ${step} }, or remove this from the deal.`)];
}

function watches(steps: readonly Step[], key: "failing" | "trigger", name: string): boolean {
  return steps.some(({ when, unless }) => [when?.[key], unless?.[key]].flat().includes(name));
}

/** A step that can run on no date, or can pay nothing, pays nobody. */
function canPay({ when = {}, share, limit }: Step, { dates }: Liabilities): boolean {
  const { from = "", until = dates.maturity } = when;
  return share !== 0 && limit !== 0 && from <= dates.maturity && until >= dates.firstPayment;
}

/** A coupon must come out of interest and a redemption out of principal: arrears and a turbo are no substitute. */
function unpaidClasses(deal: Liabilities, lists: Waterfall): Fault[] {
  const listOf = (kind: "interest" | "principal"): keyof Waterfall =>
    lists.accelerated ? "accelerated" : lists.combined ? "combined" : kind;
  // Every note must still be paid once reinvestment has ended.
  const lasting = (steps: readonly Step[] = []): Step[] =>
    steps.filter((step) => canPay(step, deal) && step.when?.reinvesting !== true && step.unless?.reinvesting !== false);
  const all = lasting(Object.values(lists).flat());
  return deal.tranches.flatMap((tranche, at) =>
    (["interest", "principal"] as const).flatMap((kind) => {
      const { name, equity, notional } = tranche;
      const reissued = deal.refinancing?.tranches.some((note) => note.name === name && note.balance);
      if ((isRepaid(tranche, deal) && !reissued) || (kind === "principal" && notional !== undefined)) return [];
      const scheduled = kind === "principal" && pays(all, "scheduledPrincipal", name);
      if (equity || scheduled || pays(lasting(lists[listOf(kind)]), kind, name)) return [];
      const message = `"${name}" is never paid ${kind} by the ${listOf(kind)} list`;
      return [faultAt(["tranches", at], message, `Add the step { pay: ${kind}, to: ${name} }.`)];
    }),
  );
}

function unusedNoteTerms(deal: Liabilities, whole: Scope, own: Scope, fromInterest: readonly Step[]): Fault[] {
  const { steps } = own;
  const ranks = ranksOf(deal.tranches).map(namesOf);
  const isUsed = (name: string): boolean =>
    pays(steps, "cure", name) ||
    watches(steps, "failing", name) ||
    !!deal.triggers?.some(({ failing }) => failing === name);
  return deal.tranches.flatMap((tranche, at) => {
    if (isRepaid(tranche, deal)) return [];
    const { name, oc, ic, schedule, notional, turbo } = tranche;
    const maturity = notional === undefined ? tranche.maturity : undefined;
    const unmet = (key: string, met: unknown, step: string, scope = own): Fault[] =>
      needs(["tranches", at, key], met, `is not used by ${scope.name}`, step);
    const tested = ranks.find((rank) => rank.includes(name))?.some(isUsed);
    const scheduled = (key: string, term: unknown, scope: Scope): Fault[] =>
      unmet(key, !term || pays(scope.steps, "scheduledPrincipal", name), `pay: scheduledPrincipal, to: ${name}`, scope);
    const turboed = fromInterest.some(
      ({ pay, to, share = 1 }) => pay === "principal" && to?.includes(name) && share === turbo,
    );
    return [
      ...unmet(oc === undefined ? "ic" : "oc", (oc ?? ic) === undefined || tested, `pay: cure, to: ${name}`),
      ...unmet("shortDatedOc", tranche.shortDatedOc === undefined || tested, `pay: cure, to: ${name}`),
      ...(schedule ? scheduled("schedule", schedule, own) : scheduled("maturity", maturity, whole)),
      ...unmet("turbo", !turbo || turboed, `pay: principal, to: ${name}, share: ${turbo}`),
    ];
  });
}

function unpaidCounterparties(deal: Liabilities, { steps, name: where }: Scope, seniorOnly = false): Fault[] {
  const { hedges = [], liquidityFacility, fees } = deal;
  const unpaid = (path: Path, kind: StepKind, payee?: string): Fault[] =>
    needs(
      path,
      pays(steps, kind, payee),
      `${payee ?? "it"} is never paid by ${where}`,
      `pay: ${kind}${payee ? `, to: ${payee}` : ""}`,
    );
  return [
    ...(seniorOnly ? feeGroups(deal).senior.flat() : feeNames(deal)).flatMap((fee) => unpaid(["fees"], "fees", fee)),
    ...(fees?.incentive && !seniorOnly ? unpaid(["fees", "incentive"], "incentiveFee") : []),
    ...hedges.flatMap(({ name, type }, at) => (type === "swap" ? unpaid(["hedges", at], "hedges", name) : [])),
    ...(liquidityFacility ? unpaid(["liquidityFacility"], "liquidityFacility") : []),
  ];
}

function unusedTerms(deal: Liabilities, steps: readonly Step[]): Fault[] {
  const { dates, reinvestmentTest, proRata, reserves = [], triggers = [] } = deal;
  const message = "is not used by the waterfall";
  const { classes, until } = proRata ?? {};
  const shares = steps.some(
    (step) =>
      step.pay === "principal" &&
      (classes ? step.to?.toSorted().join() === classes.toSorted().join() : (step.to ?? []).length > 1) &&
      (until === undefined || watches([step], "trigger", until)),
  );
  return [
    ...needs(
      ["dates", "reinvestmentEnd"],
      (deal.refinancing?.dates?.reinvestmentEnd ?? dates.reinvestmentEnd ?? "") < dates.firstPayment ||
        pays(steps, "reinvest"),
      message,
      "pay: reinvest, when: { reinvesting: true }",
    ),
    ...needs(
      ["reinvestmentTest"],
      !reinvestmentTest || pays(steps, "reinvestmentCure"),
      message,
      "pay: reinvestmentCure, when: { reinvesting: true }",
    ),
    ...needs(
      ["proRata"],
      !proRata || shares,
      message,
      `pay: principal, to: [${classes?.join(", ") ?? "A, B"}]${until ? `, unless: { trigger: ${until} }` : ""}`,
    ),
    ...reserves.flatMap(({ name, covers = [] }, at) =>
      covers.flatMap((note) => {
        const drawn = steps.some(({ source, to }) => source === name && to?.includes(note));
        return needs(["reserves", at, "covers"], drawn, message, `pay: interest, to: ${note}, source: ${name}`);
      }),
    ),
    ...triggers.flatMap(({ name }, at) =>
      watches(steps, "trigger", name)
        ? []
        : [
            faultAt(
              ["triggers", at],
              "changes nothing",
              "Name it in a step's when or unless. With the standard waterfall, give it defers or name it in proRata.until.",
            ),
          ],
    ),
  ];
}

/** A trigger's `defers` holds if it stops the class's coupon, or first sends the cash to the notes above it. */
function unusedDeferrals({ tranches, triggers = [] }: Liabilities, steps: readonly Step[]): Fault[] {
  const ranks = ranksOf(tranches).map(namesOf);
  return triggers.flatMap(({ name, defers }, at) => {
    if (defers === undefined) return [];
    const above = ranks[ranks.findIndex((rank) => rank.includes(defers)) - 1]?.[0];
    const coupon = steps.findIndex((step) => pays([step], "interest", defers));
    const held = steps.some(
      (step, place) =>
        watches([step], "trigger", name) && (place === coupon || (place < coupon && pays([step], "principal", above))),
    );
    const message = `is not used by the waterfall before the interest of ${defers}`;
    const step = `pay: principal, to: ${above}, when: { trigger: ${name} }`;
    return needs(["triggers", at, "defers"], held || coupon < 0 || !watches(steps, "trigger", name), message, step);
  });
}

function undrawnAccounts({ reserves = [], liquidityFacility, tranches }: Liabilities, steps: readonly Step[]): Fault[] {
  const drawn = (path: Path, name: string): Fault[] =>
    needs(
      path,
      steps.some(({ source }) => source === name),
      "is never drawn",
      `pay: interest, to: ${tranches[0]?.name}, source: ${name}`,
    );
  const waits = liquidityFacility && (liquidityFacility.draws ?? "shortfall") === "shortfall";
  return [
    ...reserves.flatMap(({ name, covers }, at) => (covers ? [] : drawn(["reserves", at], name))),
    ...(waits ? drawn(["liquidityFacility"], "liquidityFacility") : []),
  ];
}

/** With no `target`, a reserve that is never topped up is simply one that is used once. */
function unfundedReserves({ reserves = [] }: Liabilities, steps: readonly Step[]): Fault[] {
  return reserves.flatMap(({ name, balance, target = 0 }, at) => {
    const met = (balance > 0 && balance >= target) || pays(steps, "reserve", name);
    return needs(["reserves", at], met, "is never funded up to its target", `pay: reserve, to: ${name}`);
  });
}

export function unpaidFaults(deal: Liabilities): Fault[] {
  const { accelerated, ...lists } = waterfallOf(deal);
  const { interest = [], principal = [], combined = [] } = lists;
  const live = (steps: readonly Step[]): Step[] => steps.filter((step) => canPay(step, deal));
  const normal = live([...interest, ...principal, ...combined]);
  const all = [...normal, ...(accelerated ?? [])];
  const whole = { steps: normal, name: "the waterfall" };
  // The standard principal list only makes up what interest leaves unpaid, and must not hide a step that was left out.
  const own =
    deal.waterfall?.interest && !deal.waterfall.principal
      ? { steps: live(interest), name: "the interest list" }
      : whole;
  return [
    ...unpaidClasses(deal, lists),
    ...(accelerated ? unpaidClasses(deal, { accelerated }) : []),
    ...unusedNoteTerms(deal, whole, own, [...interest, ...combined]),
    ...unpaidCounterparties(deal, own),
    ...(accelerated
      ? unpaidCounterparties(deal, { steps: live(accelerated), name: "the accelerated list" }, true)
      : []),
    ...unusedTerms(deal, all),
    ...unusedDeferrals(deal, normal),
    ...undrawnAccounts(deal, normal),
    ...unfundedReserves(deal, normal),
  ];
}
