// Draws an expression as written. Labels, actions and computed fields match no text, and are left out.

import { formatExpression, quoteLiteral, shortened } from "../grammar/format.js";
import type { Code, Expression, ExpressionOf, RuleDefinition } from "../grammar/model.js";
import {
  BEND,
  box,
  choice,
  frame,
  loop,
  optional,
  sequence,
  svgOf,
  type Piece,
} from "./railroad.js";

export interface Scope {
  rules: Map<string, RuleDefinition>;
  parameters: string[];
}

/** What the two ends of a diagram take. */
const ENDS_WIDTH = 65;
const MAX_CODE = 24;
/** Code that needs more is cut, and shown whole as a tooltip. */
const CODE_WIDTH = 360;

/** `width` is the one to wrap at, in pixels. */
export function diagramOf(body: Expression, scope: Scope, width: number): string {
  return svgOf(pieceOf(body, scope, width - ENDS_WIDTH));
}

function pieceOf(expression: Expression, scope: Scope, room: number): Piece {
  const inner = (part: Expression, bends = 4): Piece => pieceOf(part, scope, room - bends * BEND);
  switch (expression.kind) {
    case "literal":
      return box("literal", written(expression), room);
    case "class":
      return box("class", written(expression), room);
    case "reference":
      return referenceOf(expression, scope, room);
    case "choice": {
      const { alternatives } = expression;
      return choice(alternatives.map((part) => inner(part, alternatives.length > 1 ? 4 : 0)));
    }
    case "sequence": {
      const shown = expression.elements.filter(
        ({ kind }) => kind !== "computed" && kind !== "update",
      );
      return sequence(
        shown.map((part) => inner(part, shown.length > 1 ? 6 : 0)),
        room,
      );
    }
    case "optional":
      return optional(inner(expression.body));
    case "repeat": {
      const { body, separator, min, max } = expression;
      const back = separator ? inner(separator) : countOf(min, max);
      const repeated = loop(inner(body, min === 0 ? 6 : 2), back);
      const whole =
        separator && expression.trailing
          ? sequence([repeated, optional(inner(separator))], room)
          : repeated;
      return min === 0 ? optional(whole) : whole;
    }
    case "times":
      return loop(inner(expression.body, 2), box("note", `${brief(expression.code)} times`));
    case "same":
      return box("note", `the same text as ${expression.label.text}`, room);
    case "scanned":
      return box("note", `a token of type ${expression.type}`, room);
    case "lookahead":
      return frame(
        "test",
        expression.negated ? "not followed by" : "followed by",
        inner(expression.body, 2),
      );
    case "except":
      return frame(
        "test",
        `except ${shortened(written(expression.excluded), 40)}`,
        inner(expression.body, 2),
      );
    case "described":
      return frame("test", quoteLiteral(expression.description), inner(expression.body, 2));
    case "recover": {
      const until = expression.until ? ` until ${shortened(written(expression.until), 40)}` : "";
      return frame("recover", `%recover${until}`, inner(expression.body, 2));
    }
    case "cut":
      return box("cut", "^");
    case "error":
      return box("error", written(expression), room);
    case "predicate":
    case "computed":
    case "update":
      return box("note", written(expression, Infinity), Math.min(room, CODE_WIDTH));
    case "group":
    case "text":
    case "labelled":
      return inner(expression.body, 0);
  }
}

function referenceOf(
  reference: ExpressionOf<"reference">,
  { rules, parameters }: Scope,
  room: number,
): Piece {
  const rule = parameters.includes(reference.name) ? undefined : rules.get(reference.name);
  if (!rule) return box("note", written(reference));
  return box(rule.isToken ? "token" : "rule", written(reference), room, reference.name);
}

function countOf(min: number, max: number): Piece | undefined {
  if (max === Infinity) return min > 1 ? box("note", `${min} or more times`) : undefined;
  return box("note", min === max ? `${min} times` : `${min} to ${max} times`);
}

function written(expression: Expression, maxCode = MAX_CODE): string {
  return formatExpression(expression, (code) => brief(code, maxCode));
}

function brief({ text }: Code, maxLength = MAX_CODE): string {
  return `{ ${shortened(text.trim().replace(/\s+/g, " "), maxLength)} }`;
}
