// Where a grammar with no hints gets line breaks and indentation.

import type { Sequence, Term } from "../../terms/ir.js";
import { KEYWORD } from "./pairs.js";
import { OPERATOR, type Repeat } from "./repeats.js";
import type { Sight } from "./spaces.js";
import { coreOf, wrappersOf } from "./surroundings.js";

/** What follows an assignment or a comparison stays beside it, and breaks inside itself. */
const RELATING = /=$|^(<|>|<-|->|=>|:)$/;

export function breakRepeat({ around, repeats, roles }: Sight, repeat: Repeat): void {
  const manner = repeats.mannerOf(repeat);
  const { body, separator } = repeat;
  if (manner === "run") return;
  const wish = manner === "lines" ? "LINE" : "SOFT";
  const isLed = !separator && (manner === "operators" || around.beginsWith(body, /^[,;]$/));
  if (isLed) {
    const forms = around.formsOf(body).filter((form) => form.kind === "sequence");
    for (const [sign, next] of forms.map((form) => around.itemsOf(form)))
      if (sign && next) roles.wish(sign, "after", wish);
  } else roles.wish(body, "before", wish);
  if (manner === "form") roles.shape(repeat, "HAS_HEAD");
  if (manner === "operators" && separator)
    roles.shape(repeat, "IS_GROUP", "HUGS", "HANGS", "JOINS");
}

export function breakSequence(sight: Sight, sequence: Sequence): void {
  const { around, pairs, repeats, roles } = sight;
  const items = around.itemsOf(sequence);
  if (items.length < 2) return;
  breakBrackets(sight, sequence);
  const [isBlock, isList] = [repeats.isBlock(sequence), repeats.isList(sequence)];
  const isTop =
    pairs.placesOf(sequence).has("root") && !around.analysis.recursion.has(around.ruleOf(sequence));
  /** The last block so far, whose lines the optional items after it go on with. */
  let open: "none" | "plain" | "indented" = "none";
  for (const [index, item] of items.entries()) {
    const pair = pairs.holding(sequence, item);
    const [before, next] = [items[index - 1], items[index + 1]];
    const isClause = repeats.endsInBlock(item) && !repeats.isBlock(item);
    const goesOn: boolean =
      open !== "none" && around.isOptional(item) && !isClause && !around.isBlank(item);
    if (repeats.isBlock(item) || goesOn) {
      const isIndented: boolean = goesOn
        ? open === "indented"
        : !pair && !isBlock && isUnderHead(sight, items, index, isTop);
      if (isIndented) roles.shape(item, "INDENTS");
      // Its line breaks are its own, and not those of a call that it stands in.
      if (isIndented) roles.shape(sequence, "IS_GROUP");
      if (isIndented && !goesOn) roles.wish(item, "first", "OPENS");
      roles.wish(item, "before", "LINE");
      // Whatever comes after a block that nothing closes begins a line.
      roles.wish(item, isIndented ? "last" : "after", "LINE");
      open = isIndented ? "indented" : "plain";
      continue;
    }
    if (open === "indented" && !around.isOptional(item) && !around.isBlank(item))
      roles.wish(item, "before", "CLOSES");
    if (
      open !== "none" &&
      around.is(item, KEYWORD) &&
      !around.isOptional(item) &&
      next === undefined
    )
      roles.wish(item, "before", "CLOSES");
    if (!around.isOptional(item)) open = "none";
    if (isClause && pair?.kind !== "round") roles.wish(item, "after", "LINE");

    const core = coreOf(item);
    const isFilling =
      pair &&
      pair.kind !== "angle" &&
      (pair.inside.length === 1 || (core.kind === "repeat" && repeats.mannerOf(core) === "more"));
    if (repeats.isList(item) && !isList && !isFilling)
      roles.shape(item, "IS_GROUP", "HUGS", "JOINS", ...(hasHints(core) ? [] : ["HANGS" as const]));
    if (core.kind === "repeat" && !core.separator && repeats.mannerOf(core) === "operators")
      roles.shape(items.length === 2 ? sequence : item, "IS_GROUP", "HUGS", "HANGS", "JOINS");
    if (next && pair?.kind !== "round" && around.mayEndWith(item, /^;$/)) {
      const isWhole = around.textsOf(item) === null && (core.kind === "call" || isTop);
      const isHeader = items.slice(index + 1).some((own) => around.is(own, /^;$/)) && !isTop;
      if ((isWhole && !isHeader) || isTop || around.beginsWith(next, KEYWORD))
        roles.wish(item, "after", "AFTER_STATEMENT");
    }
    // Where a rule takes line breaks itself, as in `"=" newline* Value`.
    const isLed = around
      .formsOf(core.kind === "repeat" ? core.body : item)
      .some((form) => form.kind === "sequence" && around.isBlank(around.itemsOf(form)[0] ?? form));
    if (isLed && index > 0 && !pair && !isBlock && !isList && !around.isBlank(item) && !isTop)
      roles.shape(sequence, "IS_GROUP", "HANGS");
    if (
      before &&
      index > 1 &&
      around.isBlank(before) &&
      !pair &&
      !isBlock &&
      !isList &&
      !around.isBlank(item) &&
      !pairs.of(sequence).some(({ closer }) => closer === item) &&
      !isTop
    )
      roles.shape(sequence, "IS_GROUP", "HANGS");
  }
  breakOperators(sight, sequence);
  breakClauses(sight, sequence);
}

/** Whether a block stands under a keyword or a colon, or before something that closes it. */
function isUnderHead(
  { around, repeats }: Sight,
  items: Term[],
  index: number,
  isTop: boolean,
): boolean {
  const isNeeded = (item: Term) =>
    !around.isOptional(item) && !around.isBlank(item) && !repeats.isBlock(item);
  const [earlier, later] = [
    items.slice(0, index).filter(isNeeded),
    items.slice(index + 1).filter(isNeeded),
  ];
  const before = earlier.at(-1);
  if (!before) return false;
  if (around.is(before, KEYWORD) || around.is(before, /^(:|->|=>|=)$/)) return true;
  if (isTop) return around.is(later[0], KEYWORD) && later.length === 1;
  return later.length > 0 || around.is(earlier[0], KEYWORD);
}

function hasHints(term: Term): boolean {
  const parts = term.kind === "repeat" && term.separator ? [term.body, term.separator] : [];
  return parts.flatMap(wrappersOf).some((own) => own.hintsBefore?.length || own.hintsAfter?.length);
}

function breakBrackets({ around, pairs, repeats, roles }: Sight, sequence: Sequence): void {
  for (const { kind, opener, closer, inside } of pairs.of(sequence)) {
    const forms = inside.flatMap((item) => around.formsOf(item));
    const isForm = forms.some(
      (term) => term.kind === "repeat" && repeats.mannerOf(term) === "form",
    );
    roles.shape(opener, "IS_OPENER");
    roles.shape(closer, "IS_CLOSER");
    const hasLines = inside.some(repeats.isBlock);
    if (kind === "round" && !hasLines && !isForm) roles.shape(opener, "HUGS");
    const canGrow =
      kind === "curly" || inside.some((item) => around.nests(item) || repeats.isList(item));
    if (kind === "angle" || isForm || !(canGrow || hasLines)) continue;
    roles.wish(opener, "after", "SOFT");
    roles.wish(closer, "before", "SOFT");
    for (const item of inside)
      if (around.is(item, /^[,;]$/) && pairs.holding(sequence, item)?.opener === opener)
        roles.wish(item, "after", "SOFT");
  }
}

/** A long chain of one level breaks after each operator, and a conditional before `?` and `:`. */
function breakOperators({ around, roles }: Sight, sequence: Sequence): void {
  const [left, sign, right, colon, ...others] = around.itemsOf(sequence) as [Term, Term, ...Term[]];
  const isOperand = (term: Term | undefined) =>
    term !== undefined &&
    (coreOf(term).kind === "left" ||
      (around.nests(term) && around.canBeShort(term) && !around.isOptional(term)));
  const words = [sign, right, colon, ...others].filter(
    (item) => item && !around.isOptional(item) && around.beginsWith(item, KEYWORD),
  );
  if (coreOf(left).kind === "left" && words.length > 1) {
    // As in `left:Source kind:Kind? "join" Table "on" Test`.
    roles.shape(sequence, "IS_GROUP", "HUGS", "HANGS", "CHAINS");
    roles.chains.set(sequence, around.ruleOf(sequence).name);
    roles.shape(sequence, "BREAKS_SECOND");
    return;
  }
  if (!isOperand(left) || !isOperand(right) || around.isOptional(sign)) return;
  if (around.is(sign, /^\?$/) && colon && around.is(colon, /^:$/) && others.length === 1) {
    roles.shape(sequence, "IS_GROUP", "HUGS", "HANGS");
    for (const own of [sign, colon]) roles.wish(own, "before", "SOFT");
    return;
  }
  const isOperator = around
    .textsOf(sign)
    ?.every((text) => OPERATOR.test(text) || KEYWORD.test(text));

  if (colon || !isOperator || around.is(sign, RELATING) || around.mayBe(sign, /^==?$/)) return;
  roles.shape(sequence, "IS_GROUP", "HUGS", "HANGS", "JOINS", "CHAINS");
  roles.wish(sign, "after", "SOFT");
  const climb = around.parentOf(sequence);
  const level =
    climb?.kind === "climb"
      ? climb.operators.find(({ body }) => body === sequence)?.level
      : undefined;
  roles.chains.set(
    sequence,
    `${around.ruleOf(sequence).name} ${level ?? around.textsOf(sign)?.join(" ")}`,
  );
}

/** A long statement with several optional clauses, as a query has, gets a line for each. */
function breakClauses({ around, pairs, repeats, roles }: Sight, sequence: Sequence): void {
  const items = around.itemsOf(sequence);
  const clauses = items.filter((item, index) => {
    const before = items.slice(0, index).findLast((own) => !around.isOptional(own));
    const isLong = around.canBeLong(item)
      ? around.nests(item) || around.lasts(item).some((token) => around.isName(token))
      : !around.isOptional(item) && index < items.length - 1;
    return (
      before &&
      !around.is(before, KEYWORD) &&
      isLong &&
      around.beginsWith(item, KEYWORD) &&
      !pairs.holding(sequence, item)
    );
  });
  const hasBlocks = items.some(
    (item) => repeats.isBlock(item) || repeats.endsInBlock(item) || around.mayEndWith(item, /^\}$/),
  );
  if (hasBlocks || clauses.filter((item) => around.isOptional(item)).length < 2) return;
  roles.shape(sequence, "IS_GROUP");
  for (const item of clauses) roles.wish(item, "before", "SOFT");
}
