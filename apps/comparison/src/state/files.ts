// Where files come from and go to: the examples, `clo serve`, the user's disk.

import { baseName } from "../format.js";
import type { Ready } from "../work/open.js";
import { isDealFile, type NamedFile, type Source } from "../work/source.js";

const EXAMPLE_URLS = import.meta.glob<string>("../../../../examples/{corporate,seasoned,sme,cre}/*.{yaml,csv}", {
  query: "?url",
  import: "default",
  eager: true,
});

/** Above every reader's own limit; it keeps a wrong file from being read into memory at all. */
const MAX_FILE_BYTES = 200_000_000;

async function fetched(name: string, url: string): Promise<NamedFile> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`${name} could not be loaded. ${(await response?.text())?.slice(0, 300) ?? ""}`);
  return { name, blob: await response.blob() };
}

export async function exampleSource(kind: string): Promise<Source> {
  const own = Object.entries(EXAMPLE_URLS).filter(([path]) => path.includes(`/examples/${kind}/`));
  const all = await Promise.all(own.map(([path, url]) => fetched(baseName(path), url)));
  const deal = all.find(isDealFile);
  if (!deal) throw new Error(`This build has no ${kind} example.`);
  return { deal, files: all.filter((file) => file !== deal), edits: [], example: { kind, added: [] } };
}

/** The deal that `clo serve` was given, or else the corporate example. */
export async function firstSource(): Promise<Source> {
  const list = document.querySelector<HTMLMetaElement>('meta[name="clo-deal"]')?.content;
  if (!list) return exampleSource("corporate");
  const served: { name: string; url: string }[] = JSON.parse(await (await fetched("The deal", list)).blob.text());
  const [deal, ...files] = await Promise.all(served.map(({ name, url }) => fetched(name, url)));
  return { deal: deal as NamedFile, files, edits: [] };
}

/** Copies, since a browser refuses to read a file again once it has changed on disk. */
export function copiesOf(files: readonly File[]): Promise<NamedFile[]> {
  return Promise.all(
    files.map(async (file) => {
      if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is over 200 MB. Check that it is the right file.`);
      const bytes = await file.arrayBuffer().catch(() => {
        throw new Error(`${file.name} could not be read. Give files, not a folder.`);
      });
      return { name: file.name, blob: new Blob([bytes]) };
    }),
  );
}

/** A name for a file made from the deal: `deal-report.html`. */
export const nameAfter = ({ inputs }: Pick<Ready, "inputs">, ending: string): string =>
  `${baseName(inputs[0]?.name ?? "").replace(/\.\w+$/, "")}-${ending}`;

export function download(name: string, content: string | Blob, type?: string): void {
  const url = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
