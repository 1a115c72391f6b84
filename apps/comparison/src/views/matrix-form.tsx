// The indenture's matrix in the deal's form: its file, or its rows, and its modifier.
import type { Path } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { Panel } from "../parts/basics.js";
import type { Edit } from "../work/edit.js";
import type { Opened } from "../work/open.js";
import { valueAt } from "../work/source.js";
import { Field } from "./fields.js";

const MATRIX: Path = ["covenants", "matrix"];

type Written = Readonly<Record<string, unknown>>;

const figure = (text: string): unknown => (/^\d+(\.\d+)?$/.test(text) ? Number(text) : text);

/** A row as it is typed, or pasted from an indenture: `2,400 2,520` and `2400, 2520` are both two figures. */
const figures = (text: string): unknown[] =>
  text
    .split(/[,;]?\s+|;/)
    .flatMap((word) => (/^\d,\d{3}$/.test(word) ? word.replace(",", "") : word.split(",")))
    .filter(Boolean)
    .map((word) => (/^(n\/?a|[-–])$/i.test(word) ? null : figure(word)));

/** Without its blank keys, and undefined if none is left. */
function tidied(terms: Written): Written | undefined {
  const given = Object.entries(terms).filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

export function MatrixForm({
  opened,
  onEdit,
}: {
  opened: Opened;
  onEdit: (edits: readonly Edit[]) => void;
}): VNode | null {
  const own = valueAt(opened.written, MATRIX);
  if (!opened.written || (own === undefined && valueAt(opened.written, ["assetClass"]) !== "corporate")) return null;
  const matrix = (typeof own === "string" ? { file: own } : (own ?? {})) as Written;
  const modifier = (matrix.modifier ?? {}) as Written;
  const [spreads = [], rows = []] = [matrix.was, matrix.maxWarf].map((list): unknown[] =>
    Array.isArray(list) ? list : [],
  );
  const write = (changes: Written): void => onEdit([{ path: MATRIX, value: tidied({ ...matrix, ...changes }) }]);
  const faultsAt = (...keys: Path) =>
    opened.faults.filter(({ path = [] }) => [...MATRIX, ...keys].every((key, at) => path[at] === key));
  const field = (label: string, key: string, hint: string, onChange: (text?: string) => void): VNode => {
    const keys = key.split(".");
    return <Field key={key} {...{ label, hint, onChange }} value={valueAt(matrix, keys)} faults={faultsAt(...keys)} />;
  };
  const list = (key: string) => (text?: string) => write({ [key]: text && figures(text) });
  const term = (key: string) => (text?: string) =>
    write({ modifier: tidied({ ...modifier, [key]: text && figure(text) }) });
  const withRow = (at: number, text = ""): void =>
    write({ maxWarf: spreads.map((_, row) => (row === at ? figures(text) : (rows[row] ?? []))) });
  const gridFaults = faultsAt("maxWarf");
  return (
    <Panel
      title="The indenture's matrix"
      aside="Minimum WAS and Minimum diversity choose its case. Blank, the best is taken."
    >
      <div class="form">
        {field("Matrix file", "file", "Name it, then drop it", (file) =>
          write({
            file,
            ...(file ? { was: undefined, diversity: undefined, maxWarf: undefined } : { sheet: undefined }),
          }),
        )}
        {matrix.file !== undefined && field("Its sheet", "sheet", "", (sheet) => write({ sheet }))}
        {matrix.file === undefined && [
          field("Or its spreads", "was", "e.g. 2.8%, 3.4%", list("was")),
          field("And its diversity scores", "diversity", "e.g. 50, 60", list("diversity")),
        ]}
        {field("Modifier: WARR above", "modifier.above", "e.g. 43%", term("above"))}
        {field("Modifier: WARR up to", "modifier.upTo", "e.g. 60%", term("upTo"))}
        {!Array.isArray(modifier.points) &&
          field("Modifier: WARF points for 1%", "modifier.points", "e.g. 65", term("points"))}
      </div>
      {spreads.map((spread, at) => (
        <Field
          key={at}
          label={`Maximum WARFs at ${spread}`}
          value={[rows[at] ?? []].flat().map((cell) => cell ?? "N/A")}
          faults={gridFaults.filter(({ path = [] }) => (path[3] ?? 0) === at)}
          onChange={(text) => withRow(at, text)}
        />
      ))}
    </Panel>
  );
}
