import { globSync } from "node:fs";
import { defineConfig } from "vite";

export default defineConfig({
  base: "/static/",
  logLevel: "warn",
  build: {
    outDir: "../app/stillhand/web/static",
    emptyOutDir: true,
    manifest: "manifest.json",
    // The content security policy allows no inlined font or script.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: "licenses.md" },
    rolldownOptions: { input: ["src/shell.ts", ...globSync("src/pages/*/main.tsx")] },
  },
});
