// The case of the indenture's matrix that a deal is on, as plain covenants.
import { type Measures, measuresOf } from "@clo-ratings/core-portfolio";
import { formatValue } from "../format-value.js";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import { interpolated, type MatrixCase, openCases, type QualityMatrix } from "../schema/matrix.js";
import type { Assumption, Warning } from "../workings.js";
import { poolOfDeal } from "./loans.js";

type Figures = Partial<Pick<Measures, "was" | "wasWithFloors" | "diversity" | "warr">>;

function figuresOf(deal: Deal): Figures {
  const pool = poolOfDeal(deal);
  return pool ? measuresOf(pool) : (deal.portfolio.summary ?? {});
}

function modifierAt(matrix: QualityMatrix, point: MatrixCase, warr = 0): number {
  const { above = 1, upTo = 1, points = 0 } = matrix.modifier ?? {};
  const each = typeof points === "object" ? (interpolated(matrix, points, point) ?? 0) : Number(points);
  return Number((Math.max(0, Math.min(warr, upTo) - above) * 100 * each).toFixed(6));
}

function limitAt(
  { matrix = {}, maxWarf = 10_000 }: Deal["covenants"],
  point: MatrixCase,
  warr?: number,
): number | undefined {
  const printed = interpolated(matrix, matrix.maxWarf, point);
  return printed === undefined ? undefined : Math.min(maxWarf, printed + modifierAt(matrix, point, warr));
}

/** Of the cases whose spread and diversity the pool meets, the one with most room for WARF. Failing that, the nearest. */
function caseOf({ covenants }: Deal, figures: Figures): MatrixCase {
  const { matrix, wasWithFloors } = covenants;
  // A figure that the pool lacks earns only the lowest entry.
  const was = (wasWithFloors ? figures.wasWithFloors : undefined) ?? figures.was ?? matrix?.was?.[0] ?? 0;
  const diversity = Math.floor(figures.diversity ?? matrix?.diversity?.[0] ?? 1);
  const short = (level: number, limit: number): number => (level < limit - 1e-12 ? 1 - level / limit : 0);
  const [best] = openCases(covenants, { was, diversity })
    .map((point) => {
      const gap = short(was, point.was) + short(diversity, point.diversity);
      return { point, gap, limit: limitAt(covenants, point, figures.warr) ?? 0 };
    })
    .sort((a, b) => a.gap - b.gap || b.limit - a.limit);
  return best?.point as MatrixCase;
}

function withCase(deal: Deal, point: MatrixCase, warr: number | undefined): Deal {
  const { matrix: _, ...covenants } = deal.covenants;
  const limits = { minWas: point.was, minDiversity: point.diversity, maxWarf: limitAt(deal.covenants, point, warr) };
  return { ...deal, covenants: { ...covenants, ...limits } };
}

const isChosen = ({ covenants }: Deal): boolean =>
  covenants.minWas !== undefined && covenants.minDiversity !== undefined;
const caseText = ({ was, diversity }: MatrixCase): string =>
  `a spread of ${formatValue(was, "rate")} and a diversity of ${diversity}`;

/** The limits that the quality tests apply, with the modifier that the pool's own recovery earns, and a note for each. */
export function testedCase(deal: Deal, figures: Figures): { deal: Deal; notes: Readonly<Record<string, string>> } {
  const { matrix, maxWarf, minWas, minDiversity } = deal.covenants;
  if (!matrix) return { deal, notes: {} };
  const point = caseOf(deal, figures);
  const [printed = 0, modifier] = [
    interpolated(matrix, matrix.maxWarf, point),
    modifierAt(matrix, point, figures.warr),
  ];
  const parts = [
    `The matrix gives ${formatValue(printed)} at ${caseText(point)}`,
    modifier > 0 && `, and excess recovery adds ${formatValue(modifier)}`,
    matrix.modifier && figures.warr === undefined && ", with no modifier, since the pool has no WARR",
    printed + modifier > (maxWarf ?? Infinity) && ", but covenants.maxWarf caps it",
  ];
  const best = "No case is chosen, so this is the matrix's best for the pool.";
  const notes = {
    "covenants.maxWarf": `${parts.filter(Boolean).join("")}.`,
    ...(minWas === undefined && { "covenants.minWas": best }),
    ...(minDiversity === undefined && { "covenants.minDiversity": best }),
  };
  return { deal: withCase(deal, point, figures.warr), notes };
}

/** The manager need keep only the covenant's recovery, which is what is modelled, so only that earns the modifier. */
const modelledWarr = (deal: Deal): number | undefined =>
  deal.covenants.minWarr ?? (deal.covenants.matrix?.modifier && figuresOf(deal).warr);

/** The deal with its matrix replaced by the plain covenants that a methodology models. One with none is returned as it is. */
export function onMatrixCase(deal: Deal): Deal {
  if (!deal.covenants.matrix) return deal;
  return withCase(deal, caseOf(deal, isChosen(deal) ? {} : figuresOf(deal)), modelledWarr(deal));
}

/** The WARF that the indenture allows in any case, at the recovery that is modelled. Undefined where it has no case. */
export function indentureLimits(deal: Deal): (point: MatrixCase) => number | undefined {
  const warr = modelledWarr(deal);
  return (point) => limitAt(deal.covenants, point, warr);
}

/** What a rating of `written` on `modelled`, its `onMatrixCase`, rests on. */
export function matrixWorkings(written: Deal, modelled: Deal): { assumptions: Assumption[]; warnings: Warning[] } {
  if (!written.covenants.matrix || !isReinvesting(written.dates)) return { assumptions: [], warnings: [] };
  const { minWas: was = 0, minDiversity: diversity = 0, maxWarf = 0 } = modelled.covenants;
  const [chosen, point] = [isChosen(written), caseText({ was, diversity })];
  const source = `covenants.matrix at ${point}, ${chosen ? "as chosen" : "the best case for the pool"}`;
  const choose = chosen
    ? ""
    : " None is chosen, so it moves with the pool: fix it with covenants.minWas and minDiversity.";
  const message = `The ratings rest on one case of covenants.matrix (${point}), and the manager may move to another. Solve the matrix to check every case.${choose}`;
  return {
    assumptions: [
      { name: "Matrix WARF limit", value: maxWarf, unit: "number", basis: chosen ? "user" : "interpreted", source },
    ],
    warnings: [{ code: "one-matrix-case", message }],
  };
}
