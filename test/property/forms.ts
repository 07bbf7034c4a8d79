// Which forms of the language a grammar uses.
import { expand, soleElement } from "../reference/expand.js";
import {
  descendants,
  expressionsOf,
  isEndOfInput,
  sequencesOf,
  type Expression,
  type Grammar,
  type Of,
  type Rule,
  type Sequence,
} from "../reference/grammar.js";
import { findRecursion, type Operator, type Recursion } from "../reference/recursion.js";
import { hasValue, isPicked, keepsLabels, labelsIn, labelsOf } from "../reference/shapes.js";
import { userCode } from "./soundness.js";

interface Survey {
  grammar: Grammar;
  expressions: Expression[];
  sequences: Sequence[];
  expanded: Rule[];
  recursion: Recursion[];
  operators: Operator[];
  code: string;
}
type Test = (survey: Survey) => unknown;

const uses =
  <Kind extends Expression["kind"]>(
    kind: Kind,
    test: (e: Of<Kind>) => unknown = () => true,
  ): Test =>
  ({ expressions }) =>
    expressions.some((e) => e.kind === kind && test(e as Of<Kind>));
const rule =
  (test: (rule: Rule) => unknown): Test =>
  ({ grammar }) =>
    grammar.rules.some(test);
const sequence =
  (test: (s: Sequence) => unknown): Test =>
  ({ sequences }) =>
    sequences.some(test);
const alternative =
  (test: (s: Sequence) => unknown): Test =>
  ({ expanded }) =>
    expanded.some((r) => !r.token && r.alternatives.some(test));
const operator =
  (test: (o: Operator) => unknown): Test =>
  ({ operators }) =>
    operators.some(test);
const holds = (r: Rule, kind: Expression["kind"]): boolean =>
  expressionsOf(r).some((e) => e.kind === kind);
const isImplicit = (e: Expression): boolean => e.kind === "label" && e.implicit === true;
const isTuple = (s: Sequence): boolean =>
  !keepsLabels(s) &&
  labelsIn(s.elements).size === 0 &&
  s.elements.filter((e) => hasValue(e) && e.kind !== "literal").length > 1;

const FORMS: Record<string, Test> = {
  literal: uses("literal"),
  "empty literal": uses("literal", (e) => e.text === ""),
  "caseless literal": uses("literal", (e) => e.ignoreCase),
  "astral literal": uses("literal", (e) => /[\u{10000}-\u{10FFFF}]/u.test(e.text)),
  class: uses("class"),
  "negated class": uses("class", (e) => e.source.startsWith("[^")),
  "caseless class": uses("class", (e) => e.source.endsWith("]i")),
  "Unicode property": uses("class", (e) => /\\p/i.test(e.source)),
  "any character": uses("class", (e) => e.source === "."),
  choice: uses("group", (e) => e.alternatives.length > 1),
  "e?": uses("optional"),
  "e*": uses("repeat", (e) => e.min === 0 && e.max === undefined),
  "e+": uses("repeat", (e) => e.min === 1 && e.max === undefined),
  "e{n}": uses("repeat", (e) => e.min === e.max),
  "e{n,m}": uses("repeat", (e) => e.max !== undefined && e.min < e.max),
  "e{n,}": uses("repeat", (e) => e.min > 1 && e.max === undefined),
  "&e": uses("lookahead", (e) => !e.negative),
  "!e": uses("lookahead", (e) => e.negative),
  "!.": uses("lookahead", isEndOfInput),
  "&{ }": uses("predicate", (e) => !e.negative),
  "!{ }": uses("predicate", (e) => e.negative),
  $e: uses("text"),
  "e ** sep": uses("list", (e) => e.min === 0),
  "e ++ sep": uses("list", (e) => e.min === 1),
  "%trailing": uses("list", (e) => e.trailing),
  "%times": uses("times"),
  "%same": uses("same"),
  "%nonassoc": operator((o) => o.sequence.nonassoc),
  "%tag": ({ grammar }) => grammar.tag,
  "%same in a token": rule((r) => r.token && holds(r, "same")),
  "%times in a token": rule((r) => r.token && holds(r, "times")),
  "a - b": uses("except"),
  "%as": uses("as"),
  "%recover": uses("recover", (e) => !e.until),
  "%recover until": uses("recover", (e) => e.until),
  "@label:e": uses("label", (e) => e.pick && e.name),
  "labelled group of labels": uses("label", (e) => labelsOf(e.inner).size > 0),
  "collecting label": sequence((s) => [...labelsIn(s.elements).values()].includes(true)),
  "computed field": uses("computed"),
  "^ in a rule": rule((r) => !r.token && holds(r, "cut")),
  "^ in a token": rule((r) => r.token && r.name !== "nested" && holds(r, "cut")),
  "%error": uses("error"),
  "%update": uses("update"),
  "value: action": sequence((s) => s.action),
  "value: @": sequence((s) => s.elements.filter(isPicked).length === 1),
  "value: tuple of @": sequence((s) => s.elements.filter(isPicked).length > 1),
  "value: node from labels": rule((r) =>
    r.alternatives.some((s) => !keepsLabels(s) && labelsIn(s.elements).size > 0),
  ),
  "value: -> Name": sequence((s) => s.node),
  "value: single element": alternative((s) => !s.node && soleElement(s)),
  "value: implicit node": alternative((s) => s.impliedNode && s.elements.some(isImplicit)),
  "value: text of a rule": alternative((s) => s.givesText),
  "value: tuple in a group": uses("group", (e) => e.alternatives.some(isTuple)),
  "text()": ({ code }) => code.includes("text()"),
  "location()": ({ code }) => code.includes("location()"),
  "error()": ({ code }) => code.includes("error("),
  token: rule((r) => r.token),
  parameters: uses("parameter"),
  description: rule((r) => !r.token && r.description),
  "token description": rule((r) => r.token && r.description),
  returns: rule((r) => r.returns),
  "skipping name": rule((r) => r.skipping && r.skipping !== "nothing"),
  "skipping nothing": rule((r) => r.skipping === "nothing"),
  "%skip": ({ grammar }) => grammar.skip,
  "%comment": ({ grammar }) => grammar.comment?.length,
  "%comment with ^": ({ grammar }) =>
    grammar.comment?.flatMap(descendants).some((e) => e.kind === "cut"),
  "%word": ({ grammar }) => grammar.word,
  "several start rules": ({ grammar }) => (grammar.start?.length ?? 0) > 1,
  "%code": ({ grammar }) => grammar.code,
  "%setup and %options": ({ grammar }) => grammar.setup && grammar.options,
  "%state": ({ grammar }) => grammar.state,
  "%untyped": ({ grammar }) => grammar.untyped,
  "binary operator": operator((o) => o.opening && o.closing),
  "%right": operator((o) => o.sequence.right),
  "prefix operator": operator((o) => !o.opening && o.closing),
  "postfix operator": operator((o) => o.opening && !o.closing),
  "shared level": rule((r) =>
    r.alternatives.some((s) => {
      const sole = soleElement(s);
      return sole?.kind === "group" && sole.alternatives.some((inner) => inner.right);
    }),
  ),
  "indirect left recursion": ({ recursion }) => recursion.some((r) => r.kind === "flattened"),
  "hidden left recursion": ({ recursion }) => recursion.some((r) => r.kind === "grows"),
};

export const ALL_FORMS = Object.keys(FORMS);

export function formsOf(grammar: Grammar): string[] {
  const rules = expand(grammar);
  const recursion = [...findRecursion(rules).values()];
  const survey: Survey = {
    grammar,
    expressions: grammar.rules.flatMap(expressionsOf),
    sequences: grammar.rules.flatMap(sequencesOf),
    expanded: [...rules.values()],
    recursion,
    operators: recursion.flatMap((r) => (r.kind === "climbs" ? r.operators : [])),
    code: userCode(grammar.rules).join("\n"),
  };
  return ALL_FORMS.filter((form) => FORMS[form]?.(survey));
}
