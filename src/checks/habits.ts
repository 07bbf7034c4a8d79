// What regular expressions and other grammar formats spell alike, but mean differently.

import { factsOf } from "../analysis/code/user-code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { formatExpression } from "../grammar/format.js";
import { allExpressions, allParts, labelsIn } from "../grammar/model.js";
import type { Expression, ExpressionOf, Grammar, SequenceExpression } from "../grammar/model.js";
import { textAt, type Place } from "../grammar/source.js";

type Warning = [at: Place, message: string, fix: string];

export function warnOfForeignHabits(grammar: Grammar, diagnostics: Diagnostics): void {
  const names = new Set(grammar.rules.map(({ name }) => name.text));
  const declared = [...grammar.code, ...grammar.setup].flatMap(
    (code) => factsOf(code, true).declarations,
  );
  const unbound = new Set(names);
  for (const { name } of declared) unbound.delete(name);
  for (const { body } of grammar.rules) for (const label of labelsIn(body)) unbound.delete(label);

  for (const expression of allExpressions(grammar)) {
    for (const warning of warningsFor(expression)) if (warning) diagnostics.warn(...warning);
  }

  function warningsFor(expression: Expression): (Warning | null)[] {
    switch (expression.kind) {
      case "except":
        return [quotedRange(expression.at)];
      case "sequence":
        return [
          ...expression.elements.map((first, index) => {
            const last = expression.elements[index + 3];
            const isRange = last && first.kind === "literal";
            return isRange ? quotedRange({ ...first.at, end: last.at.end }) : null;
          }),
          countAsAction(expression),
          repetitionAsAction(expression, unbound),
        ];
      case "optional":
        return [lazyRepetition(expression)];
      case "class":
        return [optionAsClass(expression, names) ?? slipInClass(expression)];
      case "lookahead":
        return [pointlessLookahead(expression)];
      case "group":
        return expression.body.alternatives.map(cutAtEnd);
      default:
        return [];
    }
  }
}

/** `"a".."z"` */
function quotedRange(at: Place): Warning | null {
  const [, from, to] = /^["'](\w)["'] *(?:-|\.\.) *["'](\w)["']/.exec(textAt(at)) ?? [];
  if (!from || !to || from >= to) return null;
  return [at, "This is not a range of characters", `write [${from}-${to}]`];
}

/** `.*?` */
function lazyRepetition({ body, at }: ExpressionOf<"optional">): Warning | null {
  if (body.kind !== "repeat" || (body.min > 0 && textAt(body.at) !== ".+")) return null;
  const fix = "remove it; to stop before something, write (!stop e)*";
  return [at, "This ? does not make the repetition lazy", fix];
}

/** `n:N body:.{n}`, whose braces read nothing but labels from before the element that they touch. */
function countAsAction({ elements, action }: SequenceExpression): Warning | null {
  const last = elements.at(-1);
  if (!action || !last || !/^(?!\s*\()[\w\s.+*/()-]+$/.test(action.text)) return null;
  const repeated = last.kind === "labelled" ? last.body : last;
  const isTouching = last.at.end === action.at.start - 1;
  // In `"(" e:E ")"{e}` and `e:E _{e}`, the last element is only there to be passed over.
  const isFiller = /^(["']\W+["']|_+|ws)$/.test(textAt(last.at));
  const isItem = ["class", "reference", "group", "literal"].includes(repeated.kind) && !isFiller;
  if (!isItem || (!isTouching && textAt(repeated.at) !== ".")) return null;
  const earlier = new Set(elements.slice(0, -1).flatMap((element) => [...labelsIn(element)]));
  const read = factsOf(action).uses.filter(({ name }) => name !== "Number");
  if (read.length === 0 || !read.every(({ name }) => earlier.has(name))) return null;
  return [
    { ...action.at, start: action.at.start - 1, end: action.at.end + 1 },
    "These braces are an action, not a count",
    `to repeat, write ${formatExpression(repeated)} %times { ${action.text.trim()} }; for an action, write { (${action.text.trim()}) }`,
  ];
}

/** `Item { Item }`, as EBNF writes a repetition. */
function repetitionAsAction({ action }: SequenceExpression, rules: Set<string>): Warning | null {
  const name = action?.text.trim() ?? "";
  if (!action || !/^[A-Z]/.test(name) || !rules.has(name)) return null;
  return [action.at, `This is code, not the rule "${name}"`, `to repeat it, write ${name}*`];
}

/** `[Item]` and `["," Item]`, as EBNF writes an option. */
function optionAsClass({ chars, at }: ExpressionOf<"class">, rules: Set<string>): Warning | null {
  const inside = /^\[(.*)\]$/.exec(chars.source)?.[1]?.trim() ?? "";
  const parts = inside.match(/"[^"]+"|'[^']+'|\S+/g) ?? [];
  const named = parts.filter((part) => !/^(["']).+\1$/.test(part));
  const isRule = (name: string): boolean =>
    rules.has(name) && (name.length > 2 || parts.length > 1);
  if (named.length === 0 || !named.every(isRule)) return null;
  const option = parts.length > 1 ? `(${inside})?` : `${inside}?`;
  return [at, "This is a class of characters, not an optional part", `write ${option}`];
}

/** `[A-z]`, `[+-/]` and `[a|b|c]` */
function slipInClass({ chars: { source }, at }: ExpressionOf<"class">): Warning | null {
  if (/^\[\^?[^|](\|[^|]){2,}\]/.test(source))
    return [at, "In a class, | is a character like any other", "remove each |"];
  const ranges = source.replace(/^\[\^?|\]i?$/g, "").matchAll(/(\\.|.)(?:-(\\.|.))?/g);
  for (const [range, from, to] of ranges) {
    if (range === "A-z") return [at, "The range A-z also holds [ \\ ] ^ _ and `", "write A-Za-z"];
    if (to && (range === "*-+" || (from === "+" && /[/<=>^_]/.test(to)) || range === ".-_"))
      return [at, `${range} is a range of characters`, `for a minus sign, write ${from}\\-${to}`];
  }
  return null;
}

/** `!a*` and `&a?` */
function pointlessLookahead({ body, negated, at }: ExpressionOf<"lookahead">): Warning | null {
  const isSure = body.kind === "optional" || (body.kind === "repeat" && body.min === 0);
  if (!isSure || allParts(body).some(({ kind }) => kind === "cut" || kind === "error")) return null;
  return [
    at,
    `This ${negated ? "never" : "always"} matches, since ${formatExpression(body)} can match nothing`,
    `write ${negated ? "!" : "&"}${formatExpression(body.body)}`,
  ];
}

/** `("if" ^) test`, as a Prolog cut would be written. */
function cutAtEnd({ elements }: SequenceExpression): Warning | null {
  const last = elements.at(-1);
  if (last?.kind !== "cut") return null;
  const message = "This ^ commits to nothing, since it reaches only to the end of its brackets";
  return [last.at, message, "move it after the closing bracket"];
}
