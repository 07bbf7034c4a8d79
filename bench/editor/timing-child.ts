import type { Completion, Highlight } from "../../templates/editor/types.js";
import { serve } from "../support/child.js";
import { load } from "../support/modules.js";
import { median } from "../support/statistics.js";

export interface EditorJob {
  /** The parser that is the yardstick, generated without the flag, and the one with it. */
  plain: string;
  editor: string;
  text: string;
}

/** The time of `parse` in milliseconds, and then each task's as a multiple of that. */
export type EditorTimes = number[];

interface EditorModule {
  parse(source: string): unknown;
  highlight(source: string): Highlight[];
  complete(source: string, offset: number): Completion;
}

const WARM_UP_TURNS = 8;
const TURNS = 11;

serve<EditorJob, EditorTimes>(async ({ plain, editor, text }) => {
  const { parse } = await load<EditorModule>(plain);
  const { highlight, complete } = await load<EditorModule>(editor);
  const tokens = highlight(text).filter(({ kind }) => kind !== "comment");
  const marks = tokens.filter(({ kind }) => kind === "punctuation");
  // Each turn has its own cursor near the end, and its own mark left out near the middle.
  const turns = Array.from({ length: WARM_UP_TURNS + TURNS }, (_, turn) => {
    const cursor = tokens[tokens.length - 1 - 7 * turn]?.start ?? 0;
    const { start = 0, end = 0 } = marks[(marks.length >> 1) + 7 * turn] ?? {};
    const broken = [text.slice(0, start), " ".repeat(end - start), text.slice(end)].join("");
    const tasks = [
      () => parse(text),
      () => highlight(text),
      () => complete(text, cursor),
      () => highlight(broken),
      () => complete(broken, cursor),
    ];
    return tasks.map((task) => {
      const before = performance.now();
      task();
      return performance.now() - before;
    });
  }).slice(WARM_UP_TURNS);
  const [parsing = 0, ...others] = (turns[0] ?? []).map((_, task) =>
    median(turns.map((turn) => turn[task] ?? 0)),
  );
  return [parsing, ...others.map((time) => time / parsing)];
});
