import { join } from "node:path";
import { expect, test } from "vitest";
import { clo, root } from "../../apps/runner/test/clo.js";

/** The terms of a help page's lists, with their choices. Their descriptions are free to change. */
function termsOf(help: string, headings: string): string[] {
  const lists = [...help.matchAll(new RegExp(`^(?:${headings}):\\n((?: .*\\n)+)`, "gm"))]
    .map((list) => list[1])
    .join("");
  return lists
    .split(/^ {2}(?=\S)/m)
    .slice(1)
    .map((item) => {
      const choices = item.replace(/\s+/g, " ").match(/choices: ("[^"]*"(, "[^"]*")*)/)?.[1];
      return item.split(/ {2}|\n/)[0] + (choices ? `: ${choices}` : "");
    });
}

test("clo keeps its commands, arguments and flags", async () => {
  const commands = termsOf(clo(["--help"]).stdout, "Commands").map((term) => term.split(" ")[0]!);
  expect(commands).toContain("rate");
  const pages = [[], ...commands.filter((name) => name !== "help").map((name) => [name])].map((command) => {
    const help = clo([...command, "--help"]).stdout;
    const usage = help.match(/^Usage: (.*)/)![1];
    return [usage, ...termsOf(help, "Arguments|Options").map((term) => `  ${term}`)].join("\n");
  });
  const report = `# clo\n\nWritten by \`pnpm fixtures\`.\n\n\`\`\`text\n${pages.join("\n\n")}\n\`\`\`\n`;
  await expect(report).toMatchFileSnapshot(join(root, "apps/runner/api.md"));
});
