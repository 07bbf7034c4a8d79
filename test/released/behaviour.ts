// What a program can see of a parser, and must go on seeing.
import { inspect, isDeepStrictEqual } from "node:util";
import type { Input } from "../property/inputs.js";
import { withTimeLimit } from "../property/time-limit.js";

const TIME_LIMIT_MS = 20_000;

function outcome(parser, entry: string, { text, startRule }: Input): object {
  const [log, comments] = [[] as string[], [] as object[]];
  const options = { startRule, log, onComment: (comment: object) => comments.push(comment) };
  try {
    return { result: parser[entry](text, options), log, comments };
  } catch (thrown) {
    if (!(thrown instanceof parser.ParseError)) return { threw: String(thrown) };
    const { start, end, line, column, expected, found, reason } = thrown as Record<string, any>;
    // Which six of a long list are named may improve.
    // So may the hint that a keyword has opened something.
    const shown = reason
      .replace(/^Expected .* or one of \d+ others/s, "Expected many")
      .replace(/; the "\w+" opened at \S+ is not closed/, "");
    return { start, end, line, column, expected, found, reason: shown, log };
  }
}

/** The first input on which two parsers differ, in words. The trees of invalid input may differ. */
export function firstDifference(then, now, inputs: Input[], entries = ["parse", "parsePrefix"]) {
  let difference: string | null = null;
  const ended = withTimeLimit(TIME_LIMIT_MS + 10 * inputs.length, () => {
    for (const input of inputs) {
      const isValid = "result" in outcome(then, "parse", input);
      for (const entry of isValid ? [...entries, "parseTolerant"] : entries) {
        const [wanted, got] = [then, now].map((parser) => outcome(parser, entry, input));
        if (isDeepStrictEqual(wanted, got)) continue;
        const show = (value: unknown) =>
          inspect(value, { depth: 8, breakLength: Infinity }).slice(0, 600);
        difference = `${entry} of ${show(input)}\nthen: ${show(wanted)}\nnow:  ${show(got)}`;
        return;
      }
    }
  });
  return ended ? difference : "one of the two does not end";
}

/** The names that a module exported then, and does not now. */
export function lostExports(then: string, now: string): string[] {
  const kept = new Set(exportedNames(now));
  return exportedNames(then).filter((name) => !kept.has(name));
}

export function exportedNames(
  code: string,
  kinds = "type|interface|class|function|const",
): string[] {
  return [...code.matchAll(new RegExp(`^export (?:${kinds}) ([\\w$]+)`, "gm"))].map(
    (match) => match[1]!,
  );
}
