// The comment above a rule's method.

import type { Rule } from "../analysis/ir.js";
import { formatExpression, formatHead } from "../grammar/format.js";
import type { Code, RuleDefinition } from "../grammar/model.js";
import { docComment } from "./text.js";

const WIDTH = 90;
const SHORT_CODE = 40;

export function ruleComment(rule: Rule): string {
  const use = rule.definition.parameters.length > 0 ? [`${rule.display}, where`] : [];
  return docComment([
    ...use,
    ...[rule, ...rule.absorbed].flatMap(({ definition }) => linesOf(definition)),
  ]);
}

function linesOf(definition: RuleDefinition): string[] {
  const head = formatHead(definition);
  const alternatives = definition.body.alternatives.map((alternative) =>
    formatExpression(alternative, shortCode),
  );
  const oneLine = `${head} ${alternatives.join(" | ")}`;
  if (oneLine.length <= WIDTH) return [oneLine];
  if (alternatives.length === 1) return [head, ...wrap(alternatives.join(""), "  ")];
  return [head, ...alternatives.flatMap((alternative) => wrap(alternative, "  | "))];
}

function shortCode({ text }: Code): string {
  const code = text.trim().replace(/\s+/g, " ");
  return code.length <= SHORT_CODE && !/\/[/*]/.test(code) ? `{ ${code} }` : "{ … }";
}

function wrap(text: string, lead: string): string[] {
  const lines: string[] = [];
  for (const [word] of text.matchAll(
    /(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[(?:\\.|[^\]\\])*\]|[^ ])+/g,
  )) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push((last === undefined ? lead : " ".repeat(lead.length + 2)) + word);
  }
  return lines;
}
