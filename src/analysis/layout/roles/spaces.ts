// Where a grammar with no hints gets no space between two tokens.

import { reachable } from "../../terms/graph.js";
import type { Sequence, Term } from "../../terms/ir.js";
import { KEYWORD, type Pairs } from "./pairs.js";
import type { Repeats } from "./repeats.js";
import type { Roles } from "./role.js";
import { coreOf, isToken, type Surroundings } from "./surroundings.js";

export interface Sight {
  around: Surroundings;
  pairs: Pairs;
  repeats: Repeats;
  roles: Roles;
}

const ACCESS = /^([?!&]?\.|::|\\)$/;
/** These mark what follows them wherever they stand; the others only where no operand is before them. */
const MARK = /^(@@?|#|\$\$?|\\|'|`|,@|\.\.\.)$/;
const PREFIX = /^([-+*&^%!~?:<@#$\\'`/]|\+\+|--|\*\*|&&|!!|<-|<[/?!%]|\.\.\.?|,@?)$/;
const POSTFIX = /^([?!*+%'&^]|\+\+|--|!!|\.\.\.|\[\]|[/?%]>)$/;
/** What follows one of these is no call, though it may be in brackets. */
const GOVERNING =
  /^(return|throw|raise|yield|await|if|elif|elseif|else|while|until|unless|for|switch|match|case|when|with|in|not|and|or|on|as|is|values|using|returns|import|var|const|let|type|exists|check|unique|where|select)$/i;

export function spaceTokens({ around, roles }: Sight): void {
  for (const token of around.terms.filter(isToken)) {
    if (around.is(token, /^(,|;+)$/)) roles.wish(token, "first", "GLUED");
    if (around.is(token, /[([]$/)) roles.wish(token, "last", "TIGHT");
    if (around.is(token, /^[([]/)) roles.wish(token, "first", "BRACKET");
    if (around.is(token, /^[)\]]/)) roles.wish(token, "first", "TIGHT");
  }
  for (const term of around.terms) {
    if (term.kind !== "repeat") continue;
    const { body, separator } = term;
    const isPath = around.is(separator ?? undefined, /^[/:]$/) && !around.nests(body);
    if (separator && (isPath || around.is(separator, ACCESS))) {
      roles.wish(separator, "before", "TIGHT");
      roles.wish(separator, "after", "TIGHT");
    }
    // As in `Primary Suffix*`, where one suffix may follow another.
    if (!separator && isArguments(around, body) && around.mayBeginWith(body, ACCESS))
      roles.wish(body, "before", "CALLEE", "ARGUMENTS");
  }
}

export function spaceSequence(sight: Sight, sequence: Sequence): void {
  const { around, pairs, roles } = sight;
  const items = around.itemsOf(sequence);
  const brackets = pairs.of(sequence).flatMap(({ opener, closer }) => [opener, closer]);
  for (const { kind, opener, closer, inside } of pairs.of(sequence)) {
    const before = items[items.indexOf(opener) - 1];
    if (kind === "angle" || (kind === "square" && around.is(opener, /\{$/))) {
      roles.wish(opener, "after", "TIGHT");
      roles.wish(closer, "before", "TIGHT");
    }
    if (
      kind === "angle" &&
      around.is(opener, /^(::)?<$/) &&
      (before || followsOperand(around, sequence))
    )
      roles.wish(opener, "first", "TIGHT");
    // A built-in function, as in `"sizeof" "(" Type ")"`.
    const isAll = items.slice(items.indexOf(closer) + 1).every((item) => around.is(item, /^;$/));
    const isFunction =
      before === items[0] && around.is(before, KEYWORD) && !around.mayBe(before as Term, GOVERNING);
    // A type such as `[]int` or `map[string]int`.
    const [marked, ...others] = items.slice(items.indexOf(closer) + 1).map(coreOf);
    const isPrefix =
      marked?.kind === "call" && marked.rule === around.ruleOf(sequence) && others.length === 0;
    if (
      kind === "square" &&
      isPrefix &&
      (isFunction || (!before && inside.every((item) => around.isOptional(item))))
    ) {
      roles.wish(opener, "before", "TIGHT");
      roles.wish(closer, "after", "TIGHT");
    }
    if (
      kind === "round" &&
      isAll &&
      isFunction &&
      !inside.some(sight.repeats.isBlock) &&
      !followsOperand(around, sequence)
    )
      roles.wish(opener, "before", "TIGHT");
  }
  for (const [index, item] of items.entries()) {
    if (index > 0 && isArguments(around, item)) spaceCall(sight, items, index);
    if (around.textsOf(item) && !brackets.includes(item) && items.length > 1)
      spaceSign(sight, sequence, index);
  }
  spaceTag(sight, sequence);
}

/** It can begin with a bracket, and is no expression, which could begin with a name too. */
function isArguments(around: Surroundings, term: Term): boolean {
  return (
    around.mayBeginWith(term, /^[([]$/) &&
    !around.firsts(term).some((token) => around.isName(token))
  );
}

function spaceCall({ around, roles }: Sight, items: Term[], index: number): void {
  const item = items[index] as Term;
  roles.wish(item, "before", "ARGUMENTS");
  for (const before of items.slice(0, index).reverse()) {
    const endsInName = around.lasts(before).some((token) => around.isName(token));
    // In `name "=" Value "[" Options "]"`, the bracket does not belong to the value.
    const isAssigned = around.is(items[items.indexOf(before) - 1], /^=$/) && !around.nests(before);
    if (coreOf(before).kind === "left") roles.wish(item, "before", "CALLEE");
    else if (
      (endsInName && !isAssigned) ||
      (around.beginsWith(before, /^<$/) && around.mayEndWith(before, /^>$/))
    )
      roles.wish(before, "after", "CALLEE");
    if (!around.isOptional(before)) break;
  }
}

function spaceSign({ around, roles }: Sight, sequence: Sequence, index: number): void {
  const items = around.itemsOf(sequence);
  const [sign, earlier, later] = [
    items[index] as Term,
    items.slice(0, index),
    items.slice(index + 1),
  ];
  const needed = (own: Term[]) => own.filter((item) => !around.isOptional(item));
  const [before, next] = [needed(earlier).at(-1), needed(later)[0] ?? later[0]];
  const hasOperand = before ? isOperand(around, before) : followsOperand(around, sequence);
  const isBeforeWord =
    next !== undefined &&
    around.firsts(next).every((token) => around.isName(token) || around.is(token, KEYWORD)) &&
    !around.nests(next);
  const marksNext = next !== undefined && !around.is(next, /^[^\p{L}([{]+$/u);

  if (
    around.is(sign, /^:$/) &&
    earlier.some((item) => around.is(item, /^\?$/) && !around.isOptional(item))
  )
    return;
  // `a->b` and `a:b()` name a member, where `a -> b` and `a: b` go on with anything.
  const isSuffix = before
    ? coreOf(before).kind === "left"
    : hasOperand && around.isRepeated(sequence);
  const isMember = isSuffix && isBeforeWord && around.is(sign, /^([?!&]?\.|::?|->|#|\\)$/);
  const isCall =
    around.is(sign, /^:$/) &&
    isBeforeWord &&
    needed(later).length === 2 &&
    isArguments(around, needed(later)[1] as Term);
  const isAccess = around.mayBe(sign, /^\.$/)
    ? around.is(sign, /^([?!&]?\.|::?|->)$/)
    : around.is(sign, ACCESS);
  const isTyped = around.is(sign, /^::$/) && next !== undefined && around.nests(next) && !isSuffix;
  if (isMember || isCall || (isAccess && !isTyped)) {
    if (hasOperand) roles.wish(sign, "first", "TIGHT");
    else if (earlier.length > 0 && !before) roles.wish(sign, "before", "TIGHT");
    // A full stop may end a sentence or a clause.
    if (next) roles.wish(sign, "after", "TIGHT");
    else roles.wish(sign, "before", "GLUED");
  } else if (around.is(sign, /^:$/) && (earlier.length > 0 || !around.isValue(sequence))) {
    roles.wish(sign, "first", "TIGHT");
  } else if (
    marksNext &&
    around.mayBe(sign, PREFIX) &&
    (!hasOperand || (around.is(sign, MARK) && !isSuffix))
  ) {
    // `"select" "*" "from"` has no prefix.
    const isItem =
      before !== undefined &&
      !around.isOptional(sign) &&
      !around.is(sign, MARK) &&
      (around.is(next, KEYWORD) || around.is(sign, /^[<>/]/));
    if (!isItem) roles.wish(sign, "after", "AFTER_PREFIX");
  } else if (
    before &&
    hasOperand &&
    around.mayBe(sign, POSTFIX) &&
    around.is(sign, /^([^=<>]+|\/>)$/)
  ) {
    const isLast =
      needed(later).length === 0
        ? !later.some((item) => around.nests(item) && around.canBeShort(coreOf(item)))
        : !marksNext || isArguments(around, next);
    if (isLast) roles.wish(sign, "before", "BEFORE_POSTFIX");
  }
}

/** Whether it can end in a value, and not only in a keyword or an operator. */
function isOperand(around: Surroundings, term: Term): boolean {
  return around
    .lasts(term)
    .some((token) => around.textsOf(token) === null || around.mayBe(token, /^[)\]}]$/));
}

/** Whether a value comes right before a term wherever it is used, as one does before `("+" Term)*`. */
function followsOperand(around: Surroundings, root: Term): boolean {
  const answers: boolean[] = [];
  reachable([root], (term) => {
    const parent = around.parentOf(term);
    const items = parent?.kind === "sequence" ? around.itemsOf(parent) : [];
    const before = items
      .slice(0, Math.max(0, items.indexOf(term)))
      .findLast((item) => !around.isOptional(item));
    if (before) answers.push(isOperand(around, before));
    else if (around.outer(term).length === 0) answers.push(false);
    return before ? [] : around.outer(term);
  });
  return answers.length > 0 && answers.every(Boolean);
}

/** In `"<" name Attribute* ("/>" | ">" …)`, the tag's end is not in the sequence of its beginning. */
function spaceTag({ around, roles }: Sight, sequence: Sequence): void {
  const [first, ...others] = around.itemsOf(sequence);
  const end = others.findIndex((item) => around.beginsWith(item, /^\/?>$/));
  if (!around.is(first, /^<$/) || end < 0) return;
  roles.wish(others[end] as Term, "before", "TIGHT");
  const attributes = others
    .slice(1, end)
    .map(coreOf)
    .flatMap((item) =>
      item.kind === "repeat" && !item.separator ? around.formsOf(item.body) : [],
    );
  for (const attribute of attributes) {
    const sign = attribute.kind === "sequence" ? around.itemsOf(attribute)[1] : undefined;
    for (const token of sign && around.beginsWith(sign, /^=$/) ? around.firsts(sign) : [])
      for (const side of ["first", "last"] as const) roles.wish(token, side, "TIGHT");
  }
}
