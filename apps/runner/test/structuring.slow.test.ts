import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { casePath, changedCase, clo, root, scratch } from "./clo.js";

test("clo matrix solves the real deal at or a little above its published limits", () => {
  const published = [1836, 2516, 3017, 3254, 3489, 3651, 3747];
  const csv = join(scratch(), "matrix.csv");
  const flags = ["--was", "2.2%:5.2%:0.6%,580bp", "--diversity", "60", "--json", "--csv", csv];
  const { cells } = clo(["matrix", casePath("european-2021"), ...flags]).json();
  expect(cells.map(({ was }) => was)).toEqual([0.022, 0.028, 0.034, 0.04, 0.046, 0.052, 0.058]);
  for (const [at, { maxWarf }] of cells.entries()) {
    expect(maxWarf).toBeGreaterThanOrEqual(published[at]);
    expect(maxWarf).toBeLessThan(published[at] * 1.1);
  }
  expect(readFileSync(csv, "utf8")).toContain(`0.034,60,${cells[2].maxWarf},D`);
});

test("clo matrix does not call a deal that is only out of scope indicative", () => {
  const deal = changedCase("european-2021", (written) => Object.assign(written, { assetClass: "sme" }));
  const { stdout } = clo(["matrix", deal, "--was", "3.4%", "--diversity", "60"]);
  expect(stdout).toMatch(/†\s+Outside\s+the\s+text's\s+scope/);
  expect(stdout).not.toContain("Indicative");
});

test.each([
  [["matrix", casePath("european-2021"), "--was", "3.4"], /Write it as 3.2%/],
  [["matrix", casePath("european-2021"), "--diversity", "0"], /from 1 to 500/],
  [["matrix", casePath("us-static")], /us-static.json:\d+: tranches: none has a target/],
  [["size", casePath("us-static")], /us-static.json:\d+: tranches: .*target/],
  [["size", casePath("us-reinvesting"), "--cdr", "two"], /--cdr.*such as 2%/],
  [["stress", casePath("us-static"), "--stress", "wraf=+10%"], /"warf"/],
])("bad input exits 2 (%#)", (args, expected) => {
  expect(clo(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(expected) });
});

test("clo size --out keeps comments, finds the tape from another folder, and passes --check", () => {
  const folder = scratch();
  cpSync(join(root, "examples/corporate"), folder, { recursive: true });
  mkdirSync(join(folder, "sized"));
  expect(clo(["size", "deal.yaml", "-m", "dbrs-cdr", "--out", "sized/deal.yaml"], folder).status).toBe(0);
  const [before, after] = ["deal.yaml", "sized/deal.yaml"].map((file) => readFileSync(join(folder, file), "utf8"));
  expect(after).not.toBe(before);
  expect(after.match(/#.*/g)).toEqual(before.match(/#.*/g));
  expect(clo(["rate", "sized/deal.yaml", "-m", "dbrs-cdr", "--check"], folder).status).toBe(0);
});

test.skipIf(availableParallelism() < 2)("clo size gives the same answer when it moves to other threads", () => {
  const folder = scratch();
  const size = (pause: number) => {
    writeFileSync(
      join(folder, "house.mjs"),
      `import { writeFileSync } from "node:fs";
       import { isMainThread } from "node:worker_threads";
       import inner from "${pathToFileURL(join(root, "packages/dbrs-cdr/dist/index.js"))}";
       let pause = isMainThread ? ${pause} : 0;
       export default { ...inner, id: "house", rate(...args) {
         if (!isMainThread) writeFileSync("on-a-thread", "");
         Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
         pause = 0;
         return inner.rate(...args);
       } };`,
    );
    const flags = ["--plugin", "./house.mjs", "-m", "moodys-bet,house", "--json"];
    return clo(["size", casePath("us-reinvesting"), ...flags], folder).json();
  };
  const here = size(0);
  expect(here.agencyCosts).toHaveLength(2);
  expect(size(3200)).toEqual(here);
  expect(existsSync(join(folder, "on-a-thread"))).toBe(true);
});

test("clo size reports an impossible target, and writes nothing", () => {
  const deal = changedCase("us-reinvesting", ({ tranches }) => Object.assign(tranches[4], { target: "Aaa" }));
  const out = join(scratch(), "sized.json");
  const { status, stderr } = clo(["size", deal, "-m", "dbrs-cdr", "--out", out]);
  expect(stderr).toMatch(/Aaa for E is impossible/);
  expect([status, existsSync(out)]).toEqual([3, false]);
});

test("clo stress gives the ratings of the stressed deal itself", () => {
  const stressed = changedCase("us-static", ({ portfolio }) =>
    Object.assign(portfolio.summary, { warf: 3660, was: "3.35%" }),
  );
  const flags = ["-m", "moodys-bet", "--json"];
  const [direct] = clo(["rate", stressed, ...flags]).json().results;
  const { stresses, distances } = clo([
    "stress",
    casePath("us-static"),
    "--stress",
    "warf=+20%,spread=-25bp",
    ...flags,
  ]).json();
  expect(stresses[0].results[0].tranches.map(({ after }) => after)).toEqual(
    direct.tranches.map(({ rating }) => rating),
  );
  expect(distances).toHaveLength(5);
});

test("clo trade is the no-downgrade check on a CRE CLO's new loan", () => {
  const folder = scratch();
  const verdict = (value: number) => {
    const row = `buy,New,New Loan,40000000,100,multifamily,OR,Portland,New Sponsor,${value},3.6%,2029-01-09`;
    writeFileSync(
      join(folder, "trades.csv"),
      `side,id,obligor,par,price,property_type,state,msa,sponsor,value,spread,maturity\n${row}\n`,
    );
    return clo(["trade", join(root, "examples/cre/deal.yaml"), "trades.csv", "--check"], folder);
  };
  expect(verdict(80e6)).toMatchObject({ status: 0, stdout: expect.stringContaining("Allowed") });
  expect(verdict(30e6)).toMatchObject({ status: 3, stdout: expect.stringContaining("Not allowed") });
});
