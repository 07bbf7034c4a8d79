import { formatExcerpt } from "./excerpt.js";
import { lineAndColumn, type Place } from "./source.js";

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  /** What to change, where that is known. */
  fix: string | null;
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
  /** The line, and a caret under the place. */
  excerpt: string;
}

/** Gathers what every stage has to say, so that one run reports all of it. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private readonly places = new Map<Diagnostic, Place>();

  error(at: Place, message: string, fix: string | null = null): void {
    this.add("error", at, message, fix);
  }

  warn(at: Place, message: string, fix: string | null = null): void {
    this.add("warning", at, message, fix);
  }

  hasErrors(): boolean {
    return [...this.found.values()].some(({ severity }) => severity === "error");
  }

  list(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ file }) => file))];
    return all.toSorted(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  /** The same list, each with all of its place, which an editor underlines. */
  placed(): (Diagnostic & { at: Place })[] {
    return this.list().map((found) => ({ ...found, at: this.places.get(found) as Place }));
  }

  private add(
    severity: Diagnostic["severity"],
    at: Place,
    message: string,
    fix: string | null,
  ): void {
    // A rule with parameters is checked once for each use.
    const key = `${at.file.path}:${at.start}:${message}`;
    if (this.found.has(key)) return;
    const { line, column } = lineAndColumn(at);
    const excerpt = formatExcerpt(at.file.text, at.start, at.end, line);
    const diagnostic = { severity, message, fix, file: at.file.path, line, column, excerpt };
    this.found.set(key, diagnostic);
    this.places.set(diagnostic, at);
  }
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, message, excerpt, fix } = diagnostic;
  const text = `${file}:${line}:${column}: ${severity}: ${message}\n${excerpt}`;
  return fix === null ? text : `${text}\n  fix: ${fix}`;
}
