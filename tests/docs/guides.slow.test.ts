// Runs each guide's commands as its reader would, and holds the output shown to the real one. `pnpm fixtures` refreshes it.
//
// In a `console` block, a line that starts with `$ ` is a command, which must succeed unless it ends in `# exits N`.
// Below it stand some paragraphs of its output, or none. To show another, write its first two words and refresh.
// A block under `<!-- file: NAME -->` is saved under that name first.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bin, clo, scratch } from "../../apps/runner/test/clo.js";
import { filesUnder, root, SCOPE, workspacePackages } from "../../scripts/workspace.js";

const GAP = "…";

const COMMANDS = `clo() { "${process.execPath}" "${bin}" "$@"; }
node() { "${process.execPath}" --import "${import.meta.resolve("tsx")}" --conditions=@clo-ratings/source "$@"; }`;

function folderFor(page: string): string {
  const files = [...page.matchAll(/^<!-- file: (\S+) -->\n+```\w+\n(.*?)^```/gms)];
  const folder = scratch(Object.fromEntries(files.map(([, name, text]) => [name, text])));
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules", SCOPE), { recursive: true });
  for (const own of workspacePackages()) symlinkSync(join(root, own.folder), join(folder, "node_modules", own.name));
  return folder;
}

const paragraphsOf = (text: string) => text.trimEnd().split(/\n\n+/).filter(Boolean);
const opening = (paragraph: string) => paragraph.replace(/\d+/g, "0").trim().split(/\s+/, 2).join(" ");

/** The paragraphs of the real output that open as those shown do, with a mark where others are left out. */
function excerpt(real: string, shown: string): string {
  const all = paragraphsOf(real);
  let next = 0;
  const kept = paragraphsOf(shown)
    .filter((paragraph) => paragraph !== GAP)
    .flatMap((paragraph) => {
      const at = all.findIndex((own, place) => place >= next && opening(own) === opening(paragraph));
      expect(at, `No paragraph opens with "${opening(paragraph)}" in:\n${real}`).toBeGreaterThanOrEqual(0);
      const skipped = at > next && next > 0;
      next = at + 1;
      return skipped ? [GAP, all[at]] : [all[at]];
    });
  return kept.length > 0 ? `${[...kept, ...(next < all.length ? [GAP] : [])].join("\n\n")}\n` : "";
}

function run(command: string, shown: string, cwd: string): string {
  const env = { ...process.env, NO_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync("sh", ["-c", `${COMMANDS}\n${command}`], { cwd, env, encoding: "utf8" });
  expect(status, `${command}\n${stderr}`).toBe(Number(/# exits (\d)$/.exec(command)?.[1] ?? 0));
  return `$ ${command}\n${excerpt(stdout, shown)}`;
}

test.each(filesUnder("docs/guides", /\.md$/))(
  "%s opens on a command, and shows what its commands print",
  async (file) => {
    const page = readFileSync(join(root, file), "utf8");
    expect(/^```(\w+)/m.exec(page)?.[1]).toBe("console");
    const folder = folderFor(page);
    const fresh = page.replace(/(?<=^```console\n).*?(?=^```)/gms, (block) =>
      block.replace(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm, (_, command, shown) => run(command, shown, folder)),
    );
    await expect(fresh).toMatchFileSnapshot(join(root, file));
  },
);

test("the README's first table has the ratings that `start` prints", async () => {
  const { results } = clo(["compare", "examples/cases/deals/european-2021.json", "--json"]).json();
  const columns = ["moodys-bet", "dbrs-cdr", "ejr"].map((id) => results.find((own) => own.methodology === id).tranches);
  const rows = columns[0].map(({ name, balance, target }, at) => {
    const cells = [name, balance / 1e6, target, ...columns.map((tranches) => tranches[at].rating)];
    return `| ${cells.join(" | ")} |\n`;
  });
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const fresh = readme.replace(/(?<=^\|[-:|]+\n)(\| .*\n)+/m, rows.join(""));
  await expect(fresh).toMatchFileSnapshot(join(root, "README.md"));
});
