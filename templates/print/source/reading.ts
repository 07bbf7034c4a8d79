// Finds where the parts of a parsed node stand in the source, by following its print function.

import type { Span } from "../../base/types.js";
import type { TreeNode } from "../../nodes.js";
import { addPart, newPart, nextStart, Output } from "../output.js";
import type { Form, Job, Part } from "../output.js";

/** The parsed node that one stands for. A node that has not changed can stand for itself. */
export function originOf({ changed }: Job, node: unknown): TreeNode | undefined {
  return changed.has(node) ? changed.get(node) : (node as TreeNode);
}

export function wholeSpan({ source }: Job): Span {
  return { start: source.startsWith("\uFEFF") ? 1 : 0, end: source.length };
}

export function spanOf(job: Job, node: unknown): Span {
  return node === job.outermost ? wholeSpan(job) : (node as Span);
}

/** Writes a form between two empty parts, or follows it through `span`. */
export function outputOf(job: Job, form: Form, span?: Span): Output {
  const isWhole = span && (!form.path || form.value === job.outermost);
  const out = new Output(job, form);
  out.pos = span?.start ?? -1;
  addPart(out, newPart("start"));
  const gap = isWhole ? job.skipping : null;
  out.gap = gap;
  form.print(out, form.value, ...(form.levels ?? []));
  out.gap = gap;
  out.failed ||= span !== undefined && nextStart(out) !== span.end;
  addPart(out, newPart("end", "", span?.end));
  return out;
}

/** The parts that a node had in the source, if this function can have written it. */
export function oldPartsOf(job: Job, { value, print, path }: Form): Part[] | undefined {
  const old = job.source && originOf(job, value);
  if (!path || !old) return path ? undefined : job.whole;
  const out = outputOf(job, { value: old, print, path }, spanOf(job, old));
  return out.failed ? undefined : out.parts;
}
