import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clo, root, scratch } from "./clo.js";
import { serve } from "./serve.js";

/** Unlike `fetch`, this sends the path and the Host header as they are given. */
const statusOf = (url: string, options: object) =>
  new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });

test("serves the page, the deal and its files, and nothing else", async () => {
  const deal = "portfolio: { tape: loans.csv }\nrates: { forward: 3% }\nmistake: 1\n";
  const folder = scratch({ "deal.yaml": deal, "loans.csv": "par\n1\n", "other.csv": "private" });
  const url = await serve(join(folder, "deal.yaml"));
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const page = await fetch(url);
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'.*connect-src 'self'/);
  expect(page.headers.get("content-security-policy")).not.toContain("'unsafe-");

  const list = /name="clo-deal" content="([^"]+)"/.exec(await page.text())![1];
  const files = await (await fetch(url + list)).json();
  expect(files.map(({ name }) => name)).toEqual(["deal.yaml", "loans.csv"]);
  expect(await (await fetch(url + files[0].url)).text()).toBe(deal);
  writeFileSync(join(folder, "loans.csv"), "par\n2\n");
  expect(await (await fetch(url + files[1].url)).text()).toBe("par\n2\n");

  for (const path of ["/other.csv", "/deal/files/2", "/deal/files/../other.csv", "/../report/report.js", "/%"]) {
    expect(await statusOf(url, { path }), path).toBe(404);
  }
  expect(await statusOf(url + list, { headers: { host: "localhost.example" } })).toBe(403);
  expect(await statusOf(url, { method: "POST" })).toBe(405);
});

test("refuses a port in use, a missing deal and a tape", async () => {
  const { port } = new URL(await serve());
  expect(clo(["serve", "--port", port])).toMatchObject({ status: 2, stderr: expect.stringContaining("is in use") });
  expect(clo(["serve", "--port", "http"]).status).toBe(2);
  expect(clo(["serve", "none.yaml"]).stderr).toContain("none.yaml: no such file");
  expect(clo(["serve", "examples/cre/loans.csv"]).stderr).toContain("is not a deal file");
});

test("the report records its inputs and versions, and needs nothing else", () => {
  const [deal, tape] = ["deal.yaml", "loans.csv"].map((name) => readFileSync(join(root, "examples/cre", name)));
  const folder = scratch({ "deal.yaml": deal!, "loans.csv": tape! });
  const { results } = clo(["compare", "deal.yaml", "--json", "--html", "report.html"], folder).json();
  const html = readFileSync(join(folder, "report.html"), "utf8");
  const sha256 = (content) => createHash("sha256").update(content).digest("hex");
  const hashes = [deal, tape].map(sha256).sort();
  for (const hash of [...hashes, sha256(`${hashes.join("\n")}\n`)]) expect(html).toContain(hash);
  for (const { methodology, version } of results) expect(html).toContain(`${methodology} ${version}`);
  expect(html).toContain(">AAA*<");
  expect(html).not.toMatch(/<script|<link|<img|@import|NaN|undefined/);

  expect(clo(["compare", "deal.yaml", "--html", "loans.csv"], folder).status).toBe(2);
  expect(readFileSync(join(folder, "loans.csv"))).toEqual(tape);
});
