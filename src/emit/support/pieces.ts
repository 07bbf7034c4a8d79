// The support code in templates/, as declarations.

import { existsSync, readFileSync } from "node:fs";
import { memoize } from "../../analysis/terms/graph.js";
import type { Declaration } from "../code/declarations.js";
import { readPiece } from "./read-pieces.js";

/** The build reads all templates into this file, so that generating needs no compiler for them. */
const BUILT = new URL("pieces.json", import.meta.url);
const SOURCES = new URL("../../../templates/", import.meta.url);

const built = memoize((url: URL) =>
  existsSync(url) ? (JSON.parse(readFileSync(url, "utf8")) as Record<string, Declaration[]>) : null,
);

/** `file` is a path such as "parser/cursor". */
export const pieceOf = memoize(
  (file: string): Declaration[] =>
    built(BUILT)?.[file] ?? readPiece(readFileSync(new URL(`${file}.ts`, SOURCES), "utf8")),
);
