import type { Deal } from "@clo-ratings/deal";
import { agrees, calculator, isFormula, rowCount, type Workings } from "@clo-ratings/formulas";
import type { Methodology } from "./contract.js";
import { notesOf } from "./rate-deal.js";
import type { Result } from "./result.js";
import { workingsOf } from "./workings.js";

/** Works out every formula, and sets it beside the result. */
function disagreements({ figures, tables, ladders }: Workings, result: Result): string[] {
  const values = calculator(tables, figures);
  const ofFigures = figures.flatMap(({ name, label, value, product, basis, source }) => {
    const stated = result.assumptions.find((assumption) => assumption.name === label);
    const [own, wanted] = [values.of({ formula: name }), product ?? stated?.value];
    if (!isFormula(value) && !stated && !(basis && source)) return `the input ${name} lacks a basis or a source`;
    return typeof wanted === "number" && !agrees(own, wanted) ? `${name} is ${own} in its workings, not ${wanted}` : [];
  });
  const ofTables = tables.flatMap((table) =>
    table.columns.flatMap((column) => {
      const own = Array.from({ length: rowCount(table) }, (_, row) => values.at(table, column, row));
      const fits = column.product?.every((product, row) => agrees(own[row] ?? null, product)) ?? true;
      return fits ? [] : `${table.id}.${column.key} in its workings differs from its own figures`;
    }),
  );
  const ofLadders = ladders.flatMap(({ name, levels, cap }) => {
    const note = notesOf(result).find((rated) => rated.name === name);
    if (note?.repaid) return [];
    if (note?.levels.length !== levels.length) return `its workings for ${name} are not those of a note's whole ladder`;
    const ceiling = Number(values.of(cap ?? 0));
    const best = note.levels.find(({ passes, notch }) => passes && notch >= ceiling)?.rating ?? null;
    const wrong = note.levels.find((level, at) =>
      (["value", "hurdle"] as const).some((key) => !agrees(values.of(levels[at]?.[key] ?? level[key]), level[key])),
    );
    if (wrong) return `its workings for ${name} at ${wrong.rating} differ from the ladder`;
    return cap && best !== note.rating ? `the cap in its workings for ${name} gives another rating` : [];
  });
  return [...ofFigures, ...ofTables, ...ofLadders];
}

export function workingsFailures(
  methodology: Methodology,
  deal: Deal,
  result: Result,
  cache: Map<string, unknown>,
): string[] {
  const workings = result.status === "rated" ? workingsOf(methodology, deal, { cache }) : undefined;
  return workings ? disagreements(workings, result) : [];
}
