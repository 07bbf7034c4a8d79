// The comment above a rule's method.

import type { Rule, Term } from "../../analysis/terms/ir.js";
import { formatExpression, formatHead } from "../../grammar/format.js";
import type { Code, Grammar, RuleDefinition, SequenceExpression } from "../../grammar/model.js";
import { expressionAt } from "../../grammar/model.js";
import { docComment } from "./text.js";

const WIDTH = 90;
const SHORT_CODE = 40;
const WORD = /(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[(?:\\.|[^\]\\])*\]|[^ ])+/g;

/** `isGeneric`: the method serves for all uses of a rule with parameters. */
export function ruleComment(rule: Rule, isGeneric = false): string {
  const use = rule.definition.parameters.length > 0 && !isGeneric ? [`${rule.display}, where`] : [];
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

/** A named alternative is quoted above its own method, and here only named. */
function linesOf(definition: RuleDefinition): string[] {
  const head = formatHead(definition);
  const { alternatives } = definition.body;
  const isNamed = ({ node }: SequenceExpression): boolean =>
    alternatives.length > 1 && node !== null;
  const short = alternatives.map((own) =>
    isNamed(own) ? (own.node?.text ?? "") : formatExpression(own, shortCode),
  );
  const distinct = [...new Set(short)];
  const oneLine = `${head} ${distinct.join(" | ")}`;
  if (oneLine.length <= WIDTH) return [oneLine];
  if (distinct.length > 1 && distinct.every((text) => !text.includes(" ")))
    return [
      head,
      ...filled(
        distinct.map((text) => `| ${text}`),
        "  ",
        "  ",
      ),
    ];
  const lead = alternatives.length === 1 ? "  " : "  | ";
  const lines = alternatives.flatMap((own, index) =>
    short.indexOf(short[index] ?? "") < index
      ? []
      : isNamed(own)
        ? lead + short[index]
        : wrap(own, lead),
  );
  return [head, ...lines];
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
  return filled(parts.filter(Boolean), lead, " ".repeat(lead.length + 2));
}

function filled(parts: string[], firstLead: string, laterLead: string): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length < WIDTH)
      lines[lines.length - 1] = `${last} ${part}`;
    else lines.push((last === undefined ? firstLead : laterLead) + part);
  }
  return lines;
}

/** Quotes these terms as the grammar has them, or else says `fallback`. */
export function alternativesComment(
  grammar: Grammar,
  terms: Term[],
  fallback: string,
  standsForMore: boolean,
): string {
  const quoted = terms.map(({ at }) => expressionAt(grammar, at));
  if (!quoted.every((own) => own !== undefined)) return docComment([fallback]);
  const lead = quoted.length > 1 ? "| " : "";
  const lines = quoted.flatMap((own) => {
    if (own.kind === "sequence") return wrap(own, lead);
    if (own.kind === "choice") return own.alternatives.flatMap((part) => wrap(part, "| "));
    const line = lead + formatExpression(own, shortCode);
    return line.length <= WIDTH ? line : fallback;
  });
  return docComment(standsForMore ? [...lines, "and each other operator of the table."] : lines);
}
