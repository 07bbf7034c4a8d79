// Shortens text that has been read to one that leaves the parser in the same place, so that a
// trial of what may follow is cheap: `[1, 2, 3, {a: 1, b:` becomes `[3, {b:`.

import type { Options } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import type { EditorParser } from "./parser.js";
import type { Passage } from "./passages.js";
import { STEP_ITEM, STEP_LIST, STEP_NODE, STEP_TEXT } from "./trail.js";
import { tryParse } from "./trials.js";

/** A text that is no longer than this is used as it is. */
const SHORT_TEXT = 200;

/** `reader` has stopped at the end of `whole`. What begins at `keptFrom` or later is kept. */
export function abridged(reader: EditorParser, whole: Passage, keptFrom: number): Passage {
  if (whole.length <= SHORT_TEXT) return whole;
  const short = withLastItems(reader, whole, keptFrom);
  if (short.length === whole.length) return whole;
  return standsAlike(reader, short, reader.options) ? short : whole;
}

function withLastItems(reader: EditorParser, text: Passage, keptFrom: number): Passage {
  const parts: Passage[] = [];
  /** The lists around the step, each with the start of its earliest item so far. */
  const lists: { start: number; kept: number }[] = [];
  let [passedFrom, partEnd] = [keptFrom, text.length];
  reader.trail.retrace(reader.step, (kind, _name, start) => {
    if (kind < STEP_LIST || start >= passedFrom) return;
    while ((lists[lists.length - 1]?.start ?? -1) > start) lists.pop();
    const list = lists[lists.length - 1];
    if (kind === STEP_LIST) lists.push({ start, kept: -1 });
    else if (list) {
      if (list.kept >= 0) {
        if (list.kept < partEnd) parts.push(text.slice(list.kept, partEnd));
        passedFrom = partEnd = start;
      }
      list.kept = start;
    }
  });
  return parts.reduceRight((before, part) => before.concat(part), text.slice(0, partEnd));
}

/** An item that is left out may have ruled out another reading, or changed the state. */
function standsAlike(reader: EditorParser, text: Passage, options: Options): boolean {
  const trial = tryParse(text, options, text.length);
  if (!trial.hasArrived || !reader.hasStateOf(trial.reader)) return false;
  const [own, theirs] = [reader, trial.reader].map((each) => openParts(each).names.join());
  return own === theirs;
}

/** The nodes and fields in which a parser has stopped, and the starts of the items, innermost first. */
export function openParts(reader: EditorParser): { names: string[]; items: number[] } {
  const [names, items]: [string[], number[]] = [[], []];
  reader.trail.retrace(reader.step, (kind, name, start, end) => {
    if (kind === STEP_ITEM && end === NEVER) items.push(start);
    else if (kind >= STEP_NODE && end === NEVER) names.push(name);
    return kind === STEP_TEXT;
  });
  return { names: names.reverse(), items: items.reverse() };
}
