// Finds what can come at a place, by trying every literal and token there.

import { highlightsIn, kindOfLiteral } from "./contexts.js";
import { OFFERED, SAMPLES } from "./grammar.js";
import type { Goal } from "./parser.js";
import { madeUp, textOfPassage, type Passage } from "./passages.js";
import type { Stretches } from "./reading.js";
import { tryParse } from "./trials.js";
import type { Choice, Context } from "./types.js";

/** How much of the source around the cursor is looked at. */
export const NEARBY = 200;

export function checkCursor(source: string, offset: number): void {
  if (!Number.isInteger(offset) || offset < 0 || offset > source.length)
    throw new RangeError(`The offset ${String(offset)} is not in the source`);
}

/** `head` stands for the source up to `pos`. What is there now may be a better sample than ours. */
export function choicesAfter(head: Passage, stretches: Stretches, pos: number): Choice[] {
  const { source, options, lexemes } = stretches;
  const rest = source.slice(pos, pos + NEARBY);
  const start = head.length;
  const choices: Choice[] = [];
  const taken = (tails: Passage[], goal: Goal): { context: Context | null } | undefined => {
    for (const tail of tails) {
      const { reader, hasArrived } = tryParse(head.concat(tail), options, goal);
      if (hasArrived) return { context: highlightsIn(reader, start).pop()?.context ?? null };
    }
    return undefined;
  };
  const { echoes } = tryParse(head, options, { start }).reader;
  for (const text of new Set([...echoes, ...OFFERED])) {
    const tails = textOfPassage(rest).startsWith(text) ? [madeUp(text), rest] : [madeUp(text)];
    const found = taken(tails, { start, end: start + text.length, isEcho: echoes.includes(text) });
    if (found) choices.push({ kind: kindOfLiteral(text), text, ...found });
  }
  for (const [name = "", ...samples] of SAMPLES) {
    const tails = samples.map((text) => madeUp(text, name));
    const found = taken(lexemes.endOf(name, pos) > pos ? [...tails, rest] : tails, { start, name });
    if (found) choices.push({ kind: "token", name, ...found });
  }
  return choices;
}
