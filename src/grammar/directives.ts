// The directives that hold for a whole grammar, which only its root file can give.

import type { Diagnostics } from "./diagnostics.js";
import { formatExpression } from "./format.js";
import type { Definition, Directive, Grammar, Name } from "./model.js";
import { describePlace, type SourceFile } from "./source.js";

const TAKEN_FIELDS = new Set(["start", "end", "expected", "skipped", "salvaged"]);
const GIVEN_ONCE = new Set(["word", "start", "state", "options", "tag", "scanner"]);
/** An imported file's %start is ignored too, but changes nothing about its rules. */
const ROOT_ONLY = [
  "skip",
  "comment",
  "word",
  "setup",
  "state",
  "options",
  "untyped",
  "tag",
  "scanner",
] as const;

export function applyDirectives(
  grammar: Grammar,
  definitions: Definition[],
  diagnostics: Diagnostics,
): void {
  for (const definition of definitions) {
    const first =
      GIVEN_ONCE.has(definition.kind) && definitions.find(({ kind }) => kind === definition.kind);
    if (first && first !== definition) {
      const message = `%${definition.kind} is already given on ${describePlace(first.at, definition.at)}`;
      diagnostics.error(definition.at, message, "join the two into one");
      continue;
    }
    if (definition.kind === "skip") grammar.skips.push(definition.body);
    else if (definition.kind === "comment") grammar.comments.push(definition.body);
    else if (definition.kind === "word")
      [grammar.word, grammar.wordAt] = [definition.chars, definition.at];
    else if (definition.kind === "start") grammar.starts = definition.names;
    else if (definition.kind === "setup") grammar.setup.push(definition.code);
    else if (definition.kind === "state") grammar.state = definition.code;
    else if (definition.kind === "options") grammar.options = definition.code;
    else if (definition.kind === "untyped") grammar.untyped = true;
    else if (definition.kind === "tag") grammar.tag = checkedTag(definition.name, diagnostics);
    else if (definition.kind === "scanner") grammar.scanner = definition.code;
  }
}

function checkedTag({ text, at }: Name, diagnostics: Diagnostics): string {
  if (!TAKEN_FIELDS.has(text) && !(text in Object.prototype)) return text;
  const message = `Nodes or error nodes have a field "${text}" already`;
  diagnostics.error(at, message, "choose another name, such as kind");
  return "type";
}

export function warnOfIgnoredDirectives(
  imported: Definition[],
  applied: Definition[],
  root: SourceFile,
  diagnostics: Diagnostics,
): void {
  for (const kind of ROOT_ONLY) {
    const ofKind = (definition: Definition): definition is Directive => definition.kind === kind;
    const inForce = applied.filter(ofKind).map(meaningOf);
    const different = imported.filter(ofKind).find((own) => !inForce.includes(meaningOf(own)));
    if (different === undefined) continue;
    diagnostics.warn(
      different.at,
      `This %${kind} is ignored, since only that of ${root.path} applies`,
      `give ${root.path} the same %${kind}, or remove this one`,
    );
  }
}

function meaningOf(directive: Directive): string {
  if ("body" in directive) return formatExpression(directive.body);
  if ("name" in directive) return directive.name.text;
  if ("chars" in directive) return directive.chars.source;
  return "code" in directive ? directive.code.text.trim() : "";
}
