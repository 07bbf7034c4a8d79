// Writes out the beginning of what follows a part, just far enough to fail at some given places.
// After `1*ALPHA` in `1*ALPHA "ing"`, a place before "ink" takes `"ing"`, and one before "ings" `"ing" !.`.

import * as model from "../model.js";
import type { Expression, ExpressionOf, Rule } from "../model.js";
import { END, END_MASK, type Mask } from "./alphabet.js";
import type { Spot } from "./blame.js";
import { before, type Continuation, type Continuations } from "./continuations.js";
import type { Language } from "./language.js";
import { FAIL, type Matcher } from "./matcher.js";

const MAX_STEPS = 1500;
/** More single tokens than this are written as the class of their first characters. */
const MAX_LISTED = 4;
const MAX_ITEMS = 2;

/** Alternatives, each a sequence; `next` holds those for which one symbol is enough. */
interface Ahead {
  next: Mask;
  ways: {
    head: Expression;
    key: string;
    rest: Ahead | null;
    /** Its first symbol would do. */
    isSpare?: boolean;
  }[];
}

const NOTHING: Ahead = { next: 0n, ways: [] };

/** The source allows the text at one of the places, or it takes too much to tell. */
class Hopeless extends Error {}
const HOPELESS = new Hopeless();

export class Lookaheads {
  private readonly language: Language;
  private readonly matcher: Matcher;
  private readonly continuations: Continuations;
  /** Rules and rounds are written out where they match, which is longer but copies no mistake. */
  private readonly writesOut: boolean;
  private readonly texts = new Map<Spot["text"], number>();
  /**
   * The rules whose end the lookahead may pass. It must not call one: in `item &item`, each item
   * would look at the next from inside, and a long list would nest as deeply as it is long.
   */
  private readonly passed = new Set<Rule>();
  private steps = 0;

  constructor(
    language: Language,
    matcher: Matcher,
    continuations: Continuations,
    writesOut: boolean,
  ) {
    this.language = language;
    this.matcher = matcher;
    this.continuations = continuations;
    this.writesOut = writesOut;
  }

  /** Null if there is none to be found. */
  failingAt(spots: Spot[], continuation: Continuation): Expression | null {
    this.steps = 0;
    try {
      // Which rules it passes is known only afterward.
      for (;;) {
        const known = this.passed.size;
        const found = this.plainest(continuation, spots);
        if (known === this.passed.size || !this.callsPassed(found)) return found;
      }
    } catch (thrown) {
      if (thrown === HOPELESS) return null;
      throw thrown;
    } finally {
      this.language.steps += this.steps * 60;
    }
  }

  private plainest(continuation: Continuation, spots: Spot[]): Expression {
    const exact = this.pastOwnLoop(continuation, spots);
    if (exact) return exact;
    const shortest = this.ahead(continuation, spots, new Set());
    return (
      (shortest.ways.every(({ isSpare }) => isSpare) && this.nextItems(continuation)) ||
      this.written(shortest)
    );
  }

  private callsPassed(part: Expression): boolean {
    const { grammar } = this.language;
    return this.passed.size > 0 && grammar.calledIn(part).some((rule) => this.passed.has(rule));
  }

  /** In `(letter | ".")* letter`, one character more is never enough to see: it takes `"."* letter`. */
  private pastOwnLoop(continuation: Continuation, spots: Spot[]): Expression | null {
    if (continuation.kind !== "part" || continuation.next.kind !== "part" || this.writesOut)
      return null;
    const { part, rule, next } = continuation;
    if (
      part.kind !== "repeat" ||
      part.min > 0 ||
      part.max < Infinity ||
      this.language.canBeEmpty(next.part)
    )
      return null;
    const isRun = this.language.grammar.singleCharsOf(part.body).length > 0;
    const overlaps = (this.language.firstOf(part.body) & this.language.firstOf(next.part)) !== 0n;
    return isRun && overlaps
      ? this.written(this.pastLoop(withoutMarks(part.body), rule, next, spots))
      : null;
  }

  /** `&(Test Block)` says more than the class of its first characters, and holds for more texts. */
  private nextItems(continuation: Continuation): Expression | null {
    const items: Expression[] = [];
    for (let own = continuation; own.kind === "part" && items.length < MAX_ITEMS; own = own.next) {
      const isPlain = own.part.kind === "reference" || this.language.spellingOf(own.part)?.length;
      if (this.writesOut || !isPlain || (items.length === 0 && this.language.canBeEmpty(own.part)))
        break;
      items.push(withoutMarks(own.part));
    }
    const last = items.findLastIndex((item) => !this.language.canBeEmpty(item));
    return last < 0 ? null : model.sequence(items.slice(0, last + 1));
  }

  /** `returned` holds the rules whose callers are already among the alternatives for these spots. */
  private ahead(continuation: Continuation, all: Spot[], returned: Set<Rule>): Ahead {
    if (++this.steps > MAX_STEPS || continuation.kind === "anything") throw HOPELESS;
    const first = this.continuations.firstOf(continuation);
    const spots = this.beginningWith(first, all);
    if (continuation.kind === "part") return this.through(continuation, first, spots, returned);
    if (spots.length === 0) return { next: first, ways: [] };
    if (continuation.kind === "end") throw HOPELESS;
    if (returned.has(continuation.rule)) return NOTHING;
    returned.add(continuation.rule);
    if (!this.passed.has(continuation.rule))
      for (const rule of this.continuations.endedBy(continuation.rule)) this.passed.add(rule);
    const calls = this.continuations.callsOf(continuation.rule);
    return union(
      calls.map(({ site, caller }) =>
        this.ahead(this.continuations.after(site, caller), spots, returned),
      ),
    );
  }

  private through(
    { part, rule, next }: Extract<Continuation, { kind: "part" }>,
    first: Mask,
    spots: Spot[],
    returned: Set<Rule>,
  ): Ahead {
    const { language } = this;
    const via = (parts: Expression[]): Ahead =>
      this.ahead(before(parts, rule, next), spots, returned);
    const target = part.kind === "reference" ? language.grammar.target(part) : null;
    const isWord = part.kind === "literal" || (target !== null && !language.isOpen(target));
    if (spots.length === 0) {
      const isNamed = isWord || (target !== null && language.spellingOf(part) !== null);
      const isListed =
        isNamed &&
        !language.canBeEmpty(part) &&
        (target || language.spellingOf(part)?.length !== 1);
      if (!isListed) return { next: first, ways: [] };
      const head = withoutMarks(part);
      return { next: 0n, ways: [{ head, key: model.shapeOf(head), rest: null, isSpare: true }] };
    }
    if (
      language.canBeEmpty(part) &&
      this.beginningWith(language.firstOf(part), spots).length === 0
    ) {
      const isEnd =
        part.kind === "lookahead" && model.shapeOf(part) === model.shapeOf(model.endOfInput());
      return union([
        { next: language.firstOf(part), ways: [] },
        isEnd ? this.ahead({ kind: "end" }, spots, returned) : via([]),
      ]);
    }
    if (part.kind === "sequence") return via(part.items);
    if (!language.spellingOf(part)) {
      if (part.kind === "choice") return union(part.alternatives.map((own) => via([own])));
      if (part.kind === "repeat") return this.throughRepeat(part, rule, next, spots, returned);
      if (target && !isWord && (this.writesOut || this.passed.has(target)))
        return this.ahead(before([target.body], target, next), spots, returned);
    }
    return this.sequence(withoutMarks(part), this.past(part, rule, spots), next);
  }

  private throughRepeat(
    part: ExpressionOf<"repeat">,
    rule: Rule,
    next: Continuation,
    spots: Spot[],
    returned: Set<Rule>,
  ): Ahead {
    const { language } = this;
    const { body, min, max } = part;
    const round = withoutMarks(body);
    if (min === max && language.spellingOf(body)) {
      const whole = model.repeat(round, min, max);
      return this.sequence(whole, this.past(whole, rule, spots), next);
    }
    const further = this.past(round, rule, spots);
    if (
      min > 0 ||
      max < Infinity ||
      further.length === 0 ||
      ((this.writesOut || this.callsPassed(body)) && !language.spellingOf(body))
    ) {
      const more = model.repeat(body, Math.max(0, min - 1), max - 1);
      const again = this.ahead(before([body, more], rule, next), spots, returned);
      return min > 0 ? again : union([again, this.ahead(next, spots, returned)]);
    }
    return this.pastLoop(round, rule, next, spots);
  }

  /** To get past a loop, it is enough to find the first place from which the rest goes on. */
  private pastLoop(round: Expression, rule: Rule, next: Continuation, spots: Spot[]): Ahead {
    const { language } = this;
    const places = new Map<string, Spot>();
    for (let reached = spots; reached.length > 0;) {
      reached = reached.filter(
        (spot) => !places.has(this.keyOf(spot)) && places.set(this.keyOf(spot), spot),
      );
      reached = this.past(round, rule, reached);
    }
    const rest = this.ahead(next, [...places.values()], new Set());
    // `(!a (a | "."))* a` is `"."* a`.
    const isEnough = (way: Expression): boolean =>
      (language.spellingOf(way)?.length === 1 && (language.firstOf(way) & ~rest.next) === 0n) ||
      rest.ways.some(({ key, rest: after }) => !after && key === model.shapeOf(way));
    const others = model.alternativesOf(round).filter((way) => !isEnough(way));
    if (others.length === 0) return rest;
    const passed = model.choice(others);
    const overlaps = (language.firstOf(passed) & this.continuations.firstOf(next)) !== 0n;
    const head: Expression = {
      kind: "repeat",
      body: passed,
      min: 0,
      max: Infinity,
      stop: overlaps ? this.written(rest) : undefined,
    };
    return { next: 0n, ways: [{ head, key: model.shapeOf(head), rest }] };
  }

  private sequence(head: Expression, further: Spot[], next: Continuation): Ahead {
    const rest = further.length > 0 ? this.ahead(next, further, new Set()) : null;
    const [only, ...more] = this.language.spellingOf(head) ?? [];
    const isOne = !rest && only !== undefined && more.length === 0;
    if (isOne && head.kind !== "reference") return { next: only, ways: [] };
    return { next: 0n, ways: [{ head, key: model.shapeOf(head), rest, isSpare: isOne }] };
  }

  private past(part: Expression, rule: Rule, spots: Spot[]): Spot[] {
    return spots
      .map(({ text, at }) => ({ text, at: this.matcher.match(part, rule, text, at) }))
      .filter(({ at }) => at !== FAIL);
  }

  private beginningWith(first: Mask, spots: Spot[]): Spot[] {
    const table = this.language.alphabet.tableOf(first);
    return spots.filter(({ text, at }) => table[text[at] ?? END] === 1);
  }

  private keyOf({ text, at }: Spot): string {
    if (!this.texts.has(text)) this.texts.set(text, this.texts.size);
    return `${this.texts.get(text)} ${at}`;
  }

  private written({ next: own, ways }: Ahead): Expression {
    const { language } = this;
    const spare = ways.filter(({ isSpare }) => isSpare);
    const merged = spare.length > MAX_LISTED ? spare : [];
    const next = merged.reduce((mask, { head }) => mask | language.firstOf(head), own);
    const isCovered = ({ head }: Ahead["ways"][number]): boolean =>
      !language.canBeEmpty(head) && (language.firstOf(head) & ~next) === 0n;
    const longer = ways
      .filter((way) => !isCovered(way))
      .map(({ head, rest }) => (rest ? model.joined(head, this.written(rest)) : head));
    const set = language.alphabet.setOf(next);
    const single = set.length > 0 ? [model.chars(set)] : [];
    return model.choice([...longer, ...single, ...(next & END_MASK ? [model.endOfInput()] : [])]);
  }
}

function union(parts: Ahead[]): Ahead {
  const byHead = new Map<string, Ahead["ways"][number]>();
  for (const way of parts.flatMap(({ ways }) => ways)) {
    const known = byHead.get(way.key);
    const rest = known ? known.rest && way.rest && union([known.rest, way.rest]) : way.rest;
    byHead.set(way.key, {
      ...way,
      rest,
      isSpare: (known ?? way).isSpare === true && way.isSpare === true,
    });
  }
  return { next: parts.reduce((mask, { next }) => mask | next, 0n), ways: [...byHead.values()] };
}

/** A copy that stays as it is when the rule is changed, and that stands alone. */
function withoutMarks(part: Expression): Expression {
  const copy = model.copyOf(part);
  delete copy.guard;
  delete copy.notes;
  delete copy.node;
  return copy;
}
