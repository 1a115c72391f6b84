import { defineConfig, type Plugin } from "vite";

/** Tapes are confidential: the page may load its own files and nothing else, wherever it is hosted. */
const POLICY = [
  "default-src 'none'",
  // The waterfall's kernel is WebAssembly. This does not allow `eval`.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Left out of the development server, which injects styles. */
const policy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
};

const conditions = ["@clo-ratings/source", "module", "development|production"];

export default defineConfig({
  base: "./",
  logLevel: "warn",
  plugins: [policy],
  resolve: { conditions: [...conditions, "browser"] },
  worker: { format: "es" },
  builder: {},
  build: {
    license: { fileName: "licences.md" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  environments: {
    client: { build: { outDir: "dist/site", assetsInlineLimit: 0, modulePreload: false } },
    // The report's renderer as one module, for `clo compare --html`.
    ssr: {
      resolve: { conditions, noExternal: true },
      build: { outDir: "dist/report", rolldownOptions: { input: { report: "src/report/html.tsx" } } },
    },
  },
});
