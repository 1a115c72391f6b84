import { expect, test } from "vitest";
import { rate } from "../src/index.js";
import { assumption, codes, dealOf, lumpyLoans, modelFor, quickly, rowsOf, stated } from "./pools.js";

const FIGURES = { par: 1e8, pd: "2%", wal: 3.2, obligors: 800, industries: 12, secured: "30%", was: "3%" };
const summaryDeal = (figures = {}, rest = {}) => ({
  ...dealOf([{ par: figures.par ?? FIGURES.par }], rest),
  portfolio: { summary: { ...FIGURES, ...figures } },
});

test.each([800, 5])("a pool of %d obligors has the summary's figures", (obligors) => {
  const { workings } = modelFor(summaryDeal({ obligors, fixedRate: "25%", wac: "5%" }));
  expect(stated(workings, "Par")).toBeCloseTo(1e8, 0);
  expect(stated(workings, "WAL")).toBeCloseTo(3.2, 2);
  expect(stated(workings, "One-year default probability")).toBeCloseTo(0.02, 9);
  expect(stated(workings, "Par secured on property")).toBeCloseTo(0.3, 2);
  expect(stated(workings, "Fixed-rate share")[0]).toBeCloseTo(0.25, 2);
  expect(rowsOf(workings, "Obligors")[0][2]).toBe(obligors);
});

test("it meets the concentrations that are given", () => {
  const { workings } = modelFor(summaryDeal({ largestObligor: "2%", topTen: "12%", industries: ["30%", "20%"] }));
  expect(rowsOf(workings, "Obligors")[0].slice(4)).toEqual([expect.closeTo(0.02, 6), expect.closeTo(0.12, 4)]);
  expect(
    rowsOf(workings, "Industries")
      .slice(0, 2)
      .map(([, share]) => share),
  ).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.2, 2)]);
});

test("it states what it assumes, and takes the worse of what is left out", () => {
  const { workings } = modelFor(summaryDeal());
  for (const name of ["Sizes of obligors", "Terms of the loans", "LTV of every secured loan"])
    expect(assumption(workings, name).basis, name).toBe("stand-in");
  const bare = modelFor(summaryDeal({ industries: undefined, secured: undefined })).workings;
  expect([rowsOf(bare, "Industries").length, stated(bare, "Par secured on property")]).toEqual([1, 0]);
  expect(codes(bare)).toEqual(["summary-gaps"]);
});

test("its defaulted loans are unsecured, within the recovery that it states", () => {
  const held = (recovery) => modelFor(summaryDeal({ defaulted: [{ par: 1e6, recovery }] })).levels[0].held[0].recovery;
  expect([held("50%"), held("5%")]).toEqual([expect.closeTo(135_000, 4), expect.closeTo(50_000, 4)]);
});

test("its long-dated share outlives the notes, within the same WAL", () => {
  const { schedule, tenor } = modelFor(summaryDeal({ longDated: "5%" }));
  expect([schedule.at(-1).amount, tenor]).toEqual([expect.closeTo(0.05, 2), expect.closeTo(3.2, 1)]);
});

test("it names the figures that it lacks, and refuses those that cannot be", () => {
  expect(rate(summaryDeal({ obligors: undefined })).reason).toContain("portfolio.summary.obligors");
  expect(rate(summaryDeal({ pd: undefined })).reason).toContain("portfolio.summary.pd");
  expect(() => rate(summaryDeal({ obligors: 20, topTen: "10%" }))).toThrow(/topTen/);
  expect(() => rate(summaryDeal({}, { assetClass: "corporate" }))).toThrow(/only to an SME pool/);
});

test("a tape and its own summary agree within a notch", () => {
  const options = { maxTrials: 2000, precision: 0.02 };
  const tape = quickly(dealOf(lumpyLoans(600)), options);
  const [, pd, obligors, , largestObligor, topTen] = rowsOf(tape, "Obligors")[0];
  const [par, wal, secured] = ["Par", "WAL", "Par secured on property"].map((name) => stated(tape, name));
  const figures = { par, pd, wal, obligors, largestObligor, topTen, secured, industries: 5, ltv: 0.4 };
  const summary = quickly(summaryDeal({ ...figures, fixedRate: 1, wac: 0.05 }), options);
  for (const [at, { notch }] of tape.tranches.entries())
    expect(Math.abs(summary.tranches[at].notch - notch)).toBeLessThanOrEqual(1);
});
