// Short texts that a term matches, made without running any of the grammar's code. Predicates and
// lookaheads are taken to hold.

import { components } from "../terms/graph.js";
import {
  calleesOf,
  childrenOf,
  isTerminal,
  type Rule,
  type Term,
  type TermOf,
} from "../terms/ir.js";
import { classHas, type CharClass } from "../../grammar/char-class.js";

/** The shortest text for each number of the wanted beginning's code units that it covers. */
type Texts = Map<number, string>;

/** The characters that read best in an example come first. */
const FAVOURITES = [..."x1aA0 "].map((char) => char.charCodeAt(0));
/** Some grammars match only texts that are too long to show, or to build. */
const MAX_LENGTH = 200;

export class Examples {
  private readonly shortest = new Map<Rule, string>();
  private readonly separator: string;
  private beginning = "";
  private known = new Map<Rule, Map<number, Texts>>();

  /** `separator` goes between the tokens of rules that skip. */
  constructor(rules: Rule[], separator: string) {
    this.separator = separator;
    for (const component of components(rules, ({ body }) => calleesOf(body))) {
      while (component.filter((rule) => this.shorten(rule)).length > 0);
    }
  }

  /** A short match of `term` whose first token starts with `beginning`; null if none is found. */
  startingWith(beginning: string, term: Term, owner: Rule): string | null {
    this.beginning = beginning;
    this.known = new Map();
    return this.texts(term, 0, owner).get(beginning.length) ?? null;
  }

  private shorten(rule: Rule): boolean {
    const text = this.startingWith("", rule.body, rule);
    if (text === null || text.length >= (this.shortest.get(rule)?.length ?? Infinity)) return false;
    this.shortest.set(rule, text);
    return true;
  }

  private texts(term: Term, from: number, owner: Rule): Texts {
    const found = this.textsOfKind(term, from, owner);
    if (owner.isToken || !isTerminal(term)) return found;
    return new Map([...found].filter(([to, text]) => to === this.beginning.length || text === ""));
  }

  private textsOfKind(term: Term, from: number, owner: Rule): Texts {
    const rest = this.beginning.slice(from);
    const only = (text: string | undefined): Texts => {
      const fits = text !== undefined && (text.startsWith(rest) || rest.startsWith(text));
      return new Map(fits ? [[from + Math.min(text.length, rest.length), text]] : []);
    };
    switch (term.kind) {
      case "literal":
        return only(term.text);
      case "class":
        return only(memberOf(term.chars, rest));
      case "call":
        return rest === "" ? only(this.shortest.get(term.rule)) : this.ofRule(term.rule, from);
      case "sequence":
        return term.items.reduce((done, item) => this.followedBy(done, item, owner), only(""));
      case "choice":
        return merged(term.alternatives.map((part) => this.texts(part, from, owner)));
      case "optional":
        return merged([only(""), this.texts(term.body, from, owner)]);
      case "repeat":
        return this.repeated(term, only(""), owner);
      case "climb":
        return this.texts(term.operand, from, owner);
      case "except": {
        const excluded = new Set(term.excluded.flatMap(literalsOf));
        return new Map(
          [...this.texts(term.body, from, owner)].filter(([, text]) => !excluded.has(text)),
        );
      }
      case "error":
        return new Map();
      case "lookahead":
        return only("");
      default: {
        const [body] = childrenOf(term);
        return body ? this.texts(body, from, owner) : only("");
      }
    }
  }

  private ofRule(rule: Rule, from: number): Texts {
    const byStart = this.known.get(rule) ?? new Map<number, Texts>();
    this.known.set(rule, byStart);
    if (!byStart.has(from)) {
      // Left recursion finds this empty entry.
      byStart.set(from, new Map());
      byStart.set(from, this.texts(rule.body, from, rule));
    }
    return byStart.get(from) as Texts;
  }

  private repeated(
    { body, separator, min, max }: TermOf<"repeat">,
    start: Texts,
    owner: Rule,
  ): Texts {
    const rounds = [start];
    const limit = Math.min(max, Math.max(min, this.beginning.length), MAX_LENGTH);
    for (let done = start; rounds.length <= limit && done.size > 0; rounds.push(done)) {
      if (separator && rounds.length > 1) done = this.followedBy(done, separator, owner);
      done = this.followedBy(done, body, owner);
    }
    return merged(rounds.slice(min));
  }

  private followedBy(done: Texts, term: Term, owner: Rule): Texts {
    const gap = owner.isToken || owner.skipping === "nothing" ? "" : this.separator;
    const extended = ([from, before]: [number, string]): Texts => {
      const texts = [...this.texts(term, from, owner)];
      return new Map(texts.map(([to, text]) => [to, before + (before && text && gap) + text]));
    };
    return merged([...done].map(extended));
  }
}

/** The texts of a literal or a choice of them, through rules too. */
function literalsOf(root: Term): string[] {
  const terms = new Set([root]);
  for (const term of terms) {
    if (term.kind === "call") terms.add(term.rule.body);
    if (term.kind === "choice") for (const part of term.alternatives) terms.add(part);
  }
  return [...terms].flatMap((term) => (term.kind === "literal" ? term.text : []));
}

function merged(all: Texts[]): Texts {
  const best: Texts = new Map();
  for (const [to, text] of all.flatMap((texts) => [...texts])) {
    if (text.length < (best.get(to)?.length ?? MAX_LENGTH)) best.set(to, text);
  }
  return best;
}

/** The first character of `wanted`, or any member if that is empty. */
function memberOf(chars: CharClass, wanted: string): string | undefined {
  const own = chars.set.map(([first, last]) => Math.min(Math.max(first, 0x21), last));
  const candidates = wanted === "" ? [...FAVOURITES, ...own] : [wanted.codePointAt(0) ?? 0];
  const code = candidates.find((candidate) => classHas(chars, candidate));
  return code === undefined ? undefined : String.fromCodePoint(code);
}
