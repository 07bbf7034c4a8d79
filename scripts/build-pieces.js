// Reads the templates into the built package. It runs after the compiler, as part of the build.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { readPiece } from "../dist/src/emit/support/read-pieces.js";

const templates = new URL("../templates/", import.meta.url);
const pieces = readdirSync(templates, { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"))
  .toSorted()
  .map((path) => [path.slice(0, -3), readPiece(readFileSync(new URL(path, templates), "utf8"))]);
const output = new URL("../dist/src/emit/support/pieces.json", import.meta.url);
writeFileSync(output, JSON.stringify(Object.fromEntries(pieces)));
