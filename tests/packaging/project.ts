// A user's own project, which can reach nothing of this repository but what is installed into it.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { inject } from "vitest";
import { SCOPE, workspacePackages } from "../../scripts/workspace.js";

export const published = workspacePackages().filter((one) => !one.private);

export const emptyFolder = () => mkdtempSync(join(inject("scratch"), "project-"));

/** The folder, or a stand-in for it that holds all of its programs but pnpm. */
function withoutPnpm(folder: string): string {
  const programs = existsSync(folder) ? readdirSync(folder) : [];
  if (!programs.includes("pnpm")) return folder;
  const links = emptyFolder();
  for (const name of programs) if (!name.startsWith("pnp")) symlinkSync(join(folder, name), join(links, name));
  return links;
}

const SET_BY_OUR_SCRIPTS =
  /^(NODE_PATH|NODE_ENV|INIT_CWD|VITEST.*|npm_(package|lifecycle)_.*|.*verify_deps_before_run)$/i;

/** The environment of a machine that has Node and npm, and no pnpm. */
export const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !SET_BY_OUR_SCRIPTS.test(name))),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .map(withoutPnpm)
    .join(delimiter),
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
};

/** Rejects, with the exit `code` and all that was printed, unless the program succeeds. */
export async function run(cwd: string, program: string, ...args: string[]) {
  return promisify(execFile)(program, args, { cwd, env, maxBuffer: 1e8 }).catch((error) => {
    throw Object.assign(error, { message: `${error.message}\n${error.stdout}` });
  });
}

export function tarballOf(name: string): string {
  const { version } = published.find((one) => one.name === name)!;
  return join(inject("scratch"), `${name.slice(1).replace("/", "-")}-${version}.tgz`);
}

/** Our names among these, with all of ours that they depend on. */
function withDependencies(names: string[]): string[] {
  return names
    .filter((name) => name.startsWith(SCOPE))
    .flatMap((name) => {
      const { dependencies } = published.find((one) => one.name === name)!;
      return [name, ...withDependencies(Object.keys(dependencies))];
    });
}

export async function projectWith(...specifiers: string[]): Promise<string> {
  const folder = emptyFolder();
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(folder, "npm", "install", ...specifiers);
  return folder;
}

/** npm is handed every tarball that these need, so that it looks for none of our names on a registry. */
export const projectWithTarballs = (names: string[]) => projectWith(...new Set(withDependencies(names).map(tarballOf)));

/** The files of a tarball, unpacked. */
export async function unpack(name: string): Promise<string> {
  const folder = emptyFolder();
  await run(folder, "tar", "-xzf", tarballOf(name), "--strip-components=1");
  return folder;
}

/** The code blocks of one language in a Markdown file. */
export function examplesIn(file: string, language: string): string[] {
  const blocks = readFileSync(file, "utf8").matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"));
  return [...blocks].map((block) => block[1]!);
}
