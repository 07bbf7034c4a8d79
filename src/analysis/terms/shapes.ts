// What kind of value an expression gives, as far as its own text tells.

import type { ChoiceExpression, Expression, SequenceExpression } from "../../grammar/model.js";

/** Names that every node has already. */
export function isNodeKey(name: string, tag: string): boolean {
  return name === tag || name === "start" || name === "end";
}

export function hasValue(expression: Expression): boolean {
  switch (expression.kind) {
    case "lookahead":
    case "predicate":
    case "same":
    case "cut":
    case "error":
    case "update":
      return false;
    case "group":
    case "optional":
    case "described":
      return hasValue(expression.body);
    case "choice":
      return expression.alternatives.some(hasValue);
    case "sequence":
      return keepsLabels(expression) || expression.elements.some(hasValue);
    default:
      return true;
  }
}

/** Whether a sequence says what its value is, so that its labels go no further. */
export function keepsLabels({ action, node, elements }: SequenceExpression): boolean {
  return action !== null || node !== null || elements.some(isPicked);
}

export function isPicked(expression: Expression): boolean {
  return expression.kind === "labelled" && expression.picked;
}

/** Whether an expression offers labels to the sequence that holds it. */
export function handsUpLabels(expression: Expression): boolean {
  if (expression.kind === "labelled") return expression.label !== null;
  return expression.kind === "computed" || openParts(expression).some(handsUpLabels);
}

/** Whether there is a rule reference to name a field after. */
export function namesRule(expression: Expression): boolean {
  return expression.kind === "reference" || openParts(expression).some(namesRule);
}

/** The parts from which fields can reach the sequence around an expression. */
function openParts(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "sequence":
      return keepsLabels(expression) ? [] : expression.elements;
    case "choice":
      return expression.alternatives;
    case "repeat":
      return expression.separator ? [expression.body, expression.separator] : [expression.body];
    case "group":
    case "optional":
    case "described":
    case "recover":
    case "times":
    case "except":
      return [expression.body];
    default:
      return [];
  }
}

export function isLiteralChoice({ alternatives }: ChoiceExpression): boolean {
  return (
    alternatives.length > 1 && alternatives.every((part) => soleElement(part)?.kind === "literal")
  );
}

export function fieldNameOf(ruleName: string, tag: string): string {
  const name = ruleName.charAt(0).toLowerCase() + ruleName.slice(1);
  return isNodeKey(name, tag) || name === "__proto__" ? `${name}Value` : name;
}

/** The one element of a sequence that adds nothing to it. */
export function soleElement(sequence: SequenceExpression): Expression | undefined {
  const isBare = sequence.elements.length === 1 && !sequence.action && !sequence.node;
  return isBare ? sequence.elements[0] : undefined;
}

/** Whether an expression's value is that of the one name in it, as in `x` or `(x %recover)`. */
export function isJustName(expression: Expression): boolean {
  switch (expression.kind) {
    case "reference":
      return expression.args.length === 0;
    case "choice": {
      const [only, ...others] = expression.alternatives;
      const element = only && others.length === 0 && soleElement(only);
      return element ? isJustName(element) : false;
    }
    case "group":
    case "described":
      return isJustName(expression.body);
    case "recover":
      return expression.until === null && isJustName(expression.body);
    default:
      return false;
  }
}
