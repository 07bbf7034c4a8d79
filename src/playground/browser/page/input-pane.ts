// The input's editor, coloured and completed by the grammar's own parser.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { COLOURS } from "../../../lsp/language/colours.js";
import type { Span } from "../../../lsp/language/module.js";
import type { Outcome } from "../workers/runner.js";
import { counted, showStatus } from "./dom.js";
import { completing, Editor, listProblems, Marks, type Problem } from "./editor.js";
import type { Running } from "./running.js";

const COLOUR_MARKS = COLOURS.map((colour) => Decoration.mark({ class: `as-${colour}` }));
const LINKED = Decoration.mark({ class: "linked" });

export class InputPane {
  readonly editor: Editor;
  private readonly running: Running;
  private readonly colours = new Marks();
  private readonly linked = new Marks();

  constructor(running: Running, onEdit: () => void, onCaret: (offset: number) => void) {
    this.running = running;
    this.editor = new Editor("input", "Input", [
      this.colours.extension,
      this.linked.extension,
      completing((context) => this.complete(context)),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, view }) => {
        if (docChanged) onEdit();
        if (selectionSet && view.hasFocus) onCaret(state.selection.main.head);
      }),
    ]);
  }

  showOutcome({ problems, colours, milliseconds }: Outcome): void {
    const marks = new RangeSetBuilder<Decoration>();
    for (let index = 0; index < colours.length; index += 3) {
      const mark = COLOUR_MARKS[colours[index + 2] ?? 0] as Decoration;
      marks.add(colours[index] ?? 0, colours[index + 1] ?? 0, mark);
    }
    this.colours.show(this.editor, marks.finish());
    this.showProblems(problems);
    if (problems.length > 0) showStatus("input-status", counted(problems.length, "error"), "bad");
    else showStatus("input-status", `Parsed in ${milliseconds.toFixed(1)} ms`, "good");
  }

  showUnparsed(status: string, problems: Problem[] = []): void {
    this.colours.show(this.editor, Decoration.none);
    this.showProblems(problems);
    showStatus("input-status", status, problems.length > 0 ? "bad" : "");
  }

  mark(span: Span | null): void {
    const { from, to } = this.editor.rangeOf(span ?? { start: 0, end: 0 });
    this.linked.show(this.editor, Decoration.set(from < to ? LINKED.range(from, to) : []));
  }

  private showProblems(problems: Problem[]): void {
    const { editor } = this;
    editor.underline(problems);
    const goTo = (problem: Problem): void => {
      editor.view.focus();
      editor.select(problem);
    };
    listProblems("input-problems", problems, (problem) => editor.placeOf(problem), goTo);
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    const isInWord = context.matchBefore(/[\p{L}_]/u) !== null;
    if (!this.running.hasParser || !(context.explicit || isInWord)) return null;
    const text = context.state.doc.toString();
    // A parser that throws or is stopped has said so in the list of problems.
    const found = await this.running.call("offers", text, context.pos).catch(() => null);
    if (!found) return null;
    const options = found.offers.map(({ text: label, detail, rank }) => ({
      label,
      detail,
      boost: -rank,
    }));
    return { from: found.start, to: found.end, options };
  }
}
