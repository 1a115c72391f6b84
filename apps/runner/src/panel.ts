// The module from which a batch, and each of its threads, loads the methodologies that the flags name.
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import type { Panel } from "@clo-ratings/batch";
import manifest from "../package.json" with { type: "json" };
import { chooseMethodologies, type MethodologyFlags } from "./methodologies.js";

async function buildDigest(): Promise<string> {
  const folder = new URL(".", import.meta.url);
  const hash = createHash("sha256");
  for (const name of (await readdir(folder)).filter((file) => /\.(js|wasm)$/.test(file)).sort()) {
    hash.update(await readFile(new URL(name, folder)));
  }
  return hash.digest("hex").slice(0, 16);
}

export default async function panel(flags: MethodologyFlags): Promise<Panel> {
  const versions = { [manifest.name]: manifest.version };
  return { ...(await chooseMethodologies(flags)), versions, build: await buildDigest() };
}
