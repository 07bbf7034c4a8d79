// The part of a language's server that runs the grammar's code, in a process of its own.

import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Range, type Diagnostic, type Position } from "vscode-languageserver/node";
import { formatDiagnostic } from "../../grammar/diagnostics.js";
import { readTextFile } from "../../grammar/files.js";
import { loadParser, type LoadedParser } from "../../tools/run.js";
import { serve } from "../subprocess.js";
import * as answers from "./answers.js";
import { gapEdits } from "./edits.js";
import { treeFactsOf, WANTED_ADDITIONS } from "./module.js";
import type { EditorModule, Highlight, InputError, Layout } from "./module.js";
import { nodesIn } from "./nodes.js";
import { foldsOf, outlineOf, selectionsAt, type Reading } from "./structure.js";

export interface Settings {
  grammarPath: string;
  startRule: string | undefined;
  width: number | undefined;
}

export interface Text {
  uri: string;
  text: string;
}

/** The text of a grammar's files by path, or else why it cannot be used. */
export type Loading = { files: Map<string, string> } | { fault: string };

interface Parsed extends Reading {
  errors: InputError[];
  /** What the grammar's code threw. */
  crashes: Diagnostic[];
}

const MAX_DIAGNOSTICS = 1000;

let parser: LoadedParser;
let module: EditorModule;
let settings: Settings;
/** An editor asks several things about each version. */
let recent: Parsed | undefined;

const runner = {
  /** Files that are not among `files` are read from disk. */
  async load(wanted: Settings, files: Map<string, string>): Promise<Loading> {
    const { grammarPath, startRule } = (settings = wanted);
    const readFile = (path: string): string => {
      files.set(path, files.get(path) ?? readTextFile(path));
      return files.get(path) as string;
    };
    let fault = "";
    for (const additions of WANTED_ADDITIONS) {
      const loaded = await loadParser(grammarPath, { ...additions, readFile });
      const errors = loaded.diagnostics.filter(({ severity }) => severity === "error");
      fault = errors.map(formatDiagnostic).join("\n");
      if (!loaded.parser) continue;
      parser = loaded.parser;
      module = parser.module as EditorModule;
      const starts = parser.compiled.analysis.program.starts.map(({ name }) => name);
      if (startRule === undefined || starts.includes(startRule)) return { files };
      return { fault: `${startRule} is not a start rule; the grammar has ${starts.join(", ")}` };
    }
    return { fault };
  },

  diagnostics(text: Text) {
    const { document, errors, crashes } = parsed(text);
    const shown = errors.slice(0, MAX_DIAGNOSTICS);
    return [...crashes, ...shown.map((error) => answers.diagnosticOf(document, error))];
  },

  quickFixes(text: Text, range: Range) {
    const { document, errors } = parsed(text);
    return answers.quickFixesIn(document, errors, range);
  },

  completion(text: Text, position: Position) {
    const { document, highlights } = parsed(text);
    const { startRule } = settings;
    const completion = module.complete?.(text.text, document.offsetAt(position), { startRule });
    return completion ? answers.completionItems(document, position, completion, highlights) : [];
  },

  semanticTokens(text: Text) {
    const { document, highlights } = parsed(text);
    return { data: answers.semanticTokens(document, highlights) };
  },

  folds: (text: Text) => foldsOf(parsed(text)),

  selections(text: Text, positions: Position[]) {
    const reading = parsed(text);
    const offsets = positions.map((position) => reading.document.offsetAt(position));
    return selectionsAt(reading, offsets);
  },

  outline: (text: Text) => outlineOf(parsed(text), treeFactsOf(parser.compiled)),

  formatting(text: Text, indent: NonNullable<Layout["indent"]>) {
    const { document, errors, crashes } = parsed(text);
    if (!module.format || errors.length + crashes.length > 0) return null;
    const { width, startRule } = settings;
    const formatted = module.format(text.text, { width, indent }, { startRule });
    return gapEdits(text.text, formatted).map((edit) => answers.textEditOf(document, edit));
  },
};

function parsed({ uri, text }: Text): Parsed {
  if (recent?.document.uri === uri && recent.document.getText() === text) return recent;
  const options = { startRule: settings.startRule };
  const crashes: Diagnostic[] = [];
  const attempt = <T>(run: () => T): T | undefined => {
    try {
      return run();
    } catch (thrown) {
      crashes[0] ??= crashOf(thrown);
      return undefined;
    }
  };
  const { value, errors = [] } = attempt(() => module.parseTolerant(text, options)) ?? {};
  const highlights: Highlight[] = attempt(() => module.highlight?.(text, options)) ?? [];
  const nodes = attempt(() => nodesIn(value, text.length)) ?? [];
  const document = TextDocument.create(uri, "", 0, text);
  return (recent = { document, nodes, highlights, errors, crashes });
}

/** Shown at the top of the document, with a link to the code that threw. */
function crashOf(thrown: unknown): Diagnostic {
  const { message, file, line, column } = parser.explainThrown(thrown);
  const range = Range.create(line - 1, column - 1, line - 1, column - 1);
  const location = { uri: pathToFileURL(file).href, range };
  const relatedInformation = [{ location, message: "The code that threw" }];
  return { ...answers.troubleOf(message), relatedInformation };
}

export type Runner = typeof runner;

serve(runner);
