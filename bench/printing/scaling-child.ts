import { serve } from "../support/child.js";
import { load } from "../support/modules.js";
import { textOf, type PrintingCase, type Task } from "./scaling-cases.js";

export interface PrintingJob {
  module: string;
  printingCase: PrintingCase;
  task: Task;
  size: number;
}

interface Named {
  type: string;
  name?: unknown;
  raw?: unknown;
}

interface PrinterModule {
  parse(source: string): unknown;
  print(tree: unknown, options?: { source: string }): string;
  format(source: string): string;
  walk(tree: unknown, visitor: { enter(node: Named): void }): void;
}

const MARK = "renamed";

serve<PrintingJob, number>(async ({ module, printingCase, task, size }) => {
  const { parse, print, format, walk } = await load<PrinterModule>(module);
  const source = textOf(printingCase, size);
  const tree = parse(source);
  const named: Named[] = [];
  walk(tree, {
    enter(node) {
      if (typeof node.name === "string" || String(node.raw).startsWith('"i')) named.push(node);
    },
  });
  const middle = named.length >> 1;
  const edited = {
    "tree alone": [],
    "one edit": named.slice(middle, middle + 1),
    "every name changed": named,
    format: [],
  }[task];
  for (const node of edited) Object.assign(node, node.name ? { name: MARK } : { raw: `"${MARK}"` });

  globalThis.gc?.();
  const start = performance.now();
  const text =
    task === "format"
      ? format(source)
      : task === "tree alone"
        ? print(tree)
        : print(tree, { source });
  const time = performance.now() - start;
  if (text.split(MARK).length - 1 !== edited.length)
    throw new Error("An edit is missing from the text.");
  return time;
});
