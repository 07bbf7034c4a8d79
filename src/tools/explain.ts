// Puts what the analysis has decided about each rule into words.

import type { Analysis } from "../analysis/analyse.js";
import { whyUnprintable } from "../analysis/layout/printable.js";
import { Printing } from "../analysis/layout/printing.js";
import { childrenOf, isTerminal, termsIn, type Rule, type Term } from "../analysis/terms/ir.js";
import { isFork } from "../analysis/plan/sharing.js";
import type { RecoverySite, Stop } from "../analysis/plan/recovery.js";
import { TypeWriter } from "../emit/types/types.js";
import * as sets from "../grammar/char-set.js";
import { quoteLiteral } from "../grammar/format.js";
import { lineAndColumn, textAt } from "../grammar/source.js";
import type { Compiled } from "../pipeline.js";
import { Backtracking } from "./backtracking.js";
import { quoted, visible } from "./quoting.js";

export interface Explanation {
  title: string;
  place: string;
  facts: Fact[];
}

interface Fact {
  label: string;
  lines: string[];
}

const MAX_LISTED = 16;

export function explainRules(compiled: Compiled, rules: Rule[]): Explanation[] {
  const { analysis, plan, names, inferred } = compiled;
  const types = new TypeWriter(analysis, names, inferred.ofCode);
  const backtracking = new Backtracking(plan);
  const used = new Set(analysis.used);
  const doubts = whyUnprintable(analysis.program) ? null : new Printing(analysis).doubts;
  return rules.map((rule) => {
    const { at } = rule.definition.name;
    const { line, column } = lineAndColumn(at);
    const facts = [
      { label: "type", lines: typeLines(rule, compiled, types) },
      { label: "begins with", lines: [beginnings(rule, analysis)] },
      ...(used.has(rule)
        ? parsingFacts(rule, compiled, backtracking)
        : [unusedFact(rule, analysis)]),
      { label: "print checks", lines: doubts ? doubtLines(rule, doubts) : [] },
    ];
    return {
      title: visible(rule.isToken ? `token ${rule.display}` : rule.display),
      place: `${at.file.path}:${line}:${column}`,
      facts: facts
        .map(({ label, lines }) => ({ label, lines: lines.map(visible) }))
        .filter(({ lines }) => lines.length > 0),
    };
  });
}

function typeLines(rule: Rule, { analysis, names }: Compiled, types: TypeWriter): string[] {
  if (rule.isToken) return ["string"];
  const alias = names.aliasOf(rule);
  const stated = rule.definition.returns?.text ?? types.inferredFor(rule);
  const nodes = [...analysis.values.nodes.values()]
    .filter((node) => node.rule === rule || (alias === null && node.name === rule.name))
    .map(({ name, fields }) => {
      const members = fields.map((field) => `; ${field.name}: ${types.text(field.type)}`);
      return `${names.typeOfNode(name)} extends Span { type: ${quoteLiteral(name)}${members.join("")} }`;
    });
  const head = alias === null ? [] : [alias === stated ? alias : `${alias} = ${stated}`];
  return [...head, ...nodes].map((line) => line.replace(/\s*\n\s*/g, " "));
}

function beginnings({ body }: Rule, { openings, canBeEmpty }: Analysis): string {
  const { terminals } = openings.first(body);
  const own = terminals.map((term) => (term.kind === "call" ? term.rule.display : textAt(term.at)));
  const all = own.length > 0 ? own : openings.names(body);
  return listed([...all, ...(canBeEmpty(body) || all.length === 0 ? ["nothing at all"] : [])]);
}

function unusedFact(rule: Rule, analysis: Analysis): Fact {
  return {
    label: "decided",
    lines: [whereInlined(rule, analysis) ?? "never: no start rule reaches it"],
  };
}

function whereInlined(rule: Rule, { used }: Analysis): string | undefined {
  const host = used.find(({ absorbed }) => absorbed.includes(rule));
  if (host) return `as a precedence level of ${host.display}`;
  const { file, start, end } = rule.definition.at;
  const isOwn = ({ at }: Term): boolean => at.file === file && at.start >= start && at.end <= end;
  const subtracts = (term: Term): boolean => term.kind === "except" && term.excluded.some(isOwn);
  const user = used.find(({ body }) => termsIn(body).some(subtracts));
  return user && `as part of ${user.display}, which subtracts it`;
}

function parsingFacts(
  rule: Rule,
  { analysis, plan }: Compiled,
  backtracking: Backtracking,
): Fact[] {
  const overlaps = backtracking.overlapsIn(rule);
  const terms = termsIn(rule.body);
  const decision = overlaps.length > 0 ? "by backtracking" : decisionOf(rule, terms, analysis);
  const decided = [
    decision,
    ...(rule.body.kind === "climb" ? ["its operators are parsed in a loop, by precedence"] : []),
    ...(termsIn(plan.used.find((own) => own.origin === rule)?.body ?? rule.body).some(isFork)
      ? ["alternatives that begin alike parse their beginning once"]
      : []),
  ];
  const lookaheads = rule.isToken
    ? []
    : terms.filter((term) => term.kind === "lookahead" && !isTerminal(term.body));
  const memory = [
    "its result at each place, since backtracking may come back there",
    ...(terms.some(({ kind }) => kind === "update")
      ? ["but only in an equal state: ways that %update differently can take exponential time"]
      : []),
  ];
  return [
    { label: "decided", lines: decided },
    ...overlaps.map((lines) => ({ label: "backtracks", lines })),
    { label: "looks ahead", lines: [...new Set(lookaheads.map((term) => quoted(term)))] },
    {
      label: "remembered",
      lines: [...plan.remembered.keys()].some((own) => (own.origin ?? own) === rule) ? memory : [],
    },
    ...terms.flatMap((term) => {
      const site = analysis.recovery.sites.get(term);
      return site ? [{ label: "recovers", lines: [recoveryOf(term, site)] }] : [];
    }),
  ];
}

function decisionOf(rule: Rule, terms: Term[], analysis: Analysis): string {
  if (rule.grows) return "by parsing it again for as long as its left recursion gets longer";
  const branching = terms.filter(({ kind }) =>
    ["choice", "optional", "repeat", "climb"].includes(kind),
  );
  if (branching.length === 0) return "nothing to decide";
  const tests = terms.some(({ kind }) => kind === "predicate" || kind === "lookahead")
    ? ", and its lookaheads or predicates"
    : "";
  if (branching.every((term) => charDecides(term, rule, analysis)))
    return `by the next character${tests}`;
  return rule.isToken
    ? "by trying its parts in order, inside the token"
    : `by the next token${tests}`;
}

/** Whether no two ways of going on at a choice or loop begin with the same character. */
function charDecides(
  term: Term,
  rule: Rule,
  { openings, follow, failsLate, canBeEmpty }: Analysis,
): boolean {
  const charsOf = (part: Term): sets.CharSet => openings.first(part).chars;
  const ways = term.kind === "climb" ? childrenOf(term).slice(1) : childrenOf(term);
  if (term.kind === "choice") return areDisjoint(ways.map(charsOf));
  if (rule.isToken) return !ways.some(failsLate);
  const passed = new Set<Term>();
  const followers = new Set(follow.after(term, passed).terms);
  for (const follower of followers) {
    if (canBeEmpty(follower))
      for (const next of follow.after(follower, passed).terms) followers.add(next);
  }
  // An operator's own operand is followed by the same operators, which precedence settles.
  const after = sets.union(...[...followers].filter((next) => !ways.includes(next)).map(charsOf));
  if (term.kind === "climb") return areDisjoint([...ways.map(charsOf), after]);
  const entries =
    term.kind === "repeat" && term.separator && term.min > 0 ? [term.separator] : ways;
  return entries.every((way) => !sets.overlaps(charsOf(way), after));
}

function areDisjoint(all: sets.CharSet[]): boolean {
  return sets.sizeOf(sets.union(...all)) === all.reduce((size, set) => size + sets.sizeOf(set), 0);
}

function recoveryOf(mark: Term, { follow, until, restarts }: RecoverySite): string {
  const nameOf = (stop: Stop): string =>
    typeof stop === "string" ? quoteLiteral(stop) : stop.display;
  const after = until.filter((stop) => !follow.includes(stop));
  const stops = [
    ...(follow.length > 0 ? [`before ${listed(follow.map(nameOf))}`] : []),
    ...(after.length > 0 ? [`after ${listed(after.map(nameOf))}`] : []),
    ...(restarts ? ["where what follows parses again"] : []),
  ];
  return `at ${quoted(childrenOf(mark)[0] ?? mark)}: skipping stops ${stops.join("; or ") || "at the end of input"}`;
}

function listed(names: string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length - MAX_LISTED;
  return distinct.slice(0, MAX_LISTED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Why `print` parses its text again when a tree uses this rule. */
function doubtLines({ body }: Rule, doubts: Map<Term, string>): string[] {
  const lines = termsIn(body).flatMap((term) => {
    const reason = doubts.get(term);
    return reason ? `${term === body ? "the rule" : quoted(term)} ${reason}` : [];
  });
  return [...new Set(lines)];
}
