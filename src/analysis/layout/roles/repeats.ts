// What each repetition is: statements, a list, a chain of operators, or just a run of tokens.

import { memoize, reachable } from "../../terms/graph.js";
import type { Rule, Sequence, Term, TermOf } from "../../terms/ir.js";
import { KEYWORD, type Pairs } from "./pairs.js";
import { coreOf, type Surroundings } from "./surroundings.js";

export type Repeat = TermOf<"repeat">;

/**
 * "lines" has an item a line, and a "list" has that if it does not fit. A "form" is a list of Lisp.
 * "more" goes on with a list, as `("," item)*` does, and "operators" with an operand.
 */
export type Manner = "lines" | "list" | "form" | "more" | "operators" | "run";

export const OPERATOR = /^([-+*/%&|^<>=!?~]+|\.\.)$/;

export class Repeats {
  readonly mannerOf = memoize(
    (repeat: Repeat) => this.sureManner(repeat) ?? this.likelyManner(repeat),
  );
  /** Whether a term is nothing but lines, as `Statement* Return?` is. */
  readonly isBlock = memoize((term: Term) => this.consistsOf(term, ["lines"]));
  readonly isList = memoize((term: Term) => this.consistsOf(term, ["list", "more"]));
  /** The rules that stand for a line somewhere. */
  private readonly statements: Set<Rule>;
  private readonly around: Surroundings;
  private readonly pairs: Pairs;

  constructor(around: Surroundings, pairs: Pairs) {
    this.around = around;
    this.pairs = pairs;
    const sure = around.terms.filter(
      (term): term is Repeat => term.kind === "repeat" && this.sureManner(term) === "lines",
    );
    this.statements = new Set(sure.flatMap(({ body }) => this.rulesOf(body)));
  }

  /** Whether it ends in a block that nothing closes, as `"else" Block` does. */
  endsInBlock(root: Term): boolean {
    const { around } = this;
    return around.formsOf(root).some((term) => {
      if (term.kind === "repeat")
        return this.mannerOf(term) === "run" && this.endsInOwnBlock(term.body);
      return this.endsInOwnBlock(term);
    });
  }

  private endsInOwnBlock(root: Term): boolean {
    const { around } = this;
    return around.formsOf(root).some((term) => {
      const items = term.kind === "sequence" ? around.itemsOf(term) : [];
      return items.length > 1 && this.isBlock(items.at(-1) as Term);
    });
  }

  private rulesOf(item: Term): Rule[] {
    return this.around
      .formsOf(item)
      .flatMap((term) => (term.kind === "call" && !term.rule.isToken ? term.rule : []));
  }

  /** From its separator and from what it stands in. */
  private sureManner(repeat: Repeat): Manner | null {
    const { around } = this;
    const { body, separator, max } = repeat;
    if (max < 2 || around.isBlank(body) || around.is(body, /^[\s,;]+$/)) return "run";
    const places = this.pairs.placesOf(repeat);
    const isBracketed = places.has("round") || places.has("square");
    if (separator) {
      if (around.mayBeginWith(separator, /^,$/)) return "list";
      if (around.mayBeginWith(separator, /^;+$/) || around.isBlank(separator)) {
        const isBetweenLines = ["curly", "keywords", "root"] as const;
        const isSpaces =
          around.isBlank(separator) &&
          !around.mayBeginWith(separator, /[\r\n]/) &&
          around.textsOf(separator) !== null;
        if (isSpaces) return "run";
        return isBracketed && !isBetweenLines.some((own) => places.has(own)) ? "list" : "lines";
      }
      if (around.is(separator, /^(\.|::?|\/|\\)$/) && !around.nests(body)) return "run";
      return around.is(separator, OPERATOR) || around.is(separator, KEYWORD) ? "operators" : "run";
    }
    if (
      around.beginsWith(body, /^,$/) ||
      (around.beginsWith(body, /^[,;]$/) && (isBracketed || around.mayBeginWith(body, /^,$/)))
    )
      return "more";
    if (around.beginsWith(body, /^;$/)) return "lines";
    if (this.continuesOperand(repeat)) return "operators";
    if (places.has("curly")) {
      const isSeparated = around.mayEndWith(body, /^,$/) && !around.mayEndWith(body, /^;$/);
      // The members of a record in an expression, as opposed to the statements of a block.
      const isRecord =
        this.isSetting(body, /^:$/) &&
        !around.mayEndWith(body, /^;$/) &&
        around.isValue(this.sequenceOf(repeat) ?? repeat);
      return isSeparated || isRecord ? "list" : "lines";
    }
    if (isBracketed) {
      if (around.mayEndWith(body, /^(;|\r?\n)$/) && !around.mayEndWith(body, /^,$/)) return "lines";
      return places.has("round") && this.holdsItself(repeat) ? "form" : "list";
    }
    if (!around.canBeLong(body) || places.has("angle")) return "run";
    if (places.has("root")) return "lines";
    return places.has("keywords") && !this.isClause(repeat) ? "lines" : null;
  }

  /** From its items alone. */
  private likelyManner(repeat: Repeat): Manner {
    const { around } = this;
    const { body } = repeat;
    if (this.isClause(repeat)) return "run";
    if (around.mayEndWith(body, /^(;|\r?\n)$/)) return "lines";
    const isOperand = around.canBeShort(body);
    const places = this.pairs.placesOf(repeat);
    if (!isOperand && this.rulesOf(body).some((rule) => this.statements.has(rule))) return "lines";
    // The children of an element of markup.
    if (this.holdsItself(repeat) && around.mayEndWith(body, />$/)) return "lines";
    // The settings after a heading.
    const isSetting = this.isSetting(body, /^(=|:|:=)$/);
    const isInLine = this.statements.has(around.ruleOf(repeat));
    return isSetting && !isOperand && isInLine && places.has("tail") ? "lines" : "run";
  }

  private isSetting(item: Term, sign: RegExp): boolean {
    const { around } = this;
    return around
      .formsOf(item)
      .some((form) => form.kind === "sequence" && around.is(around.itemsOf(form)[1], sign));
  }

  /** The sequence that it is an item of. */
  private sequenceOf(repeat: Repeat): Sequence | undefined {
    let outer = this.around.parentOf(repeat);
    while (outer && coreOf(outer) === repeat) outer = this.around.parentOf(outer);
    return outer?.kind === "sequence" ? outer : undefined;
  }

  /** As in `Term (("+" | "-") Term)*`, where each item ends with what came before them all. */
  private continuesOperand(repeat: Repeat): boolean {
    const { around } = this;
    const outer = this.sequenceOf(repeat);
    const items = outer ? around.itemsOf(outer) : [];
    const before = items[items.findIndex((item) => coreOf(item) === repeat) - 1];
    const operand = before && coreOf(before);
    const forms = around
      .formsOf(repeat.body)
      .filter((form) => form.kind === "sequence")
      .map((form) => around.itemsOf(form))
      .filter(({ length }) => length > 1);
    const isOperand = (term: Term) => {
      const core = coreOf(term);
      return core.kind === "call" && operand?.kind === "call" && core.rule === operand.rule;
    };
    return (
      forms.length > 0 &&
      forms.every(
        (own) =>
          own.length === 2 &&
          around.textsOf(own[0] as Term) !== null &&
          !around.mayBe(own[0] as Term, /^(\.|::?)$/) &&
          isOperand(own[1] as Term),
      )
    );
  }

  /** Whether an item can be the very construct that the repetition is in. */
  private holdsItself(repeat: Repeat): boolean {
    return this.rulesOf(repeat.body).includes(this.around.ruleOf(repeat));
  }

  /** As `("elseif" Test "then" Block)*` or `("catch" Block)*`, which go on with their statement. */
  private isClause(repeat: Repeat): boolean {
    const { around } = this;
    const owner = around.ruleOf(repeat);
    const texts = new Set(around.firsts(repeat.body).map((token) => around.textsOf(token)?.join()));
    if (texts.size > 1 || !around.beginsWith(repeat.body, KEYWORD)) return false;
    return around.formsOf(repeat.body).some((form) => {
      const last = form.kind === "sequence" ? around.itemsOf(form).at(-1) : undefined;
      if (!last || !around.nests(last)) return false;
      const isValue =
        around.canBeShort(last) && !around.isOptional(last) && !around.mayEndWith(last, /^;$/);
      if (isValue) return false;
      // It ends in statements, one of which can be the owner.
      const inner = reachable([last], (term) =>
        around.canBeShort(term) && term.kind === "climb" ? [] : around.inner(term),
      );
      return (
        [...inner].some(
          (term) =>
            term.kind === "repeat" && term !== repeat && this.rulesOf(term.body).includes(owner),
        ) || this.rulesOf(last).includes(owner)
      );
    });
  }

  /** Whether it is a repetition of such a manner, with at most a first item and optional ones beside it. */
  private consistsOf(root: Term, manners: Manner[]): boolean {
    const { around } = this;
    const terms = reachable([root], (term) => {
      if (term.kind === "repeat" || term.kind === "climb" || term.kind === "text") return [];
      if (term.kind === "choice") return around.inner(term).length === 1 ? around.inner(term) : [];
      if (term.kind !== "sequence") return around.inner(term);
      const items = around.itemsOf(term);
      const needed = items.filter((item) => !around.isOptional(item) && !around.isBlank(item));
      if (needed.length === 0) return items;
      const next = items[items.indexOf(needed[0] as Term) + 1];
      const more = next && coreOf(next);
      const goesOn = more?.kind === "repeat" && around.beginsWith(more, /^[,;]$/);
      return needed.length === 1 ? (goesOn ? [more] : needed) : [];
    });
    return [...terms].some(
      (term) => term.kind === "repeat" && manners.includes(this.mannerOf(term)),
    );
  }
}
