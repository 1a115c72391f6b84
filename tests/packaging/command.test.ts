import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { METHODOLOGIES, root, SCOPE } from "../../scripts/workspace.js";
import { env, projectWith, projectWithTarballs, published, run } from "./project.js";

const runner = published.find(({ name }) => name === `${SCOPE}runner`)!;

async function fromGit() {
  const { stdout: commit } = await run(root, "git", "rev-parse", "HEAD");
  return projectWith(`git+${pathToFileURL(root)}#${commit.trim()}`);
}

describe.each([
  { source: "its tarball", install: () => projectWithTarballs([runner.name]) },
  { source: "the last commit, by git URL", install: fromGit },
])("clo installed from $source", ({ install }) => {
  let project: string;
  const bin = () => join(project, "node_modules/.bin/clo");
  const clo = async (...args: string[]) => (await run(project, bin(), ...args)).stdout;

  beforeAll(async () => {
    project = await install();
    for (const kind of ["summary", "corporate", "sme", "cre"]) await clo("init", kind, `book/${kind}`);
  });

  test("knows its version", async () => {
    expect(await clo("--version")).toBe(`${runner.version}\n`);
  });

  test("rates its starter deals, which between them use every methodology", async () => {
    const rated = new Set();
    for (const kind of readdirSync(join(project, "book"))) {
      const { results } = JSON.parse(await clo("rate", `book/${kind}/deal.yaml`, "--json"));
      for (const { methodology, tranches } of results) if (tranches[0]?.rating) rated.add(methodology);
    }
    expect(rated).toEqual(new Set(METHODOLOGIES));
  });

  test("exits 2 on bad input", async () => {
    await expect(clo("rate", "absent.yaml")).rejects.toMatchObject({ code: 2, stdout: "" });
  });

  test("writes a workbook and a report", async () => {
    await clo("compare", "book/summary/deal.yaml", "--xlsx", "out.xlsx", "--html", "out.html");
    expect(readFileSync(join(project, "out.xlsx"), "latin1")).toContain("xl/workbook.xml");
    expect(readFileSync(join(project, "out.html"), "utf8")).toContain("<table");
  });

  test("rates on worker threads as it does on one", async () => {
    await clo("batch", "book/corporate/deal.yaml", "--out", "rated");
    const saved = JSON.parse(readFileSync(join(project, "rated/deal.json"), "utf8"));
    expect(saved.results).toEqual(JSON.parse(await clo("rate", "book/corporate/deal.yaml", "--json")).results);
  });

  test("serves the page and its scripts on loopback", async () => {
    const server = spawn(bin(), ["serve", "book/corporate/deal.yaml", "--port", "0"], {
      cwd: project,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void server.kill());
    const [line] = await Promise.race([once(createInterface(server.stdout), "line"), once(server, "exit")]);
    const address = String(line).match(/http:\/\/(127\.0\.0\.1|localhost):\d+\S*/)?.[0];
    expect(address).toBeDefined();
    const page = await (await fetch(address!)).text();
    const assets = [...page.matchAll(/(?:src|href)="([./][^"]+\.(?:js|css))"/g)].map((match) => match[1]!);
    expect(assets).toContainEqual(expect.stringMatching(/\.js$/));
    for (const asset of assets) {
      const response = await fetch(new URL(asset, address));
      expect([response.status, response.headers.get("content-type")]).toEqual([
        200,
        expect.stringMatching(/script|css/),
      ]);
    }
  });
});

test("a git install brings what the bundle leaves out", () => {
  expect(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).dependencies).toEqual(runner.dependencies);
});
