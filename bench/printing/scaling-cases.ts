// Inputs of any size, and the edits that are timed on them.

export interface PrintingCase {
  title: string;
  grammar: string;
  /** The text is `before`, then `item` many times with `#` as its number, then `after`. */
  before: string;
  item: string;
  after: string;
}

export const CASES: PrintingCase[] = [
  {
    title: "JSON records",
    grammar: "json",
    before: "[\n",
    item: '  { "id": #, "name": "item #", "tags": ["new", "sale"], "sold": false },\n',
    after: "  null\n]\n",
  },
  {
    title: "proto3 messages",
    grammar: "proto3",
    before: 'syntax = "proto3";\n',
    item: "\n// Message #.\nmessage M# {\n  repeated a.B first = 1 [packed = true]; // why\n  string second = 2;\n}\n",
    after: "",
  },
  {
    title: "Ludus lines",
    grammar: "ludus",
    before: "",
    item: '& Line #.\nlet x# = if ready? (#) then "{a} b" else [1, :two]\n',
    after: "",
  },
  {
    title: "one Chitchat chain",
    grammar: "chitchat",
    before: "start",
    item: "\n  .step#",
    after: "\n",
  },
];

export const TASKS = ["tree alone", "one edit", "every name changed", "format"] as const;
export type Task = (typeof TASKS)[number];

export function textOf({ before, item, after }: PrintingCase, size: number): string {
  // Numbers of one width keep the items of both sizes alike.
  const itemAt = (index: number): string => item.replaceAll("#", String(1_000_000 + index));
  const length = Math.round(size / itemAt(0).length);
  return before + Array.from({ length }, (_, index) => itemAt(index)).join("") + after;
}
