import type { Diagnostics } from "./diagnostics.js";
import { ModelBuilder } from "./from-tree.js";
import { LIMITS } from "./limits.js";
import type { Definition } from "./model.js";
import type { SourceFile } from "./source.js";
import { parseTolerant, type Definition as Parsed, type ParseError } from "./syntax.js";

export interface FileContents {
  definitions: Definition[];
  /** Words in text that could not be read; rules of these names may well be defined or used. */
  unreadNames: string[];
  readWhole: boolean;
}

const FIXES: [reason: RegExp, fix: string][] = [
  [/^This string/, "end it with the same quote on this line; write a line break as \\n"],
  [/^This character class/, "end it with ] on this line; write a bracket inside it as \\]"],
  [/^This brace/, "add the missing }"],
  [/^This comment/, "end it with */"],
];

const LOOKALIKES: [char: RegExp, name: string, fix: string][] = [
  [/[‘’‚“”„]/, "a curly quote", `replace it with a straight quote, " or '`],
  [/[\u00A0\u202F\u2007]/, "a no-break space", "replace it with an ordinary space"],
  [/[\u200B-\u200D\u2060\uFEFF]/, "an invisible character", "delete it"],
  [/[–—−]/, "a typographic dash", "replace it with a hyphen, -"],
];

export function readDefinitions(file: SourceFile, diagnostics: Diagnostics): FileContents {
  const builder = new ModelBuilder(file, diagnostics);
  const { value, errors } = parseTolerant(file.text, { maxDepth: LIMITS.grammarNesting });
  for (const error of errors) reportSyntaxError(file, error, diagnostics);
  const contents: FileContents = { definitions: [], unreadNames: [], readWhole: !errors.length };
  for (const node of value.type === "Error" ? [value] : value.definitions) {
    if (node.type === "Error") contents.unreadNames.push(...(node.skipped.match(/\w+/g) ?? []));
    else contents.definitions.push(builder.definition(node as Parsed));
  }
  return contents;
}

function reportSyntaxError(file: SourceFile, error: ParseError, diagnostics: Diagnostics): void {
  const at = { file, start: error.start, end: error.end };
  const lookalike = LOOKALIKES.find(([char]) => char.test(file.text.charAt(error.start)));
  if (lookalike) return diagnostics.error(at, `This is ${lookalike[1]}`, lookalike[2]);
  const fix = FIXES.find(([reason]) => reason.test(error.reason))?.[1] ?? fixAt(file, error.start);
  // After an expression nearly any operator may come, and listing them all helps nobody.
  const isVague = error.expected.includes("quantifier") || error.expected.includes('"%right"');
  const found = error.found === null ? "end of file" : JSON.stringify(error.found);
  const isUnclosed = error.expected.includes('")"') && isAtDefinition(file, error.start);
  if (isUnclosed) {
    const opening = unclosedGroup(file.text, error.start);
    const place = { file, start: opening, end: opening + 1 };
    return diagnostics.error(place, "This group is never closed", "add the missing )");
  }
  diagnostics.error(at, isVague ? `Unexpected ${found}` : error.reason, fix);
}

function fixAt({ text }: SourceFile, offset: number): string | null {
  if (/^(=|<-|::=)/.test(text.slice(offset))) return "begin each rule on a new line, or after a ;";
  if (text[offset] !== "%") return null;
  return "the directives are %skip, %comment, %word, %start, %import, %code, %setup, %state, %options and %untyped; inside a rule there are %as, %recover, %error, %update and %right";
}

function isAtDefinition({ text }: SourceFile, offset: number): boolean {
  return offset === text.length || text[offset] === ";" || text[offset - 1] === "\n";
}

/** The opening of the group that a `)` at `offset` would close. */
function unclosedGroup(text: string, offset: number): number {
  const openings: number[] = [];
  const parts = /"(?:\\.|[^"\n])*"|'(?:\\.|[^'\n])*'|\[(?:\\.|[^\]\n])*\]|\/\/.*|[()]/g;
  for (const { 0: part, index } of text.slice(0, offset).matchAll(parts)) {
    if (part === "(") openings.push(index);
    else if (part === ")") openings.pop();
  }
  return openings.at(-1) ?? offset;
}
