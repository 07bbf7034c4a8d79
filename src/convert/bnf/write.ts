// Writes ordered and guarded rules as a .peg file has them.

import * as sets from "../../grammar/char-set.js";
import type { CharSet } from "../../grammar/char-set.js";
import { classText, literalText, quantifierText } from "../characters.js";
import { Names } from "../names.js";
import type { Facts } from "./facts.js";
import type { Expression, ExpressionOf, Rule } from "./model.js";
import type { Guard, Ordering } from "./ordering.js";

const WIDTH = 100;
const COMMENT_COLUMN = 48;
/** From loosest to tightest. */
const LEVELS: Expression["kind"][] = ["choice", "sequence", "except", "repeat"];
const OPERAND = 3;
const ATOM = 4;

export class RuleWriter {
  private readonly facts: Facts;
  private readonly ordering: Ordering;
  private readonly names: Names;

  constructor(facts: Facts, ordering: Ordering) {
    this.facts = facts;
    this.ordering = ordering;
    // Recovery keeps the node name "Error" for itself.
    this.names = new Names(
      facts.rules.map(({ name }) => name),
      "Error",
    );
  }

  startDirective(): string {
    const names = this.facts.starts.map(({ name }) => this.names.spelling(name));
    const line = `%start ${names.join(", ")}`;
    return line.length <= WIDTH ? line : `%start\n  ${names.join(",\n  ")}`;
  }

  rule(rule: Rule, comments: Map<Expression, string[]>): string {
    const head = `${this.facts.tokens.has(rule) ? "token " : ""}${this.names.spelling(rule.name)} =`;
    const { alternatives } = rule.body;
    const texts = alternatives.map((part) => this.alternative(part));
    const commented = (line: string, part: Expression | undefined): string => {
      const lines = (part && comments.get(part)) ?? [];
      return [line, lines.join(`\n${" ".repeat(Math.min(line.length + 1, COMMENT_COLUMN))}`)]
        .join(" ")
        .trimEnd();
    };
    const line = `${head} ${texts.join(" | ")}`;
    const fits =
      line.length <= WIDTH && !alternatives.slice(0, -1).some((part) => comments.has(part));
    if (fits || alternatives.length === 1) return commented(line, alternatives.at(-1));
    const lines = texts.map((text) => `  | ${text}`);
    const column = lines.reduce(
      (widest, { length }) => (length < COMMENT_COLUMN ? Math.max(widest, length) : widest),
      0,
    );
    return [
      head,
      ...lines.map((own, index) => commented(own.padEnd(column), alternatives[index])),
    ].join("\n");
  }

  /** In parentheses if it binds more loosely than `level`. */
  expression(expression: Expression, level = 0): string {
    const text = this.bare(expression);
    const own = LEVELS.indexOf(expression.kind);
    return own >= 0 && own < level ? `(${text})` : text;
  }

  private bare(expression: Expression): string {
    switch (expression.kind) {
      case "literal":
        return literalText(expression.text, expression.ignoreCase);
      case "chars":
        return classText(expression.set);
      case "reference":
        return this.names.spelling(expression.name);
      case "sequence":
        return expression.items.map((item) => this.expression(item, OPERAND)).join(" ");
      case "choice":
        return expression.alternatives.map((part) => this.alternative(part)).join(" | ");
      case "except":
        return `${this.expression(expression.body, OPERAND)} - ${this.expression(expression.excluded, OPERAND)}`;
      case "repeat":
        return this.repeat(expression);
      case "prose":
        throw new Error("Prose is refused before a grammar is written");
    }
  }

  private alternative(part: Expression): string {
    return this.expression(part, 1) + guardText(this.ordering.alternativeGuards.get(part));
  }

  private repeat(repeat: ExpressionOf<"repeat">): string {
    const { body, min, max, stop } = repeat;
    const before = stop === undefined ? "" : `!${literalText(stop, false)} `;
    const after = guardText(this.ordering.roundGuards.get(repeat));
    const round =
      before || after
        ? `(${before}${this.expression(body, 1)}${after})`
        : this.expression(body, ATOM);
    return round + (min === 0 && max === 1 ? "?" : quantifierText(min, max));
  }
}

function guardText(guard: Guard | undefined): string {
  if (!guard) return "";
  const { set, negated } = guard;
  if (!negated) return ` &${charsText(set)}`;
  if (!sets.has(set, 0) || !sets.has(set, sets.MAX_CODE_POINT)) return ` !${charsText(set)}`;
  const allowed = sets.complement(set);
  return allowed.length === 0 ? " !." : ` &(${charsText(allowed)} | !.)`;
}

function charsText(set: CharSet): string {
  const [only] = sets.sizeOf(set) === 1 ? sets.codesOf(set) : [];
  return only === undefined ? classText(set) : literalText(String.fromCodePoint(only), false);
}
