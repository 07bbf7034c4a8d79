// The part of the grammar server that takes time, in a process of its own. Nothing here runs code
// from a grammar.

import { Diagnostics } from "../../grammar/diagnostics.js";
import { readTextFile } from "../../grammar/files.js";
import { compile, type Compiled } from "../../pipeline.js";
import { explainRules, type Explanation } from "../../tools/explain.js";
import { serve } from "../subprocess.js";

/** Kept so that a rule can still be explained while another is half typed. */
const lastSound = new Map<string, Compiled>();

const checker = {
  /** `open` has the text of each open file, by path. */
  check(
    grammarPath: string,
    outputPath: string,
    open: Map<string, string>,
  ): ReturnType<Diagnostics["placed"]> {
    const readFile = (path: string): string => open.get(path) ?? readTextFile(path);
    const diagnostics = new Diagnostics();
    const options = { grammarPath, outputPath, readFile };
    const { compiled } = compile(readFile(grammarPath), options, diagnostics);
    if (compiled) lastSound.set(grammarPath, compiled);
    return diagnostics.placed();
  },

  /** A rule with parameters has an explanation for each use. */
  explain(grammarPath: string, name: string): Explanation[] {
    const compiled = lastSound.get(grammarPath);
    if (!compiled) return [];
    const { rules } = compiled.analysis.program;
    const uses = rules.filter(({ definition }) => definition.name.text === name);
    return explainRules(compiled, uses);
  },

  keepOnly(grammarPaths: string[]): void {
    for (const path of lastSound.keys()) if (!grammarPaths.includes(path)) lastSound.delete(path);
  },
};

export type Checker = typeof checker;

serve(checker);
