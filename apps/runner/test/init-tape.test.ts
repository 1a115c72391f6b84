import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clo, scratch } from "./clo.js";

const started = (tape: string, flags: string[] = []) => {
  const folder = scratch({ "my #1 tape.csv": tape });
  expect(clo(["init", "--tape", "my #1 tape.csv", "new", ...flags], folder).status).toBe(0);
  const report = JSON.parse(clo(["rate", "new/deal.yaml", "--json"], folder).stdout);
  const inScope = report.results.filter(({ status, outOfScope }) => status === "rated" && !outOfScope);
  return {
    folder,
    report,
    ids: inScope.map(({ methodology }) => methodology),
    text: readFileSync(join(folder, "new/deal.yaml"), "utf8"),
  };
};

test("a corporate tape gives its date and currency, and the flags are saved", () => {
  const tape =
    "Holdings as of 2026-03-31\nIssuer,Size,Currency,Moody's CFR,S&P Rating\nA,750000,EUR,B2,\nB,250000,EUR,,B\nC,9,EUR,B1,";
  const { folder, report, ids, text } = started(tape, ["--column", "par=Size", "--skip-row", "5"]);
  expect(ids).toEqual(expect.arrayContaining(["moodys-bet", "dbrs-cdr", "ejr"]));
  expect(report).toMatchObject({ asOf: "2026-03-31", currency: "EUR" });
  expect([...text.matchAll(/balance: ([\d.]+)/g)].reduce((sum, [, balance]) => sum + Number(balance), 0)).toBe(1e6);
  expect(text).toMatch(/PLACEHOLDER: an invented stack/);
  expect(report.filledIn).toMatchObject({
    shareOfPar: { rating: 0.25, spread: 1, lien: 1, industry: 1, maturity: 1 },
    ratingByMethodology: { "moodys-bet": 0.25, ejr: 0 },
    rowsLeftOut: [{ line: 5 }],
  });
  expect(clo(["rate", "new/deal.yaml", "-m", "ejr"], folder).stdout).toMatch(/Assumed: spread for 100% of par/);
  clo(["batch", "new/deal.yaml", "--out", "out"], folder);
  expect(readFileSync(join(folder, "out/summary.csv"), "utf8")).toMatch(/Assumed: rating for 25% of par/);
}, 60_000);

test("an SME tape with no default probabilities rates, and says that they were assumed", () => {
  const { report, ids } = started("id,par,spread,maturity\n1,500,2%,2028-01-31\n2,700,3%,2029-01-31", [
    "--asset-class",
    "sme",
    "--as-of",
    "2026-01-15",
  ]);
  expect([ids, report.filledIn.shareOfPar.rating]).toEqual([["dbrs-sme-diversity"], 1]);
}, 60_000);

test("a whole CRE tape rates with nothing filled in", () => {
  const tape =
    "id,par,spread,maturity,ltv,property_type\n1,5000000,3%,2029-01-09,60%,office\n2,7000000,3%,2030-01-09,65%,hotel";
  const { report, ids } = started(tape, ["--as-of", "2026-01-15"]);
  expect([ids, report.filledIn]).toEqual([["mcr-creclo"], undefined]);
}, 60_000);

test("a CRE tape with no leverage rates on placeholder losses", () => {
  const { ids, text } = started("id,par,coupon,maturity\n1,5000000,6%,2035-01-09", [
    "--asset-class",
    "cre",
    "--as-of",
    "2026-01-15",
  ]);
  expect(ids).toEqual(["mcr-creclo"]);
  expect(text).toMatch(/baseEnhancement: .* # PLACEHOLDER/);
}, 60_000);

test("a tape that cannot be read leaves nothing behind", () => {
  const folder = scratch({ "t.csv": "issuer,par\nA,lots" });
  expect(clo(["init", "--tape", "t.csv", "new"], folder).status).toBe(2);
  expect(existsSync(join(folder, "new"))).toBe(false);
});
