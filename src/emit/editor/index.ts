// `complete` and `highlight`.

import { words } from "../../analysis/code/keywords.js";
import type { Grammar } from "../../grammar/model.js";
import type { Declaration } from "../code/declarations.js";
import type { ModuleContext } from "../context.js";
import { parserSubclass } from "../parser/noting.js";
import type { Addition } from "../support/choose.js";
import { pieceOf } from "../support/pieces.js";
import { EditorRules } from "./rules.js";
import { EDITOR_TABLES, editorTables } from "./tables.js";

const FILES = words(`
  types trail parser passages trials contexts lexemes abridging mending reading highlight choices
  complete
`);

export const EDITOR_FUNCTIONS = ["complete", "highlight"];
/** The words that the emitter declares for it. */
export const EDITOR_NAMES = ["EditorParser", ...EDITOR_TABLES];

export function editorPieces({ state, scanner }: Grammar): Declaration[][] {
  const variants = [state ? "state" : "stateless", ...(scanner ? ["scanned"] : [])];
  return [...FILES, ...variants].map((file) => pieceOf(`editor/${file}`));
}

export function editorAddition(outer: ModuleContext): Addition {
  const variant = new EditorRules(outer.analysis);
  const context = { ...outer, analysis: { ...outer.analysis, valued: variant.valued } };
  const subclass = parserSubclass(context, { owner: "EditorParser", verb: "read", variant });
  return {
    ...subclass,
    groups: [
      ...subclass.groups,
      editorTables(outer),
      ...editorPieces(outer.analysis.program.grammar),
    ],
    exports: [...EDITOR_FUNCTIONS, "Completion", "Choice", "Highlight", "Context"],
    roots: [
      ...["arrives", "listTokens", "hasStateOf", "hopes", "doubts", "echoes"].map(
        (own) => `EditorParser.${own}`,
      ),
      "Parser.skipGap",
      "Parser.brokenGaps",
    ],
  };
}
