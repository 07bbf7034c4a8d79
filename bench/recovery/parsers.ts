import { existsSync } from "node:fs";
import { parser as lezer } from "@lezer/json";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { loadTolerant } from "../support/modules.js";
import { nodesOf, type SyntaxNode } from "../support/nodes.js";
import type { Extra } from "../support/options.js";
import { inProject } from "../support/paths.js";
import { note } from "../support/run.js";
import type { Workspace } from "../support/workspace.js";
import type { LanguageName } from "./languages.js";

export interface Recovered {
  errors: string[];
  nodes: SyntaxNode[];
}

export interface Recoverer {
  name: string;
  recover(source: string): Recovered;
}

/** A module with a generated parser's interface, which is held to the targets. */
export interface Subject extends Recoverer {
  module: string;
  parse(source: string): unknown;
}

export async function subjectsOf(
  language: LanguageName,
  extras: readonly Extra<LanguageName>[],
  workspace: Workspace,
): Promise<Subject[]> {
  const grammar = `grammars/${language}.ts`;
  const provided = existsSync(inProject(grammar))
    ? [{ name: "gen-parser", path: inProject(grammar) }]
    : [];
  if (provided.length === 0) note(`${grammar} is missing, and is left out.`);
  const sources = [...provided, ...extras.filter(({ kind }) => kind === language)];
  return Promise.all(sources.map(({ name, path }) => loadSubject(name, workspace.transpile(path))));
}

async function loadSubject(name: string, module: string): Promise<Subject> {
  const { parse, parseTolerant } = await loadTolerant(module);
  const recover = (source: string): Recovered => {
    const { value, errors } = parseTolerant(source);
    return {
      errors: errors.map(({ line, column, reason }) => `${line}:${column}: ${reason}`),
      nodes: nodesOf(value),
    };
  };
  return { name, module, parse, recover };
}

export function peersOf(language: LanguageName): Recoverer[] {
  if (language !== "json") return [];
  return [
    { name: "jsonc-parser", recover: recoverWithJsonc },
    { name: "@lezer/json", recover: recoverWithLezer },
  ];
}

function recoverWithJsonc(source: string): Recovered {
  const errors: ParseError[] = [];
  const tree = parseTree(source, errors, { disallowComments: true });
  const flatten = ({ type, offset, length, children = [] }: Node): SyntaxNode[] => [
    { type, start: offset, end: offset + length },
    ...children.flatMap(flatten),
  ];
  return {
    errors: errors.map(({ error, offset }) => `offset ${offset}: ${printParseErrorCode(error)}`),
    nodes: tree === undefined ? [] : flatten(tree),
  };
}

/** Lezer has no list of errors: each error node counts as one. */
function recoverWithLezer(source: string): Recovered {
  const recovered: Recovered = { errors: [], nodes: [] };
  lezer.parse(source).iterate({
    enter({ type, from, to }) {
      if (type.isError) recovered.errors.push(`offset ${from}: error node`);
      else recovered.nodes.push({ type: type.name, start: from, end: to });
    },
  });
  return recovered;
}
