// What each rule gives: its text, or a node with fields that a person would name so.

import * as sets from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";

const TAKEN_FIELDS = new Set(["type", "start", "end"]);

interface Field {
  part: Expression;
  name: string;
  /** It is there once in every match. */
  isCertain: boolean;
}

export class Values {
  readonly tokens = new Set<Rule>();
  /** They would be tokens, but look ahead at rules that are none. */
  readonly texts = new Set<Rule>();
  private readonly grammar: Grammar;
  /** Rules for one character, or for a character or an escape. */
  private readonly letters = new Set<Rule>();
  /** Rules that always match the same text, give or take whitespace. */
  private readonly fixed = new Set<Rule>();

  constructor(grammar: Grammar, skips: boolean) {
    this.grammar = grammar;
    for (const rule of grammar.bottomUp) {
      const { body } = rule;
      const isFlat = !grammar.recursion.has(rule) && !rule.recursiveSlots;
      if (isFlat && this.isFixed(body)) this.fixed.add(rule);
      const isText =
        this.spells(body) ||
        (this.callsTokens(body) && (this.fixed.has(rule) || grammar.isBlank(body)));
      if (!rule.isToken && (skips || !isFlat || !isText)) continue;
      this.tokens.add(rule);
      if (isFlat && this.isLetter(body)) this.letters.add(rule);
    }
    for (let known = -1; known !== this.texts.size;) {
      known = this.texts.size;
      for (const rule of this.tokens) {
        if (
          grammar.calledIn(rule.body, model.writtenChildrenOf).every((own) => this.tokens.has(own))
        )
          continue;
        this.tokens.delete(rule);
        this.texts.add(rule);
      }
    }
  }

  /**
   * The labels of a rule's alternative that makes a node. None where the generator's own names will
   * do: it calls `item` what `Item` matched, but `cRLF` what `CRLF` did, which nobody needs at all.
   */
  labelsOf(
    alternative: Expression,
    spell: (name: string) => string,
  ): Map<Expression, string> | null {
    let [isPlain, lists] = [true, 0];
    const nested: Field[] = [];
    const fieldsIn = (part: Expression, isCertain: boolean): Field[] => {
      if (part.kind === "reference") {
        const rule = this.grammar.target(part);
        const name = fieldName(spell((rule.source ?? rule).name));
        const isNoise = this.grammar.isSpace(rule) || (isCertain && this.fixed.has(rule));
        isPlain &&= !isNoise && name === implicitName(spell(rule.name));
        return isNoise ? [] : [{ part, name, isCertain }];
      }
      if (isChoiceOfLiterals(part)) return [{ part, name: "op", isCertain }];
      if (part.kind !== "repeat" || part.max === 1)
        return model
          .readChildrenOf(part)
          .flatMap((child) => fieldsIn(child, isCertain && part.kind === "sequence"));
      const isOnly = part.body.kind === "reference";
      const inner = fieldsIn(part.body, !isOnly);
      const names = new Set(inner.map(({ name }) => name));
      const isEven = inner.length === names.size && inner.every((field) => field.isCertain);
      if (names.size < 2 || isEven) return inner.map((field) => ({ ...field, isCertain: false }));
      // One array for each kind of item would lose their order.
      if (model.partsIn(part.body).some((own) => own.kind === "choice" && !isChoiceOfLiterals(own)))
        isPlain = false;
      const ways = model.alternativesOf(part.body);
      if (ways.some(({ kind }) => kind === "sequence"))
        for (const field of inner) nested.push(field);
      return [{ part, name: ++lists > 1 ? `items${lists}` : "items", isCertain }];
    };
    const fields = fieldsIn(alternative, true);
    return isPlain ? null : new Map([...fields, ...nested].map(({ part, name }) => [part, name]));
  }

  private isFixed(part: Expression): boolean {
    if (this.grammar.isBlank(part) || part.kind === "literal") return true;
    if (part.kind === "reference") return this.fixed.has(this.grammar.target(part));
    if (part.kind === "chars") return sets.sizeOf(part.set) === 1;
    const varies =
      part.kind === "choice"
        ? part.alternatives.length > 1
        : part.kind === "repeat" && part.min < part.max;
    return !varies && model.readChildrenOf(part).every((child) => this.isFixed(child));
  }

  private callsTokens(part: Expression): boolean {
    return this.grammar.calledIn(part).every((rule) => this.tokens.has(rule));
  }

  /** A rule made of other words has a structure worth a node. */
  private spells(part: Expression): boolean {
    if (part.kind === "reference") return this.letters.has(this.grammar.target(part));
    if (part.kind === "sequence") {
      // So are the "0x" and the quotes around a run of letters, where they have rules of their own.
      const isAffix = (item: Expression): boolean =>
        this.isFixed(item) && this.callsTokens(item) && !this.grammar.isBlank(item);
      return part.items.every((item) => this.spells(item) || isAffix(item));
    }
    if (part.kind === "lookahead") return this.callsTokens(part);
    if (part.kind === "except") return this.spells(part.body) && this.callsTokens(part.excluded);
    if (part.kind === "choice" && this.isLetter(part) && this.callsTokens(part)) return true;
    return model.childrenOf(part).every((child) => this.spells(child));
  }

  private isLetter(part: Expression): boolean {
    if (this.grammar.charsOf(part)) return true;
    if (part.kind === "reference") return this.letters.has(this.grammar.target(part));
    if (part.kind === "except") return this.isLetter(part.body);
    return (
      part.kind === "choice" &&
      part.alternatives.some((own) => own.kind !== "literal" && this.isLetter(own))
    );
  }
}

function isChoiceOfLiterals(part: Expression): boolean {
  return (
    part.kind === "choice" &&
    part.alternatives.length > 1 &&
    part.alternatives.every(({ kind }) => kind === "literal")
  );
}

function implicitName(rule: string): string {
  return allowed(rule.charAt(0).toLowerCase() + rule.slice(1));
}

/** `PNAME_NS` gives `pname_ns`, `RDFLiteral` gives `rdfLiteral`, and `IPv6address` gives `ipv6address`. */
function fieldName(rule: string): string {
  if (!/[a-z]/.test(rule)) return allowed(rule.toLowerCase());
  return allowed(
    rule.replace(/^[A-Z]+(?=[A-Z][a-z]{2})|^[A-Z]+/, (capitals) => capitals.toLowerCase()),
  );
}

function allowed(field: string): string {
  return TAKEN_FIELDS.has(field) ? `${field}Value` : field;
}
