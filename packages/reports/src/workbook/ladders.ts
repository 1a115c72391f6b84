// From each level's value and hurdle to the rating. The rule is the same under every methodology.
import { notchOf } from "@clo-ratings/core-portfolio";
import { type Cell, type LadderWorkings, textColumn } from "@clo-ratings/formulas";
import { type Measure, ratingText, type TrancheResult } from "@clo-ratings/methodology";
import { capitalised } from "../text/results.js";
import { NOT_VALID, RERUN, type ShownTable } from "./parts.js";

/** A note, and the id of its ladder's table. */
export interface Note {
  readonly id: string;
  readonly result: TrancheResult;
  readonly live?: LadderWorkings;
}

const plainRating = (note: TrancheResult): string => ratingText(note, { indicative: false });

/** A ladder of values is out of date once any input moves. */
const unlessStale = ({ live }: Note, formula: string): string =>
  `IF(InputsNotValid>0,"${NOT_VALID}",IF(${live ? "NeedsEngine" : "NeedsEngine+InputsChanged"}>0,"${RERUN}",${formula}))`;

function ladderTable(note: Note, row: number, measure: Measure): ShownTable {
  const { id, result, live } = note;
  const { name, levels, cap } = result;
  const figures = (key: "value" | "hurdle"): ShownTable["columns"][number] => ({
    key,
    name: capitalised(measure[key]),
    unit: measure.unit,
    role: "engine",
    cells: levels.map((level, at) => live?.levels[at]?.[key] ?? level[key]),
    ...(live?.levels.some((level) => level[key]) && { product: levels.map((level) => level[key]) }),
  });
  const passes = `{value}${measure.passes === "below" ? "<" : ">="}{hurdle}`;
  const marks = levels.map((_, at) => ({ formula: `IF({_places.row#${row}}=${at + 1},{level},"")` }));
  const errors = levels.map(({ standardError = null }) => standardError);
  return {
    id,
    sheet: "Ladders",
    title: `Class ${name}`,
    note: [
      !live && "The product's own figures, as values.",
      cap && `As rated, it is capped at ${cap.rating}. ${cap.reason}`,
    ]
      .filter(Boolean)
      .join(" "),
    columns: [
      textColumn(
        "level",
        "Level",
        levels.map(({ rating }) => rating),
      ),
      { key: "notch", name: "Notch", unit: "number", cells: levels.map(({ notch }) => notch) },
      figures("value"),
      figures("hurdle"),
      { key: "verdict", name: "Result", unit: "text", formula: unlessStale(note, `IF(${passes},"pass","fail")`) },
      {
        key: "counts",
        name: "Within its cap",
        unit: "number",
        formula: `IF(AND({verdict}="pass",{notch}>={_places.cap#${row}}),1,0)`,
      },
      { key: "mark", name: "Rating", unit: "text", look: "strong", cells: marks },
      ...(errors.some((error) => error !== null)
        ? [
            {
              key: "error",
              name: "Standard error, as rated",
              unit: measure.unit,
              role: "engine",
              cells: errors,
            } as const,
          ]
        : []),
    ],
  };
}

/** The ladders of the notes that are not repaid, under a table of where each rating stands. */
export function ladderTables(notes: readonly Note[], measure: Measure): ShownTable[] {
  if (notes.length === 0) return [];
  const caps = notes.map(({ live, result }) => live?.cap ?? notchOf(result.cap?.rating) ?? 1);
  // A sum carries an error in any level through to the rating, where a look-up would pass over it.
  const rows = notes.map(({ id }) => ({ formula: `IF(SUM({${id}.counts})=0,0,MATCH(1,{${id}.counts},0))` }));
  const places: ShownTable = {
    id: "_places",
    sheet: "Ladders",
    title: "The highest level that passes",
    note: `A level passes when its value is ${measure.passes.replace("-", " ")} its hurdle. Notch 1 is the top of the scale, so it is no cap.`,
    columns: [
      textColumn(
        "name",
        "Class",
        notes.map(({ result }) => result.name),
      ),
      { key: "cap", name: "Cap, as a notch", unit: "number", role: "engine", cells: caps },
      { key: "row", name: "Row of its ladder", unit: "number", cells: rows },
    ],
  };
  return [places, ...notes.map((note, row) => ladderTable(note, row, measure))];
}

/** `laddered` are all the notes that have a ladder. */
export function ratingsTable(
  head: Pick<ShownTable, "id" | "title">,
  notes: readonly Note[],
  laddered: readonly Note[],
  measure: Measure,
): ShownTable {
  const read = (key: string, orElse: (note: Note) => string): Cell[] =>
    notes.map((note) => {
      if (note.result.repaid) return key === "level" ? "repaid" : null;
      const row = `{_places.row#${laddered.indexOf(note)}}`;
      const found = `IF(${row}=0,${orElse(note)},INDEX({${note.id}.${key}},${row}))`;
      return { formula: key === "level" ? unlessStale(note, found) : found };
    });
  const lowest = ({ result }: Note): string => `"below ${result.levels.at(-1)?.rating.replace(/["{}]/g, "")}"`;
  const text = (key: string, name: string, of: (note: TrancheResult) => string): ShownTable["columns"][number] =>
    textColumn(
      key,
      name,
      notes.map(({ result }) => of(result)),
    );
  const balances = notes.map(({ result }) => (result.interestOnly ? "interest only" : result.balance));
  return {
    ...head,
    sheet: "Summary",
    columns: [
      text("name", "Class", ({ name }) => name),
      { key: "rating", name: "Rating", unit: "text", look: "strong", cells: read("level", lowest) },
      text("product", "As rated", plainRating),
      text("target", "Target", ({ target = "" }) => target),
      { key: "balance", name: "Balance", unit: "amount", cells: balances },
      { key: "value", name: capitalised(measure.value), unit: measure.unit, cells: read("value", () => '""') },
      { key: "hurdle", name: capitalised(measure.hurdle), unit: measure.unit, cells: read("hurdle", () => '""') },
    ],
  };
}
