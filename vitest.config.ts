import { defineConfig } from "vitest/config";

// Tests import workspace packages from their source, so they need no build unless they start `clo`.
const conditions = ["@clo-ratings/source", "module", "node", "development|production"];

const named = (name: string): string[] => [
  `{tables,packages,apps}/*/test/**/${name}.test.{ts,tsx}`,
  `tests/{api,docs}/${name}.test.ts`,
];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    projects: [
      { extends: true, test: { name: "quick", include: named("*"), exclude: named("*.slow") } },
      // These need a browser, Redis or LibreOffice, or run for minutes.
      { extends: true, test: { name: "slow", include: named("*.slow"), testTimeout: 600_000 } },
    ],
    globalSetup: "packages/waterfall/kernel/build.mjs",
    // The packages hold no global state, and loading them afresh for each file took a third of the time.
    isolate: false,
    // The default leaves a core free, which on two cores is half.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
