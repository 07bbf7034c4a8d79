// An EBNF or ABNF grammar as a .peg file.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import { shortened } from "../../grammar/format.js";
import type { SourceFile } from "../../grammar/source.js";
import { Output } from "../output.js";
import { readWith, type Reader } from "../read.js";
import * as abnf from "./abnf.js";
import { placeComments, type Notes } from "./comments.js";
import { Facts } from "./facts.js";
import * as iso from "./iso.js";
import { rewriteLoops } from "./loops.js";
import type { Definition, Expression } from "./model.js";
import { Ordering, type Doubt } from "./ordering.js";
import { resolveRules, type Dialect } from "./rules.js";
import * as w3c from "./w3c.js";
import { RuleWriter } from "./write.js";

const CORE_RULES = `
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *([CRLF] WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
`;

export function convertAbnf(file: SourceFile, diagnostics: Diagnostics): Output | null {
  const dialect = {
    keyOf: (name: string) => name.toLowerCase(),
    builtIn: abnf.parse(CORE_RULES),
    prose: "prose",
  };
  return convertWith(abnf, dialect, file, diagnostics);
}

export function convertEbnf(file: SourceFile, diagnostics: Diagnostics): Output | null {
  // The first rule's sign tells the two apart.
  const sign = /::=|=/.exec(file.text.replace(/\/\*[^]*?(\*\/|$)|\(\*[^]*?(\*\)|$)/g, ""))?.[0];
  const dialect = {
    keyOf: (name: string) => name.replaceAll(" ", ""),
    builtIn: [],
    prose: sign === "::=" ? "only prose" : "a special sequence",
  };
  if (sign === "::=") return convertWith(w3c, dialect, file, diagnostics);
  // By the standard `a-b` is a difference, but many grammars name their rules so.
  const hasHyphens = /^[ \t]*[\p{L}\d_]+(-[\p{L}\d_]+)+\s*=/mu.test(file.text);
  const reader: Reader<Definition[]> = {
    ParseError: iso.ParseError,
    parse: (source, options) => iso.parse(source, { ...options, hasHyphens }),
  };
  return convertWith(reader, dialect, file, diagnostics);
}

function convertWith(
  reader: Reader<Definition[]>,
  dialect: Dialect,
  file: SourceFile,
  diagnostics: Diagnostics,
): Output | null {
  const read = readWith(reader, file, diagnostics);
  if (!read) return null;
  const rules = resolveRules(read.tree, dialect, file, diagnostics);
  if (diagnostics.hasErrors()) return null;
  rewriteLoops(rules);
  const facts = new Facts(rules);
  const ordering = new Ordering(facts);
  const writer = new RuleWriter(facts, ordering);
  for (const [{ name, at }, doubt] of ordering.doubts) {
    const [reason, fix] = explain(doubt, writer);
    diagnostics.warn({ file, ...at }, `"${name}" may accept less than it did: ${reason}`, fix);
  }

  return layOut(
    file,
    read.tree,
    placeComments(file.text, read.comments, read.tree),
    dialect,
    facts,
    writer,
  );
}

function layOut(
  file: SourceFile,
  definitions: Definition[],
  notes: Notes,
  { keyOf }: Dialect,
  { rules, starts, tokens }: Facts,
  writer: RuleWriter,
): Output {
  const above = new Map<string, string[]>();
  const standsApart = new Set<string>();
  for (const [index, { name, at }] of definitions.entries()) {
    const key = keyOf(name);
    const gap = file.text.slice(definitions[index - 1]?.end ?? 0, at.start);
    if (!above.has(key) && /\n[ \t]*\n/.test(gap)) standsApart.add(key);
    above.set(key, [...(above.get(key) ?? []), ...(notes.above.get(at.start) ?? [])]);
  }
  for (const [index, { name, heading }] of rules.entries()) {
    if (heading === undefined || heading === rules[index - 1]?.heading) continue;
    above.set(keyOf(name), [`// ${heading}`]);
    standsApart.add(keyOf(name));
  }
  const [first] = rules;
  if (first && (starts.length > 1 || tokens.has(first))) {
    const lines = above.get(keyOf(first.name)) ?? [];
    lines.splice(lines.indexOf("") + 1, 0, writer.startDirective(), "");
  }

  const output = new Output();
  let wasLong = false;
  for (const rule of rules) {
    const key = keyOf(rule.name);
    const text = writer.rule(rule, notes.beside);
    const isLong = text.includes("\n");
    if (rule !== first && (isLong || wasLong || standsApart.has(key))) output.add("\n");
    output.add(`${[...(above.get(key) ?? []), text].join("\n")}\n`, { file, ...rule.at });
    wasLong = isLong;
  }
  if (notes.atEnd.length > 0) output.add(`\n${notes.atEnd.join("\n")}\n`);
  return output;
}

function explain(doubt: Doubt, writer: RuleWriter): [reason: string, fix: string] {
  const quote = (part: Expression): string => shortened(writer.expression(part, 1), 40);
  switch (doubt.kind) {
    case "choice":
      return [
        `${quote(doubt.earlier)} can match where ${quote(doubt.later)} is needed`,
        "in the result, add a lookahead that tells them apart",
      ];
    case "repeat":
      return [
        `${quote(doubt.repeat)} never gives back text that what follows may need`,
        "in the result, add a lookahead that ends the repetition in time",
      ];
    case "left recursion":
      return [
        "it is left recursive in a way that is not analysed",
        "test the result, or rewrite the rule with a repetition",
      ];
  }
}
