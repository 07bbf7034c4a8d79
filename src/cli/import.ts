import { extname } from "node:path";
import { convert, type Notation } from "../convert/index.js";
import type { ImportOptions } from "../convert/options.js";
import { readInput, refuseToOverwrite, writeOutput } from "./files.js";
import { reportDiagnostics } from "./report.js";
import { EXIT, paint, Refusal } from "./terminal.js";

export interface ImportFlags extends ImportOptions {
  output?: string;
  from?: Notation;
}

const BY_EXTENSION: Record<string, Notation> = {
  ".peggy": "peggy",
  ".pegjs": "peggy",
  ".ebnf": "ebnf",
  ".isoebnf": "ebnf",
  ".bnf": "ebnf",
  ".abnf": "abnf",
};

export function importCommand(path: string, { output, from, ...options }: ImportFlags): void {
  const text = readInput(path);
  const notation = from ?? BY_EXTENSION[extname(path).toLowerCase()];
  if (notation === undefined) {
    throw new Refusal(
      `cannot tell the notation of ${path} from its name; add --from peggy, --from ebnf or --from abnf`,
    );
  }
  const [misfit] = Object.keys(options).filter(
    (key) => (key === "cache") !== (notation === "peggy"),
  );
  if (misfit !== undefined) {
    const flag = misfit === "skip" && !options.skip ? "no-skip" : misfit.replace("Case", "-case");
    throw new Refusal(
      `--${flag} is for ${notation === "peggy" ? "EBNF and ABNF" : "Peggy"} grammars only`,
    );
  }
  if (output !== undefined) refuseToOverwrite(output, [path]);
  const { grammar, diagnostics, notes } = convert(text, path, notation, options);
  reportDiagnostics(diagnostics);
  for (const note of notes)
    process.stderr.write(`${paint("bold", `${path}:`)} ${paint("cyan", "note:")} ${note}\n`);
  if (grammar === null) process.exitCode = EXIT.fault;
  else if (output === undefined) process.stdout.write(grammar);
  else writeOutput(output, grammar);
}
