import { serve } from "../support/child.js";
import { readText } from "../support/corpus.js";
import { load } from "../support/modules.js";
import { median } from "../support/statistics.js";

export type SpeedTask = "parse" | "print" | "edit" | "format" | "prettier";

export interface SpeedJob {
  module: string;
  file: string;
  task: SpeedTask;
}

interface Leaf {
  type: string;
  raw?: unknown;
}

interface Module {
  parse(source: string): unknown;
  print(tree: unknown, options?: { source: string }): string;
  format(source: string): string;
  walk(tree: unknown, visitor: { enter(node: Leaf): void }): void;
}

/** The first call is slow, and would make every ratio to `parse` look small. */
const CALLS = 7;
const MARK = "123454321";

serve<SpeedJob, number>(async ({ module, file, task }) => {
  const { parse, print, format, walk } = await load<Module>(module);
  const source = readText(file);
  const tree = task === "print" || task === "edit" ? parse(source) : null;
  if (task === "edit") {
    const leaves: Leaf[] = [];
    walk(tree, { enter: (node) => void (typeof node.raw === "string" && leaves.push(node)) });
    const leaf = leaves.slice(leaves.length >> 1).find(({ type }) => /Number|String/.test(type));
    if (leaf) leaf.raw = leaf.type === "Number" ? MARK : `"${MARK}"`;
  }
  const prettier = task === "prettier" ? await import("prettier") : null;
  const calls = {
    parse: () => parse(source),
    print: () => print(tree),
    edit: () => print(tree, { source }),
    format: () => format(source),
    prettier: () => prettier?.format(source, { parser: "json" }),
  };
  const times: number[] = [];
  for (let call = 0; call < (prettier ? 1 : CALLS); call++) {
    const before = performance.now();
    const result = await calls[task]();
    // Searching a string makes the engine join its pieces, which is part of the work.
    const hasMark = typeof result === "string" && result.includes(MARK);
    times.push(performance.now() - before);
    if (task === "edit" && !hasMark) throw new Error("The edit is missing from the text.");
  }
  return median(times);
});
