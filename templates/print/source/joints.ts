// The text between two parts of a node in the source, and the comments in it.

import { MAIN_SKIPPING } from "../../tree-generated.js";
import type { Job, Part } from "../output.js";

/** A comment, with the whitespace before it. */
export interface Remark {
  space: string;
  text: string;
  endsLine: boolean;
}

export interface Joint {
  /** Separators and optional tokens. */
  lead: string;
  /** The whitespace that it would end with if it had no comments, and does end with. */
  space: string;
  rest: string;
  /** The comments that go with the part before it, and with the next. */
  trailing: Remark[];
  leading: Remark[];
}

export function breaksLine(text: string): boolean {
  return /[\r\n]/.test(text);
}

/** The length of the comment that `run` begins with. What %skip takes may be one too. */
export function commentLength({ parser }: Job, run: string): number {
  const skips = (text: string) => parser.endOfGap(MAIN_SKIPPING, text, 0);
  if (/^\s/.test(run) || skips(`${run.charAt(0)}x`) === 1) return 0;
  for (const { 0: ending, index = 0 } of run.matchAll(/\r\n?|\n|$/g)) {
    const end = skips(run.slice(0, index) + (ending && `${ending}x`));
    if (end > 0 && end <= index + ending.length) return run.slice(0, end).trimEnd().length;
    if (end === 0 && skips(run) === 0) break;
  }
  return 0;
}

export function jointBefore(job: Job, olds: Part[], place: number): Joint {
  const [before, after] = [olds[place - 1], olds[place]];
  const remarks: Remark[] = [];
  let [lead, rest, trailing, isOnFirstLine] = ["", "", 0, place > 1];
  let run = before && after ? job.source.slice(before.end, after.start) : "";
  while (run) {
    const length = commentLength(job, run);
    const text = run.slice(0, length || 1);
    run = run.slice(text.length);
    if (text.trim() === "") {
      rest += text;
      isOnFirstLine &&= !breaksLine(text);
      continue;
    }
    const next = job.source.charAt(after?.start ?? 0);
    const endsLine = /^[ \t]*([\r\n]|$)/.test(run + next);
    if (length > 0) remarks.push({ space: rest, text, endsLine });
    else lead += rest + text;
    // A heading, which has a blank line after it, stays with the bracket before it.
    const isHeading = before?.key[0] !== "." && /^[ \t]*\r?\n\s*\n/.test(run);
    if (length === 0 || (isOnFirstLine && endsLine) || isHeading || olds.length === 2)
      trailing = remarks.length;
    rest = "";
  }
  const leading = remarks.splice(trailing);
  const space = leading[0]?.space ?? rest;
  return { lead, space, rest, trailing: remarks, leading };
}

/** Puts a line break after each comment that needs one. */
export function joinRemarks(remarks: Remark[], lineBreak: string): string {
  let [joined, isOpen] = ["", false];
  for (const { space, text, endsLine } of remarks) {
    const isClosed = !isOpen || /^[ \t]*[\r\n]/.test(space + text);
    joined += (isClosed ? "" : lineBreak) + space + text;
    isOpen = endsLine;
  }
  return joined;
}
