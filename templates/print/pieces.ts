// A tree as a flat list of pieces of text, with the place of each node among them.

import type { Span } from "../base/types.js";
import type { Skipping } from "../base/grammar.js";
import { isNode, typeOf } from "../nodes.js";
import { NODE_PRINTERS } from "../tree-generated.js";
import { partsOf, selfHolding } from "./draft.js";
import type { Form, Job, Part } from "./output.js";
import { oldPartsOf } from "./source/reading.js";

/** Its span is that in the source, if it is from there. */
export interface Piece extends Span {
  text: string;
  /** What is put after it. */
  space: string;
  key: string;
  gap: Skipping | null;
  spare: string;
  owner: Form;
}

export interface Placed {
  form: Form;
  /** For each of its parts, how many pieces come before it. */
  marks: number[];
  from: number;
  to: number;
}

/** `placed` has children before their parents. */
export function piecesOf(job: Job, root: Form): { pieces: Piece[]; placed: Placed[] } {
  const pieces: Piece[] = [];
  const placed: Placed[] = [];
  const forms = new Set<unknown>();
  // What the next piece has before it, as the outermost node that it begins says.
  let gap: Skipping | null = null;
  let spare = "";
  const add = ({ text, key, start, end, gap: own }: Part, owner: Form) => {
    gap ??= own;
    if (key[0] === "_") spare ||= key.slice(1);
    if (!text) return;
    pieces.push({ text, space: "", key, gap, spare, start, end, owner });
    [gap, spare] = [null, ""];
  };
  const opened = (form: Form) => {
    const from = pieces.length;
    return { form, parts: partsOf(job, form), marks: [] as number[], from, to: from };
  };
  const open = [opened(root)];
  for (let top = open[0]; top; top = open[open.length - 1]) {
    const part = top.parts[top.marks.length];
    if (!part) {
      top.to = pieces.length;
      if (top.to > top.from) gap = null;
      if (isNode(top.form.value)) forms.delete(top.form.value);
      placed.push(top);
      open.pop();
      continue;
    }
    top.marks.push(pieces.length);
    gap ??= part.lead[0]?.gap ?? part.gap;
    for (const own of part.lead) add(own, top.form);
    add(part, top.form);
    const { child } = part;
    if (!child) continue;
    if (forms.has(child.value)) throw selfHolding(child.path);
    if (isNode(child.value)) forms.add(child.value);
    open.push(opened(child));
  }
  return { pieces, placed };
}

/** The parts of a parsed node, by whichever function can have written it. */
export function anyPartsOf(job: Job, value: unknown, type = typeOf(value)): Part[] | undefined {
  for (const print of NODE_PRINTERS.get(type) ?? []) {
    const parts = oldPartsOf(job, { value, print, path: type });
    if (parts) return parts;
  }
  return undefined;
}

/** A piece that was copied from the source may hold many tokens. */
export function lastTokenOf(job: Job, { text, key, owner, end }: Piece): string {
  if (key) return text;
  let token = /\S*$/.exec(text.slice(-64))?.[0] ?? "";
  let node = isNode(owner.value) && owner.value.end === end ? owner.value : undefined;
  while (node) {
    const [last, closing] = anyPartsOf(job, node)?.slice(-2) ?? [];
    const own = closing?.lead[closing.lead.length - 1] ?? last;
    if (own && !own.child) token = job.source.slice(own.start, own.end) || token;
    node = isNode(own?.child?.value) ? own.child.value : undefined;
  }
  return token;
}

/** Replaced where keywords may be written in any case. */
export const spelledPieces = piecesOf;
