// Text of which the tree keeps nothing: as little of it as will do, or what the source has.

import type { Scanner } from "../lexer.js";
import { addPart, append, newPart, nextStart, Output, type Fill } from "../output.js";
import { put, putLead } from "../verbs.js";
import { attempt, decide } from "./attempts.js";

function putFill(out: Output, fill: Fill): void {
  if (typeof fill !== "string") fill(out);
  else if (fill) put(out, fill);
}

/** A part without text, which tells later steps about the gap that it stands in. */
function noteInLead(out: Output, key: string): void {
  out.lead = [...out.lead, newPart(key)];
}

/** Text that may be left out, and so is. `spare` is whitespace that it could be. */
export function putMaybe(out: Output, fill: Fill, spare = ""): void {
  if (!out.form) out.spare ||= spare;
  else if (out.pos >= 0) {
    attempt(out, () => {
      putLead(out, fill);
    });
  } else if (decide(out, "optional")) {
    noteInLead(out, "!");
    putLead(out, fill);
  } else if (spare) noteInLead(out, `_${spare}`);
}

export interface Several {
  min?: number;
  max?: number;
  separator?: Fill;
  spare?: string;
}

/** Text that may be repeated, and so is written as few times as possible. */
export function putSeveral(
  out: Output,
  fill: Fill,
  { min = 0, max = Infinity, separator = "", spare = "" }: Several = {},
): void {
  let count = 0;
  const round = () => {
    if (count > 0) putFill(out, separator);
    putFill(out, fill);
  };
  for (; count < min; count++) round();
  for (let pos = -1; count < max && (count === min || out.pos > pos); count++) {
    pos = out.pos;
    putMaybe(out, round, spare);
  }
}

/** Texts that all give the same tree. Together they are one part, whose text in the source stays. */
export function putAnyOf(out: Output, options: Fill[], usual = 0): void {
  const { form, parts, lead, isSeparated, isLead, gap } = out;
  const from = parts.length;
  let chosen = usual;
  if (out.pos < 0) {
    for (let step = 1; step < options.length && decide(out, "option"); step++)
      chosen = (usual + step) % options.length;
    if (chosen !== usual && isLead) noteInLead(out, "!");
    putFill(out, options[chosen] ?? "");
  } else {
    const fits = (fill: Fill) =>
      attempt(out, () => {
        putFill(out, fill);
      });
    out.failed ||= !options.some(fits);
  }
  if (!form || isLead || out.failed) return;
  const own = [...parts.splice(from).flatMap((part) => [...part.lead, part]), ...out.lead];
  const inner = own.slice(lead.length).map((part) => ({ ...part, lead: [] }));
  const isOwn = chosen !== usual || decide(out, "optional");
  const start = inner.find(({ text }) => text)?.start ?? out.pos;
  const part = { ...newPart(isOwn ? "!" : "'", "", start, out.pos), lead, isSeparated, gap };
  const child = { ...form, value: null, olds: undefined, out: new Output(out.job, form) };
  child.out.parts = inner;
  parts.push(out.pos < 0 ? { ...part, child } : part);
  [out.lead, out.isSeparated] = [[], false];
}

/** A token whose text the tree does not keep. */
export function putExample(out: Output, text: string, token: Scanner): void {
  if (!out.form) {
    append(out, text);
    return;
  }
  const { parser, source } = out.job;
  const start = out.pos < 0 ? -1 : nextStart(out);
  const end = start < 0 ? -1 : parser.endOfToken(token, source, start);
  if (end < start) out.failed = true;
  else addPart(out, newPart(`'${String(token)}`, start < 0 ? text : source.slice(start, end)));
}
