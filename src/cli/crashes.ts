// Whatever goes wrong, a user sees one line and no stack trace.

import { EXIT, Refusal, reportError } from "./terminal.js";

/** For the launcher, which has the process to itself. */
export function guardProcess(): void {
  // The stack is how an exception is traced to the grammar, also from deep inside a library.
  Error.stackTraceLimit = 100;
  process.stdout.on("error", endOnFailedWrite);
  process.stderr.on("error", endOnFailedWrite);
  process.on("uncaughtException", (error) => {
    reportFailure(error);
    process.exit();
  });
}

export function reportFailure(error: unknown): void {
  if (error instanceof Refusal) return reportError(error.message, EXIT.wrongCall);
  const [summary] = String(error).split("\n", 1);
  const stack = process.env["GEN_PARSER_DEBUG"] && error instanceof Error ? error.stack : undefined;
  reportError(stack ?? `unexpected ${summary} (GEN_PARSER_DEBUG=1 shows where)`, EXIT.fault);
}

/** A reader that has seen enough, as `head` does, is no fault. */
function endOnFailedWrite(error: NodeJS.ErrnoException): never {
  if (error.code !== "EPIPE")
    reportError(`cannot write the output: ${error.message}`, EXIT.wrongCall);
  process.exit();
}
