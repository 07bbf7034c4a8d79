// Spells out what a grammar leaves implied: a copy of a rule for each list of arguments, the names
// of nodes, and the fields of nodes without labels.
import {
  mapChildren,
  mapElements,
  NoAnswer,
  type Expression,
  type Grammar,
  type Of,
  type Rule,
  type Sequence,
} from "./grammar.js";
import { hasValue, keepsLabels, labelsIn } from "./shapes.js";

export type Rules = Map<string, Rule>;

const MAX_KEY_LENGTH = 20_000;

export function ruleNamed(rules: Rules, name: string): Rule {
  const rule = rules.get(name);
  if (!rule) throw new NoAnswer(`There is no rule ${name}`);
  return rule;
}

/** A copy is filed under a key that holds its arguments; its `name` stays the plain one. */
export function expand(grammar: Grammar): Rules {
  const originals: Rules = new Map(grammar.rules.map((rule) => [rule.name, rule]));
  const rules: Rules = new Map();
  const { tag = "type" } = grammar;

  function copy(name: string, args: Expression[], skipping: string | undefined): string {
    const written = args.map((e) =>
      e.kind === "argument" ? [e.inner, e.skipping] : [e, skipping],
    );
    const key = args.length === 0 ? name : `${name}<${JSON.stringify(written)}>`;
    if (rules.has(key)) return key;
    if (key.length > MAX_KEY_LENGTH) throw new NoAnswer("Parameters expand without end");
    const rule = ruleNamed(originals, name);
    const result: Rule = { ...rule };
    rules.set(key, result);

    function substitute(e: Expression): Expression {
      if (e.kind === "parameter") {
        const inner = args[rule.parameters?.indexOf(e.name) ?? -1];
        if (!inner) throw new NoAnswer(`There is no parameter ${e.name}`);
        if (inner.kind === "argument") return { ...inner, name: e.name };
        return { kind: "argument", name: e.name, inner, skipping };
      }
      const changed = mapChildren(e, substitute);
      if (changed.kind === "reference") {
        return { kind: "reference", name: copy(changed.name, changed.args ?? [], rule.skipping) };
      }
      if (changed.kind !== "group") return changed;
      return { ...changed, alternatives: changed.alternatives.map((s) => withFields(s, tag)) };
    }

    result.alternatives = rule.alternatives.map((s) => {
      const substituted = mapElements(s, substitute);
      return rule.token
        ? substituted
        : asWholeAlternative(withFields(substituted, tag), rule.name, tag);
    });
    return key;
  }

  for (const rule of grammar.rules) if (!rule.parameters) copy(rule.name, [], undefined);
  return rules;
}

function withFields(s: Sequence, tag: string): Sequence {
  const needsFields = s.node !== undefined && labelsIn(s.elements).size === 0;
  return needsFields ? mapElements(s, (part) => labelImplicitly(part, tag)) : s;
}

function asWholeAlternative(s: Sequence, ruleName: string, tag: string): Sequence {
  if (keepsLabels(s)) return s;
  if (labelsIn(s.elements).size > 0) return { ...s, node: ruleName, impliedNode: true };
  if (s.elements.filter(hasValue).length === 1) return s;
  const labelled = mapElements(s, (part) => labelImplicitly(part, tag));
  const refersToRule = [...labelsIn(labelled.elements).keys()].some((name) => name !== "op");
  if (!refersToRule) return { ...s, givesText: true };
  return { ...labelled, node: ruleName, impliedNode: true };
}

function labelImplicitly(e: Expression, tag: string): Expression {
  switch (e.kind) {
    case "reference":
    case "argument":
      return { kind: "label", name: fieldName(e.name, tag), inner: e, implicit: true };
    case "group":
      if (isChoiceOfLiterals(e)) return { kind: "label", name: "op", inner: e, implicit: true };
      return {
        ...e,
        alternatives: e.alternatives.map((s) =>
          keepsLabels(s) ? s : mapElements(s, (part) => labelImplicitly(part, tag)),
        ),
      };
    case "optional":
    case "repeat":
    case "times":
    case "list":
    case "as":
      return mapChildren(e, (part) => labelImplicitly(part, tag));
    case "recover":
    case "except":
      return { ...e, inner: labelImplicitly(e.inner, tag) };
    default:
      return e;
  }
}

function isChoiceOfLiterals({ alternatives }: Of<"group">): boolean {
  const isLiteral = (s: Sequence): boolean => soleElement(s)?.kind === "literal";
  return alternatives.length > 1 && alternatives.every(isLiteral);
}

/** The element of an alternative that is written as that element and nothing more. */
export function soleElement(s: Sequence): Expression | undefined {
  const isBare = s.action === undefined && (s.node === undefined || s.impliedNode === true);
  return isBare && s.elements.length === 1 ? s.elements[0] : undefined;
}

function fieldName(key: string, tag: string): string {
  const name = key.replace(/<.*/s, "").replace(/^./, (first) => first.toLowerCase());
  return [tag, "start", "end"].includes(name) ? `${name}Value` : name;
}
