// Words a parser's error as the command shows it: with the blamed line and the fix.

import type { Diagnostic } from "../grammar/diagnostics.js";
import { formatExcerpt } from "../grammar/excerpt.js";
import { quote } from "./fixtures/notation.js";
import type { ParseError, ParserModule } from "./run.js";

const MAX_QUOTED = 40;

export function diagnosticOf(
  error: ParseError,
  source: string,
  file: string,
  locate: ParserModule["locate"],
): Diagnostic {
  const { reason: message, start, end, line, column, blame } = error;
  const excerpts = [formatExcerpt(source, start, end, line)];
  if (blame.line !== line)
    excerpts.push(
      "  the mistake may be here:",
      formatExcerpt(source, blame.start, blame.end, blame.line),
    );
  const fix = error.fix && describeFix(error.fix, source, locate);
  return { severity: "error", message, fix, file, line, column, excerpt: excerpts.join("\n") };
}

function describeFix(
  { start, end, text }: NonNullable<ParseError["fix"]>,
  source: string,
  locate: ParserModule["locate"],
): string {
  const shown = (own: string): string =>
    quote(own.length > MAX_QUOTED ? `${own.slice(0, MAX_QUOTED)}…` : own.trim() || own);
  const old = shown(source.slice(start, end));
  const action =
    start === end
      ? `insert ${shown(text)}`
      : text.trim() === ""
        ? `delete ${old}`
        : `replace ${old} with ${shown(text)}`;
  const { line, column } = locate(source, start);
  return `${action} at ${line}:${column}`;
}
