import { parseDeal } from "@clo-ratings/deal";
import { describe, expect, it } from "vitest";
import { faultsOf, sample } from "../../deal/test/sample.js";
import { concentrationOf } from "../src/cre/concentration.js";
import { asIsLeverage, stabilisedLeverage } from "../src/cre/leverage.js";
import { creMeasures } from "../src/cre/limits.js";

describe("leverage", () => {
  it.each([
    ["balance over value", { par: 70, value: 100 }, 0.7],
    ["cash flow over the cap rate before the tape's value", { par: 70, ncf: 7, cap_rate: 0.08, value: 100 }, 0.8],
    ["the tape's value when the cash flow is negative", { par: 70, ncf: -1, cap_rate: 0.08, value: 100 }, 0.7],
    ["the whole loan before the piece", { par: 20, whole_loan_balance: 60, value: 100 }, 0.6],
    ["the tape's ratio before the whole loan", { par: 20, whole_loan_balance: 60, value: 100, ltv: 0.5 }, 0.5],
    ["the sum of the properties", { par: 60, properties: [{ value: 50 }, { ncf: 7, cap_rate: 0.1 }] }, 0.5],
  ])("as-is takes %s", (_, loan, ltv) => {
    expect(asIsLeverage(loan)?.ltv).toBeCloseTo(ltv, 12);
  });

  it("is unknown when a value is zero or one property lacks it", () => {
    expect(asIsLeverage({ par: 60, value: 0, ltv: 0 })).toBeUndefined();
    expect(asIsLeverage({ par: 60, properties: [{ value: 50 }, {}] })).toBeUndefined();
  });

  it.each([
    ["the commitment", { par: 70, future_funding: 8, stabilised_value: 120 }, 0.65],
    ["stabilised cash flow", { par: 70, future_funding: 5, stabilised_ncf: 10, cap_rate: 0.08 }, 0.6],
    ["the whole loan", { par: 20, whole_loan_balance: 70, future_funding: 8, stabilised_value: 120 }, 0.65],
    ["the pieces that the ratio implies", { par: 20, ltv: 0.72, value: 100, stabilised_value: 120 }, 0.6],
    ["them on a value from cash flow too", { par: 20, ltv: 0.72, ncf: 8, cap_rate: 0.08, stabilised_value: 120 }, 0.6],
    ["the tape's ratio", { par: 70, stabilised_value: 120, stabilised_ltv: 0.62 }, 0.62],
  ])("stabilised counts %s", (_, loan, ltv) => {
    expect(stabilisedLeverage(loan)?.ltv).toBeCloseTo(ltv, 12);
  });
});

describe("a CRE pool", () => {
  const properties = [
    { par: 30, state: "Texas", property_type: "office" as const },
    { par: 10, state: "OH" },
  ];
  const loans = [
    { id: "1", par: 40, ltv: 0.6, property_type: "retail" as const, state: "Various", sponsor: "Elm", properties },
    { id: "2", par: 25, ltv: 0.75, property_type: "office" as const, state: "tx", sponsor: "ELM " },
    { id: "2", par: 25, ltv: 0.75, property_type: "office" as const, state: "TX" },
    { id: "3", par: 10, ltv: 0.5, property_type: "hotel" as const, state: "NY" },
  ];

  it("is counted by property, with one name for each state", () => {
    expect(Object.fromEntries(concentrationOf(loans).states)).toEqual({ TX: 80, OH: 10, NY: 10 });
  });

  it("takes the lots of one loan together for its leverage", () => {
    const lots = [30, 50].map((par) => ({ id: "1", par, value: 100 }));
    expect(creMeasures(lots).find(({ name }) => name === "Highest as-is LTV")?.value).toBeCloseTo(0.8, 12);
  });

  it("is measured beside the deal's limits", () => {
    const cre = { minHerfindahl: 3, eligibility: { maxLtv: 0.7, maxPropertyType: { office: 0.3, land: 0 } } };
    expect(creMeasures(loans, cre).map(({ name, value, limit }) => [name, value, limit])).toEqual([
      ["Herfindahl score", expect.closeTo(1 / 0.42, 12), 3],
      ["Highest as-is LTV", 0.75, 0.7],
      ["Highest stabilised LTV", null, undefined],
      ["Largest loan", 0.5, undefined],
      ["Largest sponsor", 0.65, undefined],
      ["Largest state", 0.8, undefined],
      ["Property type: office", 0.8, 0.3],
      ["Property type: land", 0, 0],
    ]);
  });

  it("has terms that no other kind of deal takes", () => {
    const faults = faultsOf(() => parseDeal(sample({ cre: { minHerfindahl: 14 } })));
    expect(faults.map(({ key }) => key)).toEqual(["cre"]);
  });
});
