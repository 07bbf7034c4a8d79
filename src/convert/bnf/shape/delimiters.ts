// Specifications write `'"' {character} '"'`, and say in prose that the first closing quote ends it.

import * as sets from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, ExpressionOf, Rule } from "../model.js";

interface Delimited {
  open: Expression;
  loop: ExpressionOf<"repeat">;
  close: ExpressionOf<"literal">;
}

/** Stops each loop of a token that could run over its closing delimiter. True if there was one. */
export function closeAtDelimiters(rule: Rule, grammar: Grammar): boolean {
  const open = model.partsIn(rule.body).flatMap((part) => {
    const found = delimited(part, grammar);
    const runsOver =
      found &&
      sets.isSubset(sets.charsOf(found.close.text), grammar.singleCharsOf(found.loop.body));
    return runsOver ? [found] : [];
  });
  for (const { loop, close } of open) loop.body = model.joined(model.not({ ...close }), loop.body);
  return open.length > 0;
}

/** In `char = any | "\\" '"'`, a backslash that begins an escape is not meant to be `any`. */
export function putEscapesFirst(rule: Rule, grammar: Grammar): void {
  const isEscape = (part: Expression): boolean => {
    if (part.kind === "literal") return part.text.length > 1 && part.text.startsWith("\\");
    if (part.kind === "sequence")
      return literalOf(part.items[0], grammar)?.text.startsWith("\\") ?? false;
    if (part.kind === "choice") return part.alternatives.every(isEscape);
    const target = part.kind === "reference" && grammar.target(part);
    return target && !grammar.recursion.has(target) && isEscape(target.body);
  };
  for (const part of model.partsIn(rule.body)) {
    if (part.kind !== "choice") continue;
    const escapes = part.alternatives.filter(isEscape);
    if (escapes.length === 0) continue;
    part.alternatives = part.alternatives.map((own) => {
      if (!sets.has(grammar.charsOf(own) ?? [], 0x5c)) return own;
      const plain = model.joined(model.not(model.copyOf(model.choice(escapes))), own);
      return { ...plain, notes: own.notes ?? [] };
    });
  }
}

/** Where the grammar has `..`, the real number `1.` must not take the first dot of `1..5`. */
export function leaveDoubledSigns(rule: Rule, signs: Set<string>, grammar: Grammar): void {
  for (const part of model.partsIn(rule.body)) {
    if (part.kind !== "sequence") continue;
    const index = part.items.findLastIndex((item) => !grammar.canBeEmpty(item));
    const last = part.items[index];
    if (
      (index > 0 || !model.alternativesOf(rule.body).includes(part)) &&
      last?.kind === "literal" &&
      /^\W$/.test(last.text) &&
      signs.has(last.text.repeat(2))
    )
      part.items.splice(index + 1, 0, model.not(model.literal(last.text)));
  }
}

/**
 * A comment that is described in words and symbols, as ISO's own is, may hold the line ends that its
 * grammar leaves to the prose. So anything may stand between its delimiters.
 */
export function commentFrom(rule: Rule, grammar: Grammar): void {
  const [only, ...others] = model.alternativesOf(rule.body);
  const found = only && others.length === 0 ? delimited(only, grammar) : null;
  if (!found || grammar.isBlank(found.close)) return;
  if (sets.has(grammar.alphabetOf(found.loop), 0x0a)) return;
  const inner = grammar.recursion.has(rule) ? [model.reference(rule)] : [];
  const any = model.joined(model.not({ ...found.close }), model.chars(model.ANY));
  if (inner.length > 0) model.itemsOf(any).splice(1, 0, model.not(model.copyOf(found.open)));
  found.loop.body = model.choice([...inner, any]);
}

function delimited(part: Expression, grammar: Grammar): Delimited | null {
  const items = model.itemsOf(part);
  const [open, loop, close] = [
    literalOf(items[0], grammar),
    items.at(-2),
    literalOf(items.at(-1), grammar),
  ];
  const isLoop = loop?.kind === "repeat" && loop.max === Infinity;
  return open && close && isLoop && /^\W+$/.test(close.text) ? { open, loop, close } : null;
}

function literalOf(part: Expression | undefined, grammar: Grammar): ExpressionOf<"literal"> | null {
  const text = part && grammar.onlyTextOf(part);
  return text ? { kind: "literal", text, ignoreCase: false } : null;
}
