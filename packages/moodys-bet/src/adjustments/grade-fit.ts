// The weighted least squares of Appendix 18, Box 1. A grade's place in the list, from 0, is the independent variable.

export const GRADE_MODELS = ["linear", "exponential", "quadratic"] as const;

export type GradeModel = (typeof GRADE_MODELS)[number];

export interface GradePoint {
  /** The percentile of the grade's ratings, as a notch: 1 for Aaa. */
  readonly notch: number;
  readonly observations: number;
}

export interface GradeFit {
  readonly model: GradeModel;
  /** The curve at each grade. */
  readonly notches: readonly number[];
  /** The weighted sum of squared errors. */
  readonly error: number;
}

type Vector = readonly number[];

function dot(points: readonly GradePoint[], a: Vector, b: Vector): number {
  return points.reduce((sum, { observations }, at) => sum + observations * (a[at] ?? 0) * (b[at] ?? 0), 0);
}

const plus = (a: Vector, times: number, b: Vector): number[] => a.map((value, at) => value + times * (b[at] ?? 0));

/** The curve `offset` + a blend of `terms` that is nearest to the points, by Gram-Schmidt. */
function project(
  points: readonly GradePoint[],
  offset: number,
  terms: readonly ((grade: number) => number)[],
): number[] {
  const wanted = points.map(({ notch }) => notch - offset);
  const axes: Vector[] = [];
  let curve = points.map(() => offset);
  for (const term of terms) {
    let axis = points.map((_, grade) => term(grade));
    for (const earlier of axes) axis = plus(axis, -dot(points, axis, earlier) / dot(points, earlier, earlier), earlier);
    const size = dot(points, axis, axis);
    if (size < 1e-12) continue;
    axes.push(axis);
    curve = plus(curve, dot(points, wanted, axis) / size, axis);
  }
  return curve;
}

function fitOf(points: readonly GradePoint[], model: GradeModel, notches: Vector): GradeFit {
  const misses = points.map(({ notch }, at) => notch - (notches[at] ?? 0));
  return { model, notches, error: dot(points, misses, misses) };
}

function polynomial(points: readonly GradePoint[], model: GradeModel, floor: number): GradeFit {
  const slopes = (model === "linear" ? [1] : [1, 2]).map((power) => (grade: number) => grade ** power);
  const free = project(points, 0, [() => 1, ...slopes]);
  return fitOf(points, model, (free[0] ?? 0) >= floor ? free : project(points, floor, slopes));
}

/** a·exp(b·grade). The best a for each b has a closed form, which leaves b to a ternary search. */
function exponential(points: readonly GradePoint[], floor: number): GradeFit {
  const at = (growth: number): GradeFit => {
    const shape = (grade: number): number => Math.exp(growth * grade);
    const scale = Math.max(floor, project(points, 0, [shape])[0] ?? 0);
    return fitOf(
      points,
      "exponential",
      points.map((_, grade) => scale * shape(grade)),
    );
  };
  // The whole scale spans a factor of 21, about e³.
  let [low, high] = [0, 6 / Math.max(1, points.length - 1)];
  for (let step = 0; step < 80; step++) {
    const third = (high - low) / 3;
    if (at(low + third).error <= at(high - third).error) high -= third;
    else low += third;
  }
  return at(low);
}

/**
 * Fits a model, under the constraint that the best grade maps no better than its own percentile. With no model
 * named, it is the one with the least error for each degree of freedom.
 */
export function fitGrades(points: readonly GradePoint[], model?: GradeModel): GradeFit {
  const floor = points[0]?.observations ? points[0].notch : 1;
  const fit = (kind: GradeModel): GradeFit =>
    kind === "exponential" ? exponential(points, floor) : polynomial(points, kind, floor);
  if (model) return fit(model);
  const observed = points.filter(({ observations }) => observations > 0).length;
  const score = ({ model: kind, error }: GradeFit): number => {
    const freedom = observed - (kind === "quadratic" ? 3 : 2);
    return freedom > 0 ? error / freedom : Number.POSITIVE_INFINITY;
  };
  return GRADE_MODELS.map(fit).reduce((best, next) => (score(next) < score(best) - 1e-9 ? next : best));
}
