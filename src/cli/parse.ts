import { buffer } from "node:stream/consumers";
import type { Diagnostic } from "../grammar/diagnostics.js";
import { decodeText } from "../grammar/files.js";
import { jsonChunks } from "../tools/json.js";
import type { LoadedParser, RunOptions } from "../tools/run.js";
import { diagnosticOf } from "../tools/input-errors.js";
import { traceLines, type Tone } from "../tools/trace-lines.js";
import { exposeParserClass, Tracer } from "../tools/trace.js";
import { readInput, refusalToRead } from "./files.js";
import { checkStartRule, loadOrReport } from "./load.js";
import { counted, reportDiagnostics } from "./report.js";
import { EXIT, isTerminal, paint, Refusal, reportError, writeAll, type Style } from "./terminal.js";

export interface ParseFlags {
  start?: string;
  trace?: boolean;
  maxDepth?: number;
}

interface Outcome {
  value: unknown;
  errors: Diagnostic[];
}

const STANDARD_INPUT = "<stdin>";
const TRACE_STYLES: Record<Tone, Style> = {
  good: "green",
  bad: "red",
  notable: "yellow",
  faint: "dim",
};

export async function parseCommand(
  grammarPath: string,
  paths: string[],
  { start, trace, maxDepth }: ParseFlags,
): Promise<void> {
  const parser = await loadOrReport(grammarPath, trace ? { append: exposeParserClass } : {});
  if (!parser) return;
  checkStartRule(parser, start);
  const tracer = trace ? new Tracer(parser) : null;
  const isMany = paths.length > 1;
  const tally = { parsed: 0, faulty: 0, unread: 0 };
  for (const [index, path] of paths.entries()) {
    const fileName = path === "-" ? STANDARD_INPUT : path;
    if (isMany && tracer) process.stderr.write(`${paint("bold", `${fileName}:`)}\n`);
    else if (isMany) showProgress(`${index + 1}/${paths.length} ${fileName}`);
    const source = await readSource(path);
    const options = { startRule: start, fileName, maxDepth };
    const outcome = source === null ? null : await parseOne(parser, tracer, source, options);
    if (isMany) showProgress("");
    const value = outcome?.value;
    const failures = outcome?.errors ?? [];
    // Set first, since a closed pipe ends the process while the value is being written.
    if (failures.length > 0) process.exitCode ||= EXIT.fault;
    // Among several files, one without a value still takes its line.
    if (isMany || value !== undefined || (outcome && failures.length === 0))
      failures.push(...(await writeValue(parser, value)));
    reportDiagnostics(failures);
    tally[outcome === null ? "unread" : failures.length > 0 ? "faulty" : "parsed"]++;
  }
  if (!isMany) return;
  const parts = [`${tally.parsed} parsed`, `${tally.faulty} with errors`];
  if (tally.unread > 0) parts.push(`${tally.unread} unreadable`);
  process.stderr.write(`${counted(paths.length, "file")}: ${parts.join(", ")}\n`);
}

/** Null, once that is reported, for what cannot be read. */
async function readSource(path: string): Promise<string | null> {
  try {
    return path === "-" ? decodeText(await buffer(process.stdin)) : readInput(path);
  } catch (error) {
    const refusal = refusalToRead("standard input", error);
    if (!(refusal instanceof Refusal)) throw refusal;
    showProgress("");
    reportError(refusal.message, EXIT.wrongCall);
    return null;
  }
}

async function parseOne(
  { module, explainThrown }: LoadedParser,
  tracer: Tracer | null,
  source: string,
  options: RunOptions & { fileName: string },
): Promise<Outcome> {
  const { fileName } = options;
  let outcome: Outcome;
  let firstError = Infinity;
  try {
    const { value, errors } = module.parseTolerant(source, options);
    firstError = errors[0]?.start ?? firstError;
    outcome = {
      value,
      errors: errors.map((error) => diagnosticOf(error, source, fileName, module.locate)),
    };
  } catch (thrown) {
    const diagnostic = explainThrown(thrown);
    const message = `${diagnostic.message} (while parsing ${fileName})`;
    outcome = { value: undefined, errors: [{ ...diagnostic, message }] };
  }
  if (tracer) {
    const input = { source, locate: module.locate, firstError };
    const lines = traceLines(tracer.take(outcome.value), input, (tone, text) =>
      paint(TRACE_STYLES[tone], text),
    );
    await writeAll(process.stderr, lines);
  }
  return outcome;
}

/** Gives the error if the value's own getters or `toJSON` throw one. */
async function writeValue({ explainThrown }: LoadedParser, value: unknown): Promise<Diagnostic[]> {
  try {
    await writeAll(process.stdout, jsonChunks(value, process.stdout.isTTY === true));
    return [];
  } catch (thrown) {
    return [explainThrown(thrown)];
  }
}

/** Replaces the terminal's last line. */
function showProgress(text: string): void {
  if (!isTerminal(process.stderr)) return;
  const room = (process.stderr.columns || 80) - 1;
  process.stderr.write(`\r\u001B[K${text.slice(0, room)}`);
}
