// What must hold of `complete` and `highlight` on any grammar. The reference interpreter judges.
import { CHARACTERS } from "../property/alphabet.js";
import { caseFor } from "../property/cases.js";
import { withTimeLimit } from "../property/time-limit.js";
import { NoAnswer } from "../reference/grammar.js";
import { interpreter } from "../reference/interpreter.js";
import { printGrammar } from "../reference/print.js";
import { load } from "../support/load.js";

export interface Tally {
  highlighted: number;
  nextTokens: number;
  choices: number;
  faults: { kind: string; report: string }[];
}

const MAX_VALID_INPUTS = 8;
/** What the random grammars skip; the signs can follow a %same in a skipped token. */
const SKIPPABLE = /^(?:[\s~][!?]?)*$/;
const TIME_LIMIT_MS = 5000;

export async function checkSeeds(first: number, count: number): Promise<Tally> {
  const tally: Tally = { highlighted: 0, nextTokens: 0, choices: 0, faults: [] };
  for (let seed = first; seed < first + count; seed++) {
    const { grammar, inputs } = caseFor(seed, { newer: true });
    const text = printGrammar(grammar);
    const module = await load(text, { editor: true }).catch((thrown) => {
      if (thrown.name !== "GrammarError") throw new Error(`seed ${seed}`, { cause: thrown });
    });
    if (!module) continue;
    const kinds = new Set<string>();
    let input;
    const fault = (kind: string, detail: unknown): void => {
      const report = `seed ${seed}, ${kind}\n${text}input: ${JSON.stringify(input)}\n${JSON.stringify(detail)}`;
      if (!kinds.has(kind)) tally.faults.push({ kind, report });
      kinds.add(kind);
    };
    const judge = new Judge(module, grammar, text, inputs, tally, fault);
    const hasEnded = withTimeLimit(TIME_LIMIT_MS, () => {
      for (input of inputs) {
        try {
          judge.check(input);
        } catch (thrown) {
          if (!(thrown instanceof NoAnswer)) fault("throws", String(thrown));
        }
      }
    });
    if (!hasEnded) fault("does not end", null);
  }
  return tally;
}

class Judge {
  private validInputs = 0;
  private readonly interpret;
  private readonly skipped: RegExp;
  /** Texts from which to build a token, or what a lookahead wants after a choice. */
  private readonly fragments: string[];
  private readonly module;
  private readonly tally: Tally;
  private readonly fault;

  constructor(module, grammar, text: string, inputs, tally: Tally, fault) {
    [this.module, this.tally, this.fault] = [module, tally, fault];
    this.interpret = interpreter(grammar);
    this.skipped = /%skip|skipping (?!nothing)/.test(text) ? SKIPPABLE : /^\uFEFF?$/;
    // Such code depends on the text after the cursor, or on how often it has run.
    this.validInputs = /input\.length|note\(/.test(text) ? MAX_VALID_INPUTS : 0;
    const literals = [...text.matchAll(/"(?:\\.|[^"\\])*"/g)].flatMap(([own]) => parsed(own));
    const ends = inputs.flatMap(({ text: own }) => [...own].map((_, index) => own.slice(index)));
    this.fragments = [...new Set(["", ...literals, ...CHARACTERS, ...ends])];
  }

  check({ text, startRule }): void {
    const options = { startRule };
    const highlights = this.module.highlight(text, options);
    this.tally.highlighted++;
    let end = 0;
    for (const next of [...highlights, { start: text.length, end: Infinity }]) {
      if (next.start < end || next.end <= next.start) this.fault("out of order", highlights);
      if (!this.skipped.test(text.slice(end, next.start))) this.fault("uncovered", highlights);
      end = next.end;
    }
    const outcome = this.interpret(text, options);
    if ("error" in outcome) {
      const { start, end: wordEnd } = this.module.complete(text, text.length, options);
      if (start > text.length || wordEnd !== text.length) this.fault("word", { start, wordEnd });
    } else {
      this.checkValid(text, highlights, outcome);
      if (this.validInputs++ < MAX_VALID_INPUTS)
        for (const [index, own] of highlights.entries())
          if (own.kind !== "comment") this.checkChoices(text, options, own, highlights[index - 1]);
    }
  }

  private checkValid(text: string, highlights, { value, comments }): void {
    if (highlights.some(({ kind }) => kind === "error")) this.fault("error if valid", highlights);
    const has = (comment) =>
      highlights.some((own) => own.kind === "comment" && own.start === comment.start);
    if (!comments.every(has)) this.fault("comment missed", highlights);
    const values = new Set([value]);
    for (const own of values) {
      if (typeof own !== "object" || own === null) continue;
      for (const part of Object.values(own)) values.add(part);
      const name = own.type ?? own.kind;
      if (typeof name !== "string" || !(own.start < own.end)) continue;
      const first = highlights.find(({ start }) => start === own.start);
      let context = first?.context;
      while (context && context.node !== name) context = context.parent;
      if (!context && !highlights.some(({ start, end }) => start < own.start && own.start < end))
        this.fault("node not in context", { own, first });
    }
  }

  private checkChoices(text: string, options, token, previous): void {
    const { start, choices } = this.module.complete(text, token.start, options);
    const isNext = (choice) => (choice.text ?? choice.name) === token.name;
    const spelt = text.slice(token.start, token.end);
    // Right after a word or an open-ended token, it is that one which is being typed.
    const isInPrevious = previous?.end === token.start && (start < token.start || !choices.length);
    const isOpenEnded = previous?.kind !== "punctuation" || /[\p{L}\p{N}_]$/u.test(previous.name);
    if (isInPrevious && isOpenEnded) return;
    this.tally.nextTokens++;
    if (start !== token.start || !choices.some((own) => isNext(own) || own.text === spelt))
      this.fault("next token missed", { token, start, choices });
    const before = text.slice(0, start);
    for (const choice of choices) {
      this.tally.choices++;
      const getsPast = (more: string): boolean => {
        const outcome = this.interpret(before + (choice.text ?? "") + more, options);
        const end = start + (choice.text?.length ?? 1);
        if (!("error" in outcome)) return choice.text !== undefined || more !== "";
        return Math.max(outcome.error.start, outcome.error.end ?? 0) >= end;
      };
      const short = this.fragments.filter(({ length }) => length <= 3);
      const isPossible =
        this.fragments.some(getsPast) || short.some((a) => short.some((b) => getsPast(a + b)));
      if (!isPossible) this.fault("choice leads nowhere", { before, choice });
    }
  }
}

function parsed(literal: string): string[] {
  try {
    return [JSON.parse(literal)];
  } catch {
    return [];
  }
}
