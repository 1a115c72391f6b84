// The terms that the form can add to a deal file.
import type { Path } from "@clo-ratings/deal";
import type { Edit } from "../work/edit.js";
import { valueAt } from "../work/source.js";

export const ADDED_TERMS = "Other terms";

interface Addition {
  readonly label: string;
  readonly edit: Edit;
}

const yearAfter = (date: unknown): string => String(date).replace(/^\d{4}/, (year) => String(Number(year) + 1));

/** Each starts at values that move no rating. */
export function additionsOf(written: unknown): Addition[] {
  const at = (...path: Path): unknown => valueAt(written, path);
  const set = (label: string, path: Path, value: unknown): Addition[] =>
    at(...path) === undefined ? [{ label, edit: { path, value } }] : [];
  const lengthOf = (path: Path): number => [at(...path) ?? []].flat().length;
  const append = (label: string, path: Path, insert: object): Addition => ({
    label,
    edit: { path: [...path, lengthOf(path)], insert },
  });
  const notes = Array.from({ length: lengthOf(["tranches"]) }, (_, place) => {
    const term = (key: string): unknown => at("tranches", place, key);
    const margin = term("spread") === undefined ? { coupon: term("coupon") } : { spread: term("spread") };
    return { place, term, margin, name: String(term("name")) };
  }).filter(({ term }) => term("balance") && !term("equity"));
  const first = notes.find(({ term }) => !term("schedule"));
  const { firstPayment, nonCallEnd, maturity } = (at("dates") ?? {}) as Record<string, unknown>;
  const date = [firstPayment, nonCallEnd ?? ""].map(String).toSorted().at(-1);
  if (!first) return [];
  const strip = { name: `${first.name}-IO`, notional: { of: [first.name] }, coupon: "0%", pariPassuWith: first.name };
  return [
    ...(at("portfolio", "summary")
      ? [append("A defaulted loan", ["portfolio", "summary", "defaulted"], { par: 0, price: "45%", recovery: "45%" })]
      : []),
    ...notes.flatMap(({ place, term, name }) =>
      term("deferrable") ? [] : set(`Arrears on ${name}`, ["tranches", place, "arrears"], 0),
    ),
    ...notes.flatMap(({ place, term, name, margin }) => {
      const path = ["tranches", place, "couponSteps"];
      const last = at(...path, lengthOf(path) - 1) as { date?: unknown } | undefined;
      const step = last ? { ...last, date: yearAfter(last.date) } : { date, ...margin };
      return term("stepUp") ? [] : [append(`A coupon step on ${name}`, path, step)];
    }),
    { label: "An interest-only class", edit: { path: ["tranches", first.place + 1], insert: strip } },
    ...(at("liquidityFacility")
      ? [
          ...set("The facility's expiry", ["liquidityFacility", "expiry"], maturity),
          ...set("The facility's drawn amount", ["liquidityFacility", "drawn"], 0),
        ]
      : set("A liquidity facility", ["liquidityFacility"], { limit: 0, spread: "0%", expiry: maturity })),
    ...set("A partial call", ["call"], { date, classes: [first.name], share: "50%", price: "100%" }),
    ...(at("refinancing")
      ? set("A refinancing's later maturity", ["refinancing", "dates", "maturity"], yearAfter(maturity))
      : set("A refinancing", ["refinancing"], {
          date,
          tranches: [{ name: first.name, ...first.margin, balance: first.term("balance") }],
        })),
  ];
}
