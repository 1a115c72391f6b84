// The import table of CONTRIBUTING.md, and the rule against circles.
import { readdirSync } from "node:fs";

const BELOW = ["tables", "core-portfolio", "waterfall", "deal", "compliance", "formulas", "methodology"];

/** A package that is not listed is a methodology, so a new agency needs no entry. */
const MAY_IMPORT = {
  "core-portfolio": ["tables"],
  waterfall: [],
  "expected-loss": ["waterfall", "formulas"],
  deal: ["core-portfolio", "waterfall"],
  compliance: ["core-portfolio", "waterfall", "deal"],
  formulas: ["core-portfolio", "deal"],
  methodology: ["core-portfolio", "waterfall", "deal", "compliance", "formulas"],
  laws: BELOW,
  readers: ["core-portfolio", "deal", "methodology"],
  analysis: BELOW,
  reports: [...BELOW, "analysis", "readers"],
  batch: [...BELOW, "analysis", "readers", "reports"],
};

const pathOf = (name) => (name === "tables" ? "^tables/" : `^packages/${name}/`);

// The list of built-ins is the one package that names methodologies.
const table = readdirSync("packages")
  .filter((name) => name !== "built-ins")
  .map((name) => ({
    name: `imports-of-${name}`,
    from: { path: `^packages/${name}/src/` },
    to: {
      path: "^(tables|packages|apps)/",
      pathNot: [name, ...(MAY_IMPORT[name] ?? [...BELOW, "expected-loss"])].map(pathOf),
    },
  }));

const rules = [
  ...table,
  { name: "tables-stand-alone", from: { path: "^(tables/[^/]+)/" }, to: { pathNot: "^$1/" } },
  { name: "no-circles", from: {}, to: { circular: true } },
  {
    name: "no-node-in-a-browser",
    from: { pathNot: "^(packages/batch|apps/runner)/" },
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "no-reaching-outside-a-package",
    from: { path: "^((tables|packages)/[^/]+)/" },
    to: { dependencyTypes: ["local"], pathNot: "^$1/" },
  },
  { name: "no-unresolved", from: {}, to: { couldNotResolve: true, pathNot: "\\?worker" } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    exclude: "^(tables|packages|apps)/[^/]+/(?!src|package.json)",
    doNotFollow: "node_modules",
    // An import of types alone is an import too.
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["@clo-ratings/source", "import", "node", "default"],
    },
  },
};
