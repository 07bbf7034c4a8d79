// Leads each edit from the grammar to the parser, and from the input to the results.

import { afterPause } from "../../../lsp/pause.js";
import type { Project } from "../../project.js";
import { Stopped, type Remote } from "../workers/calls.js";
import type { Generator, Parser } from "../workers/generator.js";
import { byId, onChoice, showChoices, showStatus } from "./dom.js";
import { GrammarPane } from "./grammar-pane.js";
import { InputPane } from "./input-pane.js";
import { addressOf, rememberAsTrusted, type State } from "./link.js";
import { Results } from "./results.js";
import type { Running } from "./running.js";

const GRAMMAR_PAUSE = 150;
const ADDRESS_PAUSE = 400;

export class Playground {
  private readonly generator: Remote<Generator>;
  private readonly running: Running;
  private readonly grammar: GrammarPane;
  private readonly input: InputPane;
  private readonly results: Results;
  private readonly generateSoon = afterPause(() => this.generate(), GRAMMAR_PAUSE);
  private readonly parseSoon = afterPause(() => this.parse(), 0);
  private readonly saveSoon = afterPause(() => this.save(), ADDRESS_PAUSE);
  private imported: Project["imported"];
  private parser: Parser | null = null;
  private start: string | undefined;
  /** False for a grammar from a link, however it is edited, until the reader lets its code run. */
  private isTrusted = false;

  constructor(generator: Remote<Generator>, running: Running) {
    this.generator = generator;
    this.running = running;
    this.grammar = new GrammarPane(generator, () => {
      this.generateSoon();
      this.saveSoon();
    });
    const onInput = (): void => {
      running.stopIfSlow();
      this.parseSoon();
      this.saveSoon();
    };
    this.input = new InputPane(running, onInput, (caret) => this.results.tree.follow(caret));
    this.results = new Results(generator, running, this.input, this.saveSoon);
    onChoice("starts", (start) => {
      this.start = start;
      onInput();
    });
    byId("trust").addEventListener("click", () => {
      this.isTrusted = true;
      this.useParser();
      this.saveSoon();
    });
  }

  open(state: State, imported: Project["imported"], isTrusted: boolean): void {
    Object.assign(this, { imported, isTrusted, parser: null, start: state.start });
    this.grammar.open(state.grammars);
    this.input.editor.open(state.input);
    this.results.tree.reset();
    this.results.showTab(state.tab);
    this.useParser();
    showStatus("grammar-status", "Generating…");
    this.generateSoon();
  }

  /** Puts the state into the address. */
  async save(): Promise<void> {
    const { grammar, input, start, results } = this;
    const state = { grammars: grammar.grammars, input: input.editor.text, start, tab: results.tab };
    if (this.isTrusted) rememberAsTrusted(state);
    const before = location.href;
    const address = await addressOf(state);
    // The reader may have followed another link meanwhile.
    if (location.href === before) history.replaceState(null, "", address);
  }

  private async generate(): Promise<void> {
    const { grammars } = this.grammar;
    const before = performance.now();
    try {
      const sources = this.imported?.sources ?? {};
      const { problems, parser } = await this.generator.call("generate", grammars, sources);
      if (grammars !== this.grammar.grammars) return;
      this.grammar.showProblems(problems, performance.now() - before);
      this.results.afterGenerating(parser !== null);
      this.parser = parser ?? this.parser;
      if (parser) this.useParser();
    } catch (thrown) {
      showStatus("grammar-status", `The generator failed: ${(thrown as Error).message}`, "bad");
    }
  }

  private useParser(): void {
    const { parser } = this;
    const isHeldBack = parser !== null && parser.hasCode && !this.isTrusted;
    if (parser && !parser.starts.includes(this.start ?? "")) this.start = undefined;
    showChoices("starts", parser?.starts ?? [], this.start);
    byId("held-back").hidden = !isHeldBack;
    this.running.use(isHeldBack ? null : parser, this.imported?.script);
    this.parseSoon();
  }

  private async parse(): Promise<void> {
    const { input, results, running } = this;
    const { doc } = input.editor.view.state;
    const { parser } = this;
    if (!running.hasParser) {
      input.showUnparsed(parser ? "Not run" : "Waiting for a sound grammar");
      return results.afterParsing("unparsed");
    }
    const isOutdated = (): boolean => doc !== input.editor.view.state.doc || parser !== this.parser;
    try {
      const outcome = await running.call("parse", doc.toString(), this.start);
      if (isOutdated()) return;
      input.showOutcome(outcome);
      results.afterParsing(outcome.problems.length === 0 ? "valid" : "invalid");
    } catch (thrown) {
      if (isOutdated()) return;
      const message =
        thrown instanceof Stopped
          ? "The parser was stopped before it ended. An edit starts it again."
          : `The grammar's code cannot be loaded: ${(thrown as Error).message}`;
      input.showUnparsed("Not parsed", [{ start: 0, end: 0, message }]);
      results.afterParsing("unparsed");
    }
  }
}
