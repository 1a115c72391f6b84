// The runs behind a rating, by name, for `clo cashflows`.
import { formatValue } from "@clo-ratings/deal";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { FLAT } from "./curves.js";
import { SHOWN_SHIFTS, shiftText } from "./exhibits.js";
import type { Model, Run, Rung } from "./model.js";
import { poolOf, scenariosOf, searchOf } from "./search.js";

const HAIRCUTS = ["reported", "none"];

function axis(name: string, meaning: string, values: readonly string[]): ScenarioGrid["axes"][number] {
  return { name, meaning, values, default: values[0] ?? "" };
}

export function gridOf(model: Model): ScenarioGrid {
  const { rungs, curves, collateral } = model;
  const search = searchOf(model, "tranches");
  const shifts = [...new Set([...rungs.flatMap(({ runs }) => runs.map(({ shift }) => shift)), ...SHOWN_SHIFTS])];
  const shiftNames = shifts.map((shift) => (shift === 0 ? "forward" : shiftText(shift)));
  const fixedNames = collateral.pools.length > 1 ? ["none", "most"] : [];
  return {
    axes: [
      axis(
        "level",
        "the rating level, which sets the recovery and the target CDR",
        rungs.map(({ rating }) => rating),
      ),
      axis("cdr", "the level's adjusted target, or the break-even of `class`", ["target", "break-even"]),
      axis("class", "whose break-even CDR is run", search.names),
      axis(
        "curve",
        "when defaults fall",
        curves.map(({ name }) => name),
      ),
      axis("rates", "the shift in the forward curve", shiftNames),
      ...(fixedNames.length > 0 ? [axis("fixed", "fixed-rate loans, up to the covenant", fixedNames)] : []),
      ...(collateral.basket ? [axis("basket", "long-dated loans, up to the covenant", ["full", "held"])] : []),
      ...(collateral.haircuts.length > 1 ? [axis("haircut", "what the OC tests take off par", HAIRCUTS)] : []),
    ],
    pick(choice) {
      const position = (names: readonly string[], key: string): number => Math.max(0, names.indexOf(choice[key] ?? ""));
      const rung = rungs.find(({ rating }) => rating === choice.level) ?? (rungs[0] as Rung);
      const run: Run = {
        recoveries: rung.recoveries,
        curve: curves.find(({ name }) => name === choice.curve) ?? FLAT,
        shift: shifts[position(shiftNames, "rates")] ?? 0,
        pool: position(fixedNames, "fixed"),
        full: collateral.basket !== undefined && choice.basket !== "held",
        haircut: collateral.haircuts[position(HAIRCUTS, "haircut")] ?? 0,
        marketValue: rung.runs[0]?.marketValue,
      };
      const note = position(search.names, "class");
      const [what, cdr] =
        choice.cdr === "break-even"
          ? [`The break-even CDR of ${search.names[note]}`, Math.min(...search.breakEvens([run], [note]).flat())]
          : ["The adjusted target CDR", rung.hurdle];
      return {
        description: `${what} at ${rung.rating}: ${formatValue(cdr, "rate")} a year on the ${run.curve.name} curve, with ${formatValue(rung.recovery, "rate")} recovered after ${model.lag} years.`,
        pool: poolOf(model, run),
        scenario: scenariosOf(model, run)(cdr),
      };
    },
  };
}
