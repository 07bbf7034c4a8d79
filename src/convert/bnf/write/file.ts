// Lays out the whole .peg file, with the source's order, comments and blank lines.

import { Output } from "../../output.js";
import { groupsOf, type Grammar } from "../grammar.js";
import { COMMENT, PASS, type Rule } from "../model.js";
import type { Remarks } from "../read/comments.js";
import type { Source } from "../read/notations.js";
import type { Spacing } from "../shape/spacing.js";
import type { RuleWriter } from "./rules.js";

export interface Result {
  grammar: Grammar;
  starts: Rule[];
  spacing: Spacing | null;
}

export function writeFile(
  source: Source,
  remarks: Remarks,
  result: Result,
  writer: RuleWriter,
): Output {
  const { file, definitions, keyOf } = source;
  const rules = inOrder(
    result.grammar.rules.filter(({ name }) => name !== PASS && name !== COMMENT),
  );
  const written = new Set(rules.map(({ name }) => keyOf(name)));
  const above = new Map<string, string[]>();
  const standsApart = new Set<string>();
  // The comments above a definition that is no rule any more go to the next one.
  let waiting: string[] = [];
  for (const [index, { name, at }] of definitions.entries()) {
    const key = keyOf(name);
    waiting.push(...(remarks.above.get(at.start) ?? []));
    if (!written.has(key)) continue;
    const gap = file.text.slice(definitions[index - 1]?.end ?? 0, at.start);
    if (!above.has(key) && /\n[ \t]*\n/.test(gap)) standsApart.add(key);
    above.set(key, [...(above.get(key) ?? []), ...waiting]);
    waiting = [];
  }
  for (const [index, { name, heading }] of rules.entries()) {
    if (heading === undefined || heading === rules[index - 1]?.heading) continue;
    above.set(keyOf(name), [`// ${heading}`]);
    standsApart.add(keyOf(name));
  }
  const [first] = rules;
  if (first) {
    const lines = above.get(keyOf(first.name)) ?? [];
    lines.splice(lines.indexOf("") + 1, 0, ...preamble(source, result, first, writer));
    above.set(keyOf(first.name), lines);
  }

  const output = new Output();
  let wasLong = false;
  for (const rule of rules) {
    const key = keyOf(rule.name);
    const text = writer.rule(rule);
    const isLong = text.includes("\n");
    if (rule !== first && (isLong || wasLong || standsApart.has(key))) output.add("\n");
    output.add(`${[...(above.get(key) ?? []), text].join("\n")}\n`, { file, ...rule.at });
    wasLong = isLong;
  }
  const atEnd = [...waiting, ...remarks.atEnd].join("\n").trimEnd();
  if (atEnd) output.add(`\n${atEnd}\n`);
  return output;
}

function preamble(
  { notes }: Source,
  { grammar, starts, spacing }: Result,
  first: Rule,
  writer: RuleWriter,
): string[] {
  const needsStart = starts.length > 1 || starts[0] !== first || writer.isToken(first);
  const lines = [
    ...[...new Set(notes)].map((note) => `// ${note.replace(/\s+/g, " ")}`),
    ...writer.directives("%skip", grammar.byName.get(PASS)),
    ...writer.directives("%comment", grammar.byName.get(COMMENT)),
    ...(spacing?.word ? [writer.wordDirective(spacing.word)] : []),
    ...(needsStart ? [writer.startDirective(starts)] : []),
  ];
  return lines.length > 0 ? [...lines, ""] : [];
}

/** A rule that was made from another stands right after it. */
function inOrder(rules: Rule[]): Rule[] {
  const present = new Set(rules);
  const isDerived = ({ source }: Rule): boolean => source !== undefined && present.has(source);
  const derived = groupsOf(rules.filter(isDerived).map((rule) => [rule.source, rule]));
  const withDerived = (rule: Rule): Rule[] => [
    rule,
    ...(derived.get(rule) ?? []).flatMap(withDerived),
  ];
  return rules.filter((rule) => !isDerived(rule)).flatMap(withDerived);
}
