import { inModels, inProject } from "../support/paths.js";
import { differenceFromAcorn, differenceFromPostcss } from "../trials/agreement.js";
import { CSS, JAVASCRIPT } from "../trials/languages.js";

export const TASKS = ["javascript", "css", "script", "tree", "values", "proto3"] as const;
export type Task = (typeof TASKS)[number];

interface Details {
  title: string;
  grammar: string;
  /** The id of the parser that was written by hand, which sets the target. */
  peer: string;
  atLeast: number;
  aim: number;
  /** The id of the parser whose result all the others must equal. */
  reference: string;
  /** Used instead where the peer's tree has another form: how ours differs from it, or null. */
  difference?: (tree: unknown, source: string) => string | null;
}

export const DETAILS: Record<Task, Details> = {
  javascript: {
    title: "JavaScript",
    grammar: JAVASCRIPT.grammar,
    peer: "acorn",
    atLeast: 1.2,
    aim: 2,
    reference: "acorn",
    difference: differenceFromAcorn,
  },
  css: {
    title: "CSS",
    grammar: CSS.grammar,
    peer: "postcss",
    atLeast: 1.2,
    aim: 2,
    reference: "postcss",
    difference: differenceFromPostcss,
  },
  script: {
    title: "Script",
    grammar: inModels("script.peg"),
    peer: "model",
    atLeast: 0.9,
    aim: 1.2,
    reference: "model",
  },
  tree: {
    title: "JSON tree",
    grammar: inProject("grammars/json.peg"),
    peer: "model",
    atLeast: 1,
    aim: 1.3,
    reference: "jsonc",
  },
  values: {
    title: "JSON values",
    grammar: inProject("grammars/json-value.peg"),
    peer: "native",
    atLeast: 0.4,
    aim: 0.6,
    reference: "native",
  },
  proto3: {
    title: "proto3",
    grammar: inProject("grammars/proto3.peg"),
    peer: "protobufjs",
    atLeast: 6,
    aim: 10,
    reference: "protobufjs",
  },
};
