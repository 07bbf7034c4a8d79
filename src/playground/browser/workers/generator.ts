// The worker that turns a grammar into a parser. It runs no code from the grammar.

import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import { transform } from "sucrase";
import { hasCode } from "../../../emit/types/inference.js";
import { Diagnostics } from "../../../grammar/diagnostics.js";
import { sourceFile } from "../../../grammar/source.js";
import { contentsOf } from "../../../lsp/grammar/contents.js";
import { suggestionsAt, type Suggestions } from "../../../lsp/grammar/suggestions.js";
import { treeFactsOf, WANTED_ADDITIONS, type Span } from "../../../lsp/language/module.js";
import { compile, type Compiled, type CompileOptions } from "../../../pipeline.js";
import { diagramPage } from "../../../tools/diagram-page.js";
import { provided } from "../node/code-cache.js";
import { unpack } from "../packing.js";
import { serve } from "./calls.js";

type Grammars = Record<string, string>;

export interface GrammarProblem extends Span {
  path: string;
  line: number;
  column: number;
  severity: "error" | "warning";
  message: string;
}

export interface Parser {
  /** A CommonJS module. */
  script: string;
  tag: string;
  starts: string[];
  hasCode: boolean;
}

let sound: { grammars: Grammars; compiled: Compiled } | undefined;

const generator = {
  async begin(packedCompiler: string): Promise<void> {
    provided.script = await unpack(packedCompiler);
  },

  generate(
    grammars: Grammars,
    sources: Record<string, string>,
  ): { problems: GrammarProblem[]; parser: Parser | null } {
    provided.sources = sources;
    let problems: GrammarProblem[] = [];
    for (const additions of WANTED_ADDITIONS) {
      const diagnostics = new Diagnostics();
      const compiled = compileWith(grammars, additions, diagnostics);
      problems = diagnostics.placed().map(({ at, line, column, severity, message, fix }) => {
        const text = fix === null ? message : `${message}\nfix: ${fix}`;
        return {
          path: at.file.path,
          start: at.start,
          end: at.end,
          line,
          column,
          severity,
          message: text,
        };
      });
      if (!compiled) continue;
      sound = { grammars, compiled };
      return { problems, parser: parserOf(compiled) };
    }
    return { problems, parser: null };
  },

  /** The module of the last sound grammar, as the command would write it with these flags. */
  async code(flags: string[]): Promise<string> {
    if (!sound) return "";
    const diagnostics = new Diagnostics();
    const additions = Object.fromEntries(flags.map((flag) => [flag, true]));
    const compiled = compileWith(sound.grammars, additions, diagnostics);
    if (compiled) return format(compiled.code, { parser: "babel-ts", plugins: [babel, estree] });
    const errors = diagnostics.list().filter(({ severity }) => severity === "error");
    return errors.map(({ line, message }) => `// Line ${line}: ${message}\n`).join("");
  },

  diagram: (): string => (sound ? diagramPage(sound.compiled.analysis.program.grammar) : ""),

  suggestions(grammars: Grammars, path: string, offset: number): Suggestions | null {
    const all = Object.entries(grammars).map((file) => contentsOf(sourceFile(...file)));
    const own = all.find(({ file }) => file.path === path);
    return own ? suggestionsAt(own, offset, all) : null;
  },
};

function compileWith(
  grammars: Grammars,
  additions: Partial<CompileOptions>,
  diagnostics: Diagnostics,
): Compiled | null {
  const [grammarPath = ""] = Object.keys(grammars);
  const readFile = (path: string): string => {
    const text = grammars[path];
    if (text === undefined) throw new Error("the page holds no such file");
    return text;
  };
  const options = { ...additions, grammarPath, outputPath: `${grammarPath}.ts`, readFile };
  return compile(readFile(grammarPath), options, diagnostics).compiled;
}

function parserOf(compiled: Compiled): Parser {
  const { program } = compiled.analysis;
  // The compiler takes ten times as long to drop the types.
  const { code } = transform(compiled.code, {
    transforms: ["typescript", "imports"],
    disableESTransforms: true,
  });
  const starts = program.starts.map(({ name }) => name);
  return { script: code, tag: treeFactsOf(compiled).tag, starts, hasCode: hasCode(program) };
}

export type Generator = typeof generator;

serve(generator);
