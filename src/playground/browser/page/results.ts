// The tabs that show what became of the grammar and the input. Only the one in view is made.

import { typescriptLanguage } from "@codemirror/lang-javascript";
import { EditorState } from "@codemirror/state";
import { afterPause } from "../../../lsp/pause.js";
import type { Remote } from "../workers/calls.js";
import type { Generator } from "../workers/generator.js";
import { byId, showStatus } from "./dom.js";
import { Editor } from "./editor.js";
import type { InputPane } from "./input-pane.js";
import { TABS, type Tab } from "./link.js";
import type { Running } from "./running.js";
import { Tree } from "./tree.js";

export class Results {
  tab: Tab = "tree";
  readonly tree: Tree;
  /** Whether the input as it stands has been parsed, and how that went. */
  private input: "unparsed" | "valid" | "invalid" = "unparsed";
  private readonly upToDate = new Set<Tab>();
  private readonly refresh = afterPause(() => this.render(), 0);
  private readonly renderers: Record<Tab, () => Promise<void>>;

  constructor(generator: Remote<Generator>, running: Running, pane: InputPane, onTab: () => void) {
    const readOnly = EditorState.readOnly.of(true);
    const code = new Editor("code", "Generated code", [readOnly, typescriptLanguage]);
    const formatted = new Editor("formatted", "Formatted input", readOnly);
    this.tree = new Tree({
      onViewChange: () => this.outdate("tree"),
      onPoint: (span) => pane.mark(span),
      onChoose: (span) => pane.editor.select(span),
    });
    this.renderers = {
      tree: async () =>
        this.tree.show(this.input === "unparsed" ? [] : await running.call("rows", this.tree.view)),
      code: async () => {
        const boxes = byId("flags").querySelectorAll<HTMLInputElement>(":checked");
        code.update(
          await generator.call(
            "code",
            Array.from(boxes, ({ value }) => value),
          ),
        );
      },
      diagram: async () => {
        // The frame runs no scripts. Without the base, a link to a rule would load the page itself.
        const page = await generator.call("diagram");
        byId<HTMLIFrameElement>("diagram").srcdoc = page.replace(
          "<head>",
          '<head><base href="about:srcdoc">',
        );
      },
      formatted: async () => {
        const width = byId<HTMLInputElement>("width").valueAsNumber || 80;
        const isValid = this.input === "valid";
        const text = isValid ? await running.call("format", pane.editor.text, width) : null;
        formatted.update(text ?? "");
        const obstacle = isValid
          ? "This grammar has no formatter"
          : "Only valid input is formatted";
        showStatus("formatted-status", text === null ? obstacle : "");
      },
    };
    byId("flags").addEventListener("change", () => this.outdate("code"));
    byId("width").addEventListener("input", () => this.outdate("formatted"));
    for (const [index, tab] of TABS.entries()) {
      const choose = (own: Tab | undefined): void => {
        if (!own) return;
        this.showTab(own);
        byId(`${own}-tab`).focus();
        onTab();
      };
      byId(`${tab}-tab`).addEventListener("click", () => choose(tab));
      byId(`${tab}-tab`).addEventListener("keydown", ({ key }) =>
        choose(TABS[key === "ArrowRight" ? index + 1 : key === "ArrowLeft" ? index - 1 : -1]),
      );
    }
  }

  showTab(tab: Tab): void {
    this.tab = tab;
    for (const own of TABS) {
      Object.assign(byId(`${own}-tab`), {
        ariaSelected: String(own === tab),
        tabIndex: own === tab ? 0 : -1,
      });
      byId(`${own}-panel`).hidden = own !== tab;
    }
    this.refresh();
  }

  /** While the grammar has errors, the tabs show its last sound version, dimmed. */
  afterGenerating(isSound: boolean): void {
    byId("result-pane").classList.toggle("stale", !isSound);
    if (isSound) this.outdate("code", "diagram");
  }

  afterParsing(input: Results["input"]): void {
    this.input = input;
    this.outdate("tree", "formatted");
  }

  private outdate(...tabs: Tab[]): void {
    for (const tab of tabs) this.upToDate.delete(tab);
    this.refresh();
  }

  private async render(): Promise<void> {
    const { tab } = this;
    if (this.upToDate.has(tab)) return;
    this.upToDate.add(tab);
    try {
      await this.renderers[tab]();
    } catch (thrown) {
      // The next parse, which follows each edit, makes the tab again.
      if (tab === "formatted") showStatus("formatted-status", (thrown as Error).message, "bad");
    }
  }
}
