// An EBNF or ABNF grammar as a .peg file: read it, give it a shape that a PEG can have, mend the
// decisions that lose text, and write it.

import { nearestName } from "../../checks/names.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import { shortened } from "../../grammar/format.js";
import type { ImportOptions } from "../options.js";
import { Unconvertible, type Output } from "../output.js";
import { Grammar } from "./grammar.js";
import { mergeCopies } from "./mend/copies.js";
import { mend, rescuesTexts, type Loss } from "./mend/index.js";
import { COMMENT, PASS, type Rule } from "./model.js";
import { placeComments } from "./read/comments.js";
import type { Source } from "./read/notations.js";
import { resolveRules } from "./read/rules.js";
import { rewriteDifferences } from "./shape/differences.js";
import { reserveKeywords } from "./shape/keywords.js";
import { rewriteLeftRecursion } from "./shape/left-recursion.js";
import { rewriteLoops } from "./shape/loops.js";
import { NonEmpty } from "./shape/non-empty.js";
import { rewriteRightRecursion } from "./shape/right-recursion.js";
import { addSpacing } from "./shape/spacing.js";
import { writeFile } from "./write/file.js";
import { RuleWriter } from "./write/rules.js";

export function convertBnf(
  source: Source | null,
  diagnostics: Diagnostics,
  options: ImportOptions,
): Output | null {
  if (!source) return null;
  const remarks = placeComments(source);
  const rules = resolveRules(source, diagnostics);
  if (diagnostics.hasErrors()) return null;
  const grammar = new Grammar(rules);
  rewriteDifferences(grammar);
  const spacing = addSpacing(grammar, source, options);
  const starts = findStarts(grammar, source, options.start ?? []);

  let losses: Loss[] = [];
  // A rule that can never finish is written as it is, and the generator then says so.
  if (grammar.isProductive()) {
    const nonEmpty = new NonEmpty(grammar);
    rewriteRightRecursion(grammar);
    rewriteLoops(grammar, nonEmpty);
    rewriteLeftRecursion(grammar, nonEmpty, source.file);
    dropUnreached(grammar, starts);
    reserveKeywords(grammar, source, spacing, (change) =>
      rescuesTexts(grammar, starts, spacing, change),
    );
    losses = mend(grammar, starts, spacing);
    mergeCopies(grammar);
    dropUnreached(grammar, starts);
  }

  const writer = new RuleWriter(grammar, spacing !== null);
  for (const loss of losses) warnOf(loss, starts, source, writer, diagnostics);
  const output = writeFile(source, remarks, { grammar, starts, spacing }, writer);
  output.notes.push(...new Set(source.notes));
  return output;
}

/** Those that were asked for, else the first rule; and as few others as reach all the rest. */
function findStarts(grammar: Grammar, { file, keyOf }: Source, wanted: string[]): Rule[] {
  const skipped = grammar.reachedFrom(skippedRules(grammar));
  const rules = grammar.rules.filter(({ name }) => name !== PASS && name !== COMMENT);
  const roots = grammar.roots().filter((rule) => !skipped.has(rule));
  const named = wanted.map((name) => {
    const loosely = (own: string): string => keyOf(own).replace(/\W/g, "_");
    const rule = rules.find((own) => loosely(own.name) === loosely(name));
    if (rule) return rule;
    const near = nearestName(
      name,
      rules.map((own) => own.name),
    );
    const advice = near === undefined ? "" : `; did you mean "${near}"?`;
    throw new Unconvertible(
      { file, start: 0, end: 0 },
      `There is no rule called "${name}" to start from${advice}`,
    );
  });
  if (named.length > 0) return [...new Set([...named, ...roots])];
  const first = rules[0] as Rule;
  const size = (rule: Rule): number => grammar.reachedFrom([rule]).size;
  // A grammar that opens with a word which others use is written from the bottom up.
  const isWord =
    first.isToken ||
    [...grammar.reachedFrom([first])].every(({ body }) =>
      grammar.calledIn(body).every((own) => grammar.charsOf(own.body)),
    );
  const isBottomUp =
    isWord && !roots.includes(first) && !grammar.recursion.has(first) && roots.length > 0;
  const main = isBottomUp ? roots.reduce((a, b) => (size(b) > size(a) ? b : a)) : first;
  return [...new Set([main, ...(first.isToken ? [] : [first]), ...roots])];
}

function skippedRules(grammar: Grammar): Rule[] {
  return grammar.rules.filter(({ name }) => name === PASS || name === COMMENT);
}

/** Rules whose parts were written out where they were called. */
function dropUnreached(grammar: Grammar, starts: Rule[]): void {
  const reached = grammar.reachedFrom([...starts, ...skippedRules(grammar)]);
  for (const rule of grammar.rules) if (!reached.has(rule)) grammar.byName.delete(rule.name);
  grammar.refresh();
}

function warnOf(
  { rule, text, root, fault }: Loss,
  starts: Rule[],
  { file }: Source,
  writer: RuleWriter,
  diagnostics: Diagnostics,
): void {
  const { part, option, wanted } = fault;
  const quote = (own: typeof option): string => shortened(writer.quote(own), 40);
  const example = JSON.stringify(text);
  const from = root.rule === starts[0] ? "" : ` as "${root.rule.name}"`;
  const [reason, fix] =
    part.kind === "repeat"
      ? [
          `${quote(part)} does not end where it must`,
          "in the result, add a lookahead that ends the repetition in time",
        ]
      : part.kind === "except"
        ? [
            `${quote(part)} does not give back what is excluded`,
            "in the result, stop the left side before what is excluded",
          ]
        : [
            `${quote(option)} matches where ${wanted ? quote(wanted) : "another alternative"} is needed`,
            "in the result, add a lookahead that tells them apart",
          ];
  const what =
    root.kind === "excluded" ? `fails to exclude ${example}` : `loses the text ${example}${from}`;
  diagnostics.warn({ file, ...rule.at }, `"${rule.name}" ${what}: ${reason}`, fix);
}
