// A text on the page, with its marks and its list of problems.

import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Edit, Span } from "../../../lsp/language/module.js";
import { byId, element } from "./dom.js";

export interface Problem extends Span {
  message: string;
  severity?: "error" | "warning";
  fix?: (Edit & { title: string }) | null;
}

const STYLE = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: "as-keyword" },
  { tag: tags.comment, class: "as-comment" },
  { tag: [tags.string, tags.regexp], class: "as-string" },
  { tag: tags.number, class: "as-number" },
  { tag: [tags.typeName, tags.className], class: "as-type" },
  { tag: tags.definition(tags.variableName), class: "as-definition" },
  { tag: tags.function(tags.propertyName), class: "as-function" },
]);

/** Marks that are replaced as a whole, and follow the text until then. */
export class Marks {
  private readonly replace = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.replace))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  show({ view }: Editor, marks: DecorationSet): void {
    view.dispatch({ effects: this.replace.of(marks) });
  }
}

export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(id: string, label: string, extensions: Extension) {
    this.extensions = [
      extensions,
      lineNumbers(),
      matchMedia("(max-width: 760px)").matches ? EditorView.lineWrapping : [],
      history(),
      bracketMatching(),
      syntaxHighlighting(STYLE),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    this.view = new EditorView({ parent: byId(id), extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Begins afresh, with nothing to undo. No listener hears of it. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Changes only what differs, so that the reader keeps their place. */
  update(text: string): void {
    const old = this.text;
    const shortest = Math.min(old.length, text.length);
    let [from, same] = [0, 0];
    while (from < shortest && old[from] === text[from]) from++;
    while (from + same < shortest && old.at(-1 - same) === text.at(-1 - same)) same++;
    const insert = text.slice(from, text.length - same);
    this.view.dispatch({ changes: { from, to: old.length - same, insert } });
  }

  /** A grammar's code can give a node any offsets at all. */
  rangeOf({ start, end }: Span): { from: number; to: number } {
    const within = (offset: number): number =>
      Math.max(0, Math.min(offset || 0, this.view.state.doc.length));
    return { from: within(start), to: within(Math.max(start, end)) };
  }

  select(span: Span): void {
    const { from, to } = this.rangeOf(span);
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  }

  placeOf(span: Span): string {
    const { from } = this.rangeOf(span);
    const line = this.view.state.doc.lineAt(from);
    return `${line.number}:${from - line.from + 1}`;
  }

  underline(problems: Problem[]): void {
    const diagnostics = problems.map((problem): Diagnostic => {
      const { message, severity = "error", fix } = problem;
      const range = this.rangeOf(problem);
      const actions = (fix ? [fix] : []).map(({ title, start, end, text }) => ({
        name: title,
        apply: (view: EditorView, from: number): void => {
          const moved = { start: start + from - range.from, end: end + from - range.from };
          view.dispatch({ changes: { ...this.rangeOf(moved), insert: text } });
        },
      }));
      return { ...range, severity, message, actions };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}

export function completing(source: CompletionSource): Extension {
  const tab = keymap.of([{ key: "Tab", run: acceptCompletion }]);
  return [autocompletion({ override: [source], icons: false }), tab];
}

export function listProblems<Own extends Problem>(
  id: string,
  problems: Own[],
  placeOf: (problem: Own) => string,
  goTo: (problem: Own) => void,
): void {
  const items = problems.map((problem) => {
    const button = element("button", "", element("b", "", placeOf(problem)), problem.message);
    button.addEventListener("click", () => goTo(problem));
    return element("li", problem.severity ?? "error", button);
  });
  byId(id).replaceChildren(...items);
}
