// Puts the files that `covenants.matrix` names in place.
import { type DealFile, faultAt, InputError, type Path, parseDealFile, type Warning } from "@clo-ratings/deal";
import type { Grid, MatrixRequest } from "../matrix/read-matrix.js";

type Load = (key: Path, path: string) => Promise<{ readonly file: string; readonly bytes: Uint8Array }>;

/** A fault at a key of the deal is thrown without its file and line. */
export async function withMatrixRead(
  deal: DealFile,
  load: Load,
): Promise<{ covenants: DealFile["covenants"]; warnings: Warning[] }> {
  const { file, sheet, modifier, ...inline } = deal.covenants.matrix ?? {};
  const warnings: Warning[] = [];
  if (file === undefined && typeof modifier?.points !== "string") return { covenants: deal.covenants, warnings };
  const pointsKey = ["covenants", "matrix", "modifier", "points"];
  const read = async (key: Path, path: unknown, request: Omit<MatrixRequest, "file">): Promise<Grid | undefined> => {
    if (typeof path !== "string") return undefined;
    const loaded = await load(key, path);
    const { readMatrix } = await import("../matrix/read-matrix.js");
    const grid = await readMatrix(loaded.bytes, { ...request, file: loaded.file });
    warnings.push(...grid.warnings.map(({ code, message }) => ({ code, message: `${loaded.file}: ${message}` })));
    return grid;
  };
  // Both are asked for before either is read, as a batch needs.
  const [grid, points] = await Promise.all([
    read(["covenants", "matrix", "file"], file, { sheet, holds: "warf" }),
    read(pointsKey, modifier?.points, { sheet: modifier?.sheet, holds: "modifier" }),
  ]);
  const own = grid ? { was: grid.was, diversity: grid.diversity, maxWarf: grid.cells } : inline;
  const axes = ({ was = [], diversity = [] }: Partial<Grid>): string =>
    [...was.map((one) => one.toFixed(8)), ...diversity].join();
  if (points && axes(points) !== axes(own)) {
    throw new InputError([
      faultAt(pointsKey, "has other spreads or diversity scores than the matrix", "Give both the same."),
    ]);
  }
  const { sheet: _, ...terms } = modifier ?? {};
  const matrix = { ...own, ...(modifier && { modifier: { ...terms, points: points?.cells ?? modifier.points } }) };
  // Only now can the chosen case be checked. The loans have been checked already.
  const portfolio = { ...deal.portfolio, loans: deal.portfolio.loans?.slice(0, 1) };
  const { covenants } = parseDealFile({ ...deal, portfolio, covenants: { ...deal.covenants, matrix } });
  return { covenants, warnings };
}
