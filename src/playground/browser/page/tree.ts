// The Tree tab. Pointing at a row marks its text, and choosing it selects that text.

import type { Span } from "../../../lsp/language/module.js";
import type { Row, View } from "../workers/rows.js";
import { byId, element } from "./dom.js";

export interface TreeListener {
  onViewChange(): void;
  onPoint(span: Span | null): void;
  onChoose(span: Span): void;
}

export class Tree {
  readonly view: View = { toggled: {}, caret: null };
  private readonly root = byId("tree");
  private readonly listener: TreeListener;
  private rows: Row[] = [];
  /** The path of the row that was clicked, until the caret moves in the text. */
  private chosen: string | null = null;

  constructor(listener: TreeListener) {
    this.listener = listener;
    const { root } = this;
    root.addEventListener("pointerover", (event) =>
      listener.onPoint(this.rowAt(event)?.span ?? null),
    );
    root.addEventListener("pointerleave", () => listener.onPoint(null));
    root.addEventListener("keydown", (event) => this.onKey(event));
    root.addEventListener("click", (event) => {
      const row = this.rowAt(event);
      if (row && (event.target as Element).matches(".twisty")) this.toggle(row, !row.isOpen);
      else this.choose(row);
    });
  }

  reset(): void {
    Object.assign(this.view, { toggled: {}, caret: null });
    this.chosen = null;
  }

  /** What the reader has closed opens again if the caret is inside it. */
  follow(caret: number): void {
    const toggled = Object.entries(this.view.toggled).filter(([path, isOpen]) => {
      const span = this.rows.find((row) => row.path === path)?.span;
      return isOpen || (span && (caret < span.start || caret > span.end));
    });
    Object.assign(this.view, { toggled: Object.fromEntries(toggled), caret });
    this.chosen = null;
    this.listener.onViewChange();
  }

  show(rows: Row[]): void {
    const hadFocus = this.root.contains(document.activeElement);
    this.rows = rows;
    const selected = rows.findIndex((row) =>
      this.chosen ? row.path === this.chosen : row.isCurrent,
    );
    const items = rows.map((row, index) => itemOf(row, index === selected));
    this.root.replaceChildren(...items);
    const item = items[Math.max(selected, 0)];
    if (!item) return;
    item.tabIndex = 0;
    if (hadFocus) item.focus({ preventScroll: true });
    if (selected < 0) return;
    // Not scrollIntoView, which on a phone would also scroll the page away from the input.
    const top = item.offsetTop - this.root.offsetTop;
    const { scrollTop, clientHeight } = this.root;
    if (top < scrollTop || top + item.offsetHeight > scrollTop + clientHeight)
      this.root.scrollTop = top - clientHeight / 3;
  }

  private rowAt({ target }: Event): Row | undefined {
    const item = (target as Element).closest("[role=treeitem]");
    return this.rows[item ? [...this.root.children].indexOf(item) : -1];
  }

  private choose(row: Row | undefined): void {
    if (!row) return;
    this.chosen = row.path;
    this.show(this.rows);
    if (row.span) this.listener.onChoose(row.span);
    this.listener.onPoint(row.span);
  }

  private toggle(row: Row, isOpen: boolean): void {
    this.view.toggled[row.path] = isOpen;
    this.chosen = row.path;
    this.listener.onViewChange();
  }

  private onKey(event: KeyboardEvent): void {
    const row = this.rowAt(event);
    if (!row) return;
    const index = this.rows.indexOf(row);
    const parent = this.rows.slice(0, index).findLast(({ depth }) => depth < row.depth);
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.choose(this.rows[index + 1]),
      ArrowUp: () => this.choose(this.rows[index - 1]),
      ArrowRight: () => this.toggle(row, true),
      ArrowLeft: () => (row.isOpen ? this.toggle(row, false) : this.choose(parent)),
      Enter: () => this.choose(row),
    };
    if (event.key in actions) event.preventDefault();
    actions[event.key]?.();
  }
}

function itemOf({ depth, label, kind, text, span, isOpen }: Row, isSelected: boolean): HTMLElement {
  const hasOwnSpan = span && (kind === "node" || kind === "error");
  const item = element(
    "div",
    "",
    element("span", "twisty"),
    element("span", "row-label", label && `${label}${text && ": "}`),
    element("span", `row-${kind}`, text),
    element("span", "row-span", hasOwnSpan ? ` ${span.start}–${span.end}` : ""),
  );
  item.style.setProperty("--depth", String(depth));
  return Object.assign(item, {
    role: "treeitem",
    tabIndex: -1,
    ariaLevel: String(depth + 1),
    ariaSelected: String(isSelected),
    ariaExpanded: isOpen === null ? null : String(isOpen),
  });
}
