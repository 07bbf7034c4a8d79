// Runs the grammar as the PEG that it will be written as. It is run on thousands of texts, so each
// expression is turned into a function once.

import type { Expression, ExpressionOf, Rule } from "../model.js";
import { END, type Text } from "./alphabet.js";
import type { Language, Sample } from "./language.js";

export const FAIL = -1;

/** Gives the end of the match, or FAIL. */
type Match = (start: number) => number;

/** A rule's function, and what it gave at each place in the text at hand. */
interface Entry {
  rule: Rule;
  match: Match | null;
  ends: number[];
  stamps: number[];
  /** The last run that entered it. */
  run: number;
}

export class Matcher {
  /** The rules that the last call of `accepts` entered. */
  entered: Rule[] = [];
  private readonly language: Language;
  private readonly entries = new Map<Rule, Entry>();
  private compiled = new Map<Expression, Match>();
  private text: Text = [];
  private stamp = 0;
  private stamps = 0;
  private run = 0;

  constructor(language: Language) {
    this.language = language;
  }

  /** To be called when a rule's body has changed. */
  forget(rule: Rule): void {
    this.entryOf(rule).match = null;
    this.compiled = new Map();
    this.stamp = ++this.stamps;
  }

  accepts({ root, text, length }: Sample): boolean {
    this.run++;
    this.entered = [root.rule];
    this.text = text;
    this.stamp = ++this.stamps;
    return this.match(root.expression, root.rule, text, 0) >= length;
  }

  /** Matches a part of `rule`, without the part's own guard. */
  match(part: Expression, rule: Rule, text: Text, start: number): number {
    if (text !== this.text) [this.text, this.stamp] = [text, ++this.stamps];
    let match = this.compiled.get(part);
    if (!match) this.compiled.set(part, (match = this.bare(part, this.language.isSpaced(rule))));
    return match(start);
  }

  private entryOf(rule: Rule): Entry {
    let entry = this.entries.get(rule);
    if (!entry)
      this.entries.set(rule, (entry = { rule, match: null, ends: [], stamps: [], run: 0 }));
    return entry;
  }

  private guarded(part: Expression, isSpaced: boolean): Match {
    const match = this.bare(part, isSpaced);
    if (!part.guard) return match;
    const guard = this.guarded(part.guard, isSpaced);
    return (start) => {
      const end = match(start);
      return end === FAIL || guard(end) === FAIL ? FAIL : end;
    };
  }

  private bare(part: Expression, isSpaced: boolean): Match {
    const { language } = this;
    const spelling = language.spellingOf(part);
    if (spelling) {
      const word = isSpaced && part.kind === "literal" ? (language.gaps?.word ?? 0n) : 0n;
      const match = this.spelled(spelling, (spelling.at(-1) ?? 0n) & word ? word : 0n);
      return isSpaced ? this.withGap(match) : match;
    }
    switch (part.kind) {
      case "reference": {
        const rule = language.grammar.target(part);
        const match = this.call(rule, language.startsOf(part));
        return isSpaced && rule.isToken ? this.withGap(match) : match;
      }
      case "sequence": {
        const items = part.items.map((item) => this.guarded(item, isSpaced));
        return (start) => {
          let end = start;
          for (let index = 0; index < items.length && end !== FAIL; index++)
            end = (items[index] as Match)(end);
          return end;
        };
      }
      case "choice":
        return this.choice(part, isSpaced);
      case "repeat":
        return this.repeat(part, isSpaced);
      case "except":
        return this.except(part, isSpaced);
      case "lookahead": {
        const body = this.guarded(part.body, isSpaced);
        return (start) => ((body(start) === FAIL) === part.isNegative ? start : FAIL);
      }
      default:
        return () => FAIL;
    }
  }

  private spelled(spelling: bigint[], notNext: bigint): Match {
    const { language } = this;
    const tables = spelling.map((mask) => language.alphabet.tableOf(mask));
    const [only] = tables;
    if (only && tables.length === 1 && notNext === 0n)
      return (start) => {
        language.steps++;
        return start < this.text.length && only[this.text[start] as number] === 1
          ? start + 1
          : FAIL;
      };
    const refused = language.alphabet.tableOf(notNext);
    return (start) => {
      language.steps++;
      const { text } = this;
      const end = start + tables.length;
      if (end > text.length) return FAIL;
      for (let index = start; index < end; index++)
        if ((tables[index - start] as Uint8Array)[text[index] as number] === 0) return FAIL;
      return end < text.length && refused[text[end] as number] === 1 ? FAIL : end;
    };
  }

  private withGap(match: Match): Match {
    const blank = this.language.alphabet.tableOf(this.language.gaps?.blank ?? 0n);
    return (start) => {
      let end = match(start);
      if (end !== FAIL)
        while (end < this.text.length && blank[this.text[end] as number] === 1) end++;
      return end;
    };
  }

  private call(rule: Rule, begins: Uint8Array): Match {
    const { language } = this;
    const entry = this.entryOf(rule);
    return (start) => {
      language.steps++;
      if (begins[start < this.text.length ? (this.text[start] as number) : END] === 0) return FAIL;
      while (entry.stamps.length <= start) entry.ends.push(entry.stamps.push(0));
      if (entry.stamps[start] === this.stamp) return entry.ends[start] as number;
      if (entry.run !== this.run) this.entered.push(rule);
      entry.run = this.run;
      entry.match ??= this.guarded(rule.body, language.isSpaced(rule));
      const end = entry.match(start);
      entry.stamps[start] = this.stamp;
      return (entry.ends[start] = end);
    };
  }

  private choice({ alternatives }: ExpressionOf<"choice">, isSpaced: boolean): Match {
    const matches = alternatives.map((part) => this.guarded(part, isSpaced));
    const starts = alternatives.map((part) => this.language.startsOf(part));
    const bySymbol = Array.from<Match[] | undefined>({ length: this.language.alphabet.size });
    return (start) => {
      const symbol = start < this.text.length ? (this.text[start] as number) : END;
      // Only the alternatives that can begin with the symbol are tried.
      const open = (bySymbol[symbol] ??= matches.filter((_, at) => starts[at]?.[symbol] === 1));
      this.language.steps++;
      for (const match of open) {
        const end = match(start);
        if (end !== FAIL) return end;
      }
      return FAIL;
    };
  }

  private repeat({ body, min, max, stop }: ExpressionOf<"repeat">, isSpaced: boolean): Match {
    const round = this.guarded(body, isSpaced);
    const stops = stop && this.guarded(stop, isSpaced);
    return (start) => {
      let end = start;
      for (let count = 0; count < max; count++) {
        const next = count >= min && stops && stops(end) !== FAIL ? FAIL : round(end);
        if (next === FAIL) return count < min ? FAIL : end;
        if (next === end) break;
        end = next;
      }
      return end;
    };
  }

  private except({ body, excluded }: ExpressionOf<"except">, isSpaced: boolean): Match {
    const match = this.guarded(body, isSpaced);
    const ways = this.waysOf(excluded).map((part) => this.guarded(part, isSpaced));
    return (start) => {
      const end = match(start);
      if (end === FAIL) return FAIL;
      // The right side sees the text cut off where the left one ended.
      const { text, stamp } = this;
      [this.text, this.stamp] = [text.slice(0, end), ++this.stamps];
      const isExcluded = ways.some((way) => way(start) === end);
      [this.text, this.stamp] = [text, stamp];
      return isExcluded ? FAIL : end;
    };
  }

  /** On the right of `-`, every alternative is tried, also inside groups and rules. */
  private waysOf(part: Expression): Expression[] {
    const { grammar } = this.language;
    if (part.kind === "choice") return part.alternatives.flatMap((own) => this.waysOf(own));
    if (part.kind !== "reference" || grammar.recursion.has(grammar.target(part))) return [part];
    const rule = grammar.target(part);
    const ways = this.waysOf(rule.body);
    return ways.every(({ kind }) => kind === "literal") || !this.language.gaps ? ways : [part];
  }
}
