// All that is decided about printing a grammar's trees before any code is written.

import { has } from "../../grammar/char-set.js";
import type { Analysis } from "../analyse.js";
import { Examples } from "../facts/examples.js";
import { ordinary, skippedBy, type Rule, type SkipMode, type Term } from "../terms/ir.js";
import { findDetours } from "./detours.js";
import { findDoubts } from "./doubts.js";
import { Kinds } from "./kinds.js";
import { Merging } from "./merging.js";

export class Printing {
  readonly analysis: Analysis;
  readonly detours: Set<Term>;
  readonly kinds: Kinds;
  readonly merging: Merging;
  readonly doubts: Map<Term, string>;
  readonly modes: SkipMode[];
  /** What a rule skips unless it says otherwise. */
  readonly mainMode: SkipMode;
  private readonly examples: Examples;

  constructor(analysis: Analysis) {
    const { used, program, canBeEmpty, skipModes } = analysis;
    this.analysis = analysis;
    this.examples = new Examples(
      program.rules.filter((rule) => rule.isToken),
      "",
    );
    this.modes = [...new Set([...program.starts.map((rule) => rule.skipping), ...skipModes])];
    this.mainMode = this.modes.includes("default") ? "default" : (this.modes[0] ?? "nothing");
    this.detours = findDetours(ordinary(used), canBeEmpty);
    this.kinds = new Kinds(analysis, this.detours);
    this.merging = new Merging(analysis);
    const hasSpaces = this.modes.every((mode) => this.skips(mode, " "));
    this.doubts = findDoubts(
      analysis,
      this.merging,
      hasSpaces,
      (term) => this.example("\uFEFF", term) !== null,
    );
  }

  skips(mode: SkipMode, text: string): boolean {
    return skippedBy(this.analysis.program, mode).some((term) => this.example(text, term) === text);
  }

  /** What keeps two tokens apart; empty if nothing can. */
  spaceOf(mode: SkipMode): string {
    const blank = [" ", "\t", "\n"].find((text) => this.skips(mode, text));
    const skipped = skippedBy(this.analysis.program, mode);
    return blank ?? skipped.map((term) => this.exampleOf(term, true)).find(Boolean) ?? "";
  }

  /** Whether only a line break ends a token, as it does `"#" [^\n]*`. */
  runsToLineEnd(token: Term): boolean {
    const takes = (char: string): boolean => has(this.merging.extenders(token), char.charCodeAt(0));
    return takes(" ") && !takes("\n");
  }

  /** Whether a space after a token would become part of it. */
  canEndInSpace(token: Term): boolean {
    if (!has(this.merging.extenders(token), 32)) return false;
    const text = `${this.exampleOf(token, true)} `;
    return this.example(text, token) === text;
  }

  /** A short text that a term of a token matches; if `isFilled`, not an empty one. */
  exampleOf(term: Term, isFilled: boolean): string {
    const firsts = this.analysis.openings
      .first(term)
      .chars.map(([first]) => String.fromCharCode(first));
    const texts = (isFilled ? [" ", "\t", "\n", ...firsts] : ["", "-", "."]).flatMap(
      (beginning) => this.example(beginning, term) ?? [],
    );
    // Whitespace might be skipped.
    return texts.find((text) => isFilled || text.trim() !== "") ?? texts[0] ?? "";
  }

  /** Whitespace that a term matches; empty if there is none. */
  blankOf(term: Term): string {
    return [" ", "\t", "\n"].find((text) => this.example(text, term) === text) ?? "";
  }

  private example(beginning: string, term: Term): string | null {
    const owner = { ...(this.analysis.program.rules[0] as Rule), isToken: true };
    return this.examples.startingWith(beginning, term, owner);
  }
}
