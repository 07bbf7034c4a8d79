import { parse } from "../api/parse.js";
import { entriesOf, type Entry } from "../base/log.js";
import type { Options } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import { settleGaps } from "./gaps.js";
import { LayoutParser, OUTER_GAPS } from "./generated.js";
import { breakCrowdedGroups, simplifyStretches } from "./groups.js";
import { Outliner, type Outline } from "./outline.js";
import { LayoutWriter, type Style } from "./writer.js";

export interface Layout {
  /** The length that lines keep to where they can; 80 by default. */
  width?: number | undefined;
  /** One step of indentation: a number of spaces, or a tab; 2 by default. */
  indent?: number | "\t" | undefined;
}

/** A text that has been parsed in order to lay it out. */
export interface Reading {
  parser: LayoutParser;
  entries: Entry[];
  outline: Outline;
}

export interface Page {
  text: string;
  /** Where each token starts in it. */
  starts: Int32Array;
  /** Laying it out again is sure to change nothing. */
  isSettled: boolean;
}

const MAX_PASSES = 6;

/** Lays `source` out. Only whitespace changes. Throws a ParseError if it does not parse. */
export function format(source: string, layout: Layout = {}, options = {} as Options): string {
  const style = styleOf(source, layout);
  let text = source;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const reading = readForLayout(text, options);
    if (!reading) parse(text, options);
    if (!reading) break;
    const page = soundPageOf(reading, style);
    if (page.isSettled || page.text === text) return page.text;
    text = page.text;
  }
  return source;
}

export function styleOf(source: string, { width = 80, indent = 2 }: Layout): Style {
  if (typeof source !== "string") throw new TypeError("The source to format must be a string");
  if (typeof width !== "number" || !(width > 0))
    throw new TypeError("The layout's width must be a number above 0");
  if (indent !== "\t" && !(Number.isInteger(indent) && indent >= 0))
    throw new TypeError('The layout\'s indent must be a number of spaces, or "\\t"');
  const lineBreak = (/\r?\n/.exec(source) ?? /\r/.exec(source))?.[0] ?? "\n";
  return { width, step: indent === "\t" ? indent : " ".repeat(indent), lineBreak };
}

/** Null if it does not parse. */
export function readForLayout(source: string, options: Options): Reading | null {
  const parser = new LayoutParser(source, { ...options, onComment: undefined }, NEVER);
  if (!("value" in parser.run(true))) return null;
  const entries = entriesOf(parser.logged);
  const { outline } = new Outliner(source, entries);
  const { wishes, count } = outline;
  for (const gap of [0, count])
    wishes[gap] = (wishes[gap] ?? 0) | (OUTER_GAPS.get(options.startRule) ?? 0);
  return { parser, entries, outline };
}

export function pageOf({ outline, parser }: Reading, style: Style): Page {
  const gaps = settleGaps(outline, parser);
  simplifyStretches(outline, gaps);
  breakCrowdedGroups(outline, gaps);
  const writer = new LayoutWriter(outline, gaps, style);
  const text = writer.write();
  return { text, starts: writer.starts, isSettled: !writer.hasMovedComment };
}

/** In this grammar, no whitespace between tokens can change how they are read. */
export function soundPageOf(reading: Reading, style: Style): Page {
  return pageOf(reading, style);
}
