// Chromium and a server for the built page, shared by the tests and the benchmark.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { chromium, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export const chromiumPath =
  process.env.CLO_CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const NO_BROWSER = "no Chromium is on the PATH. Install it, or set CLO_CHROMIUM to its path.";

/** Playwright turns off most of Chromium's own networking. With no name resolving, the rest goes nowhere. */
const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

export const launch = () => chromium.launch({ executablePath: chromiumPath, args });

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const FOLDER = "/some/folder/";

/** The static site as any web server would give it: from a sub-path, with no headers of ours. */
export async function staticSite() {
  const server = createServer(({ url = "" }, response) => {
    const file = join(import.meta.dirname, "../dist/site", url.slice(FOLDER.length) || "index.html");
    if (!url.startsWith(FOLDER) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "text/plain" }).end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`, close: () => server.close() };
}

/** Waits until the deal of this name is shown and every methodology has answered. */
export async function rated(page: Page, deal = "") {
  await page.locator("h1", { hasText: deal }).waitFor();
  await page.locator('#ratings[aria-busy="false"]').waitFor();
}
