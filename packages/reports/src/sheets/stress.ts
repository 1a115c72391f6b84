import type { StressReport } from "@clo-ratings/analysis";
import type { Sheet } from "./sheet.js";

/** The changes, and the distances to a downgrade. */
export function stressSheets({ stresses, distances }: Omit<StressReport, "results">): [Sheet, Sheet] {
  const columns = (unit: "text" | "number" | "rate", ...names: string[]) => names.map((name) => ({ name, unit }));
  const changes = stresses.flatMap(({ name: stress, results }) =>
    results.flatMap(({ methodology, indicative, outOfScope, affected, tranches }) =>
      tranches.map(({ name, before, after, notches }) => [
        stress,
        methodology,
        name,
        before,
        after,
        affected ? notches : null,
        String(indicative),
        outOfScope ?? null,
      ]),
    ),
  );
  return [
    {
      title: "Stresses",
      columns: [
        ...columns("text", "stress", "methodology", "tranche", "before", "after"),
        ...columns("number", "notches"),
        ...columns("text", "indicative", "outOfScope"),
      ],
      rows: changes,
    },
    {
      title: "Distance to a downgrade",
      columns: [...columns("text", "methodology", "tranche", "rating"), ...columns("rate", "warf", "spread", "par")],
      rows: distances.map(({ methodology, tranche, rating, warf, spread, par }) => [
        methodology,
        tranche,
        rating,
        warf,
        spread,
        par,
      ]),
    },
  ];
}
