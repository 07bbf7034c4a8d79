import stringWidth from "string-width";

const WINDOW = 60;

/** The line that holds `start`, cut to a window if long, with carets under the range. */
export function formatExcerpt(
  text: string,
  start: number,
  end: number,
  line: number,
  column: number,
): string {
  const from = start - Math.min(column - 1, WINDOW);
  const rest = /^[^\r\n]*/.exec(text.slice(start, start + WINDOW + 1))?.[0] ?? "";
  const before = printable((from > start - column + 1 ? "…" : "") + text.slice(from, start));
  const after = printable(rest.length > WINDOW ? `${rest.slice(0, WINDOW)}…` : rest);
  const padding = before.replace(/[^\t]+/g, (part) => " ".repeat(stringWidth(part)));
  const carets = "^".repeat(Math.max(1, stringWidth(after.slice(0, end - start))));
  const gutter = " ".repeat(String(line).length);
  return `  ${line} | ${before}${after}\n  ${gutter} | ${padding}${carets}`;
}

/** A control character must not reach the terminal, nor half of one that was cut. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]|\p{Cs}/gu, "\uFFFD");
}
