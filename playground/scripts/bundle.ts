// Writes all of dist/ but the WebAssembly module.

import { cpSync, writeFileSync } from "node:fs";

import { build } from "esbuild";

import { exampleGroups } from "./examples";
import { writeManual } from "./manual";
import { theme } from "./theme";

const common = { bundle: true, minify: true, target: "es2022", charset: "utf8" } as const;

cpSync("static", "dist", { recursive: true });
writeFileSync("dist/theme.css", theme());
writeManual("dist/docs");
await build({
  ...common,
  entryPoints: ["src/main.ts"],
  format: "esm",
  define: { EXAMPLE_GROUPS: JSON.stringify(exampleGroups()) },
  outdir: "dist",
});
await build({ ...common, entryPoints: ["src/engine/worker.ts"], outdir: "dist" });

// Inline, so that the frame's policy can forbid every request.
const { outputFiles } = await build({ ...common, entryPoints: ["src/frame.ts"], write: false });
writeFileSync(
  "dist/explorer.html",
  `<!DOCTYPE html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<meta name="color-scheme" content="light dark">
<title>Proof explorer</title>
<script>${outputFiles.map(({ text }) => text).join("")}</script>
`,
);
