// Questions that Peggy's syntax tree answers by itself.

import type * as tree from "./syntax.js";

export type Part = tree.Choice | tree.Sequence | tree.Element | tree.Prefixed;

export function childrenOf(part: Part): Part[] {
  switch (part.type) {
    case "Choice":
      return part.alternatives;
    case "Sequence":
      return part.elements;
    case "Repeat":
      return part.separator ? [part.body, part.separator] : [part.body];
    default:
      return "body" in part ? [part.body] : [];
  }
}

export function partsIn(part: Part, found: Part[] = []): Part[] {
  found.push(part);
  for (const child of childrenOf(part)) partsIn(child, found);
  return found;
}

/** What stands inside any parentheses that hold just one thing. */
export function unwrapped(part: Part): Part {
  const [only, ...others] = childrenOf(part);
  const isWrapper =
    part.type === "Group" ||
    part.type === "Choice" ||
    part.type === "Element" ||
    (part.type === "Sequence" && !part.action);
  return isWrapper && only && others.length === 0 ? unwrapped(only) : part;
}

export function boundsOf({ count }: tree.Repeat): tree.Bound[] {
  if (count.type !== "Range") return [count];
  return [count.min, count.max].filter((bound) => bound !== null);
}

/** Null if a bound is a label or code. */
export function constantRange(repeat: tree.Repeat): { min: number; max: number } | null {
  if (boundsOf(repeat).some(({ type }) => type !== "Integer")) return null;
  const { count } = repeat;
  if (count.type !== "Range") return { min: Number(count.text), max: Number(count.text) };
  return { min: Number(count.min?.text ?? 0), max: Number(count.max?.text ?? Infinity) };
}

/** 0 if the lower bound is a label or code. */
export function constantMin({ count }: tree.Repeat): number {
  const least = count.type === "Range" ? count.min : count;
  return least?.type === "Integer" ? Number(least.text) : 0;
}

export function blocksOf(part: Part): tree.Block[] {
  if (part.type === "Sequence") return part.action ? [part.action] : [];
  if (part.type === "Predicate") return [part.code];
  return part.type === "Repeat" ? boundsOf(part).filter((bound) => bound.type === "Block") : [];
}

export function runsCode(part: Part): boolean {
  return blocksOf(part).length > 0 || (part.type === "Repeat" && constantRange(part) === null);
}

export function nameOf({ text }: tree.Name): string {
  return text.replace(/\\u\{(\w+)\}|\\u(\w{4})/g, (escape, long?: string, short?: string) => {
    const code = Number.parseInt(long ?? short ?? "", 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}
