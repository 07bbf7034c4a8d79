// The worker that runs a parser, and so the grammar's code. The page can end it at any time.

import { colourOf, COLOURS } from "../../../lsp/language/colours.js";
import type { Edit, EditorModule, Highlight, Span } from "../../../lsp/language/module.js";
import { fixTitleOf, offersFor, type Offer } from "../../../lsp/language/offers.js";
import { serve } from "./calls.js";
import { rowsOf, type Row, type View } from "./rows.js";

export interface InputProblem extends Span {
  message: string;
  fix: (Edit & { title: string }) | null;
}

export interface Outcome {
  problems: InputProblem[];
  /** For each coloured token: its start, its end and its index in COLOURS. */
  colours: Int32Array;
  milliseconds: number;
}

const MAX_PROBLEMS = 200;

let module: EditorModule;
let tag = "";
let startRule: string | undefined;
let last: { value: unknown } | undefined;

const runner = {
  /** `imported` is the script of a project's own modules. */
  async load(script: string, imported: string, ownTag: string): Promise<void> {
    const modules = new Function(`let modules = {};\n${imported}\nreturn modules;`)() as Record<
      string,
      () => unknown
    >;
    const require = (name: string): unknown => {
      if (!Object.hasOwn(modules, name)) throw new Error(`The page does not hold "${name}"`);
      return modules[name]?.();
    };
    const exports = {};
    // A module may wait at its top level.
    await new Function(`return async (exports, require) => {${script}\n}`)()(exports, require);
    [module, tag] = [exports as EditorModule, ownTag];
  },

  parse(text: string, start: string | undefined): Outcome {
    [startRule, last] = [start, undefined];
    const before = performance.now();
    let problems: InputProblem[];
    try {
      const { value, errors } = module.parseTolerant(text, { startRule });
      last = { value };
      problems = errors.slice(0, MAX_PROBLEMS).map((error) => {
        const { reason: message, fix, blame = error } = error;
        const titled = fix ? { ...fix, title: fixTitleOf(fix, text) } : null;
        return { start: blame.start, end: blame.end, message, fix: titled };
      });
    } catch (thrown) {
      const message = `The grammar's code threw ${String(thrown)}`;
      problems = [{ start: 0, end: 0, message, fix: null }];
    }
    const milliseconds = performance.now() - before;
    const colours: number[] = [];
    for (const token of highlightsOf(text)) {
      const colour = colourOf(token, text.slice(token.start, token.end));
      if (colour !== null) colours.push(token.start, token.end, COLOURS.indexOf(colour));
    }
    return { problems, colours: Int32Array.from(colours), milliseconds };
  },

  rows: (view: View): Row[] => (last ? rowsOf(last.value, tag, view) : []),

  offers(text: string, offset: number): (Span & { offers: Offer[] }) | null {
    const completion = module.complete?.(text, offset, { startRule });
    if (!completion) return null;
    const { start, end } = completion;
    return { start, end, offers: offersFor(completion, text, highlightsOf(text)) };
  },

  /** Throws for input with an error. */
  format: (text: string, width: number): string | null =>
    module.format?.(text, { width }, { startRule }) ?? null,
};

/** What a predicate throws here, it has also thrown in the parse, which reports it. */
function highlightsOf(text: string): Highlight[] {
  try {
    return module.highlight?.(text, { startRule }) ?? [];
  } catch {
    return [];
  }
}

export type Runner = typeof runner;

serve(runner);
