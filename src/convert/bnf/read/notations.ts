// Reads a file in ABNF or EBNF, and says what its notation takes for granted.

import { Diagnostics } from "../../../grammar/diagnostics.js";
import type { SourceFile } from "../../../grammar/source.js";
import { readWith, type Comment, type Reader } from "../../read.js";
import { PASS, type Definition } from "../model.js";
import * as abnf from "./abnf.js";
import * as ebnf from "./ebnf.js";
import { stylesOf, type Style } from "./style.js";

export type Family = "abnf" | "w3c" | "iso" | "wirth";

/** Rules that a grammar may use without defining them. */
export interface Library {
  heading: string;
  definitions: Definition[];
}

export interface Source {
  file: SourceFile;
  family: Family;
  definitions: Definition[];
  comments: Comment[];
  /** Names with the same key are the same name. */
  keyOf: (name: string) => string;
  libraries: Library[];
  /** What was assumed in reading it. */
  notes: string[];
}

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

const XML_RULES = `
Char ::= [#x9#xA#xD#x20-#xD7FF#xE000-#xFFFD#x10000-#x10FFFF]
S ::= [#x20#x9#xD#xA]+
CharRef ::= '&#' ([0-9]+ | 'x' [0-9a-fA-F]+) ';'
Name ::= (NCNameStartChar | ':') (NCNameChar | ':')*
QName ::= NCName (':' NCName)?
NCName ::= NCNameStartChar NCNameChar*
NCNameChar ::= NCNameStartChar | [-.0-9#xB7#x300-#x36F#x203F#x2040]
NCNameStartChar ::= [A-Z_a-z#xC0-#xD6#xD8-#xF6#xF8-#x2FF#x370-#x37D#x37F-#x1FFF#x200C#x200D]
  | [#x2070-#x218F#x2C00-#x2FEF#x3001-#xD7FF#xF900-#xFDCF#xFDF0-#xFFFD#x10000-#xEFFFF]
`;

const EVERYDAY_RULES = `
letter ::= [A-Za-z]
digit ::= [0-9]
character ::= [#x0-#x10FFFF]
`;

const coreRules = (): Library => ({
  heading: "Core rules of RFC 5234",
  definitions: abnf.parse(CORE_RULES),
});

function library(heading: string, text: string): Library {
  return { heading, definitions: ebnf.parse(text, { style: stylesOf(text)[0] }) };
}

export function readAbnf(file: SourceFile, diagnostics: Diagnostics): Source | null {
  const read = readWith(abnf, file, diagnostics);
  if (!read) return null;
  const { tree: definitions, comments } = read;
  const keyOf = (name: string): string => name.toLowerCase();
  const libraries = [coreRules()];
  return { file, family: "abnf", definitions, comments, keyOf, libraries, notes: [] };
}

export function readEbnf(file: SourceFile, diagnostics: Diagnostics): Source | null {
  const styles = stylesOf(file.text);
  for (const style of styles) {
    const read = readWith(readerFor(style), file, new Diagnostics());
    if (!read?.tree.some(({ name }) => name !== PASS)) continue;
    const family = style.isW3c ? "w3c" : style.hasCommas ? "iso" : "wirth";
    const everyday = library("Used but not defined by the source", EVERYDAY_RULES);
    const libraries = {
      w3c: [library("Rules of XML and its namespaces", XML_RULES)],
      iso: [coreRules(), everyday],
      wirth: [everyday],
    }[family];
    const { tree: definitions, comments } = read;

    const keyOf = (name: string): string => name.replaceAll(" ", "");
    const notes = style.hasEscapes
      ? ["A backslash in quotes is read as the start of an escape."]
      : [];
    return { file, family, definitions, comments, keyOf, libraries, notes };
  }
  if (readWith(readerFor(styles[0]), file, diagnostics))
    diagnostics.error({ file, start: 0, end: 0 }, "This grammar has no rules");
  return null;
}

function readerFor(style: Style): Reader<Definition[]> {
  return {
    ParseError: ebnf.ParseError,
    parse: (source, options) => ebnf.parse(source, { ...options, style }),
  };
}
