// What one grammar file defines and mentions, also while it is half typed.

import { Diagnostics } from "../../grammar/diagnostics.js";
import { afterGap, nextDefinition } from "../../grammar/layout.js";
import { allParts, type Definition, type Expression, type Name } from "../../grammar/model.js";
import { piecesOf } from "../../grammar/outline.js";
import { readDefinitions } from "../../grammar/read.js";
import { placeWithin, type Place, type SourceFile } from "../../grammar/source.js";

/** A rule, or a directive that may mention rules. */
export interface Entry {
  at: Place;
  name: Name | null;
  isToken: boolean;
  /** Its name is the type of a token from the user's scanner. */
  isScanned?: boolean;
  parameters: Name[];
  /** The rules and parameters that it uses. */
  references: Name[];
  labels: Name[];
  /** What follows each `->`. */
  nodes: Name[];
}

export interface Contents {
  file: SourceFile;
  entries: Entry[];
  imports: { path: string; at: Place }[];
  hasStart: boolean;
  /** It overrides or extends imported rules. */
  isDialect: boolean;
}

export function contentsOf(file: SourceFile): Contents {
  const { definitions } = readDefinitions(file, new Diagnostics());
  const entries: Entry[] = [];
  let end = 0;
  for (const definition of definitions) {
    entries.push(...unreadEntries(file, end, definition.at.start), ...entriesOf(definition));
    end = definition.at.end;
  }
  return {
    file,
    entries: [...entries, ...unreadEntries(file, end, file.text.length)],
    imports: definitions.filter((definition) => definition.kind === "import"),
    hasStart: definitions.some(({ kind }) => kind === "start"),
    isDialect: definitions.some((own) => own.kind === "rule" && own.change !== null),
  };
}

/** A name in a file, and the rule whose parameter it is, if it is one. */
export interface Mention {
  name: Name;
  isDefinition: boolean;
  owner: Entry | null;
}

export function mentionsIn({ entries }: Contents): Mention[] {
  return entries.flatMap((entry) => {
    const ownerOf = ({ text }: Name): Entry | null =>
      entry.parameters.some((parameter) => parameter.text === text) ? entry : null;
    return [
      ...(entry.name ? [{ name: entry.name, isDefinition: true, owner: null }] : []),
      ...entry.parameters.map((name) => ({ name, isDefinition: true, owner: entry })),
      ...entry.references.map((name) => ({ name, isDefinition: false, owner: ownerOf(name) })),
    ];
  });
}

/** A cursor just after a name is still on it. */
export function touches({ start, end }: Place, offset: number): boolean {
  return start <= offset && offset <= end;
}

function emptyEntry(at: Place): Entry {
  return { at, name: null, isToken: false, parameters: [], references: [], labels: [], nodes: [] };
}

function entriesOf(definition: Definition): Entry[] {
  const entry = emptyEntry(definition.at);
  if (definition.kind === "tokens")
    return definition.rules.map(({ name }) => ({
      ...emptyEntry(name.at),
      name,
      isToken: true,
      isScanned: true,
    }));
  if (definition.kind === "start") entry.references.push(...definition.names);
  if (definition.kind === "rule") {
    const { name, isToken, parameters, skipping } = definition;
    Object.assign(entry, { name, isToken, parameters });
    if (skipping && skipping.text !== "nothing") entry.references.push(skipping);
  }
  if ("body" in definition) for (const part of allParts(definition.body)) note(part, entry);
  return [entry];
}

function note(part: Expression, { references, labels, nodes }: Entry): void {
  if (part.kind === "reference")
    references.push({ text: part.name, at: placeWithin(part.at, 0, part.name.length) });
  else if (part.kind === "sequence" && part.node) nodes.push(part.node);
  else if ((part.kind === "labelled" || part.kind === "computed") && part.label)
    labels.push(part.label);
}

/** The definitions with a syntax error that lie between two sound ones. */
function unreadEntries(file: SourceFile, from: number, to: number): Entry[] {
  const { text } = file;
  const entries: Entry[] = [];
  for (let start = afterGap(text, from); start < to;) {
    const end = Math.min(to, nextDefinition(text, start, start + 1));
    const pieces = piecesOf({ file, start, end }).filter((piece) => piece.text !== ";");
    const [first, last] = [pieces[0], pieces.at(-1)];
    if (first && last) entries.push(guessEntry(pieces, { ...first.at, end: last.at.end }));
    start = afterGap(text, end);
  }
  return entries;
}

/** Tells names apart by their neighbours: in `Sum = left:Term "+" (`, only `Term` is used. */
function guessEntry(pieces: Name[], at: Place): Entry {
  const entry = emptyEntry(at);
  const textAt = (index: number): string => pieces[index]?.text ?? "";
  const isName = (index: number): boolean => /^[A-Za-z_]\w*$/.test(textAt(index));
  let next = /^%(override|extend)$/.test(textAt(0)) ? 1 : 0;
  entry.isToken = textAt(next) === "token" && isName(next + 1);
  if (entry.isToken) next++;
  const equals = pieces.findIndex(({ text }) => /^(=|<-|::=)$/.test(text));
  if (isName(next) && equals > next) {
    entry.name = pieces[next] ?? null;
    for (next++; /^[<,]$/.test(textAt(next)) && isName(next + 1); next += 2)
      entry.parameters.push(pieces[next + 1] as Name);
    next =
      textAt(equals - 2) === "skipping" && textAt(equals - 1) !== "nothing" ? equals - 1 : equals;
  } else if (/^%(?!skip|comment|start)/.test(textAt(0))) return entry;
  for (const [index, piece] of pieces.entries()) {
    if (index < next || !isName(index)) continue;
    const before = pieces[index - 1];
    // The `i` of "a"i, and the `d` of \d.
    const isMark = before?.at.end === piece.at.start && /["'\]\\]$/.test(before.text);
    if (textAt(index + 1) === ":") entry.labels.push(piece);
    else if (before?.text === "->") entry.nodes.push(piece);
    else if (!isMark && !/^(%same \w+|%recover until)$/.test(`${before?.text} ${piece.text}`))
      entry.references.push(piece);
  }
  return entry;
}
