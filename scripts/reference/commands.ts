import { programWith } from "../../apps/runner/src/program.js";
import { code, codes, type Page, pageText, sentence, table } from "./page.js";

const INTRODUCTION = `Every command, argument and flag, as \`clo COMMAND --help\` gives them. [The command line](command-line.md) has what they
share: which results count, the output and the exit codes. \`<value>\` must be given, and \`[value]\` may be left out.`;

export async function commandsPage(): Promise<Page> {
  const { commands } = await programWith(() => true);
  const listed = commands.map((command) => {
    const terms = [
      ...command.registeredArguments.map((argument) => ({ ...argument, term: argument.name() })),
      ...command.options.filter(({ hidden }) => !hidden).map((option) => ({ ...option, term: option.flags })),
    ];
    return { command, name: `clo ${command.name()}`, terms };
  });
  const sections = listed.flatMap(({ command, name, terms }) => [
    `## ${code(name)}`,
    `${command.description()}.`,
    `\`\`\`text\n${name} ${command.usage()}\n\`\`\``,
    table(
      ["Argument or flag", "Meaning"],
      terms.map(({ term, description, argChoices, defaultValue }) => {
        const fallback = ["string", "number"].includes(typeof defaultValue) ? `Default: ${code(defaultValue)}` : "";
        const parts = [sentence(description), argChoices && `One of ${codes(argChoices)}`, fallback];
        return [code(term), parts.filter(Boolean).join(". ")];
      }),
    ),
  ]);
  const contents = table(
    ["Command", "Does"],
    listed.map(({ command, name }) => [`[${code(name)}](#clo-${command.name()})`, command.description()]),
  );
  return {
    file: "docs/reference/commands.md",
    text: pageText("Commands", "apps/runner/src/commands", [INTRODUCTION, contents, ...sections]),
    undescribed: listed.flatMap(({ name, terms }) =>
      terms.filter(({ description }) => !description).map(({ term }) => `${name} ${term}`),
    ),
  };
}
