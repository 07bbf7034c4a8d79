// Leads from a place in a generated module back to the user code that stands there. That code is
// copied with only its labels and helpers renamed, so the text around the place identifies it.

import { codeOf, termsIn, type Rule } from "../analysis/terms/ir.js";
import type { Code } from "../grammar/model.js";
import type { Place } from "../grammar/source.js";
import type { Compiled } from "../pipeline.js";

const WORD = /[\w$]+|[^]/y;

/** The first of `offsets` that lies in user code; failing that, the grammar's beginning. */
export function placeInGrammar(compiled: Compiled, offsets: number[]): Place {
  for (const offset of offsets) {
    const place = placeOf(compiled, offset);
    if (place) return place;
  }
  const { starts, grammar } = compiled.analysis.program;
  const { at } = starts[0]?.definition.name ?? (grammar.rules[0] as { at: Place });
  return at;
}

function placeOf(compiled: Compiled, offset: number): Place | null {
  const { code: text } = compiled;
  const { rule, start } = methodAround(compiled, offset);
  const codes = codesOf(compiled, rule);
  WORD.lastIndex = offset;
  const word = WORD.exec(text)?.[0] ?? "";
  let best: { place: Place; around: string }[] = [];
  for (const code of word === "" ? [] : codes) {
    for (let at = code.text.indexOf(word); at >= 0; at = code.text.indexOf(word, at + 1)) {
      let [from, to] = [at, at];
      while (from > 0 && code.text[from - 1] === text[offset - at + from - 1]) from--;
      while (to < code.text.length && code.text[to] === text[offset - at + to]) to++;
      const around = code.text.slice(from, to).trim();
      const begin = code.at.start + at;
      const match = { place: { ...code.at, start: begin, end: begin + word.length }, around };
      const longest = best[0]?.around.length ?? 0;
      if (around.length > longest) best = [match];
      else if (around.length === longest) best.push(match);
    }
  }
  const [first] = best;
  if (!first) return rule?.definition.name.at ?? null;
  // Equal pieces of code are emitted in the grammar's order.
  const earlier = text.slice(start, offset).split(first.around).length - 1;
  return (best[earlier] ?? first).place;
}

/** The rule whose method holds `offset`, and where that method begins. */
function methodAround(
  { code, names, analysis }: Compiled,
  offset: number,
): { rule: Rule | null; start: number } {
  const heads = [
    ...code.slice(0, offset).matchAll(/^\s*(?:(?:private|protected) (\w+)|setUp)[(<]/gm),
  ].toReversed();
  const named = (method: string | undefined): Rule | undefined =>
    analysis.used.find((rule) => names.methodOf(rule) === method);
  // The methods for a rule's parts stand right after its own.
  const head = heads.find(
    ([, name]) => name === undefined || named(name) || !/^(parse|at)/.test(name),
  );
  const rule = named(head?.[1]) ?? null;
  return { rule, start: rule ? (head?.index ?? 0) : 0 };
}

function codesOf({ analysis }: Compiled, rule: Rule | null): Code[] {
  const { grammar, skips, comments } = analysis.program;
  const inTerms = (rule ? [rule.body] : [...skips, ...comments])
    .flatMap((body) => termsIn(body))
    .flatMap((term) => codeOf(term) ?? [])
    .toSorted((a, b) => a.at.start - b.at.start);
  if (rule) return inTerms;
  return [
    ...[grammar.state, grammar.scanner].filter((code) => code !== null),
    ...grammar.setup,
    ...inTerms,
    ...grammar.code,
  ];
}
