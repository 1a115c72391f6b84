import { defineConfig } from "vitest/config";

// Tests import workspace packages from their source, so they need no build unless they start `clo`.
const conditions = ["@clo-ratings/source", "module", "node", "development|production"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["{tables,packages,apps}/*/test/**/*.test.{ts,tsx}", ".ci/test/*.test.ts"],
    globalSetup: "packages/waterfall/kernel/build.mjs",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
