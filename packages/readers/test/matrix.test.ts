import { expect, test } from "vitest";
import { namedPaths, readDeal } from "../src/index.js";
import { readMatrix } from "../src/matrix/read-matrix.js";

const bytes = (text: string) => new TextEncoder().encode(text);
const read = (text: string) => readMatrix(bytes(text), { file: "matrix.csv", holds: "warf" });
const GRID = {
  was: [0.028, 0.034],
  diversity: [50, 60],
  cells: [
    [2400, 2516],
    [2900, 3017],
  ],
};
const PLAIN = "Spread,50,60\n2.80%,2400,2516\n3.40%,2900,3017\n";

test.each([
  ["a plain grid", PLAIN],
  [
    "titles and a footnote",
    'Asset Quality Matrix\nMinimum Weighted Average Spread,Minimum Diversity Score,\n,50,60\n2.80%,"2,400","2,516"\n3.40%,"2,900","3,017"\n,Maximum Rating Factor,\n112\n',
  ],
  ["European numbers", "WAS;50;60\n2,80;2.400;2.516\n3,40;2.900;3.017\n"],
  ["spreads across, highest first, in basis points", "Diversity,340,280\n60,3017,2516\n50,2900,2400\n"],
  ["worded headings", "WAS,Diversity 50,Diversity 60\n0.028,2400,2516\n0.034,2900,3017\n"],
  ["text from a PDF", "Minimum Diversity Score\n50 60\n2.80% 2400 2516\n50 60\n3.40% 2900 3017\n"],
  ["columns that go on over the page", "Spread,50\n2.8%,2400\n3.4%,2900\nSpread,60\n2.8%,2516\n3.4%,3017\n"],
  [
    "a list of cases",
    "Case,Minimum Diversity,Minimum Spread,Maximum WARF\n1,50,2.8%,2400\n2,60,2.8%,2516\n3,50,3.4%,2900\n4,60,3.4%,3017\n",
  ],
])("reads %s", async (_, text) => {
  expect(await read(text)).toEqual({ ...GRID, warnings: [] });
});

test.each([
  [PLAIN.replace("2516", "25l6"), 'matrix.csv:2: "25l6" is not a WARF'],
  [PLAIN.replace("3.40%", "3.4O%"), 'matrix.csv:3: "3.4O%" is not a spread'],
  [PLAIN.replace("2400", "2,400"), "matrix.csv:2:"],
  [PLAIN + PLAIN.replace("2400", "2300"), "matrix.csv:5: has a second figure at 2.80% and diversity 50"],
  [PLAIN.replace("50", "5O"), 'matrix.csv:2: "2400" is under no heading'],
  ["id,par\nL1,100\n", "holds no matrix"],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("warns of a gap, a figure out of order and a column that it does not read", async () => {
  const { cells, warnings } = await read("Spread,50,60,Modifier\n2.8%,,2516,55\n3.4%,2900,2107,60\n4%,N/A,3254,60\n");
  expect(cells).toEqual([
    [null, 2516],
    [2900, 2107],
    [null, 3254],
  ]);
  expect(warnings.map(({ code }) => code)).toEqual(["matrix-falls", "matrix-gaps", "matrix-columns"]);
});

test("a deal takes its matrix and its modifiers from files, and its case is checked against them", async () => {
  const text = (covenants: string) => `formatVersion: 1
name: M
assetClass: corporate
currency: USD
dates: { asOf: 2026-01-15, firstPayment: 2026-04-15, maturity: 2034-01-15 }
paymentsPerYear: 4
rates: { forward: 4% }
portfolio: { summary: { par: 100 } }
tranches: [{ name: A, balance: 60, spread: 1% }]
covenants: ${covenants}`;
  const files = { "m.csv": PLAIN, "r.csv": "Spread,50,60\n2.8%,55,56\n3.4%,60,62.5\n" };
  const open = (covenants: string) =>
    readDeal(bytes(text(covenants)), {
      file: "deal.yaml",
      load: async (file) => ({ file, bytes: bytes(files[file]) }),
    });
  const both = "{ matrix: { file: m.csv, modifier: { above: 43%, points: r.csv } } }";
  const { cells, ...axes } = GRID;
  expect((await open(both)).deal.covenants.matrix).toEqual({
    ...axes,
    maxWarf: cells,
    modifier: {
      above: 0.43,
      points: [
        [55, 56],
        [60, 62.5],
      ],
    },
  });
  expect(namedPaths(text(both))).toEqual(expect.arrayContaining(["m.csv", "r.csv"]));
  await expect(open("{ matrix: m.csv, minWas: 4% }")).rejects.toThrow("deal.yaml:10: covenants.minWas: is not a case");
});
