// What `clo serve` answers. An address is only ever looked up in a list, never turned into a path.
import { readdirSync, readFileSync } from "node:fs";
import { access } from "node:fs/promises";
import type { IncomingMessage, RequestListener } from "node:http";
import { basename, extname, join, sep } from "node:path";
import { namedBy } from "@clo-ratings/batch/files";
import { decodeText, namedPaths } from "@clo-ratings/readers";
import { readBytes } from "../files.js";
import { builtPath } from "./built.js";

interface Answer {
  readonly status?: number;
  readonly type?: string;
  readonly body: string | Uint8Array;
}

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

const DEAL = "deal/files";

function siteFiles(hasDeal: boolean): { files: Map<string, Answer>; policy: string } {
  const folder = builtPath("site");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => extname(name));
  const files = new Map<string, Answer>(
    names.map((name) => [
      `/${name.replaceAll(sep, "/")}`,
      { type: TYPES[extname(name)], body: readFileSync(join(folder, name)) },
    ]),
  );
  const page = readFileSync(join(folder, "index.html"), "utf8");
  const body = hasDeal ? page.replace(/(name="clo-deal" content=")/, `$1${DEAL}`) : page;
  for (const path of ["/", "/index.html"]) files.set(path, { type: TYPES[".html"], body });
  // The page's own policy, with the one rule that only a header can give.
  const own = /Content-Security-Policy" content="([^"]+)"/.exec(page)?.[1] ?? "default-src 'none'";
  return { files, policy: `${own}; frame-ancestors 'none'` };
}

/** Read afresh for each request, so that reloading the page shows the files as they now are. */
async function dealFiles(deal: string): Promise<{ name: string; file: string; url: string }[]> {
  const files = [{ name: basename(deal), file: deal }];
  // A deal with faults is served too, since the page is a place to mend them.
  for (const name of namedPaths(decodeText(await readBytes(deal)))) {
    const file = namedBy(deal, name);
    // A rate such as "3.5%" is no file, and the page reports one that is missing.
    await access(file).then(
      () => files.push({ name, file }),
      () => undefined,
    );
  }
  return files.map((entry, at) => ({ ...entry, url: `${DEAL}/${at}` }));
}

async function fromDeal(deal: string, path: string): Promise<Answer | undefined> {
  const files = await dealFiles(deal);
  if (path === `/${DEAL}`) return { body: JSON.stringify(files, ["name", "url"]) };
  const found = files.find(({ url }) => path === `/${url}`);
  return found && { type: "application/octet-stream", body: await readBytes(found.file) };
}

/** Another site's name that resolves to this machine must not reach the deal. Any port will do, for a tunnel's sake. */
const isLocal = ({ headers }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "");

export function siteListener(deal: string | undefined): RequestListener {
  const { files, policy } = siteFiles(deal !== undefined);
  const answer = async (request: IncomingMessage): Promise<Answer> => {
    if (!isLocal(request)) return { status: 403, body: "Open this page at 127.0.0.1 or localhost." };
    if (request.method !== "GET" && request.method !== "HEAD") return { status: 405, body: "It only serves files." };
    const [path = ""] = (request.url ?? "").split("?");
    const found = deal !== undefined && path.startsWith(`/${DEAL}`) ? await fromDeal(deal, path) : files.get(path);
    return found ?? { status: 404, body: "Not found." };
  };
  return async (request, response) => {
    const answered = await answer(request).catch((error: Error): Answer => ({ status: 500, body: error.message }));
    const { status = 200, type = "text/plain; charset=utf-8", body } = answered;
    response.writeHead(status, {
      "Content-Type": type,
      "Content-Security-Policy": policy,
      "Cross-Origin-Resource-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      // An asset's name holds a hash of its content. A deal is never kept.
      "Cache-Control":
        status === 200 && request.url?.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-store",
    });
    response.end(body);
  };
}
