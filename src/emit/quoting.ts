// The comment above a rule's method.

import type { Rule, Term } from "../analysis/terms/ir.js";
import { formatExpression, formatHead } from "../grammar/format.js";
import type { Code, Grammar, RuleDefinition, SequenceExpression } from "../grammar/model.js";
import { expressionAt } from "../grammar/model.js";
import { docComment } from "./code/text.js";

const WIDTH = 90;
const SHORT_CODE = 40;
const WORD = /(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[(?:\\.|[^\]\\])*\]|[^ ])+/g;

export function ruleComment(rule: Rule): string {
  const use = rule.definition.parameters.length > 0 ? [`${rule.display}, where`] : [];
  return docComment([
    ...use,
    ...[rule, ...rule.absorbed].flatMap(({ definition }) => linesOf(definition)),
  ]);
}

/** Quotes the term after `lead`, if the grammar has it as written and it fits on the line. */
export function partComment(grammar: Grammar, { at }: Term, lead: string): string {
  const written = expressionAt(grammar, at);
  const line = written && `${lead}: ${formatExpression(written, shortCode)}`;
  return docComment([line && line.length <= WIDTH ? line : `${lead}.`]);
}

function linesOf(definition: RuleDefinition): string[] {
  const head = formatHead(definition);
  const { alternatives } = definition.body;
  const oneLine = `${head} ${formatExpression(definition.body, shortCode)}`;
  if (oneLine.length <= WIDTH) return [oneLine];
  const lead = alternatives.length === 1 ? "  " : "  | ";
  return [head, ...alternatives.flatMap((alternative) => wrap(alternative, lead))];
}

function shortCode({ text }: Code): string {
  const code = text.trim().replace(/\s+/g, " ");
  return code.length <= SHORT_CODE && !/\/[/*]/.test(code) ? `{ ${code} }` : "{ … }";
}

/** Breaks between elements, and inside one only if it is longer than a line. */
function wrap({ elements, ...ending }: SequenceExpression, lead: string): string[] {
  const parts = [...elements, { ...ending, elements: [] }]
    .map((part) => formatExpression(part, shortCode))
    .flatMap((part) => (part.length < WIDTH - 6 ? part : (part.match(WORD) ?? [])));
  const lines: string[] = [];
  for (const part of parts.filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length < WIDTH)
      lines[lines.length - 1] = `${last} ${part}`;
    else lines.push((last === undefined ? lead : " ".repeat(lead.length + 2)) + part);
  }
  return lines;
}
