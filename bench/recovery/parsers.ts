import { basename } from "node:path";
import type { Parser } from "@lezer/common";
import { parser as lezerCss } from "@lezer/css";
import { parser as lezerJavaScript } from "@lezer/javascript";
import { parser as lezerJson } from "@lezer/json";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { compile } from "../../src/pipeline.js";
import { readText } from "../support/corpus.js";
import { loadTolerant } from "../support/modules.js";
import { nodesOf, type SyntaxNode } from "../support/nodes.js";
import type { Workspace } from "../support/workspace.js";
import type { Language } from "./languages.js";

export interface Recovered {
  /** `shownAt` is the offset that an editor would underline. */
  errors: { text: string; shownAt: number }[];
  nodes: SyntaxNode[];
}

export interface Recoverer {
  name: string;
  recover(source: string): Recovered;
}

/** A generated parser, which is held to the floors. */
export interface Subject extends Recoverer {
  module: string;
  parse(source: string): unknown;
  parseTolerant(source: string): unknown;
}

export async function subjectOf({ grammar }: Language, workspace: Workspace): Promise<Subject> {
  const outputPath = workspace.path(`${basename(grammar, ".peg")}.ts`);
  const { compiled, diagnostics } = compile(readText(grammar), {
    grammarPath: grammar,
    outputPath,
  });
  if (!compiled) throw new Error(`${grammar}: ${diagnostics[0]?.message}`);
  const module = workspace.transpile(workspace.write(basename(outputPath), compiled.code));
  const { parse, parseTolerant } = await loadTolerant(module);
  const recover = (source: string): Recovered => {
    const { value, errors } = parseTolerant(source);
    return {
      errors: errors.map(({ message, blame, fix }) => ({
        text: `${message} (blames ${blame.line}:${blame.column}, fix ${JSON.stringify(fix?.text)})`,
        shownAt: blame.start,
      })),
      nodes: nodesOf(value),
    };
  };
  return { name: "gen-parser", module, parse, parseTolerant, recover };
}

export const PEERS: Record<string, Recoverer[] | undefined> = {
  JSON: [lezer(lezerJson), { name: "jsonc-parser", recover: recoverWithJsonc }],
  JavaScript: [lezer(lezerJavaScript)],
  CSS: [lezer(lezerCss)],
};

function recoverWithJsonc(source: string): Recovered {
  const errors: ParseError[] = [];
  const tree = parseTree(source, errors, { disallowComments: true });
  const flatten = ({ type, offset, length, children = [] }: Node): SyntaxNode[] => [
    { type, start: offset, end: offset + length },
    ...children.flatMap(flatten),
  ];
  return {
    errors: errors.map(({ error, offset }) => ({
      text: printParseErrorCode(error),
      shownAt: offset,
    })),
    nodes: tree === undefined ? [] : flatten(tree),
  };
}

/** Lezer has no list of errors: each error node counts as one. */
function lezer(parser: Parser): Recoverer {
  const recover = (source: string): Recovered => {
    const recovered: Recovered = { errors: [], nodes: [] };
    parser.parse(source).iterate({
      enter({ type, from, to }) {
        if (type.isError) recovered.errors.push({ text: "error node", shownAt: from });
        else recovered.nodes.push({ type: type.name, start: from, end: to });
      },
    });
    return recovered;
  };
  return { name: "Lezer", recover };
}
