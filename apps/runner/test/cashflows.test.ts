import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { casePath, changedCase, clo, root, scratch } from "./clo.js";

const DEAL = casePath("us-reinvesting");
const OWN_CLAUSES = join(root, "examples/waterfall/deal.yaml");
const STRESS = ["--cdr", "8%", "--recovery", "50%"];

const total = (lines) => lines.reduce((sum, { amount }) => sum + BigInt(amount.replace(".", "")), 0n);

describe("clo cashflows", () => {
  it("gives a ledger whose sources equal its uses on every date", () => {
    const { periods } = clo(["cashflows", DEAL, ...STRESS, "--json"]).json();
    // Senior expenses are 250,000 a year, and A accrues 5.05% for 90 days.
    expect(periods[0].uses[0]).toMatchObject({
      name: "Senior expenses",
      amount: "62500.00",
      list: "interest",
      step: 1,
    });
    expect(periods[0].uses[3]).toMatchObject({ name: "A interest", amount: "4040000.00", reason: "interest" });
    expect(periods.map(({ uses }) => total(uses))).toEqual(periods.map(({ sources }) => total(sources)));
  });

  it("prints a date's tests and payments, and writes a CSV and a workbook", () => {
    const folder = scratch();
    const { stdout } = clo(
      ["cashflows", DEAL, ...STRESS, "--date", "2026-04-15", "--csv", "l.csv", "--xlsx", "l.xlsx"],
      folder,
    );
    expect(stdout).toMatch(/interest 3 +A interest +interest +4,040,000\.00/);
    expect(stdout).toMatch(/B OC +121\.60%/);
    const csv = readFileSync(join(folder, "l.csv"), "utf8");
    expect(csv).toContain("2026-04-15,use,A interest,interest 3,interest,4040000.00");
    expect(csv).toContain("2026-04-15,test after,B OC,");
    expect(csv).toContain(",class,A principal,,,320000000.00,");
    expect(csv).toContain(",class,A whole,,,,,,yes");
    expect(csv).toContain(',scenario,Scenario,,,,,,"CDR 8.00%; recovery 50.00%');
    const sheet = unzipSync(readFileSync(join(folder, "l.xlsx")))["xl/worksheets/sheet2.xml"];
    expect(Buffer.from(sheet).toString()).toContain("<v>4040000</v>");
  });

  it("will not write over the deal", () => {
    const deal = changedCase("us-static", () => {});
    expect(clo(["cashflows", deal, "--csv", deal])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("own files"),
    });
  });

  it("opens the run behind a break-even", () => {
    const { scenario, classes } = clo([
      "cashflows",
      DEAL,
      "-m",
      "dbrs-cdr",
      "--scenario",
      "level=BBB,cdr=break-even,class=D,fixed=most",
      "--json",
    ]).json();
    expect([scenario.defaults.cdr].flat()[0]).toBeCloseTo(0.075604, 4);
    expect(classes.map(({ whole }) => whole)).toEqual([true, true, true, true, false, null]);
    expect(clo(["cashflows", DEAL, "--scenarios", "-m", "moodys-bet"]).stdout).toMatch(/^spike /m);
  });

  it.each([
    [["--cdr", "2"], "--cdr: 2 would mean 200%"],
    [["--lag", "soon"], '--lag: "soon" does not fit here'],
    [["--csv", "ledger", "--xlsx", "./ledger"], "is also the CSV file"],
    [["--date", "2026-04-16"], "Try 2026-07-15."],
    [["--scenario", "default"], "Give -m with one of: moodys-bet"],
    [["-m", "moodys-bet", "--scenario", "spike=9"], '--scenario: spike cannot be "9"'],
    [["-m", "moodys-bet", "--scenario", "spike=1,spike=2"], "is given twice"],
    [["-m", "moodys-bet", "--scenario", "default", "--cdr", "2%"], "cannot be used with"],
  ])("refuses %j", (flags, message) => {
    expect(clo(["cashflows", DEAL, ...flags])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("clo waterfall", () => {
  it("prints steps that give the same ledger when pasted into the deal", () => {
    const pasted = readFileSync(OWN_CLAUSES, "utf8") + clo(["waterfall", OWN_CLAUSES]).stdout;
    const ledger = (file) => clo(["cashflows", file, ...STRESS, "--json"]).json();
    expect(ledger(join(scratch({ "deal.yaml": pasted }), "deal.yaml"))).toEqual(ledger(OWN_CLAUSES));
  });

  it("prints steps that give the same ratings, and others once edited", () => {
    const { waterfall } = clo(["waterfall", DEAL, "--json"]).json();
    const ladders = (file) => clo(["rate", file, "-m", "dbrs-cdr", "--json"]).json().results[0].tranches;
    const standard = ladders(DEAL);
    expect(ladders(changedCase("us-reinvesting", (deal) => Object.assign(deal, { waterfall })))).toEqual(standard);
    waterfall.interest.splice(-2, 0, { pay: "principal", to: "E" });
    const turboed = ladders(changedCase("us-reinvesting", (deal) => Object.assign(deal, { waterfall })));
    expect(turboed[4].levels[0].value).toBeGreaterThan(standard[4].levels[0].value);
  });
});
