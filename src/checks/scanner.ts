// With %scanner, the parser sees tokens and no characters.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, isScanned, type Expression, type Grammar } from "../grammar/model.js";

export function checkScanner(grammar: Grammar, diagnostics: Diagnostics): void {
  const { scanner, rules, wordAt } = grammar;
  if (!scanner) {
    const first = rules.find(isScanned);
    const fix = "say where they come from: %scanner { scan(input) }";
    if (first) diagnostics.error(first.at, "%tokens needs a %scanner", fix);
    return;
  }
  const written = rules.filter((rule) => rule.isToken && !isScanned(rule));
  for (const { name } of written) {
    diagnostics.error(
      name.at,
      "With %scanner, tokens come from the scanner, so there are no token rules",
      `have the scanner give this type and write %tokens ${name.text}, or remove the word \`token\``,
    );
  }
  const others = { ...grammar, rules: rules.filter((rule) => !written.includes(rule)) };
  for (const part of allExpressions(others)) {
    if (part.kind !== "class" || part.chars.source === ".") continue;
    diagnostics.error(
      part.at,
      "With %scanner, rules match whole tokens, not characters",
      "name a type from %tokens, or list the texts as literals",
    );
  }
  for (const body of [...grammar.skips, ...grammar.comments]) {
    if (takesSingleTokens(body)) continue;
    diagnostics.error(
      body.at,
      "With %scanner, what is skipped must be single tokens",
      "have the scanner give one token for it, and name its type here",
    );
  }
  if (wordAt) {
    diagnostics.error(
      wordAt,
      "With %scanner, a literal always matches a whole token, so there is no use for %word",
      "remove it",
    );
  }
}

/** A class counts, since it has an error of its own. */
function takesSingleTokens(part: Expression): boolean {
  switch (part.kind) {
    case "choice":
      return part.alternatives.every(takesSingleTokens);
    case "sequence":
      return part.elements.length === 1 && part.elements.every(takesSingleTokens);
    case "repeat":
      return part.min <= 1 && part.max > 0 && !part.separator && takesSingleTokens(part.body);
    case "group":
      return takesSingleTokens(part.body);
    case "literal":
      return !part.ignoreCase;
    default:
      return part.kind === "reference" || (part.kind === "class" && part.chars.source !== ".");
  }
}
