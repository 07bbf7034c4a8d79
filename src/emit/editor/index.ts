// `complete` and `highlight`.

import { words } from "../../analysis/code/keywords.js";
import type { Declaration } from "../code/declarations.js";
import type { ModuleContext } from "../context.js";
import { parserSubclass } from "../parser/noting.js";
import type { Addition } from "../support/choose.js";
import { pieceOf } from "../support/pieces.js";
import { EditorRules } from "./rules.js";
import { EDITOR_TABLES, editorTables } from "./tables.js";

const FILES = words(`
  types trail parser trials contexts lexemes abridging mending reading highlight complete
`);

export const EDITOR_FUNCTIONS = ["complete", "highlight"];
/** The words that the emitter declares for it. */
export const EDITOR_NAMES = ["EditorParser", ...EDITOR_TABLES];

export function editorPieces(hasState = true): Declaration[][] {
  return [...FILES, hasState ? "state" : "stateless"].map((file) => pieceOf(`editor/${file}`));
}

export function editorAddition(outer: ModuleContext): Addition {
  const variant = new EditorRules(outer.analysis);
  const context = { ...outer, analysis: { ...outer.analysis, valued: variant.valued } };
  const subclass = parserSubclass(context, { owner: "EditorParser", verb: "read", variant });
  const hasState = outer.analysis.program.grammar.state !== null;
  return {
    ...subclass,
    groups: [...subclass.groups, editorTables(outer), ...editorPieces(hasState)],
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
