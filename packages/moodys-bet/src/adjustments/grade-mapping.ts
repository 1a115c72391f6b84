// A bank's own grades as rating factors (Appendix 18).
import { rate } from "@clo-ratings/core-portfolio";
import type { Assumption, Exhibit } from "@clo-ratings/deal";
import { factorOfDefaultRate, interpolate, RATINGS } from "@clo-ratings/tables-moodys";
import * as z from "zod";
import { rule, type Tables } from "../tables.js";
import { fitGrades, GRADE_MODELS, type GradeModel, type GradePoint } from "./grade-fit.js";

const gradeSchema = z.strictObject({
  grade: z
    .union([z.string(), z.number()])
    .transform((written) => String(written).trim())
    .describe("The grade, as the tape writes it"),
  pd: rate().optional().describe("The bank's long-run default probability over the horizon"),
  sample: z
    .partialRecord(z.enum(RATINGS), z.number().min(0))
    .optional()
    .describe("How many of this grade's borrowers have each Moody's rating"),
});

type Grade = z.output<typeof gradeSchema>;

const sizeOf = ({ sample = {} }: Grade): number => Object.values(sample).reduce((sum, count) => sum + count, 0);
const sampled = (grades: readonly Grade[]): number => grades.filter((grade) => sizeOf(grade) > 0).length;

export const gradeMappingSchema = z
  .strictObject({
    grades: z.array(gradeSchema).min(1).max(100).describe("Best first"),
    horizon: z.number().positive().max(10).default(1).describe("The years that each pd covers"),
    percentile: rate({ min: 0.01 }).optional().describe("Of each grade's sample, counted from the best rating"),
    model: z.enum(GRADE_MODELS).optional().describe("By default, the one that fits best"),
  })
  .refine(
    ({ grades }) => new Set(grades.map(({ grade }) => grade.toLowerCase())).size === grades.length,
    rule("lists a grade twice", "List each once, best first."),
  )
  .refine(
    ({ grades }) => sampled(grades) >= 3 || (sampled(grades) === 0 && grades.every(({ pd }) => pd !== undefined)),
    rule("has too little to map from", "Give a pd for every grade, or a sample for at least three."),
  )
  .refine(
    ({ grades, percentile }) => sampled(grades) === 0 || percentile !== undefined,
    rule("has samples but no percentile", "Moody's publishes none: choose one, such as percentile: 75%."),
  )
  .refine(
    ({ grades, percentile, model }) => sampled(grades) > 0 || (percentile ?? model) === undefined,
    rule("has a percentile or model but no samples", "Add the samples, or remove the key."),
  );

export type GradeMapping = z.output<typeof gradeMappingSchema>;

export interface MappedGrades {
  readonly factors: Readonly<Record<string, number>>;
  readonly assumption: Assumption;
  readonly exhibit: Exhibit;
}

/** The percentiles either side that the exhibit shows, for the sensitivity that Box 1 asks for. */
const SENSITIVITY = 0.05;

function pointOf(grade: Grade, percentile: number): GradePoint {
  const observations = sizeOf(grade);
  let counted = 0;
  const reached = RATINGS.findIndex((rating) => {
    counted += grade.sample?.[rating] ?? 0;
    return counted > 0 && counted >= percentile * observations - 1e-9;
  });
  return { notch: reached + 1, observations };
}

function ratingMatching(
  mapping: GradeMapping,
  percentile: number,
  tables: Tables,
): { model: GradeModel; factors: number[] } {
  const { model, notches } = fitGrades(
    mapping.grades.map((grade) => pointOf(grade, percentile)),
    mapping.model,
  );
  const scale = RATINGS.map((rating) => tables.ratingFactors.data[rating]);
  // A parabola can turn back, but a worse grade never maps to a better factor.
  const ordered = notches.map((_, at) => Math.min(RATINGS.length, Math.max(...notches.slice(0, at + 1))));
  return { model, factors: ordered.map((notch) => interpolate([...RATINGS.keys()], scale, notch - 1)) };
}

export function mapGrades(mapping: GradeMapping, tables: Tables): MappedGrades {
  const { grades, horizon, percentile } = mapping;
  const byDefaultRate = grades.map(({ pd }) =>
    pd === undefined
      ? 0
      : factorOfDefaultRate(pd, horizon, tables.idealisedDefaultRates.data, tables.ratingFactors.data),
  );
  const fit = percentile === undefined ? undefined : ratingMatching(mapping, percentile, tables);
  // No factor is better than the one that the bank's own default probability implies, for that grade or a better.
  const floored = (fitted: readonly number[]): number[] =>
    fitted.map((factor, at) => Math.max(factor, ...byDefaultRate.slice(0, at + 1)));
  const factors = fit ? floored(fit.factors) : byDefaultRate;
  const nearby = (
    percentile === undefined ? [] : [Math.max(0, percentile - SENSITIVITY), Math.min(1, percentile + SENSITIVITY)]
  ).map((other) => ({
    name: `At percentile ${Math.round(other * 100)}`,
    factors: floored(ratingMatching({ ...mapping, model: fit?.model }, other, tables).factors),
  }));
  const method = fit ? `rating matching, ${fit.model} fit` : "default rate matching";
  return {
    factors: Object.fromEntries(grades.map(({ grade }, at) => [grade, factors[at] ?? 0])),
    assumption: {
      name: "Mapping of the bank's grades",
      value: method,
      basis: "interpreted",
      source: "Appendix 18, on the option gradeMapping",
    },
    exhibit: {
      title: `The bank's grades, by ${method}`,
      columns: [
        { name: "Grade", unit: "text" },
        { name: "Default probability", unit: "loss" },
        { name: "Sample", unit: "number" },
        { name: "Rating factor", unit: "number" },
        ...nearby.map(({ name }) => ({ name, unit: "number" as const })),
      ],
      rows: grades.map((grade, at) => [
        grade.grade,
        grade.pd ?? null,
        sizeOf(grade),
        factors[at] ?? null,
        ...nearby.map((other) => other.factors[at] ?? null),
      ]),
    },
  };
}
