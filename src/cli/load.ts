import { Console } from "node:console";
import { loadParser, type LoadedParser, type LoadOptions } from "../tools/run.js";
import { refusalToRead } from "./files.js";
import { reportDiagnostics } from "./report.js";
import { Refusal } from "./terminal.js";

/** Shows the grammar's diagnostics. Null, with the exit status set, if one is an error. */
export async function loadOrReport(
  grammarPath: string,
  options: LoadOptions = {},
): Promise<LoadedParser | null> {
  // What the grammar's code logs must not end up among the results.
  globalThis.console = new Console(process.stderr);
  const { parser, diagnostics } = await loadParser(grammarPath, options).catch((error: unknown) => {
    throw refusalToRead(grammarPath, error);
  });
  reportDiagnostics(diagnostics);
  return parser;
}

export function checkStartRule({ compiled }: LoadedParser, start: string | undefined): void {
  const names = compiled.analysis.program.starts.map(({ name }) => name);
  if (start === undefined || names.includes(start)) return;
  throw new Refusal(`${start} is not a start rule; the grammar has ${names.join(", ")}`);
}
