// The workbook in which a validator rebuilds a rating.
import { type Deal, type Exhibit, InputError, poolOfDeal } from "@clo-ratings/deal";
import { calculator, type Role, type Workings } from "@clo-ratings/formulas";
import {
  type Methodology,
  notesOf,
  type RateContext,
  type Reading,
  type Result,
  reportOf,
  scenarioGrid,
  type TrancheResult,
  workingsOf,
} from "@clo-ratings/methodology";
import { archiveOf } from "../files/xlsx/archive.js";
import { COUNTS, checkSheet } from "./check.js";
import { dealTables } from "./deal.js";
import { inputsOf } from "./inputs.js";
import { ladderTables, type Note, ratingsTable } from "./ladders.js";
import { laidOut } from "./layout.js";
import { holdsValues, isTable, nameFor, type ShownTable } from "./parts.js";
import { summaryOf } from "./summary.js";
import { tapeTables } from "./tape.js";
import { vectorTables } from "./vectors.js";

export interface WorkbookSettings extends Pick<RateContext, "cache"> {
  /** What the workbook's commands give `clo cashflows` to open the deal: its file, and any plug-in. Default: `DEAL`. */
  readonly opening?: readonly string[];
  /** The opened deal, for what its files lacked. */
  readonly reading?: Reading;
}

export interface RatingWorkbook {
  /** The .xlsx file, piece by piece. */
  readonly bytes: AsyncGenerator<Uint8Array>;
  /** How many figures the check sheet has, and how many of them differ from the product's. */
  readonly checked: number;
  readonly differences: number;
}

function exhibitTable({ title, note, columns, rows }: Exhibit, at: number): ShownTable {
  const shown = columns.map(({ name, unit }, column) => ({
    ...{ key: `c${column}`, name, unit, cells: rows.map((row) => row[column] ?? null) },
    ...(unit !== "text" && { role: "engine" as const }),
  }));
  return { id: `_exhibit${at}`, sheet: "Exhibits", title, note, columns: shown };
}

const exhibitsOf = (result: Result): Exhibit[] => [
  ...(result.exhibits ?? []),
  ...notesOf(result).flatMap(({ name, exhibits = [] }) =>
    exhibits.map((exhibit) => ({ ...exhibit, title: `${name}: ${exhibit.title}` })),
  ),
];

/** No input can reach the ratings through a table of values, so with one, all are fixed. */
function withinLimit(workings?: Workings): Workings | undefined {
  if (!workings?.tables.some(holdsValues)) return workings;
  const fixed = <T extends { readonly role?: Role }>(item: T): T =>
    item.role === "input" ? { ...item, role: "fixed" } : item;
  const note = "The tape is too large for a formula on each loan, so no input can move a rating in this workbook.";
  return {
    ...workings,
    figures: workings.figures.map(fixed),
    tables: workings.tables.map((table) => ({ ...table, columns: table.columns.map(fixed) })),
    notes: [...(workings.notes ?? []), note],
  };
}

/** One word to a shell, whatever the file is called. */
const quoted = (word: string): string => (/^[\w./:=,%+-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/**
 * `result` is the methodology's rating of the deal with no shock, and may be narrowed to some of its notes. Throws an
 * `InputError` if it has no rating to rebuild.
 */
export function ratingWorkbook(
  methodology: Methodology,
  deal: Deal,
  result: Result,
  { opening = ["DEAL"], reading, cache }: WorkbookSettings = {},
): RatingWorkbook {
  const { id, measure } = methodology;
  if (notesOf(result).length === 0)
    throw new InputError([{ message: `${id} gives no rating to put in a workbook`, fix: result.reason }]);
  const workings = withinLimit(workingsOf(methodology, deal, { cache }));
  const notes = notesOf(result).map((note, at): Note => {
    return { id: `_ladder${at}`, result: note, live: workings?.ladders.find(({ name }) => name === note.name) };
  });
  const laddered = notes.filter((note) => !note.result.repaid);
  const listed = (own: readonly TrancheResult[] = [], head: Pick<ShownTable, "id" | "title">): ShownTable[] => {
    const some = notes.filter((note) => own.includes(note.result));
    return some.length > 0 ? [ratingsTable(head, some, laddered, measure)] : [];
  };
  const ratings = [
    ...listed(result.tranches, { id: "_classRatings", title: "Ratings" }),
    ...listed(result.instruments, { id: "_noteRatings", title: "Notes built on the classes" }),
  ];
  const inputs = inputsOf(workings?.figures ?? [], result.assumptions, ["Ratings", ...Object.keys(COUNTS)]);
  const loans = workings?.loans ?? poolOfDeal(deal);
  const grid = scenarioGrid(methodology, deal);
  const tables = [
    ...ladderTables(laddered, measure),
    ...(workings?.tables ?? exhibitsOf(result).map(exhibitTable)),
    ...dealTables(deal, id),
    ...("axes" in grid ? vectorTables(deal, grid) : []),
    ...(loans ? tapeTables(loans) : []),
  ];
  const named = [...inputs.typed, ...inputs.steps];
  const check = checkSheet(inputs, ratings, tables, calculator([...named, ...tables], inputs.names));
  const others = [...inputs.typed, ...inputs.words, ...inputs.steps, ...tables, ...check.tables];
  const report = reportOf(deal, [result], reading);
  const blocks = [...summaryOf(report, result, ratings, workings && (workings.notes ?? []), others), ...others];
  const names = [...inputs.names, ...check.names, nameFor("Ratings", `${ratings[0]?.id}.rating`)];
  const values = calculator(blocks.filter(isTable), names);
  const command = `clo cashflows ${opening.map(quoted).join(" ")} -m ${id} --scenario `;
  const { tabs, addresses } = laidOut(blocks, names, { values, commandOf: (run) => command + quoted(run) });
  const differences = Number(values.of({ formula: "Differences" }));
  const checked = differences + Number(values.of({ formula: 'COUNTIF({_check.state},"agrees")' }));
  return { bytes: archiveOf(tabs, addresses), checked, differences };
}
