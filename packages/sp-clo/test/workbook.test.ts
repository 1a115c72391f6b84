import { calculator } from "@clo-ratings/formulas";
import { workingsOf } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { rate, spClo } from "../src/index.js";
import { dealOf, even, parsed } from "./deals.js";

const loans = even(40);

test.each([{}, { sdr: { AA: 0.55, BB: 0.3 } }])(
  "with %j, a typed SPWARF gives the hurdles of the changed deal",
  (options) => {
    const at = (spwarf) => dealOf(loans, { methodologies: { "sp-clo": { ...options, spwarf } } });
    const { figures, tables, ladders } = workingsOf(spClo, parsed(at(2700)));
    const values = calculator(
      tables,
      figures.map((figure) => (figure.name === "SPWARF" ? { ...figure, value: 3400 } : figure)),
    );
    const [{ levels }] = rate(at(3400)).tranches;
    expect(ladders[0].levels.map(({ hurdle }) => values.of(hurdle))).toEqual(
      levels.map(({ hurdle }) => expect.closeTo(hurdle, 12)),
    );
  },
);
