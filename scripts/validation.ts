// Rates the published deals with the built command, and writes the validation page and the README's line about it.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { parse } from "yaml";
import { METHODOLOGIES, root } from "./workspace.js";

interface Source {
  readonly file: string;
  readonly name: string;
  readonly methodology: string;
  readonly segment: string;
  readonly source: string;
  readonly fitted?: string;
  readonly published?: string;
  readonly assumed?: string;
  readonly classes?: readonly string[];
  readonly defaultRates?: readonly { level: string; rate: number; date: string }[];
}

interface Result {
  readonly tranches: readonly {
    readonly name: string;
    readonly rating: string | null;
    readonly notch: number | null;
    readonly target?: string;
    readonly levels: readonly { rating: string; notch: number }[];
  }[];
  readonly asks?: readonly { rating: string; defaultRate: number }[];
}

interface Compared {
  readonly name: string;
  readonly published: string;
  readonly model: string | null;
  /** In notches, and positive when the model rates higher. */
  readonly gap: number;
}

type Rated = Omit<Source, "classes"> & { readonly classes: readonly Compared[]; readonly result: Result };

const AT_ONCE = 4;
const FOLDER = "examples/published";
export const PAGE = "docs/methodologies/validation.md";

async function rate(deal: Source): Promise<Rated> {
  const command = [join(root, "apps/runner/dist/clo.js"), "rate", deal.file, "-m", deal.methodology, "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, command, {
    cwd: join(root, FOLDER),
    maxBuffer: 2 ** 28,
  });
  const result: Result = JSON.parse(stdout).results[0];
  const classes = result.tranches
    .filter(({ name }) => deal.classes?.includes(name) ?? true)
    .flatMap(({ name, rating, notch, target, levels }): Compared[] => {
      if (!target) return [];
      const wanted = levels.find((level) => level.rating === target);
      if (!wanted) throw new Error(`${deal.file}: write the target of ${name} as ${deal.methodology} spells it.`);
      const reached = notch ?? Math.max(...levels.map((level) => level.notch)) + 1;
      return [{ name, published: target, model: rating, gap: wanted.notch - reached }];
    });
  return { ...deal, classes, result };
}

const signed = (gap: number, digits = 0): string =>
  (gap > 0 ? "+" : gap < 0 ? "−" : "") + Math.abs(gap).toFixed(digits);
const percent = (share: number, digits = 0): string => `${(100 * share).toFixed(digits)}%`;
const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];
const listed = (ids: readonly string[]): string => new Intl.ListFormat("en-GB").format(ids.map((id) => `\`${id}\``));

function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string => `| ${cells.join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

function tally(
  deals: readonly Rated[],
): Record<"deals" | "classes" | "exact" | "near" | "mean" | "most" | "least", number> {
  // A class with no rating is at least its gap away, so it is never counted as near.
  const classes = deals.flatMap((deal) => deal.classes);
  const gaps = classes.map(({ gap }) => gap);
  return {
    deals: deals.filter((deal) => deal.classes.length > 0).length,
    classes: classes.length,
    exact: gaps.filter((gap) => gap === 0).length,
    near: classes.filter(({ gap, model }) => model !== null && Math.abs(gap) <= 1).length,
    mean: gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length,
    most: Math.max(...gaps),
    least: Math.min(...gaps),
  };
}

function shares(deals: readonly Rated[]): string {
  const rows = distinct(deals.map(({ methodology }) => methodology)).flatMap((id) => {
    const own = deals.filter(({ methodology, classes }) => methodology === id && classes.length > 0);
    const segments = distinct(own.map(({ segment }) => segment));
    return [...segments, ...(segments.length > 1 ? ["**All**"] : [])].map((segment) => {
      const {
        deals: count,
        classes,
        exact,
        near,
        mean,
        most,
        least,
      } = tally(own.filter((deal) => deal.segment === segment || !segments.includes(segment)));
      const [same, close] = [exact, near].map((part) => `${part} (${percent(part / classes)})`) as [string, string];
      return [
        `\`${id}\``,
        segment,
        count,
        classes,
        same,
        close,
        signed(mean, 1),
        `${signed(least)} to ${signed(most)}`,
      ];
    });
  });
  return table(["Methodology", "Segment", "Deals", "Classes", "Exact", "Within a notch", "Mean gap", "Range"], rows);
}

function section(deal: Rated, assumedByDefault: Readonly<Record<string, string>>): string {
  const { name, file, source, fitted, published, assumed = assumedByDefault[deal.methodology], classes } = deal;
  const facts = [
    `- Source: ${source}.`,
    ...(published ? [`- Also published: ${published}.`] : []),
    `- Assumed${published && !deal.assumed ? ", unless published" : ""}: ${assumed}.`,
    ...(fitted ? [`- **No evidence.** ${fitted}.`] : []),
  ];
  const ratings = table(
    ["Class", ...classes.map((note) => note.name)],
    [
      ["Published", ...classes.map((note) => note.published)],
      ["Model", ...classes.map(({ model }) => model ?? "none")],
      ["Gap", ...classes.map(({ gap, model }) => signed(gap) + (model ? "" : " or worse"))],
    ],
  );
  const rates = (deal.defaultRates ?? []).map(({ level, rate: theirs, date }) => {
    const ours = deal.result.asks?.find(({ rating }) => rating === level)?.defaultRate;
    if (ours === undefined) throw new Error(`${file} has no default rate at ${level}.`);
    return [`${level}, ${date}`, percent(theirs, 1), percent(ours, 1)];
  });
  return [
    `### [${name}](../../${join(FOLDER, file).replaceAll("\\", "/")})`,
    facts.join("\n"),
    ...(classes.length > 0 ? [ratings] : []),
    ...(rates.length > 0 ? [table(["Lifetime default rate", "Published", "Model"], rates)] : []),
  ].join("\n\n");
}

export async function validation(): Promise<{ page: string; headline: string }> {
  const sources: { assumed: Record<string, string>; deals: Source[] } = parse(
    readFileSync(join(root, FOLDER, "sources.yaml"), "utf8"),
  );
  const deals: Rated[] = [];
  for (let at = 0; at < sources.deals.length; at += AT_ONCE) {
    deals.push(...(await Promise.all(sources.deals.slice(at, at + AT_ONCE).map(rate))));
  }
  const [free, fitted] = [deals.filter((deal) => !deal.fitted), deals.filter((deal) => deal.fitted)];
  const ids = distinct(deals.map(({ methodology }) => methodology));
  const of = (some: readonly Rated[], id: string): Rated[] => some.filter(({ methodology }) => methodology === id);
  const unchecked = listed(METHODOLOGIES.filter((id) => !ids.includes(id)));
  const sentences = ids.map((id) => {
    const [own, held] = [tally(of(free, id)), tally(of(fitted, id))];
    const onFitted = `\`${id}\` is within a notch on ${held.near} of ${held.classes} classes, but only on deals that it was fitted to`;
    if (own.classes === 0) return `${onFitted}.`;
    if (own.deals < held.deals) return `${onFitted}; elsewhere, on ${own.near} of ${own.classes}.`;
    return `\`${id}\` matches ${own.exact} of ${own.classes} published ratings on ${own.deals} deals, and is within a notch on ${own.near}.`;
  });
  const headline = `${sentences.join(" ")} There is no evidence for ${unchecked}.`;
  const page = `# How close the models come to published ratings

<!-- Written by scripts/validation.ts from ${FOLDER}. Do not edit it. -->

${headline}

Most pool figures behind these deals are assumed, and every tape is synthetic. So the gaps show the direction of a bias
better than its size. The assumptions were fixed before the first run. A gap is in notches, and plus means that the
model rates higher. A class with no model rating counts as one notch below the scale.

## Deals that nothing was fitted to

${shares(free)}

Most of the Moody's deals were rated under editions before the one of 2021. A tenth of the assumed WARF is worth about a
notch below Aaa. The conduit tests the CRE loan model alone, on stabilised ten-year loans that it was not built for.

## Deals that prove nothing

A figure was fitted to each of these, or a test holds the model to it. The CRE CLOs' ratings are DBRS Morningstar's, and
were not given under the appendix of 2019.

${shares(fitted)}

## Where there is no evidence

No deal with published ratings has been set against ${unchecked}. Their tests show that they follow their
sources' arithmetic, and say nothing of how close they come to an agency's ratings.

${ids.map((id) => [`## \`${id}\`, deal by deal`, ...of(deals, id).map((deal) => section(deal, sources.assumed))].join("\n\n")).join("\n\n")}

## Adding a deal

Put its file under \`${FOLDER}\`, with each published rating as the class's \`target\`, and list it in
[\`sources.yaml\`](../../${FOLDER}/sources.yaml). \`pnpm validation\` then rewrites this page and the README's headline.
\`pnpm test:slow\` fails while either is stale.
`;
  return { page, headline };
}

if (process.argv[1] === import.meta.filename) {
  const { page, headline } = await validation();
  const readme = readFileSync(join(root, "README.md"), "utf8");
  const quoted = /(?<=\]\(docs\/methodologies\/validation\.md\):\s+)`[\s\S]*?There\s+is\s+no\s+evidence\s+for[^.]*\./;
  writeFileSync(join(root, PAGE), page);
  if (!quoted.test(readme)) throw new Error(`The README's limits must link to ${PAGE} and then quote:\n${headline}`);
  writeFileSync(
    join(root, "README.md"),
    readme.replace(quoted, headline.replace(/(.{1,116})(?: |$)/g, "$1\n  ").trimEnd()),
  );
}
