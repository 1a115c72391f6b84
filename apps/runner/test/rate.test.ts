import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { casePath, changedCase, clo, root, scratch } from "./clo.js";

const moodys = ["-m", "moodys-bet"];

describe("clo rate", () => {
  test("the real deal meets its published ratings, in a plain table", () => {
    const { status, stdout } = clo(["rate", casePath("european-2021"), ...moodys, "--check"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Class +Size +Subordination +Rating +Target +Expected loss +Hurdle +Cushion +Life/);
    expect(stdout).toMatch(/^A +310,000,000 +38\.00% +Aaa +Aaa /m);
    expect(stdout).toContain("Not a credit rating");
    expect(stdout).not.toContain("\u001b");
  });

  test("--json has the fixed names", () => {
    const report = clo(["rate", casePath("us-reinvesting"), ...moodys, "--json"]).json();
    expect(report).toMatchObject({ formatVersion: 1, deal: "US broadly syndicated, reinvesting" });
    const [result] = report.results;
    expect(result).toMatchObject({ methodology: "moodys-bet", status: "rated", indicative: false });
    expect(result.tranches.map(({ rating }) => rating)).toEqual(["Aaa", "Aa1", "A3", "Ba1", "Ba3"]);
    expect(result.tranches[0].wal).toBeCloseTo(6.5469, 3);
    expect(result.tranches[0].levels[0]).toMatchObject({ rating: "Aaa", passes: true });
  });

  test("--check exits 3 and names the classes that miss", () => {
    const { status, stderr } = clo(["rate", casePath("us-reinvesting"), ...moodys, "--check"]);
    expect(status).toBe(3);
    expect(stderr).toContain("C is A3, below its target of A2");
  });

  test("a methodology that lacks data says what, and --check does not pass", () => {
    const deal = changedCase("us-static", ({ portfolio }) => delete portfolio.summary.warf);
    const { status, json } = clo(["rate", deal, ...moodys, "--json", "--check"]);
    expect(json().results).toMatchObject([{ status: "missing-data", reason: expect.stringContaining("summary.warf") }]);
    expect(status).toBe(3);
  });

  test("control characters in names do not reach the terminal", () => {
    const deal = changedCase("us-static", (deal) => {
      deal.name = "Deal \u001b[2J\u009b31m";
      deal.tranches[0].name = "A\u001b]0;title\u0007\nB";
    });
    for (const flags of [[], ["--json"]]) {
      const { status, stdout } = clo(["rate", deal, ...moodys, ...flags]);
      expect(status).toBe(0);
      expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  });
});

describe("bad input exits 2 with the fix and no trace", () => {
  test.each([
    [() => ["rate", "absent.yaml"], /absent.yaml: no such file/],
    [() => ["rate", root], /is a folder/],
    [() => ["rate", join(scratch({ "a.yaml": "name: [1\nb: 2" }), "a.yaml")], /a.yaml:\d+: /],
    [() => ["rate", changedCase("us-static", (deal) => Object.assign(deal, { formatVersion: 9 }))], /:2: .*Upgrade/],
    [() => ["rate", casePath("us-static"), "-m", "moodys"], /nearest is moodys-bet/],
    [
      () => ["rate", changedCase("us-static", (deal) => Object.assign(deal, { methodologies: { moodys: {} } }))],
      /:\d+: methodologies.moodys: .*"moodys-bet"/,
    ],
    [
      () => [
        "rate",
        changedCase("us-static", (deal) => Object.assign(deal, { methodologies: { "moodys-bet": { mod: 1 } } })),
      ],
      /:\d+: methodologies.moodys-bet.mod: .*"mode"/,
    ],
    [() => ["rate", casePath("us-static"), "--plugin", "./absent.mjs"], /absent.mjs: the plug-in did not load/],
    [() => ["explain", casePath("us-static"), "Z", ...moodys], /not a rated class.*A, B, C, D, E/],
    [() => ["explain", casePath("us-static"), "Subordinated", ...moodys], /is equity/],
    [() => ["rate"], /missing required argument/],
    [() => ["rat"], /Did you mean rate/],
  ])("%#", (args, expected) => {
    const { status, stdout, stderr } = clo(args());
    expect(stderr).toMatch(expected);
    expect(stderr).not.toMatch(/\n\s+at |NaN/);
    expect([status, stdout]).toEqual([2, ""]);
  });
});

test("clo explain shows the ladder and the sources", () => {
  const { stdout } = clo(["explain", casePath("us-reinvesting"), "c", ...moodys]);
  expect(stdout).toContain("C: A3");
  expect(stdout).toMatch(/^A2 +0\.823% +0\.440% .* fail/m);
  expect(stdout).toMatch(/^A3 +0\.325% +0\.689% .* pass </m);
  expect(stdout).toMatch(/^WARF +2850 +user +covenants.maxWarf/m);
});

test("clo methodologies lists each one's options", () => {
  const { methodologies } = clo(["methodologies", "--json"]).json();
  expect(methodologies.find(({ id }) => id === "moodys-bet").options.properties).toHaveProperty("mode");
  expect(clo(["methodologies"]).stdout).toMatch(/^mode +/m);
});

test("--version and --help", () => {
  expect(clo(["--version"]).stdout.trim()).toBe(manifest.version);
  expect(clo(["rate", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--check") });
});

describe("clo init", () => {
  test.each(readdirSync(join(root, "examples")).filter((kind) => !["cases", "published"].includes(kind)))(
    "%s meets its targets",
    (kind) => {
      const folder = scratch();
      expect(clo(["init", kind], folder).status).toBe(0);
      expect(readFileSync(join(folder, "deal.yaml"), "utf8")).toMatch(/invented/i);
      expect(clo(["rate", "deal.yaml", "--check"], folder).status).toBe(0);
    },
  );

  test("never overwrites", () => {
    const folder = scratch({ "deal.yaml": "mine" });
    expect(clo(["init", "summary"], folder)).toMatchObject({ status: 2, stderr: expect.stringContaining("exists") });
    expect(readFileSync(join(folder, "deal.yaml"), "utf8")).toBe("mine");
  });
});

test("a result that is out of scope folds into one line with its warnings, and stays in the JSON", () => {
  const run = (...flags) => clo(["rate", join(root, "tests/api/fixtures/v1/sme.deal.yaml"), ...flags]);
  const { stdout, stderr } = run();
  expect(stdout).toMatch(/Not shown: Moody's, Morningstar/);
  expect(stdout + stderr).not.toContain("moodys-bet");
  expect(run("--all").stdout).toContain("moodys-bet");
  expect(
    run("--json")
      .json()
      .results.map(({ methodology }) => methodology),
  ).toContain("moodys-bet");
});
