// Puts the page together from what `npm run build` has bundled of browser/.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { escapeHtml } from "../tools/railroad.js";
import { exampleProjects } from "./examples.js";
import type { Payload, Project } from "./project.js";

export function playgroundPage(own: Project | null): string {
  const root = dirname(createRequire(import.meta.url).resolve("gen-parser/package.json"));
  const built = (name: string, encoding: BufferEncoding = "utf8"): string =>
    readFileSync(join(root, "dist", "playground", name), encoding);
  const payload = (id: Payload, text = built(`${id}.js.gz`, "base64")): string =>
    `<script type="text/plain" id="${id}">${text}</script>`;
  const projects = JSON.stringify([...(own ? [own] : []), ...exampleProjects()]);
  const script = built("page.js");
  // Workers inherit this, so a grammar's code can run but cannot reach the network.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="gen-parser">
<link rel="icon" href="data:,">
<title>${own ? `${escapeHtml(own.title)} · ` : ""}gen-parser playground</title>
<style>${built("style.css")}</style>
</head>
<body>
${built("body.html")}
<template id="licences">${escapeHtml(built("notices.txt"))}</template>
${payload("projects", projects.replaceAll("<", "\\u003c"))}
${payload("runner")}
${payload("generator")}
${payload("compiler")}
<script>${script}</script>
</body>
</html>
`;
}
