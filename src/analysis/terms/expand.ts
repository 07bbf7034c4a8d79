// Makes one rule for each definition, and for each distinct use of one with parameters.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import { formatExpression } from "../../grammar/format.js";
import { LIMITS } from "../../grammar/limits.js";
import type { Expression, ExpressionOf, Grammar, RuleDefinition } from "../../grammar/model.js";
import { allParts } from "../../grammar/model.js";
import { layoutOf } from "./hints.js";
import type { Program, Rule, SkipMode, Term } from "./ir.js";
import { foldTokens } from "./scanned.js";
import { findTokenTexts } from "./token-texts.js";
import { resolveLeftRecursion } from "./left-recursion.js";
import { bodyOf, describedAs, Lowering, setScope, type Argument, type Scope } from "./lower.js";
import { soleElement } from "./shapes.js";
import { pascalCase, wordsFor } from "./words.js";

/** Gives null when parameters expand without end. Every name must be known to resolve. */
export function expand(grammar: Grammar, diagnostics: Diagnostics): Program | null {
  const definitions = new Map(grammar.rules.map((rule) => [rule.name.text, rule]));
  const rules = new Map<string, Rule>();
  const names = new Set(definitions.keys());
  let expansions = 0;
  let overflowed = false;

  for (const definition of grammar.rules) if (definition.parameters.length === 0) plain(definition);
  const tokenScope: Scope = {
    ruleName: "",
    isToken: true,
    skipping: "nothing",
    word: null,
    tag: grammar.tag,
    args: new Map(),
  };
  const skipping = new Lowering(tokenScope, findRule);
  const skips = grammar.skips.map((body) => skipping.ruleBody(body));
  const comments = grammar.comments.map((body) => skipping.ruleBody(body));
  for (const rule of rules.values())
    rule.body = describedAs(rule, loweringOf(rule).ruleBody(rule.definition.body));
  if (overflowed) return null;

  const places = new Map(grammar.rules.map((definition, index) => [definition, index]));
  const placeOf = (rule: Rule): number => places.get(rule.definition) ?? 0;
  const ordered = [...rules.values()].toSorted(
    (a, b) => placeOf(a) - placeOf(b) || (a.name < b.name ? -1 : 1),
  );
  const named = grammar.starts.flatMap(({ text }) => rules.get(text) ?? []);
  const candidates = ordered.filter((rule) => rule.definition.parameters.length === 0);
  const first = candidates.find((rule) => !rule.isToken) ?? candidates[0];
  const starts = named.length > 0 || !first ? [...new Set(named)] : [first];
  resolveLeftRecursion(ordered, loweringOf);
  if (grammar.scanner) {
    ordered.push(...foldTokens(ordered));
    findTokenTexts(ordered);
  }
  return { grammar, rules: ordered, starts, skips, comments };

  function loweringOf(rule: Rule): Lowering {
    return new Lowering(bodyOf(rule).scope, findRule);
  }

  function definitionOf(name: string): RuleDefinition {
    const definition = definitions.get(name);
    if (!definition) throw new Error(`The rule ${name} was not checked`);
    return definition;
  }

  function plain(definition: RuleDefinition): Rule {
    const name = definition.name.text;
    return rules.get(name) ?? declare(name, name, name, definition, []);
  }

  function findRule(reference: ExpressionOf<"reference">, scope: Scope): Rule {
    const definition = definitionOf(reference.name);
    if (reference.args.length === 0) return plain(definition);
    const args = reference.args.map((expression) => resolveArgument({ expression, scope }));
    const display = `${reference.name}<${args.map(writtenOut).join(", ")}>`;
    const key = [display, ...args.map(contextOf), ...args.map(hintsIn)].join("\n");
    const known = rules.get(key);
    if (known) return known;
    if (overflowed || ++expansions > LIMITS.expansions || display.length > LIMITS.argumentLength) {
      if (!overflowed) {
        diagnostics.error(
          reference.at,
          `The parameters of "${reference.name}" expand without end, or past the limit of ${LIMITS.expansions} uses`,
          "when a rule uses itself, pass its parameters on unchanged",
        );
      }
      overflowed = true;
      return [...rules.values()][0] as Rule;
    }
    let name = `${reference.name}Of${args.map(wordsOf).join("").slice(0, 60)}`;
    while (names.has(name)) name += "Too";
    names.add(name);
    return declare(key, name, display, definition, args);
  }

  function declare(
    key: string,
    name: string,
    display: string,
    definition: RuleDefinition,
    args: Argument[],
  ): Rule {
    const { isToken, at } = definition;
    const body: Term = { kind: "empty", at };
    const rule: Rule = {
      name,
      display,
      definition,
      isToken,
      skipping: "nothing",
      body,
      absorbed: [],
      grows: false,
    };
    rules.set(key, rule);
    rule.skipping = skipModeOf(definition);
    setScope(rule, {
      ruleName: definition.name.text,
      isToken,
      skipping: rule.skipping,
      word: isToken || definition.skipping?.text === "nothing" ? null : grammar.word,
      tag: grammar.tag,
      args: new Map(args.map((arg, index) => [definition.parameters[index]?.text ?? "", arg])),
    });
    return rule;
  }

  function skipModeOf({ isToken, skipping: name }: RuleDefinition): SkipMode {
    if (isToken || name?.text === "nothing") return "nothing";
    if (name) return plain(definitionOf(name.text));
    return grammar.skips.length + grammar.comments.length > 0 ? "default" : "nothing";
  }
}

/** A parameter that is only passed on is the argument that it stands for. */
function resolveArgument(argument: Argument): Argument {
  const { expression, scope } = argument;
  const [only, ...others] = expression.kind === "choice" ? expression.alternatives : [];
  const element = only && others.length === 0 ? soleElement(only) : undefined;
  if (!element || element.kind === "labelled" || element.kind === "computed") return argument;
  const passedOn = element.kind === "reference" && !element.hints && scope.args.get(element.name);
  return passedOn || { expression: element, scope };
}

function writtenOut({ expression, scope }: Argument): string {
  return formatExpression(expression, undefined, (name) => {
    const argument = scope.args.get(name);
    if (!argument) return name;
    const text = writtenOut(argument);
    return argument.expression.kind === "choice" ? `(${text})` : text;
  });
}

/** What else an argument's meaning depends on. */
function contextOf({ expression, scope }: Argument): string {
  if (expression.kind === "reference" && expression.args.length === 0)
    return parametersIn(expression, scope).map(contextOf).join();
  const inherited = parametersIn(expression, scope).map(contextOf);
  const mode = typeof scope.skipping === "string" ? scope.skipping : scope.skipping.name;
  return `${expression.kind === "literal" ? "" : mode} ${scope.word !== null} ${inherited.join()}`;
}

/** `List<A %line>` parses as `List<A>` does, but prints differently. */
function hintsIn({ expression, scope }: Argument): string {
  const own = allParts(expression).map(({ hints }) => hints && JSON.stringify(layoutOf(hints)));
  return [...own, ...parametersIn(expression, scope).map(hintsIn)].join().replace(/,+$/, "");
}

function parametersIn(expression: Expression, scope: Scope): Argument[] {
  return allParts(expression).flatMap(
    (part) => (part.kind === "reference" && scope.args.get(part.name)) || [],
  );
}

function wordsOf({ expression, scope }: Argument): string {
  const words = allParts(expression).map((part) => {
    if (part.kind === "literal") return pascalCase(wordsFor(part.text));
    if (part.kind !== "reference") return part.kind === "class" ? "Char" : "";
    const argument = scope.args.get(part.name);
    return argument ? wordsOf(argument) : pascalCase(part.name);
  });
  return words.join("");
}
