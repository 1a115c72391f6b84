import { regions } from "@clo-ratings/tables-moodys";
import { expect, test } from "vitest";
import {
  dbrsIndustryOf,
  LOAN_FIELDS,
  loanSchema,
  moodysIndustryOf,
  parseRating,
  rate,
  readWord,
  SCALES,
} from "../src/index.js";

test.each([
  ["B2", { rating: "B2", notch: 15 }],
  [" caa1 ", { rating: "Caa1", notch: 17 }],
  ["(P)Ba3 (sf)", { rating: "Ba3", notch: 13 }],
  ["Ba3sf", { rating: "Ba3", notch: 13 }],
  ["B3 *-", { rating: "B3", notch: 16, watch: "down" }],
  ["B1 /*+", { rating: "B1", notch: 14, watch: "up" }],
  ["B2 *", { rating: "B2", notch: 15, watch: "uncertain" }],
  ["Caa1-PD", { rating: "Caa1", notch: 17 }],
  ["Ba2.edf", { rating: "Ba2", notch: 12 }],
  ["Aaa", { rating: "Aaa", notch: 1 }],
  ["AAA", { rating: "AAA", notch: 1 }],
  ["BB\u2212", { rating: "BB-", notch: 13 }],
  ["B-/Watch Neg", { rating: "B-", notch: 16, watch: "down" }],
  ["BBB-sf", { rating: "BBB-", notch: 10 }],
  ["BBB (low) (sf)", { rating: "BBB (low)", notch: 10 }],
  ["AAH", { rating: "AA (high)", notch: 2 }],
  ["SD", { rating: "D", notch: 22 }],
  ["B4", undefined],
  ["", undefined],
])("the rating %j", (text, expected) => {
  expect(parseRating(text)).toEqual(expected);
});

test("every scale reads its own ratings, in any case", () => {
  for (const [agency, scale] of Object.entries(SCALES)) {
    scale.forEach((rating, at) => {
      for (const text of [rating, rating.toUpperCase(), rating.toLowerCase()]) {
        expect(parseRating(text, agency)).toEqual({ rating, notch: at + 1 });
      }
    });
  }
});

test.each([
  ["cfr", "NR", undefined],
  ["lien", "1st Lien", "first lien"],
  ["lien", "SNUN", "senior unsecured"],
  ["lien", "1.5 Lien", "second lien"],
  ["watch", "DNG", "down"],
  ["defaulted", "FALSE", false],
  ["country", "U.S.A.", "US"],
  ["country", "deu", "DE"],
  ["country", "AND", "AD"],
  ["country", "UK", "GB"],
  ["currency", "us dollar", "USD"],
  ["industry", "HOTEL GAMING AND LEISURE", "Hotel, Gaming & Leisure"],
  ["industry", "Services: Business", "Services Business"],
  ["industry", "15 - Healthcare & Pharmaceuticals", "Healthcare & Pharmaceuticals"],
  ["industry", "G4711", "NACE 47.11"],
  ["industry", "1.11", "NACE 01.11"],
])("%s %j reads as %j", (field, text, value) => {
  expect(readWord(LOAN_FIELDS[field], text)).toEqual({ known: true, value });
});

test.each([
  ["cfr", "BB-", "Ba3"],
  ["industry", "Helthcare & Pharmaceuticals", "Healthcare & Pharmaceuticals"],
  ["country", "Germny", "Germany"],
  ["currency", "EURR", "EUR"],
  ["lien", "secnd lien", "second lien"],
  ["lien", "Senoir", "first lien"],
  ["lien", "Mezanine", "subordinated"],
  ["lien", "Senior Unsecurd", "senior unsecured"],
])("%s %j is unknown, and nearest to %j", (field, text, nearest) => {
  expect(readWord(LOAN_FIELDS[field], text)).toEqual({ known: false, nearest });
});

test.each([
  ["industry", "Widget Refurbishing"],
  ["defaulted", "OTHR"],
  ["lien", "4th lien"],
  ["lien", "Senior Tranche"],
  ["cfr", "B9"],
  ["country", "Atlantis"],
  ["currency", "XYZ"],
  ["property_type", "Hospital"],
])("%s %j is offered no look-alike", (field, text) => {
  expect(readWord(LOAN_FIELDS[field], text)).toEqual({ known: false, nearest: "" });
});

test.each([
  ["Food & Beverage", "Beverage, Food & Tobacco"],
  ["Technology", "High Tech Industries"],
  ["Information Technology Services", "High Tech Industries"],
  ["Hospitality", "Hotel, Gaming & Leisure"],
  ["Paper & Plastic Packaging Products & Materials", "Containers, Packaging & Glass"],
  ["Services-Prepackaged Software", "High Tech Industries"],
  ["Retail-Furniture Stores", "Retail"],
  ["Semiconductor", "High Tech Industries"],
  ["Offices of Physicians (except Mental Health Specialists)", "Healthcare & Pharmaceuticals"],
  ["NAICS 484121", "Transportation Cargo"],
  ["SIC 2834", "Healthcare & Pharmaceuticals"],
  ["NACE F", "Construction & Building"],
])("%s is interpreted as %s", (text, name) => {
  expect(moodysIndustryOf(text, "corporate")).toMatchObject({ name, interpreted: true });
});

test("every place in Moody's table of regions is a known country", () => {
  expect(Object.keys(regions.data).filter((name) => !readWord(LOAN_FIELDS.country, name).known)).toEqual([]);
});

test.each([
  ["15", "corporate", "Healthcare & Pharmaceuticals", "Health care", [false, true]],
  ["25", "sme", "Healthcare & Pharmaceuticals", "Health care", [true, false]],
  ["Aerospace & defence", "sme", "Aerospace & Defense", "Aerospace & defence", [false, false]],
  ["Automotive", "sme", "Automotive", "Automotive", [false, false]],
  ["Software", "corporate", "High Tech Industries", "Electronics/electrical", [true, true]],
  ["NACE 47.11", "sme", "Retail", "Food/drug retailers", [true, true]],
  ["NACE 47.51", "sme", "Retail", "Retailers (except food & drug)", [true, true]],
])("industry %s in a %s pool", (industry, assetClass, moodys, dbrs, interpreted) => {
  const found = [moodysIndustryOf(industry, assetClass), dbrsIndustryOf(industry, assetClass)];
  expect(found.map(({ name }) => name)).toEqual([moodys, dbrs]);
  expect(found.map((each) => each.interpreted)).toEqual(interpreted);
});

test("all 88 divisions of NACE are mapped", () => {
  const divisions = Array.from({ length: 99 }, (_, at) => at + 1);
  const unknown = divisions.filter((division) => !readWord(LOAN_FIELDS.industry, String(division), "nace").known);
  expect(unknown).toEqual([4, 34, 40, 44, 48, 54, 57, 67, 76, 83, 89]);
});

test("an inline loan takes typed spellings, and its own output", () => {
  const loan = loanSchema.parse({
    id: 7,
    par: "2,500,000",
    spread: "325bp",
    lien: "Unitranche",
    cfr: "b3 *-",
    sp_rating: "NR",
    price: "98.5%",
    country: "France",
    defaulted: "no",
    ncf: -5,
  });
  expect(loan).toStrictEqual({
    id: "7",
    par: 2_500_000,
    spread: 0.0325,
    lien: "first lien",
    unitranche: true,
    cfr: "B3",
    watch: "down",
    price: 0.985,
    country: "FR",
    defaulted: false,
    ncf: -5,
  });
  expect(loanSchema.parse(loan)).toStrictEqual(loan);
});

test("a bare number that cannot be a fraction is refused with its spelling", () => {
  expect(rate({ max: 0.3 }).safeParse(1.3).error.issues[0].params.fix).toContain("1.3%");
  expect(loanSchema.safeParse({ par: 1, spread: 3.25 }).success).toBe(false);
});
