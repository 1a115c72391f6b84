// What the originator's failure would cost the deal (Set-Off, Commingling).
import { groupBy, type Holding } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { LEVELS } from "@clo-ratings/tables-dbrs";
import type { Structure } from "@clo-ratings/waterfall";
import { rateAt } from "../levels.js";
import type { Options } from "../options.js";
import { borrowerOf, exchangeRateOf } from "../pool/holdings.js";
import { parOf, sumOf, type Workings } from "../workings.js";

const NOT_GIVEN = "None is given under sme, though the text counts it a key risk";

/** Each borrower can set off its unprotected deposits and derivatives, up to what it owes. Its rows repeat them. */
function setOffOnTape(performing: readonly Holding[], protection: number): number {
  const borrowers = groupBy(performing, borrowerOf);
  return sumOf([...borrowers.values()], (loans) => {
    const held = (field: "deposits" | "derivative_exposure"): number =>
      loans.reduce((most, holding) => Math.max(most, (holding.loan[field] ?? 0) * exchangeRateOf(holding)), 0);
    return Math.min(parOf(loans), Math.max(0, held("deposits") - protection) + held("derivative_exposure"));
  });
}

/** The par lost to set-off at each level, best first. */
export function setOffLosses(
  performing: readonly Holding[],
  deal: Deal,
  options: Options,
  workings: Workings,
): number[] {
  const terms = deal.sme?.setOff;
  const onTape = performing.some(({ loan }) => (loan.deposits ?? loan.derivative_exposure) !== undefined);
  if (terms?.amount === undefined && !onTape) {
    const message =
      "sme.setOff has no amount and the tape has no deposits, so nothing is lost to set-off. Add one of them.";
    if (terms) workings.warn("no-set-off-exposure", message);
    else if (options.setOffShare !== undefined) workings.warnUnused("setOffShare", "there is no set-off exposure");
    if (deal.assetClass === "sme") workings.assume("Set-off exposure", 0, "amount", "interpreted", NOT_GIVEN);
    return LEVELS.map(() => 0);
  }
  if (!terms) {
    const message =
      "The tape's deposits and derivatives are set off in full. Give any protection or mitigant under sme.setOff.";
    workings.warn("unmitigated-set-off", message);
  }
  const exposure = terms?.amount ?? setOffOnTape(performing, terms?.depositProtection ?? 0);
  const source =
    terms?.amount === undefined ? "The tape's deposits, less protection, and derivatives" : "sme.setOff.amount";
  workings.assume("Set-off exposure", exposure, "amount", "user", source);
  const share = workings.chooseByLevel(
    "setOffShare",
    options.setOffShare,
    {
      name: "Share of set-off exposure that is lost",
      value: 1,
      unit: "rate",
      basis: "interpreted",
      source: "Set-Off deducts all or part, by jurisdiction and rating",
    },
    Math.max,
  );
  const losses = LEVELS.map((level) => Math.max(0, exposure * rateAt(share, level) - (terms?.mitigant ?? 0)));
  workings.assume(
    "Par lost to set-off at AAA",
    losses[0] ?? 0,
    "amount",
    options.setOffShare === undefined ? "interpreted" : "user",
    "That share of the exposure, net of sme.setOff.mitigant",
  );
  return losses;
}

/** Takes the commingling loss from the deal's reserves, as the text does. `par` is what they do not cover. */
export function afterCommingling(
  deal: Deal,
  yearlyCollections: number,
  workings: Workings,
): { readonly reserves: Structure["reserves"]; readonly par: number } {
  const terms = deal.sme?.commingling;
  if (!terms) {
    if (deal.assetClass === "sme") workings.assume("Commingling exposure", 0, "amount", "interpreted", NOT_GIVEN);
    return { reserves: deal.reserves, par: 0 };
  }
  const exposure = terms.amount ?? (yearlyCollections * (terms.months ?? 0)) / 12;
  const loss = Math.max(0, exposure - (terms.mitigant ?? 0));
  const source =
    terms.amount === undefined ? "sme.commingling.months of the first year's collections" : "sme.commingling.amount";
  workings.assume("Commingling exposure", exposure, "amount", "user", source);
  workings.assume(
    "Commingling loss",
    loss,
    "amount",
    "user",
    "Net of sme.commingling.mitigant; from the reserves, then from par",
  );
  let left = loss;
  const reserves = deal.reserves?.map((reserve) => {
    const taken = Math.min(left, reserve.balance);
    left -= taken;
    // A target that defaults to the opening balance must not fall with it.
    const target = reserve.target ?? (reserve.targetShare === undefined ? reserve.balance : undefined);
    return { ...reserve, balance: reserve.balance - taken, target };
  });
  return { reserves, par: left };
}
