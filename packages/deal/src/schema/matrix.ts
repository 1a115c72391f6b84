// The indenture's collateral quality matrix: the highest WARF at each minimum spread and diversity score.
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import { formatValue } from "../format-value.js";
import { margin, share } from "./fields.js";
import { diversity, warf } from "./portfolio.js";

const MOST_ROWS = 500;
const MOST_COLUMNS = 100;

const path = z.string().trim().min(1);
const sheet = z.union([z.string(), z.number()]).transform(String).optional();
const gridOf = (cell: z.ZodNumber) => z.array(z.array(cell.nullable()).min(1).max(MOST_COLUMNS)).min(1).max(MOST_ROWS);
const points = z.number().min(0).max(500);

const termsSchema = z.strictObject({
  file: path.optional().describe("A CSV file or workbook with the matrix as the indenture prints it"),
  sheet: sheet.describe("The workbook's sheet"),
  was: z.array(margin).min(1).max(MOST_ROWS).optional().describe("The minimum spread of each row, lowest first"),
  diversity: z
    .array(diversity)
    .min(1)
    .max(MOST_COLUMNS)
    .optional()
    .describe("The minimum diversity score of each column, lowest first"),
  maxWarf: gridOf(warf).optional().describe("A row for each spread, with null where the indenture has no case"),
  modifier: z
    .strictObject({
      above: share.describe("The WARR above which recovery is excess, such as 43%"),
      upTo: share.optional().describe("The highest WARR that counts, such as 60%"),
      points: z
        .union([points, gridOf(points), path])
        .describe("WARF points for each percentage point of excess: one number, a grid like maxWarf, or its file"),
      sheet: sheet.describe("That file's sheet"),
    })
    .optional()
    .describe("Raises the WARF limit for excess recovery"),
});

export type QualityMatrix = z.output<typeof termsSchema>;

export const matrixSchema = z
  .union([path.transform((file): QualityMatrix => ({ file })), termsSchema])
  .describe(
    "The indenture's matrix, or the path of its file. minWas and minDiversity choose its case, and maxWarf caps it",
  );

export interface MatrixCase {
  readonly was: number;
  readonly diversity: number;
}

const NEAR = 1e-9;

/** The one or two entries of an axis on which a value lies, with their weights. None if it is off the axis. */
function weightsOn(axis: readonly number[], value: number): [at: number, weight: number][] {
  const above = axis.findIndex((entry) => entry >= value - NEAR);
  const [low, high] = [axis[above - 1], axis[above]];
  if (high !== undefined && high <= value + NEAR) return [[above, 1]];
  if (low === undefined || high === undefined) return [];
  const weight = (value - low) / (high - low);
  return [
    [above - 1, 1 - weight],
    [above, weight],
  ];
}

/** Linear along each axis. Undefined off the matrix, or beside a cell that has no case. */
export function interpolated(
  { was = [], diversity: scores = [] }: QualityMatrix,
  grid: QualityMatrix["maxWarf"],
  point: MatrixCase,
): number | undefined {
  const terms = weightsOn(was, point.was).flatMap(([row, down]) =>
    weightsOn(scores, point.diversity).map(([column, across]) => (grid?.[row]?.[column] ?? Number.NaN) * down * across),
  );
  const value = terms.reduce((sum, term) => sum + term, 0);
  return terms.length === 0 || Number.isNaN(value) ? undefined : Number(value.toFixed(6));
}

interface WithMatrix {
  readonly assetClass: string;
  readonly covenants: { readonly matrix?: QualityMatrix; readonly minWas?: number; readonly minDiversity?: number };
}

const at = (keys: string, message: string, fix: string): Fault =>
  faultAt(["covenants", ...keys.split(".")], message, fix);

function sourceFaults(matrix: QualityMatrix): Fault[] {
  const inline = (["was", "diversity", "maxWarf"] as const).flatMap((key) => {
    if ((matrix[key] === undefined) !== (matrix.file === undefined)) return [];
    return at(
      `matrix.${key}`,
      matrix.file ? "is given beside file" : "is missing",
      "Give file, or else was, diversity and maxWarf.",
    );
  });
  const { above = 0, upTo = 1, points: own, sheet: ownSheet } = matrix.modifier ?? {};
  return [
    ...inline,
    ...(matrix.sheet !== undefined && !matrix.file ? [at("matrix.sheet", "applies only to a file", "Remove it.")] : []),
    ...(ownSheet !== undefined && typeof own !== "string"
      ? [at("matrix.modifier.sheet", "applies only to a file", "Remove it.")]
      : []),
    ...(upTo <= above ? [at("matrix.modifier.upTo", "leaves no excess", "Give a rate over modifier.above.")] : []),
  ];
}

function shapeFaults({ was = [], diversity: scores = [], maxWarf = [], modifier }: QualityMatrix): Fault[] {
  const axes = Object.entries({ was, diversity: scores })
    .filter(([, axis]) => axis.some((entry, place) => entry <= (axis[place - 1] ?? -1)))
    .map(([key]) => at(`matrix.${key}`, "is out of order", "List each once, lowest first."));
  const fix = `Give ${was.length} rows, one for each spread, of ${scores.length} figures, one for each diversity score.`;
  const grids = Object.entries({ maxWarf, "modifier.points": modifier?.points })
    .filter(
      ([, grid]) =>
        Array.isArray(grid) && (grid.length !== was.length || grid.some((row) => row.length !== scores.length)),
    )
    .map(([key]) => at(`matrix.${key}`, "does not fit was and diversity", fix));
  const empty = maxWarf.flat().every((cell) => cell === null)
    ? [at("matrix.maxWarf", "has no case", "Give a WARF.")]
    : [];
  return [...axes, ...grids, ...empty];
}

/** The cases that the manager may be on: any, along an axis that no covenant chooses. */
export function openCases(
  { matrix, minWas, minDiversity }: WithMatrix["covenants"],
  also: Partial<MatrixCase> = {},
): MatrixCase[] {
  if (!matrix) return [];
  const along = (chosen: number | undefined, axis: readonly number[] = [], own?: number): number[] =>
    chosen === undefined ? [...axis, ...(own === undefined ? [] : [own])].sort((a, b) => a - b) : [chosen];
  return along(minWas, matrix.was, also.was)
    .flatMap((was) => along(minDiversity, matrix.diversity, also.diversity).map((score) => ({ was, diversity: score })))
    .filter((point) => interpolated(matrix, matrix.maxWarf, point) !== undefined);
}

function caseFaults(covenants: WithMatrix["covenants"], { was = [], diversity: scores = [] }: QualityMatrix): Fault[] {
  if (openCases(covenants).length > 0) return [];
  const { minWas, minDiversity } = covenants;
  const offScores =
    minDiversity !== undefined && (minWas === undefined || weightsOn(scores, minDiversity).length === 0);
  const [low, high] = [was[0], was.at(-1)].map((spread) => formatValue(spread, "rate"));
  const fix = `Its spreads run from ${low} to ${high}, and its diversity scores from ${scores[0]} to ${scores.at(-1)}. Choose a case that it has, or leave this out.`;
  return [at(offScores ? "minDiversity" : "minWas", "is not a case of covenants.matrix", fix)];
}

export function matrixFits({ assetClass, covenants }: WithMatrix): Fault[] {
  const { matrix } = covenants;
  if (!matrix) return [];
  if (assetClass === "cre") return [at("matrix", "does not apply to assetClass cre", "Remove it.")];
  const source = sourceFaults(matrix);
  if (source.length > 0 || matrix.file) return source;
  const shape = shapeFaults(matrix);
  return shape.length > 0 ? shape : caseFaults(covenants, matrix);
}
