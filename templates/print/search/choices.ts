// Choices that only trying can settle. Near an edit, the way that is most like the source wins.

import type { Skipping } from "../../base/grammar.js";
import { isList, isNode, isObject, keysOf, typeOf, type Fields } from "../../nodes.js";
import { fieldPath, nextStart, type Output, type Part, type Print } from "../output.js";
import { kindOfJoint } from "../source/merge.js";
import { identityOf } from "../source/partners.js";
import { originOf, spanOf } from "../source/reading.js";
import { attempt, decide, isFlipped, refuse, type Arranged, type Search } from "./attempts.js";

const MAX_BRACKETS = 2;

/** The old parts of the node that is being written anew. */
export function guideOf({ form, pos }: Output): Part[] | undefined {
  const arranged: Arranged | null = form;
  return pos < 0 ? arranged?.olds : undefined;
}

/** For a node's old parts: the kinds of joint among them, and where each child stood. */
const indexes = new WeakMap<Part[], { kinds: Set<string>; places: Map<unknown, number> }>();
const MAX_ANCHOR_DISTANCE = 16;

/** How many of the parts from `from` on stand as none did in the source. */
export function strayCount({ job, parts }: Output, olds: Part[], from: number): number {
  const { kinds, places } = indexes.get(olds) ?? {
    kinds: new Set(olds.map((_, place) => kindOfJoint(olds, place))),
    places: new Map(olds.map((old, place) => [old.child && identityOf(job, old), place])),
  };
  indexes.set(olds, { kinds, places });
  const shiftAt = (index: number) => {
    const part = parts[index];
    const place = part?.child ? places.get(identityOf(job, part)) : undefined;
    return index === 0 ? 0 : place && place - index;
  };
  let count = 0;
  let shift: number | undefined;
  for (let index = from; index < parts.length; index++) {
    if (!kinds.has(kindOfJoint(parts, index))) count++;
    if ((parts[index]?.child as Arranged | null)?.isStrange) count++;
    shift ??= shiftAt(index);
  }
  // Where the source has both `[ ]` and `{ }`, an old child nearby tells which one stood here.
  for (let back = 1; back <= MAX_ANCHOR_DISTANCE; back++) shift ??= shiftAt(from - back);
  const isMoved = from < parts.length && olds[from + (shift ?? 0)]?.key !== parts[from]?.key;
  return count + (isMoved ? 0.5 : 0);
}

/**
 * Items of several fields keep their old order; otherwise the fewest strays come first. Null if an
 * option was just like the source, and has been written.
 */
function byLikeness(out: Output, value: unknown, options: Print[], olds: Part[]): Print[] | null {
  const [from, taken] = [out.parts.length, out.taken.length];
  // Mending needs the other options too, which are then worth their time.
  const isMended = (out.job as Search).reopened.size > 0 && isNode(value ?? out.form?.value);
  const rated: { option: Print; place: number; strays: number }[] = [];
  const isAlike = (option: Print) =>
    attempt(out, () => {
      option(out, value);
      if (out.failed) return;
      const queue = out.taken[taken];
      const count = out.taken.slice(taken).filter((own) => own === queue).length;
      const place = queue?.places[queue.taken - count] ?? Number.MAX_SAFE_INTEGER;
      const strays = strayCount(out, olds, from);
      rated.push({ option, place, strays });
      const takesItems = rated.some((own) => own.place < Number.MAX_SAFE_INTEGER);
      out.failed = takesItems || strays > 0 || isMended;
    });
  if (options.some(isAlike)) return null;
  return rated.sort((a, b) => a.place - b.place || a.strays - b.strays).map(({ option }) => option);
}

/** An option that is `false` has been ruled out already. */
export function putEither(out: Output, value: unknown, ...given: (Print | false)[]): void {
  const olds = guideOf(out);
  const possible = given.filter((option) => option !== false);
  const options = olds ? byLikeness(out, value, possible, olds) : possible;
  let left = options?.length ?? 0;
  const isWritten = (option: Print) =>
    attempt(out, () => {
      option(out, value);
      out.failed ||= --left > 0 && decide(out, "option");
    });
  if (options?.some(isWritten) === false) refuse(out, value);
}

/** A group that may be left out when it has no values. */
export function putOptional(out: Output, isWanted: boolean, body: (out: Output) => void): void {
  if (isWanted) body(out);
  if (isWanted || !out.form) return;
  const [olds, from] = [guideOf(out), out.parts.length];
  const isAsked = out.pos >= 0 || decide(out, "optional");
  if (!isAsked && !olds) return;
  attempt(out, () => {
    body(out);
    if (olds && !isAsked) out.failed ||= strayCount(out, olds, from) >= 1;
  });
}

export function kindOfValue(value: unknown): string {
  if (isList(value)) return "a list";
  if (isObject(value)) return typeOf(value) || "an object";
  return typeof value === "string" ? "a text" : "no value";
}

export function fieldOf(node: unknown, key: string): unknown {
  return (node as Fields)[key];
}

export function isAmong(value: unknown, texts: (string | null)[]): boolean {
  return texts.includes((value ?? null) as string | null);
}

const oldBrackets = new WeakMap<Part[], Map<unknown, number>>();

/** Those that a node had in the source stay, even if they are not needed. */
function bracketsWanted(out: Output, value: unknown): number {
  const [job, olds] = [out.job as Search, guideOf(out)];
  const kind = `brackets ${fieldPath(out)} ${typeOf(value)}`;
  out.decisions.push({ owner: value, name: "brackets", kind, index: out.parts.length });
  const asked = isFlipped(job, value, "brackets", kind) ? 1 : 0;
  if (!olds) return asked;
  const entry = ({ child, key }: Part) => {
    const { start = -1, end = -1 } = (child?.value ?? {}) as Partial<Part>;
    const arranged: Arranged | null = child;
    return [`${key} ${String([start, end])}`, arranged?.brackets ?? 0] as const;
  };
  const counts = oldBrackets.get(olds) ?? new Map(olds.map(entry));
  oldBrackets.set(olds, counts);
  const { start, end } = originOf(job, value) ?? {};
  return Math.max(asked, counts.get(`.${out.key} ${String([start, end])}`) ?? 0);
}

/** Whether a node is to stand in more brackets than are open, though the grammar needs none. */
export function wantsBrackets(out: Output, value: unknown): boolean {
  if (!out.form || !isNode(value)) return false;
  if (out.pos < 0) return bracketsWanted(out, value) > (out.bracketed === value ? out.brackets : 0);
  const { start, end } = spanOf(out.job, value);
  return start < end && start > nextStart(out);
}

/** Empty for a node that is to stand in brackets first. */
export function kindToPrint(out: Output, value: unknown): string {
  return wantsBrackets(out, value) ? "" : kindOfValue(value);
}

/** A way back to a rule that is writing the same value, as in `"(" @Expr ")"`. */
export function putBracketed(out: Output, value: unknown, print: Print): void {
  const { bracketed, brackets } = out;
  const open = bracketed === value ? brackets : 0;
  const isFollowing = out.pos >= 0 && !isNode(value) && open < 8 * MAX_BRACKETS;
  if (out.failed || (open >= MAX_BRACKETS && !isFollowing && !wantsBrackets(out, value))) {
    refuse(out, value);
    return;
  }
  [out.bracketed, out.brackets] = [value, open + 1];
  print(out, value);
  [out.bracketed, out.brackets] = [bracketed, brackets];
}

/** A plain object with no other keys than these. */
export function isRecord<Key extends string>(
  out: Output,
  value: unknown,
  keys: Key[],
): value is Partial<Record<Key, unknown>> {
  const isPlain = isObject(value) && !isList(value) && !isNode(value);
  if (!isPlain || !keysOf(value).every((key) => keys.includes(key as Key))) refuse(out, value);
  return !out.failed;
}

export function tupleOf(out: Output, value: unknown, length: number): unknown[] {
  if (isList(value) && value.length === length) return value;
  refuse(out, value);
  return [];
}

/** A gap belongs to the innermost rule that holds the tokens on both its sides. */
export function putSkipping(out: Output, mode: Skipping, body: () => void): void {
  const { mode: outer, text, lead, pos } = out;
  const count = out.parts.length;
  out.mode = mode;
  body();
  out.mode = outer;
  const hasWritten = out.text.length > text.length || out.parts.length > count || out.lead !== lead;
  if (pos < 0 ? hasWritten : out.pos > pos) out.gap = outer;
}
