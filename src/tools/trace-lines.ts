// Lays a trace out as an indented tree, one step a line.

import { quoteLiteral } from "../grammar/format.js";
import { visible } from "./quoting.js";
import type { ParserModule } from "./run.js";
import type { Step, Trace } from "./trace.js";

export type Tone = "good" | "bad" | "notable" | "faint";
export type Painter = (tone: Tone, text: string) => string;

const MAX_TEXT = 40;
/** Deeper steps give their depth as a number. */
const MAX_INDENT = 40;

export interface TracedInput {
  source: string;
  locate: ParserModule["locate"];
  /** Where the first error starts, or Infinity. */
  firstError: number;
}

export function* traceLines(trace: Trace, input: TracedInput, paint: Painter): Generator<string> {
  const { source, locate, firstError } = input;
  // A parser stands beyond the source's end after an error in a gap.
  const within = (offset: number): number => offset % (source.length + 1);
  const place = (offset: number): string => {
    const { line, column } = locate(source, within(offset));
    return `${line}:${column}`;
  };
  const width = trace.first
    .concat(trace.recovered ?? [])
    .reduce((widest, { start }) => Math.max(widest, place(start).length), 0);
  const lineOf = (step: Step): string => {
    const { depth, start, end } = step;
    const indent =
      "│ ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `(${depth}) ` : "");
    const lead = paint("faint", `${place(start).padEnd(width)}  ${indent}`);
    const stop = within(end) > within(start) ? ` at ${place(end)}` : "";
    return `${lead}${describe(step, shortened(source.slice(start, end)), stop, paint)}\n`;
  };

  for (const step of trace.first) yield lineOf(step);
  if (trace.recovered === null) return;
  yield `${paint("notable", "Again, with recovery:")}\n`;
  for (const step of withoutDetailBefore(firstError, trace.recovered)) yield lineOf(step);
}

function describe(step: Step, text: string, stop: string, paint: Painter): string {
  const { kind, name, outcome, isRemembered } = step;
  const failed = paint("bad", "failed");
  switch (kind) {
    case "rule": {
      const result = outcome === "matched" ? `${paint("good", "matched")} ${text}` : failed + stop;
      return `${name} ${result}${isRemembered ? paint("notable", " (remembered)") : ""}`;
    }
    case "lookahead":
      return `${paint("notable", "lookahead")} ${outcome === "matched" ? "matched" : "did not match"}`;
    case "backtrack":
      return `${paint("notable", "backtracked")} over ${text}`;
    case "skip":
      return `${paint("notable", "recovered")} by skipping ${text}`;
    case "repair": {
      const literal = shortened(name);
      const removal = name === "" ? `deleting ${text}` : `replacing ${text} with ${literal}`;
      return `${paint("notable", "recovered")} by ${step.end > step.start ? removal : `inserting ${literal}`}`;
    }
  }
}

/** Leaves out the inside of rules that the first parse has already shown. */
function withoutDetailBefore(offset: number, steps: Step[]): Step[] {
  let shownDepth = Infinity;
  return steps.filter(({ kind, depth, end, outcome }) => {
    if (depth > shownDepth) return kind === "repair" || kind === "skip";
    shownDepth = outcome === "matched" && end < offset ? depth : Infinity;
    return true;
  });
}

function shortened(text: string): string {
  const half = MAX_TEXT / 2;
  const shown = text.length > MAX_TEXT ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
  return visible(quoteLiteral(shown));
}
