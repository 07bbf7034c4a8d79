// Keeps random and shrunk grammars valid, and clear of corners where the language promises nothing.
import { expand, ruleNamed, soleElement, type Rules } from "../reference/expand.js";
import {
  children,
  descendants,
  expressionsOf,
  mapChildren,
  mapElements,
  NoAnswer,
  sequencesOf,
  startRules,
  type Expression,
  type Grammar,
  type Rule,
  type Sequence,
} from "../reference/grammar.js";
import { canBeEmpty, findRecursion, type Recursion } from "../reference/recursion.js";
import { hasValue, isPicked, labelsIn, labelsOf, type Labels } from "../reference/shapes.js";

const names = (expressions: Expression[]): string[] =>
  expressions.flatMap((e) => (e.kind === "reference" ? [e.name] : []));

export function userCode(rules: Rule[]): string[] {
  const actions = rules.flatMap(sequencesOf).flatMap((s) => s.action ?? []);
  return [...actions, ...rules.flatMap(expressionsOf).flatMap((e) => ("code" in e ? e.code : []))];
}

/** Drops the rules, directives and brackets that have no effect. */
export function withoutUnused(grammar: Grammar): Grammar {
  const skipped = [...(grammar.skip ?? []), ...(grammar.comment ?? [])].flatMap(descendants);
  const used = new Set([...startRules(grammar), ...names(skipped)]);
  for (const name of used) {
    const rule = grammar.rules.find((candidate) => candidate.name === name);
    if (rule?.skipping) used.add(rule.skipping);
    for (const called of rule ? names(expressionsOf(rule)) : []) used.add(called);
  }
  const rules = grammar.rules
    .filter((rule) => used.has(rule.name))
    .map((rule) => ({ ...rule, alternatives: rule.alternatives.map(withoutBrackets) }));

  const result = { ...grammar, rules };
  const code = userCode(rules).join("\n");
  const updates = rules.flatMap(expressionsOf).some((e) => e.kind === "update");
  if (!code.includes("show(")) delete result.code;
  if (!code.includes("note(")) delete result.setup;
  if (!code.includes("note(")) delete result.options;
  if (!code.includes("state") && !updates) delete result.state;
  if (code === "") delete result.untyped;
  return result;
}

function withoutBrackets(s: Sequence): Sequence {
  const unwrap = (outer: Expression): Expression => {
    const e = mapChildren(outer, unwrap);
    const [only, ...more] = e.kind === "group" ? e.alternatives : [];
    const sole = only && more.length === 0 ? soleElement(only) : undefined;
    return sole && !standsInSequence(sole) ? sole : e;
  };
  return mapElements(s, unwrap);
}

/** Forms whose meaning comes from the sequence that they are an element of. */
function standsInSequence(e: Expression): boolean {
  return ["label", "computed", "cut", "error", "update", "predicate"].includes(e.kind);
}

export function isSound(grammar: Grammar): boolean {
  try {
    const rules = expand(grammar);
    const recursion = findRecursion(rules);
    const starts = startRules(grammar).map((name) => ruleNamed(rules, name));
    const expanded = [...rules.values()];
    return (
      starts.length > 0 &&
      grammar.rules.flatMap(sequencesOf).every(isSoundSequence) &&
      grammar.rules.flatMap(expressionsOf).every(isSoundAsWritten) &&
      expanded.flatMap(expressionsOf).every((e) => isSoundInUse(e, rules, recursion)) &&
      allFinish(rules) &&
      grammar.rules.every(readsSoundLabels) &&
      hasSoundGroupings(expanded, recursion) &&
      [...recursion].every(([name, how]) => isSoundRecursion(name, how, rules, grammar))
    );
  } catch (thrown) {
    if (thrown instanceof NoAnswer) return false;
    throw thrown;
  }
}

/** `%same` needs a label that holds one text, and so does code in a token. */
function readsSoundLabels(rule: Rule): boolean {
  const inSequence = ({ elements }: Sequence, outer: Labels): boolean => {
    const [all, visible] = [labelsIn(elements), new Map(outer)];
    const computed = elements
      .flatMap(descendants)
      .flatMap((e) => (e.kind === "computed" ? e.name : []));
    return elements.every((e) => {
      const isSoundHere = within(e, visible);
      for (const name of labelsOf(e).keys())
        visible.set(name, all.get(name) === true || computed.includes(name));
      return isSoundHere;
    });
  };
  const within = (e: Expression, visible: Labels): boolean => {
    if (e.kind === "same") return visible.get(e.label) === false;
    if (e.kind === "group") return e.alternatives.every((s) => inSequence(s, visible));
    const read = rule.token && "code" in e ? (e.code.match(/\b[xyz]\b/g) ?? []) : [];
    const isApart = e.kind === "reference" || (e.kind === "recover" && e.until !== undefined);
    return (
      read.every((name) => visible.get(name) === false) &&
      children(e).every((child) => within(child, isApart ? new Map() : visible))
    );
  };
  return rule.alternatives.every((s) => inSequence(s, new Map()));
}

function hasSoundGroupings(rules: Rule[], recursion: Map<string, Recursion>): boolean {
  const binary = [...recursion]
    .flatMap(([, how]) => (how.kind === "climbs" ? how.operators : []))
    .filter(({ opening, closing }) => opening && closing);
  return rules.every((rule) =>
    sequencesOf(rule).every(
      (s) => !s.nonassoc || (!rule.token && binary.some((o) => o.sequence.elements === s.elements)),
    ),
  );
}

function isSoundSequence(s: Sequence): boolean {
  const endings = [s.action !== undefined, s.node !== undefined, s.elements.some(isPicked)];
  return s.elements.length > 0 && endings.filter(Boolean).length <= 1;
}

function isSoundAsWritten(e: Expression): boolean {
  if ("inner" in e && standsInSequence(e.inner)) return false;
  // Printing these adds brackets, and a group with labels has a value of its own.
  const isPostfix = ({ kind }: Expression): boolean =>
    ["optional", "repeat", "times"].includes(kind);
  if ("inner" in e && isPostfix(e) && isPostfix(e.inner) && labelsOf(e).size > 0) return false;
  switch (e.kind) {
    case "label":
      return hasValue(e.inner) && !labelsSeparator(e.inner);
    case "repeat":
    case "times":
    case "recover":
      return hasValue(e.inner);
    case "except":
      return hasValue(e.inner) && !standsInSequence(e.excluded);
    case "list":
      return hasValue(e.inner) && !standsInSequence(e.separator);
    case "reference":
      return (e.args ?? []).every((arg) => hasValue(arg) && labelsOf(arg).size === 0);
    case "group":
      return e.alternatives.length > 1 || !e.alternatives.some(isOnlyAMark);
    default:
      return true;
  }
}

function isOnlyAMark(s: Sequence): boolean {
  const sole = soleElement(s);
  return sole !== undefined && sole.kind !== "label" && standsInSequence(sole);
}

/** In `x:A ** (y:B)` there is no object for `y` to go into. */
function labelsSeparator(e: Expression): boolean {
  if (e.kind === "list" && labelsOf(e.separator).size > 0) return true;
  return "inner" in e && labelsSeparator(e.inner);
}

function isSoundInUse(e: Expression, rules: Rules, recursion: Map<string, Recursion>): boolean {
  if (e.kind === "repeat") return e.max !== undefined || !canBeEmpty(e.inner, rules);
  if (e.kind === "times") return !canBeEmpty(e.inner, rules);
  if (e.kind === "list") return !canBeEmpty(e.inner, rules) || !canBeEmpty(e.separator, rules);
  if (e.kind !== "except") return true;
  const reached = new Set(names(descendants(e.excluded)));
  for (const name of reached) {
    for (const called of names(expressionsOf(ruleNamed(rules, name)))) reached.add(called);
  }
  return ![...reached].some((name) => recursion.has(name));
}

function allFinish(rules: Rules): boolean {
  const finishing = new Set<string>();
  const finishes = (e: Expression): boolean => {
    if (e.kind === "reference") return finishing.has(e.name);
    if (e.kind === "group") return e.alternatives.some((s) => s.elements.every(finishes));
    if (e.kind === "error") return false;
    if (e.kind === "optional" || e.kind === "times" || ("min" in e && e.min === 0)) return true;
    return "inner" in e ? finishes(e.inner) : true;
  };
  for (let round = 0; round < rules.size; round++) {
    for (const [name, { alternatives }] of rules) {
      if (finishes({ kind: "group", alternatives })) finishing.add(name);
    }
  }
  return finishing.size === rules.size;
}

function isSoundRecursion(name: string, how: Recursion, rules: Rules, grammar: Grammar): boolean {
  if (canBeEmpty({ kind: "reference", name }, rules)) return false;
  if (how.kind === "climbs") {
    return how.operators.every(({ sequence, opening }) => {
      const rest = sequence.elements.slice(1);
      return !opening || !rest.every((e) => canBeEmpty(e, rules));
    });
  }
  if (how.kind === "grows") return true;
  // A flattened rule that is also called on its own is known by its nodes, so it must make some.
  const calls = [...names([...rules.values()].flatMap(expressionsOf)), ...startRules(grammar)];
  const isCalledAlone = calls.filter((called) => called === name).length > 1;
  return !isCalledAlone || ruleNamed(rules, name).alternatives.every((s) => s.node);
}
