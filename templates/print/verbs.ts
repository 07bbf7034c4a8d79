// The verbs of print methods. After one has failed, the others do nothing.

import type { Skipping } from "../generated.js";
import { isNode, isObject, keysOf } from "../nodes.js";
import { SPACES } from "../tree-generated.js";
import type { Filler, Form, Scanner } from "./parts.js";
import { copyOf, Search, type Progress } from "./search.js";

interface Rounds {
  separator?: Filler;
  min?: number;
  max?: number;
}

/** How many of a repetition's last rounds may be left to a later label. */
const MAX_GIVEN_BACK = 3;

/** After this many choices, the shortest text is written, so that a recursive rule ends. */
const MAX_OPEN_CHOICES = 32;

/** How deeply optional text inside optional text is searched for whitespace. */
const MAX_PROBES = 2;

export abstract class Verbs extends Search {
  protected probes = 0;

  protected write(text: string): void {
    this.add(`"${text}`, text, null);
  }

  protected has(name: string): boolean {
    return (this.scope.fields[name] ?? null) !== null;
  }

  protected hasNext(name: string): boolean {
    const items = this.scope.fields[name];
    return Array.isArray(items) && this.takenFrom(name) < items.length;
  }

  protected field(name: string, form: Form): void {
    this.take(name, Infinity, this.scope.fields[name], form);
  }

  /** The next item of a field that collects what its label matches. */
  protected next(name: string, form: Form): void {
    const [items, index] = [this.scope.fields[name], this.takenFrom(name)];
    if (Array.isArray(items) && index < items.length)
      this.take(name, index + 1, items[index], form);
    else this.take(name, index, items, []);
  }

  protected takenFrom(name: string): number {
    return this.at.taken[this.scope.names.indexOf(name)] ?? 0;
  }

  protected take(name: string, count: number, value: unknown, form: Form): void {
    if (this.at.failed) return;
    const { key, scope } = this;
    this.key = `${scope.prefix}.${name}`;
    if (count < Infinity) this.putItem(value, form);
    else this.put(value, form);
    this.key = key;
    this.at.taken = this.at.taken.map((own, index) => (scope.names[index] === name ? count : own));
    if (!this.at.failed && (count < Infinity || (value ?? null) !== null)) this.at.takes++;
  }

  protected list(name: string, form: Form, rounds: Rounds = {}): void {
    this.field(name, (items) => this.each(items, form, rounds));
  }

  protected each(items: unknown, form: Form, rounds: Rounds = {}): void {
    const { separator, min = 0, max = Infinity } = rounds;
    if (!Array.isArray(items) || items.length < min || items.length > max) return this.fail();
    for (let index = 0; index < items.length && !this.at.failed; index++) {
      this.solve(() => {
        if (index > 0 && separator) this.separate(separator);
        this.putItem(items[index], form);
      });
      if (!this.at.failed) this.at.takes++;
    }
  }

  /** An item without text, such as null, still holds its place between two separators. */
  protected putItem(value: unknown, form: Form): void {
    const { last } = this.at;
    this.put(value, form);
    if (this.at.last !== last) return;
    const next = this.nextStart();
    const start = next <= this.readingEnd ? next : this.at.pos;
    this.add(this.key, "", null, null, { start, end: start });
  }

  /** Repeats `body` for as long as it takes values. */
  protected repeat(body: () => void, { separator, min = 0, max = Infinity }: Rounds = {}): void {
    const ends: Progress[] = [];
    for (let count = 0; !this.at.failed; count++) {
      const before = this.at;
      if (count >= min) ends.push(before);
      if (count === max) break;
      this.solve(() => {
        if (count > 0 && separator) this.separate(separator);
        body();
        if (count >= min && this.at.takes === before.takes && this.at.pos === before.pos)
          this.fail();
      }, true);
    }
    this.at = ends.at(-1) ?? this.at;
    this.branch(Math.min(ends.length, MAX_GIVEN_BACK + 1), (option) => {
      this.at = copyOf(ends.at(-1 - option) ?? this.at);
    });
  }

  protected separate(separator: Filler): void {
    this.lead(separator);
    this.at.list = `${this.key} ${this.depth}`;
  }

  /** Writes text that goes with the gap between two parts, so that an edit copies it from a neighbour. */
  protected lead(filler: Filler): void {
    const { isLead } = this;
    this.isLead = true;
    this.fill(filler);
    this.isLead = isLead;
  }

  protected fill(filler: Filler): void {
    if (typeof filler === "string") this.write(filler);
    else if (!this.at.failed) filler.call(this);
  }

  protected either(value: unknown, ...forms: Form[]): void {
    this.branch(forms.length, (option) => this.apply(value, forms[option] ?? null));
  }

  protected choose(...options: Filler[]): void {
    this.branch(options.length, (option) => this.fill(options[option] ?? ""));
  }

  /** Texts that all give the same tree, of which the first will do. */
  protected anyOf(...options: Filler[]): void {
    const isOpen =
      this.reading !== null ||
      ((this.precedent || this.variant > 0) && this.chosen < MAX_OPEN_CHOICES);
    this.branch(isOpen ? options.length : 1, (option) => this.fill(options[option] ?? ""));
  }

  /** Writes `body` if it takes a value, unless the source or a later label says otherwise. */
  protected optional(body: () => void): void {
    const { takes } = this.at;
    this.branch(3, (option) => {
      if (option === 1) return;
      body();
      if (this.at.takes > takes !== (option === 0)) this.fail();
    });
  }

  /** Text that may be left out, and so is. */
  protected maybe(filler: Filler): void {
    const { at } = this;
    if (this.reading !== null) {
      return this.branch(2, (option) => option === 0 && this.lead(filler));
    }
    const { value, path } = this.layout;
    if (this.fallbacks.of(value, path) === "optional text" && !this.isLead)
      return this.lead(filler);
    // Where nothing is skipped, optional whitespace is what keeps two tokens apart.
    if (!SPACES.has(this.mode) && at.spare === "" && !at.failed && this.probes < MAX_PROBES) {
      this.at = copyOf(at);
      this.at.lead = [];
      this.probes++;
      this.solve(() => this.lead(filler));
      this.probes--;
      const text = this.at.lead.map((token) => token.text).join("") || this.at.spare;
      this.at = at;
      if (text.trim() === "") at.spare = text;
    }
    if (this.variant > 0 && this.chosen < MAX_OPEN_CHOICES)
      this.branch(2, (option) => option === 1 && this.lead(filler));
  }

  /** Text that may be repeated, and so is written as few times as possible. */
  protected several(filler: Filler, { separator, min = 0, max = Infinity }: Rounds = {}): void {
    let count = 0;
    const round = (): void => {
      if (count > 0 && separator) this.fill(separator);
      this.fill(filler);
    };
    for (; count < min; count++) round();
    if (this.reading === null) return count < max ? this.maybe(round) : undefined;
    for (; count < max; count++) {
      const before = this.at;
      this.solve(() => this.lead(round));
      if (!this.at.failed && this.at.pos > before.pos) continue;
      this.at = before;
      break;
    }
  }

  protected token(value: unknown, scanner: Scanner): void {
    const isSound =
      typeof value === "string" &&
      (this.reading !== null || this.parser.endOfToken(scanner, value, 0) === value.length);
    if (isSound) this.addValue(value, scanner);
    else this.fail();
  }

  /** Text that can only be judged in its surroundings, when the whole is parsed again. */
  protected text(value: unknown, scanner: Scanner = /\w*/y): void {
    if (typeof value === "string") this.addValue(value, scanner);
    else this.fail();
  }

  /** Literals with the gaps between them. */
  protected phrase(value: unknown, pattern: RegExp): void {
    if (typeof value === "string" && pattern.test(value)) this.addValue(value, null);
    else this.fail();
  }

  /** A token whose text the tree does not keep. */
  protected example(text: string, scanner: Scanner): void {
    const start = this.nextStart();
    const end =
      this.reading === null ? start : this.parser.endOfToken(scanner, this.reading, start);
    if (end < start) this.fail();
    else this.add(`'${String(scanner)}`, this.reading?.slice(start, end) ?? text, scanner);
  }

  /** A plain object; `computed` are the keys that it may have besides `names`. */
  protected record(
    value: unknown,
    names: string[],
    body: () => void,
    computed: string[] = [],
  ): void {
    const isKnown = (key: string): boolean => names.includes(key) || computed.includes(key);
    const fits = isObject(value) && !Array.isArray(value) && !isNode(value);
    if (fits && keysOf(value).every(isKnown)) this.takeAll(value, names, body);
    else this.fail();
  }

  protected tuple(value: unknown, length: number): unknown[] {
    if (Array.isArray(value) && value.length === length) return value;
    this.fail();
    return [];
  }

  /** A way back to a rule that is writing the same value. */
  protected bracketed(body: () => void): void {
    const { value, brackets, reading } = this;
    if (this.at.failed || this.at.brackets === 0) return this.fail();
    this.at.brackets--;
    body();
    if (reading !== null && !this.at.failed) brackets.set(value, (brackets.get(value) ?? 0) + 1);
  }

  /** The next value is what an operator of this level extends. */
  protected leftOperand(levels: string[], name: string): void {
    const level = levels.indexOf(name);
    const limit = this.precedence?.levels === levels ? this.precedence.limit : levels.length;
    if (level >= limit && this.reading === null) this.fail();
    this.at.operand = { levels, limit, following: level };
    this.layout.isOperator = true;
  }

  /** The next value takes every operator that is tighter than `name`, even one that follows it. */
  protected rightOperand(levels: string[], name?: string): void {
    const limit = name === undefined ? levels.length : levels.indexOf(name);
    const following =
      this.precedence?.levels === levels ? this.precedence.following : levels.length;
    if (following < limit && this.reading === null) this.fail();
    this.at.operand = { levels, limit, following };
    this.layout.isOperator = true;
  }

  /** A gap belongs to the innermost rule that holds the tokens on both its sides. */
  protected skipping(mode: Skipping, body: () => void): void {
    const { mode: outer } = this;
    const { last, lead, pos } = this.at;
    this.mode = mode;
    body();
    this.mode = outer;
    const { at } = this;
    if (this.reading === null ? at.last !== last || at.lead !== lead : at.pos > pos) at.gap = outer;
  }
}
