import { formatDiagnostic, type Diagnostic } from "../grammar/diagnostics.js";
import { EXIT, paint } from "./terminal.js";

/** Writes to standard error, and sets the exit status if there is an error among them. */
export function reportDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    process.stderr.write(`${coloured(diagnostic)}\n`);
    if (diagnostic.severity === "error") process.exitCode ||= EXIT.fault;
  }
}

function coloured(diagnostic: Diagnostic): string {
  const { file, line, column, severity } = diagnostic;
  const colour = severity === "error" ? "red" : "yellow";
  const place = `${file}:${line}:${column}:`;
  const rest = formatDiagnostic(diagnostic)
    .slice(`${place} ${severity}:`.length)
    .replace(/(?<=^ +\|\s+)\^+$/gm, (carets) => paint(colour, carets))
    .replace(/(?<=^ {2})fix:/m, (label) => paint("green", label));
  return `${paint("bold", place)} ${paint(colour, `${severity}:`)}${rest}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
