// The grammar's editor, with its files and its problems.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { EditorView } from "@codemirror/view";
import type { Remote } from "../workers/calls.js";
import type { Generator, GrammarProblem } from "../workers/generator.js";
import { counted, onChoice, showChoices, showStatus } from "./dom.js";
import { completing, Editor, listProblems } from "./editor.js";
import { grammarLanguage } from "./grammar-colours.js";

export class GrammarPane {
  /** By path, the root first. Each edit makes a new object. */
  grammars: Record<string, string> = {};
  private readonly editor: Editor;
  private readonly generator: Remote<Generator>;
  private path = "";
  private problems: GrammarProblem[] = [];

  constructor(generator: Remote<Generator>, onEdit: () => void) {
    this.generator = generator;
    this.editor = new Editor("grammar", "Grammar", [
      grammarLanguage,
      completing((context) => this.complete(context)),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.grammars = { ...this.grammars, [this.path]: this.editor.text };
        onEdit();
      }),
    ]);
    onChoice("files", (path) => this.showFile(path));
  }

  open(grammars: Record<string, string>): void {
    [this.grammars, this.problems] = [grammars, []];
    this.showFile(Object.keys(grammars)[0] ?? "");
  }

  showProblems(problems: GrammarProblem[], milliseconds: number): void {
    this.problems = problems;
    this.underline();
    const hasFiles = Object.keys(this.grammars).length > 1;
    const placeOf = ({ path, line, column }: GrammarProblem): string =>
      `${hasFiles ? `${path.slice(1)}:` : ""}${line}:${column}`;
    listProblems("grammar-problems", problems, placeOf, (problem) => {
      if (problem.path !== this.path) this.showFile(problem.path);
      this.editor.select(problem);
      this.editor.view.focus();
    });
    const errors = problems.filter(({ severity }) => severity === "error").length;
    if (errors > 0) showStatus("grammar-status", counted(errors, "error"), "bad");
    else showStatus("grammar-status", `Generated in ${Math.round(milliseconds)} ms`, "good");
  }

  private showFile(path: string): void {
    this.path = path;
    this.editor.open(this.grammars[path] ?? "");
    this.underline();
    showChoices("files", Object.keys(this.grammars), path);
  }

  private underline(): void {
    this.editor.underline(this.problems.filter(({ path }) => path === this.path));
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/%\w*|\w+/)) return null;
    const found = await this.generator.call("suggestions", this.grammars, this.path, context.pos);
    if (!found) return null;
    const options = found.suggestions.map(({ text, detail }) => ({ label: text, detail }));
    return { from: found.start, options, validFor: /^%?\w*$/ };
  }
}
