import { ParseError } from "./syntax.js";

/** The line that holds `start`, cut to a window if long, with carets under the range. */
export function formatExcerpt(text: string, start: number, end: number, line: number): string {
  const { shown, padding } = pointAt(text, start);
  const covered = /^[^\r\n]{0,61}/.exec(text.slice(start, end))?.[0] ?? "";
  const atEnd = pointAt(text, start + covered.length);
  const width = atEnd.shown.startsWith("…")
    ? covered.length
    : atEnd.padding.length - padding.length;
  const gutter = " ".repeat(String(line).length);
  return `  ${line} | ${shown}\n  ${gutter} | ${padding}${"^".repeat(Math.max(1, width))}`;
}

/** Every generated parser knows how wide characters are, and which must not reach a terminal. */
function pointAt(text: string, offset: number): { shown: string; padding: string } {
  const error = new ParseError("", text, { start: offset, end: offset }, []);
  const [, shown = "", caret = ""] = error.format().split("\n");
  return { shown, padding: caret.slice(0, -1) };
}
