import type { Options } from "../base/types.js";
import { highlightsIn } from "./contexts.js";
import type { Way } from "./mending.js";
import { textOfPassage, type Passage } from "./passages.js";
import { Stretches } from "./reading.js";
import type { Highlight } from "./types.js";

/** Tells what each token and comment of `source` is, in order. It never throws for bad input. */
export function highlight(source: string, options = {} as Options): Highlight[] {
  if (typeof source !== "string") throw new TypeError("The source to parse must be a string");
  return highlightPassage(source, options);
}

export function highlightPassage(source: Passage, options: Options): Highlight[] {
  const stretches = new Stretches(source, options);
  let highlights: Highlight[] = [];
  for (let way: Way | undefined = stretches.first; way;) {
    const stretch = stretches.read(way);
    const found = highlightsIn(stretch.reader, way.head.length, stretch.shift).reverse();
    if (highlights.length === 0) highlights = found;
    else for (const own of found) highlights.push(own);
    if (stretch.end === source.length && stretch.reader.step > 0) break;
    way = stretch.end < source.length ? stretches.wayPast(stretch, source.length) : undefined;
    const isUnread = stretch.reader.step === 0;
    fillUpTo(way?.from ?? source.length, isUnread ? stretch.from : stretch.end);
  }
  return highlights;

  /** Makes the highlights end at `end`, with the text from `start` on judged by its looks. */
  function fillUpTo(end: number, start: number): void {
    while ((highlights[highlights.length - 1]?.start ?? -1) >= end) highlights.pop();
    const last = highlights[highlights.length - 1];
    if (last) last.end = Math.min(last.end, end);
    const context =
      last?.kind === "token" ? (last.context?.parent ?? null) : (last?.context ?? null);
    for (
      let pos = Math.max(start, Number(textOfPassage(source).startsWith("\uFEFF")));
      pos < end;
    ) {
      const lexeme = stretches.lexemes.after(pos);
      if (!lexeme || lexeme.start >= end) return;
      pos = Math.min(lexeme.end, end);
      const previous = highlights[highlights.length - 1];
      if (lexeme.kind === "error" && previous?.kind === "error" && previous.end === lexeme.start)
        previous.end = pos;
      else
        highlights.push({ ...lexeme, end: pos, context: context && { ...context, field: null } });
    }
  }
}
