// Turns a tree into text a node at a time, so that depth needs no stack.

import { newPart, type Form, type Job, type Part } from "./output.js";
import { mergeParts } from "./source/merge.js";
import { oldPartsOf, outputOf, spanOf } from "./source/reading.js";

export function copyOf(job: Job, node: unknown): Part {
  const { start, end } = spanOf(job, node);
  return newPart("", job.source.slice(start, end), start, end);
}

export function partsOf(job: Job, form: Form): Part[] {
  if (job.source && form.path && !job.changed.has(form.value)) return [copyOf(job, form.value)];
  const [olds, { parts }] = [oldPartsOf(job, form), outputOf(job, form)];
  return olds ? mergeParts(job, olds, parts) : parts;
}

export function selfHolding(path: string): TypeError {
  return new TypeError(`Cannot print ${path}: the tree holds itself there`);
}

export function draftText(job: Job, root: Form): string {
  let text = "";
  const open = new Set<unknown>();
  const pending: (Part | Form)[] = partsOf(job, root).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("print" in next) {
      open.delete(next.value);
      continue;
    }
    const { lead, child } = next;
    for (const part of [...lead, next]) text += part.text;
    if (!child) continue;
    if (open.size === open.add(child.value).size) throw selfHolding(child.path);
    pending.push(child);
    for (const part of partsOf(job, child).reverse()) pending.push(part);
  }
  return text;
}
