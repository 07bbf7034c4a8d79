import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Grammar } from "../grammar/model.js";

/**
 * The compiler follows the type of one action into the next, so a chain of hundreds can exhaust
 * the stack. That becomes a diagnostic; anything else is thrown on.
 */
export function reportOverflow(
  thrown: unknown,
  { files }: Grammar,
  diagnostics: Diagnostics,
): void {
  const [file] = files;
  if (!file || !(thrown instanceof RangeError) || !thrown.message.includes("call stack"))
    throw thrown;
  diagnostics.error(
    { file, start: 0, end: 0 },
    "This grammar's rules lead into each other too deeply to analyse",
    "state types with `returns` along the longest chain of rules, or shorten it",
  );
}
