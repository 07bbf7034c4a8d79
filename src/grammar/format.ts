// Writes the model as grammar text in one fixed layout, so that spacing and comments in a grammar
// change nothing that quotes it.

import type { Code, Expression, RuleDefinition, SequenceExpression } from "./model.js";
import { textAt } from "./source.js";

type CodeFormatter = (code: Code) => string;

const wholeCode: CodeFormatter = (code) => `{ ${code.text.trim()} }`;

export function formatHead(rule: RuleDefinition): string {
  const parameters = rule.parameters.map(({ text }) => text).join(", ");
  return [
    rule.isToken && "token",
    parameters === "" ? rule.name.text : `${rule.name.text}<${parameters}>`,
    rule.description !== null && quoteLiteral(rule.description),
    rule.returns && `returns ${rule.returns.text.replace(/\s+/g, " ")}`,
    rule.skipping && `skipping ${rule.skipping.text}`,
    "=",
  ]
    .filter(Boolean)
    .join(" ");
}

/** In double quotes, or in single ones where that saves an escape. */
export function quoteLiteral(text: string): string {
  const quoted = JSON.stringify(text);
  if (!text.includes('"') || text.includes("'")) return quoted;
  return `'${quoted.slice(1, -1).replace(/\\./g, (escape) => (escape === '\\"' ? '"' : escape))}'`;
}

export function formatExpression(
  expression: Expression,
  formatCode = wholeCode,
  formatName = (name: string): string => name,
): string {
  const format = (part: Expression): string => formatExpression(part, formatCode, formatName);
  switch (expression.kind) {
    case "literal":
      return textAt(expression.at);
    case "class":
      return expression.chars.source;
    case "reference": {
      const { name, args } = expression;
      return args.length === 0 ? formatName(name) : `${name}<${args.map(format).join(", ")}>`;
    }
    case "group":
      return `(${format(expression.body)})`;
    case "optional":
      return `${format(expression.body)}?`;
    case "repeat": {
      const { body, min, max, separator } = expression;
      if (separator === null) return format(body) + quantifierOf(min, max);
      return `${format(body)} ${min === 0 ? "**" : "++"} ${format(separator)}${expression.trailing ? " %trailing" : ""}`;
    }
    case "times":
      return `${format(expression.body)} %times ${formatCode(expression.code)}`;
    case "same":
      return `%same ${expression.label.text}`;
    case "scanned":
      return expression.type;
    case "lookahead":
      return (expression.negated ? "!" : "&") + format(expression.body);
    case "predicate":
      return (expression.negated ? "!" : "&") + formatCode(expression.code);
    case "text":
      return `$${format(expression.body)}`;
    case "except":
      return `${format(expression.body)} - ${format(expression.excluded)}`;
    case "described":
      return `${format(expression.body)} %as ${quoteLiteral(expression.description)}`;
    case "recover": {
      const until = expression.until ? ` until ${format(expression.until)}` : "";
      return `${format(expression.body)} %recover${until}`;
    }
    case "labelled": {
      const label = expression.label ? `${expression.label.text}:` : "";
      return (expression.picked ? "@" : "") + label + format(expression.body);
    }
    case "computed":
      return `${expression.label.text}:${formatCode(expression.code)}`;
    case "cut":
      return "^";
    case "error":
      return `%error ${quoteLiteral(expression.message)}`;
    case "update":
      return `%update ${formatCode(expression.code)}`;
    case "sequence":
      return [...expression.elements.map(format), ...endingOf(expression, formatCode)].join(" ");
    case "choice":
      return expression.alternatives.map(format).join(" | ");
  }
}

function endingOf(
  { right, nonassoc, action, node }: SequenceExpression,
  formatCode: CodeFormatter,
): string[] {
  const result = action ? [formatCode(action)] : node ? [`-> ${node.text}`] : [];
  return [...(right ? ["%right"] : []), ...(nonassoc ? ["%nonassoc"] : []), ...result];
}

export function quantifierOf(min: number, max: number): string {
  if (max === Infinity) return min === 0 ? "*" : min === 1 ? "+" : `{${min},}`;
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
