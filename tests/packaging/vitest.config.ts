import { defineConfig } from "vitest/config";

// These tests install from the npm registry, so they are kept apart from `pnpm test`.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    globalSetup: "pack.ts",
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
