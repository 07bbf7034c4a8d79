import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import type { Diagnostic } from "../grammar/diagnostics.js";
import { formatExcerpt } from "../grammar/excerpt.js";
import { decodeText, fileErrorReason, UnreadableFile } from "../grammar/files.js";
import { encodedLike } from "../tools/fixtures/update.js";
import { formatterOf, type LoadedParser } from "../tools/run.js";
import { writeOutput } from "./files.js";
import { checkStartRule, loadOrReport } from "./load.js";
import { reportDiagnostics } from "./report.js";
import { EXIT, failWith, Refusal, reportError, writeAll } from "./terminal.js";

export interface FormatFlags {
  write?: boolean;
  check?: boolean;
  width?: number;
  indent?: number | "\t";
  start?: string;
}

export async function formatCommand(
  grammarPath: string,
  paths: string[],
  flags: FormatFlags,
): Promise<void> {
  if (flags.write && paths.includes("-"))
    throw new Refusal("--write needs files, and - is standard input");
  const parser = await loadOrReport(grammarPath, { formatter: "alone" });
  if (!parser) return;
  if (parser.compiled.analysis.program.grammar.scanner)
    throw new Refusal("a grammar with %scanner cannot be formatted");
  checkStartRule(parser, flags.start);
  for (const path of paths) {
    try {
      await formatFile(parser, path, flags);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reportError(error.message, EXIT.wrongCall);
    }
  }
}

async function formatFile(parser: LoadedParser, path: string, flags: FormatFlags): Promise<void> {
  const { write, check, width, indent, start: startRule } = flags;
  const fileName = path === "-" ? "<stdin>" : path;
  const { bytes, source } = await read(path);
  let text: string;
  try {
    text = formatterOf(parser)(source, { width, indent }, { startRule, fileName });
  } catch (thrown) {
    reportDiagnostics([diagnosticOf(parser, thrown, source, fileName)]);
    return;
  }
  if (!write && !check) await writeAll(process.stdout, [text]);
  else if (text === source) return;
  else if (write) writeOutput(path, encodedLike(bytes, text));
  else {
    process.stderr.write(`${fileName} is not formatted\n`);
    failWith(EXIT.fault);
  }
}

async function read(path: string): Promise<{ bytes: Uint8Array; source: string }> {
  try {
    const bytes = path === "-" ? await buffer(process.stdin) : readFileSync(path);
    return { bytes, source: decodeText(bytes) };
  } catch (error) {
    const reason = error instanceof UnreadableFile ? error.message : fileErrorReason(error);
    throw new Refusal(`cannot read ${path === "-" ? "standard input" : path}: ${reason}`);
  }
}

function diagnosticOf(
  parser: LoadedParser,
  thrown: unknown,
  source: string,
  file: string,
): Diagnostic {
  if (!(thrown instanceof parser.module.ParseError)) {
    const diagnostic = parser.explainThrown(thrown);
    return { ...diagnostic, message: `${diagnostic.message} (while parsing ${file})` };
  }
  const { reason: message, start, end, line, column } = thrown;
  const excerpt = formatExcerpt(source, start, end, line);
  return { severity: "error", message, fix: null, file, line, column, excerpt };
}
