import type { Expression, Grammar, Rule, Sequence } from "./grammar.js";

export function printGrammar(grammar: Grammar): string {
  const lines = [
    grammar.untyped && "%untyped",
    grammar.tag && `%tag ${grammar.tag}`,
    grammar.options && `%options ${grammar.options}`,
    grammar.start && `%start ${grammar.start.join(", ")}`,
    ...(grammar.skip ?? []).map((e) => `%skip ${printBody(e)}`),
    ...(grammar.comment ?? []).map((e) => `%comment ${printBody(e)}`),
    grammar.word && `%word ${grammar.word}`,
    grammar.state && `%state { ${grammar.state} }`,
    grammar.setup && `%setup { ${grammar.setup} }`,
    grammar.code && `%code { ${grammar.code} }`,
    ...grammar.rules.map(printRule),
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

function printRule(rule: Rule): string {
  const head = [
    rule.token && "token",
    rule.parameters ? `${rule.name}<${rule.parameters.join(", ")}>` : rule.name,
    rule.description && JSON.stringify(rule.description),
    rule.returns && `returns ${rule.returns}`,
    rule.skipping && `skipping ${rule.skipping}`,
  ];
  return `${head.filter(Boolean).join(" ")} = ${printChoice(rule.alternatives)}`;
}

function printBody(e: Expression): string {
  return e.kind === "group" ? printChoice(e.alternatives) : printExpression(e);
}

function printChoice(alternatives: Sequence[]): string {
  return alternatives.map(printSequence).join(" | ");
}

function printSequence(s: Sequence): string {
  const ending = [
    s.right && "%right",
    s.nonassoc && "%nonassoc",
    s.action && `{ ${s.action} }`,
    s.node && `-> ${s.node}`,
  ];
  return [...s.elements.map(printExpression), ...ending].filter(Boolean).join(" ");
}

const LOOSENESS: Record<Expression["kind"], number> = {
  literal: 0,
  class: 0,
  reference: 0,
  parameter: 0,
  argument: 0,
  group: 0,
  optional: 1,
  repeat: 1,
  times: 1,
  same: 1,
  lookahead: 2,
  predicate: 2,
  text: 2,
  list: 3,
  except: 4,
  as: 5,
  recover: 6,
  label: 7,
  computed: 7,
  cut: 7,
  error: 7,
  update: 7,
};

export function printExpression(e: Expression): string {
  const operand = (inner: Expression, below = LOOSENESS[e.kind]): string =>
    LOOSENESS[inner.kind] < below ? printExpression(inner) : `(${printExpression(inner)})`;

  switch (e.kind) {
    case "literal":
      return JSON.stringify(e.text) + (e.ignoreCase ? "i" : "");
    case "class":
      return e.source;
    case "reference":
      return e.args ? `${e.name}<${e.args.map(printExpression).join(", ")}>` : e.name;
    case "parameter":
      return e.name;
    case "argument":
      return operand(e.inner, 1);
    case "group":
      return `(${printChoice(e.alternatives)})`;
    case "optional":
      return `${operand(e.inner)}?`;
    case "repeat":
      return operand(e.inner) + printCount(e.min, e.max);
    case "lookahead":
      return (e.negative ? "!" : "&") + operand(e.inner);
    case "predicate":
      return `${e.negative ? "!" : "&"}{ ${e.code} }`;
    case "text":
      return `$${operand(e.inner)}`;
    case "list":
      return `${operand(e.inner)} ${e.min === 0 ? "**" : "++"} ${operand(e.separator, e.separator.kind === "times" ? 1 : undefined)}${e.trailing ? " %trailing" : ""}`;
    case "times":
      return `${operand(e.inner)} %times { ${e.code} }`;
    case "same":
      return `%same ${e.label}`;
    case "except":
      return `${operand(e.inner)} - ${operand(e.excluded)}`;
    case "as":
      return `${operand(e.inner)} %as ${JSON.stringify(e.description)}`;
    case "recover":
      return `${operand(e.inner)} %recover${e.until ? ` until ${operand(e.until, 1)}` : ""}`;
    case "label":
      return (e.pick ? "@" : "") + (e.name ? `${e.name}:` : "") + operand(e.inner);
    case "computed":
      return `${e.name}:{ ${e.code} }`;
    case "cut":
      return "^";
    case "error":
      return `%error ${JSON.stringify(e.message)}`;
    case "update":
      return `%update { ${e.code} }`;
  }
}

function printCount(min: number, max: number | undefined): string {
  if (max === undefined) return ["*", "+"][min] ?? `{${min},}`;
  return min === max ? `{${min}}` : `{${min},${max}}`;
}
