// Turns the expressions of one rule into terms.

import { classHas } from "../../grammar/char-class.js";
import type * as model from "../../grammar/model.js";
import { referencesIn } from "../../grammar/model.js";
import { codeReading } from "../code/user-code.js";
import { addLayout, layoutOf } from "./hints.js";
import {
  asTerminal,
  callTo,
  choiceOf,
  termsIn,
  type Passed,
  type Result,
  type Rule,
  type SkipMode,
  type Term,
} from "./ir.js";
import * as shapes from "./shapes.js";

/** Where an expression is written. */
export interface Scope {
  ruleName: string;
  isToken: boolean;
  skipping: SkipMode;
  /** The class that may not follow a literal which ends in one of its members. */
  word: model.Grammar["word"];
  tag: string;
  args: Map<string, Argument>;
}

export interface Argument {
  expression: model.Expression;
  scope: Scope;
}

export type RuleFinder = (reference: model.ExpressionOf<"reference">, scope: Scope) => Rule;

/**
 * What the enclosing sequence takes from an expression: its value, the labels written in it, or
 * fields named after the rules in it.
 */
type Use = "value" | "labels" | "fields";

export class Lowering {
  private readonly scope: Scope;
  private readonly findRule: RuleFinder;

  constructor(scope: Scope, findRule: RuleFinder) {
    this.scope = scope;
    this.findRule = findRule;
  }

  ruleBody({ alternatives, at }: model.ChoiceExpression): Term {
    return choiceOf(
      alternatives.map((alternative) => this.alternative(alternative)),
      at,
    );
  }

  /** One that `isGrouped` stands in parentheses, where only labels and `->` make a node. */
  alternative(sequence: model.SequenceExpression, isGrouped = false): Term {
    if (this.scope.isToken || shapes.keepsLabels(sequence)) return this.sequence(sequence, "value");
    const node: Result = { kind: "node", type: this.scope.ruleName };
    if (shapes.handsUpLabels(sequence)) return this.owning(sequence, node, "labels");
    if (isGrouped || sequence.elements.filter(shapes.hasValue).length <= 1)
      return this.sequence(sequence, "value");
    if (shapes.namesRule(sequence)) return this.owning(sequence, node, "fields");
    return this.owning(sequence, { kind: "text" }, "labels");
  }

  private term(expression: model.Expression, use: Use): Term {
    return addLayout(this.bareTerm(expression, use), layoutOf(expression.hints));
  }

  private bareTerm(expression: model.Expression, use: Use): Term {
    const { at } = expression;
    switch (expression.kind) {
      case "literal":
        return this.literal(expression);
      case "class":
        return { kind: "class", chars: expression.chars, silent: false, at };
      case "reference": {
        const body = this.reference(expression);
        if (use !== "fields") return body;
        return {
          kind: "bind",
          name: shapes.fieldNameOf(expression.name, this.scope.tag),
          body,
          at,
        };
      }
      case "group":
        return this.term(expression.body, use);
      case "choice":
        return this.choice(expression, use);
      case "sequence":
        return this.sequence(expression, use);
      case "optional":
        return { kind: "optional", body: this.term(expression.body, use), at };
      case "repeat": {
        const { min, max, trailing } = expression;
        const separatorUse = use === "fields" ? use : "labels";
        const body = this.term(expression.body, use);
        const separator = expression.separator && this.term(expression.separator, separatorUse);
        return { kind: "repeat", body, min, max, separator, ...(trailing && { trailing }), at };
      }
      case "lookahead": {
        const { negated } = expression;
        const body = this.term(expression.body, "value");
        const isEnd = negated && body.kind === "class" && body.chars.source === ".";
        return isEnd ? { kind: "end", at } : { kind: "lookahead", body, negated, at };
      }
      case "text":
        return { kind: "text", body: this.term(expression.body, "value"), at };
      case "except": {
        const body = this.term(expression.body, use);
        return {
          kind: "except",
          body,
          excluded: this.everyAlternative(expression.excluded, new Set()),
          at,
        };
      }
      case "described": {
        const { description } = expression;
        return { kind: "described", body: this.term(expression.body, use), description, at };
      }
      case "recover": {
        const body = this.term(expression.body, use);
        const until = expression.until && this.term(expression.until, "value");
        // With the label outside, the error node is simply the label's value.
        if (body.kind !== "bind") return { kind: "recover", body, until, at };
        return { ...body, body: { kind: "recover", body: body.body, until, at } };
      }
      case "labelled": {
        const body = this.term(expression.body, "value");
        if (!expression.label) return body;
        const value: Term = this.scope.isToken ? { kind: "text", body, at: body.at } : body;
        return { kind: "bind", name: expression.label.text, body: value, at };
      }
      case "computed": {
        const body: Term = { kind: "compute", code: expression.code, at };
        return { kind: "bind", name: expression.label.text, body, at };
      }
      case "times": {
        const body = this.term(expression.body, use);
        const { code } = expression;
        return { kind: "repeat", body, min: 0, max: Infinity, separator: null, code, at };
      }
      case "same": {
        const { label } = expression;
        const isWord = this.scope.word !== null;
        return { kind: "same", label: label.text, code: codeReading(label), isWord, at };
      }
      default:
        return { ...expression };
    }
  }

  private literal({ text, ignoreCase, at }: model.ExpressionOf<"literal">): Term {
    const last = [...text].at(-1)?.codePointAt(0);
    if (last === undefined) return { kind: "empty", at };
    const isWord = this.scope.word !== null && classHas(this.scope.word, last);
    const hasCase = text.toLowerCase() !== text.toUpperCase();
    return { kind: "literal", text, ignoreCase: ignoreCase && hasCase, isWord, silent: false, at };
  }

  private reference(reference: model.ExpressionOf<"reference">): Term {
    const { at } = reference;
    const argument = this.scope.args.get(reference.name);
    if (argument) {
      const inner = this.loweringOf(argument);
      const term = this.skippingAs(inner.scope.skipping, inner.term(argument.expression, "value"));
      return Object.assign(term, { parameter: reference.name });
    }
    const rule = this.findRule(reference, this.scope);
    const passed = this.passedTo(rule, reference.args);
    return this.skippingAs(rule.skipping, { ...callTo(rule, at), ...(passed.size && { passed }) });
  }

  private passedTo({ definition }: Rule, args: model.Expression[]): Passed {
    const passed: Passed = new Map();
    for (const [index, { text }] of definition.parameters.entries()) {
      const argument = args[index] as model.Expression;
      const own = referencesIn(argument).find((name) => this.scope.args.has(name));
      if (own) passed.set(text, shapes.isJustName(argument) ? own : null);
    }
    return passed;
  }

  private loweringOf({ scope }: Argument): Lowering {
    const asToken: Scope = { ...scope, isToken: true, skipping: "nothing", word: null };
    return new Lowering(this.scope.isToken ? asToken : scope, this.findRule);
  }

  private skippingAs(mode: SkipMode, body: Term): Term {
    const outer = this.scope.skipping;
    if (body.kind === "skipping") return addLayout(this.skippingAs(body.mode, body.body), body);
    if (mode === outer || asTerminal(body) || this.scope.isToken) return body;
    return { kind: "skipping", mode, outer, body, at: body.at };
  }

  private choice(choice: model.ChoiceExpression, use: Use): Term {
    const { alternatives, at } = choice;
    if (use === "fields" && shapes.isLiteralChoice(choice)) {
      return { kind: "bind", name: "op", body: this.choice(choice, "value"), at };
    }
    const isOneRecord =
      use === "value" &&
      !this.scope.isToken &&
      alternatives.length > 1 &&
      shapes.handsUpLabels(choice) &&
      !alternatives.some(shapes.keepsLabels);
    if (!isOneRecord)
      return choiceOf(
        alternatives.map((part) => this.sequence(part, use)),
        at,
      );
    const items = [this.choice(choice, "labels")];
    return { kind: "sequence", items, result: { kind: "record" }, ownsLabels: true, at };
  }

  private sequence(sequence: model.SequenceExpression, use: Use): Term {
    const { elements, action, node, at } = sequence;
    const indexesOf = (test: (element: model.Expression) => boolean): number[] =>
      elements.flatMap((element, index) => (test(element) ? [index] : []));
    if (action) return this.owning(sequence, { kind: "action", code: action }, "labels");
    if (elements.some(shapes.isPicked)) {
      return this.owning(
        sequence,
        { kind: "items", indexes: indexesOf(shapes.isPicked) },
        "labels",
      );
    }
    const hasLabels = elements.some(shapes.handsUpLabels);
    if (node) {
      return this.owning(
        sequence,
        { kind: "node", type: node.text },
        hasLabels ? "labels" : "fields",
      );
    }
    if (use === "value" && hasLabels)
      return this.owning(sequence, { kind: this.scope.isToken ? "none" : "record" }, "labels");

    const items = this.items(elements, use);
    const [first] = items;
    const valued = indexesOf(shapes.hasValue);
    const isSimple =
      first && items.length === 1 && !["cut", "error", "update"].includes(first.kind);
    if (isSimple && (valued.length === 1 || use !== "value" || this.scope.isToken)) return first;
    const telling = valued.filter((index) => elements[index]?.kind !== "literal");
    const indexes = valued.length === 1 ? valued : telling;
    const result: Result = indexes.length > 0 ? { kind: "items", indexes } : { kind: "text" };
    const isUsed = use === "value" && !this.scope.isToken;
    return {
      kind: "sequence",
      items,
      result: isUsed ? result : { kind: "none" },
      ownsLabels: false,
      at,
    };
  }

  private owning({ elements, at }: model.SequenceExpression, result: Result, use: Use): Term {
    return { kind: "sequence", items: this.items(elements, use), result, ownsLabels: true, at };
  }

  private items(elements: model.Expression[], use: Use): Term[] {
    const items = elements.map((element) => this.term(element, use));
    const error = items.findIndex(({ kind }) => kind === "error");
    const doomed = error < 0 ? [] : items.slice(0, error);
    for (const term of doomed.flatMap((item) => termsIn(item))) {
      const terminal = asTerminal(term);
      if (terminal) terminal.silent = true;
    }
    return items;
  }

  /** The right side of `-`, as alternatives that are each tried for a whole match. */
  private everyAlternative(expression: model.Expression, entered: Set<Rule>): Term[] {
    const { kind } = expression;
    if (kind === "group" || kind === "described")
      return this.everyAlternative(expression.body, entered);
    if (kind === "choice") {
      return expression.alternatives.flatMap((part) => this.everyAlternative(part, entered));
    }
    if (kind === "labelled") return this.everyAlternative(expression.body, entered);
    const [only, ...others] = kind === "sequence" ? expression.elements : [];
    if (only && others.length === 0 && shapes.hasValue(only))
      return this.everyAlternative(only, entered);
    if (kind !== "reference") return [this.term(expression, "value")];

    const argument = this.scope.args.get(expression.name);
    const rule = argument ? null : this.findRule(expression, this.scope);
    if (rule && entered.has(rule)) return [];
    if (rule && inlining.has(rule)) return [this.reference(expression)];
    const [sole, ...more] = rule?.isToken ? rule.definition.body.alternatives : [];
    if (sole && more.length === 0 && sole.elements.filter(shapes.hasValue).length > 1)
      return [this.reference(expression)];
    const target = argument ?? bodyOf(rule as Rule);
    const inner = this.loweringOf(target);
    if (rule) for (const rules of [entered, inlining]) rules.add(rule);
    const terms = inner.everyAlternative(target.expression, entered);
    if (rule) inlining.delete(rule);
    return terms.map((term) => this.skippingAs(inner.scope.skipping, term));
  }
}

/** Rules whose alternatives are being copied, which a `-` inside them must call instead. */
const inlining = new WeakSet<Rule>();
const scopes = new WeakMap<Rule, Scope>();

export function setScope(rule: Rule, scope: Scope): void {
  scopes.set(rule, scope);
}

/** A rule's body as written, with the scope that gives its parameters their meaning. */
export function bodyOf(rule: Rule): Argument {
  const scope = scopes.get(rule);
  if (!scope) throw new Error(`${rule.name} was never expanded`);
  return { expression: rule.definition.body, scope };
}

/** `body` under its rule's description. Operators follow an operand, so they are not covered by it. */
export function describedAs(rule: Rule, body: Term): Term {
  const { description, name } = rule.definition;
  if (description === null || rule.isToken) return body;
  if (body.kind === "climb") return { ...body, operand: describedAs(rule, body.operand) };
  return { kind: "described", body, description, at: name.at };
}
