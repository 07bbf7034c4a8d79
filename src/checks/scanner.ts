// With %scanner, the parser sees tokens and no characters.

import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, isScanned, type Grammar } from "../grammar/model.js";

export function checkScanner(grammar: Grammar, diagnostics: Diagnostics): void {
  const { scanner, rules, wordAt } = grammar;
  if (!scanner) {
    const first = rules.find(isScanned);
    const fix = "say where they come from: %scanner { scan(input) }";
    if (first) diagnostics.error(first.at, "%tokens needs a %scanner", fix);
    return;
  }
  diagnostics.error(scanner.at, "%scanner is not supported yet");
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
  if (wordAt) {
    diagnostics.error(
      wordAt,
      "With %scanner, a literal always matches a whole token, so there is no use for %word",
      "remove it",
    );
  }
}
