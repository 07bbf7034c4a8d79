// Writes one rule or directive of a .peg file.

import { WORD_CHARS } from "../../../grammar/char-class.js";
import * as sets from "../../../grammar/char-set.js";
import type { CharSet } from "../../../grammar/char-set.js";
import { Names } from "../../names.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import { growthOf } from "../shape/left-recursion.js";
import { ExpressionWriter, LEVEL } from "./expressions.js";
import { Values } from "./values.js";

const WIDTH = 100;
const COMMENT_COLUMN = 48;
/** A longer lookahead gets a rule of its own. */
const MAX_LOOKAHEAD = 50;

export class RuleWriter {
  private readonly grammar: Grammar;
  private readonly values: Values;
  private readonly names: Names;
  /** The rules that stand for long lookaheads, by their text. */
  private readonly lookaheads = new Map<string, string>();
  private pending: string[] = [];

  constructor(grammar: Grammar, skips: boolean) {
    this.grammar = grammar;
    this.values = new Values(grammar, skips);
    // Recovery keeps the node name "Error" for itself.
    this.names = new Names(grammar.byName.keys(), ["Error"]);
  }

  readonly spell = (name: string): string => this.names.spelling(name);

  isToken(rule: Rule): boolean {
    return this.values.tokens.has(rule);
  }

  /** For a message: without lookaheads, and with the names that the source has. */
  quote(part: Expression): string {
    const bare = model.rewritten(part, (own) => ({ ...own, guard: undefined, stop: undefined }));
    const spell = (name: string): string =>
      this.spell(name.replace(/_in_.*/, (suffix) => (this.isSource(name) ? suffix : "")));
    return new ExpressionWriter({ spell }).write(bare, LEVEL.sequence);
  }

  private isSource(name: string): boolean {
    const rule = this.grammar.byName.get(name);
    return rule !== undefined && !rule.isCopy;
  }

  startDirective(starts: Rule[]): string {
    return wrapped(
      "%start",
      starts.map(({ name }, index) => this.spell(name) + (index < starts.length - 1 ? "," : "")),
    );
  }

  wordDirective(word: CharSet): string {
    return sets.sameSet(word, WORD_CHARS) ? "%word \\w" : "%word [\\p{L}\\p{Nd}_]";
  }

  /** A line for each alternative of the rule. */
  directives(directive: string, rule: Rule | undefined): string[] {
    const writer = new ExpressionWriter({ spell: this.spell });
    const alternatives = rule ? model.alternativesOf(rule.body) : [];
    return alternatives.map((part) =>
      [directive, writer.write(part), ...(part.notes ?? [])].join(" "),
    );
  }

  /** With the rules for its long lookaheads after it. */
  rule(rule: Rule): string {
    this.pending = [];
    const isToken = this.isToken(rule);
    const skipping =
      rule.isTight && !isToken && this.grammar.byName.has(model.PASS) ? " skipping nothing" : "";
    const head = `${isToken ? "token " : ""}${this.spell(rule.name)}${skipping} =`;
    const alternatives = alternativesOf(rule, this.grammar);
    const texts = alternatives.map((part) => this.alternative(part, rule));
    return [
      laidOut(
        head,
        texts,
        alternatives.map(({ notes }) => notes ?? []),
      ),
      ...this.pending,
    ].join("\n");
  }

  private alternative(part: Expression, rule: Rule): string {
    const { spell, values } = this;
    const abbreviate = (lookahead: Expression, text: string): string | null =>
      this.abbreviation(lookahead, text, rule);
    const plain = (level: number): string =>
      new ExpressionWriter({ spell, abbreviate }).write(part, level);
    if (values.tokens.has(rule)) return plain(LEVEL.sequence);
    if (values.texts.has(rule) && !rule.recursiveSlots) return `$${plain(LEVEL.suffix)}`;
    const hasRules = model.referencesIn(part, model.readChildrenOf).length > 0;
    if (!hasRules || valueCount(part) < 2) return plain(LEVEL.sequence);
    const labels = values.labelsOf(part, spell);
    if (labels?.size === 0 && !rule.recursiveSlots) return `$${plain(LEVEL.suffix)}`;
    const text = new ExpressionWriter({ spell, abbreviate, labels }).write(part, LEVEL.sequence);
    const node = part.node ?? rule.source?.name;
    return node === undefined ? text : `${text} -> ${spell(node)}`;
  }

  private abbreviation(lookahead: Expression, text: string, rule: Rule): string | null {
    if (text.length <= MAX_LOOKAHEAD) return null;
    const callees = this.grammar.calledIn(lookahead, model.writtenChildrenOf);
    const skips = this.grammar.byName.has(model.PASS);
    const isToken = skips ? this.isToken(rule) : callees.every((own) => this.isToken(own));
    const key = `${isToken} ${text}`;
    const known = this.lookaheads.get(key);
    if (known) return known;
    const name = this.names.another(`${rule.name}_next`);
    this.lookaheads.set(key, name);
    const writer = new ExpressionWriter({
      spell: this.spell,
      abbreviate: (own, inner) => this.abbreviation(own, inner, rule),
    });
    // Only whether it matches counts, so it builds no node.
    const texts = model
      .alternativesOf(lookahead)
      .map((own) =>
        isToken || valueCount(own) < 2
          ? writer.write(own, LEVEL.sequence)
          : `$${writer.write(own, LEVEL.suffix)}`,
      );
    this.pending.push(laidOut(`${isToken ? "token " : ""}${name} =`, texts, []));
    return name;
  }
}

/** With left recursion as it was written. */
function alternativesOf(rule: Rule, grammar: Grammar): Expression[] {
  if (!rule.recursiveSlots) return model.alternativesOf(rule.body);
  const { bases, loop, tails } = growthOf(rule);
  const recursive = tails.map((tail): Expression => {
    const guards = [tail.guard, loop.body.guard].filter((guard) => guard !== undefined);
    const items = [
      model.reference(rule),
      ...(loop.stop ? [model.not(loop.stop)] : []),
      ...(tail.kind === "sequence" ? tail.items : [{ ...tail, guard: undefined }]),
      ...guards
        .slice(1)
        .map((body): Expression => ({ kind: "lookahead", body, isNegative: false })),
    ];
    return { ...tail, kind: "sequence", items, guard: guards[0] };
  });
  // A rule that may start from nothing is parsed again while it grows, so there the order matters.
  if (grammar.canBeEmpty(rule.body)) return [...recursive, ...bases];
  const others = [...bases];
  return rule.recursiveSlots.map(
    (isRecursive) => (isRecursive ? recursive : others).shift() as Expression,
  );
}

/** How many of its elements have a value. */
function valueCount(part: Expression): number {
  if (part.kind === "sequence")
    return part.items.reduce((count, item) => count + valueCount(item), 0);
  if (part.kind === "repeat" && part.stop && part.min > 0) return 2;
  return part.kind === "lookahead" ? 0 : 1;
}

function laidOut(head: string, texts: string[], notes: string[][]): string {
  const commented = (line: string, lines: string[] = []): string =>
    [line, lines.join(`\n${" ".repeat(Math.min(line.length + 1, COMMENT_COLUMN))}`)]
      .join(" ")
      .trimEnd();
  const line = `${head} ${texts.join(" | ") || "[]"}`;
  const hasInnerNotes = notes.slice(0, -1).some((lines) => lines.length > 0);
  if ((line.length <= WIDTH && !hasInnerNotes) || texts.length <= 1)
    return commented(line, notes.at(-1));
  if (
    notes.every((lines) => lines.length === 0) &&
    texts.every((text) => /^["'].{1,14}$/.test(text))
  )
    return `${head}\n${wrapped(
      " ",
      texts.map((text) => `| ${text}`),
    )}`;
  const lines = texts.map((text) => `  | ${text}`);
  const column = lines.reduce(
    (widest, { length }) => (length < COMMENT_COLUMN ? Math.max(widest, length) : widest),
    0,
  );
  return [head, ...lines.map((own, index) => commented(own.padEnd(column), notes[index]))].join(
    "\n",
  );
}

function wrapped(first: string, words: string[]): string {
  const lines = [first];
  for (const word of words) {
    if (`${lines.at(-1)} ${word}`.length > WIDTH) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}
