import { extname } from "node:path";
import { convert, type Notation } from "../convert/index.js";
import { readInput, refuseToOverwrite, writeOutput } from "./files.js";
import { reportDiagnostics } from "./report.js";
import { EXIT, Refusal } from "./terminal.js";

export interface ImportFlags {
  output?: string;
  from?: Notation;
}

const BY_EXTENSION: Record<string, Notation> = {
  ".peggy": "peggy",
  ".pegjs": "peggy",
  ".ebnf": "ebnf",
  ".abnf": "abnf",
};

export function importCommand(path: string, { output, from }: ImportFlags): void {
  const text = readInput(path);
  const notation = from ?? BY_EXTENSION[extname(path).toLowerCase()];
  if (notation === undefined) {
    throw new Refusal(
      `cannot tell the notation of ${path} from its name; add --from peggy, --from ebnf or --from abnf`,
    );
  }
  if (output !== undefined) refuseToOverwrite(output, [path]);
  const { grammar, diagnostics } = convert(text, path, notation);
  reportDiagnostics(diagnostics);
  if (grammar === null) process.exitCode = EXIT.fault;
  else if (output === undefined) process.stdout.write(grammar);
  else writeOutput(output, grammar);
}
