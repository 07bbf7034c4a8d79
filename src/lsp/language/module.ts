// What a module that was generated with --editor and --formatter offers to an editor.

import type { Compiled } from "../../pipeline.js";
import { termsIn } from "../../analysis/terms/ir.js";
import type { RunOptions } from "../../tools/run.js";

export interface Span {
  start: number;
  end: number;
}

export interface Context {
  node: string;
  field: string | null;
  parent: Context | null;
}

export interface Highlight extends Span {
  kind: "keyword" | "punctuation" | "token" | "comment" | "error";
  name: string;
  context: Context | null;
}

export type Choice = { context: Context | null } & (
  { kind: "keyword" | "punctuation"; text: string } | { kind: "token"; name: string }
);

export interface Edit extends Span {
  text: string;
}

export interface InputError extends Span {
  reason: string;
  blame?: Span;
  fix?: Edit | null;
}

export interface Layout {
  width?: number | undefined;
  indent?: number | "\t";
}

/** A function is missing where the grammar's own code has taken its name. */
export interface EditorModule {
  parseTolerant(source: string, options?: RunOptions): { value: unknown; errors: InputError[] };
  highlight?(source: string, options?: RunOptions): Highlight[];
  complete?(source: string, offset: number, options?: RunOptions): Span & { choices: Choice[] };
  format?(source: string, layout?: Layout, options?: RunOptions): string;
}

/** The flags to generate it with; each is tried if the grammar cannot have the one before. */
export const WANTED_ADDITIONS: object[] = [{ editor: true, formatter: true }, { editor: true }, {}];

/** What must be known of a grammar to read its trees. */
export interface TreeFacts {
  /** The field that holds a node's name. */
  tag: string;
  /** The nodes that operators make. `Expr "." name:Name` uses a name, and declares none. */
  operations: string[];
}

export function treeFactsOf({ analysis }: Compiled): TreeFacts {
  const operations = analysis.used
    .flatMap(({ body }) => (body.kind === "climb" ? body.operators : []))
    .flatMap(({ body }) => termsIn(body))
    .flatMap((term) =>
      term.kind === "sequence" && term.result.kind === "node" ? term.result.type : [],
    );
  return { tag: analysis.program.grammar.tag, operations };
}
