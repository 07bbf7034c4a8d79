// The grammar language, read as plainly as possible: try, and go back. Nothing is predicted and
// nothing is remembered, so that it can judge a generator that does both.
import { expand, ruleNamed, soleElement, type Rules } from "./expand.js";
import { beginnings, END_OF_INPUT, leadsToError, nameOf } from "./expected.js";
import {
  descendants,
  isEndOfInput,
  literal,
  NoAnswer,
  reference,
  startRules,
  type Expression,
  type Grammar,
  type Of,
  type Rule,
  type Sequence,
} from "./grammar.js";
import { findRecursion, type Operator, type Recursion } from "./recursion.js";
import {
  fields,
  hasValue,
  isPicked,
  keepsLabels,
  labelsIn,
  labelsOf,
  nodeShapes,
  type Binding,
  type Labels,
} from "./shapes.js";
import { matchClass, matchLiteral } from "./terminals.js";
import { startUserCode, type RunCode, type Span } from "./user-code.js";

export interface Comment extends Span {
  text: string;
}

/** `expected` is a set, in code unit order. Only %error and error() give `reason` and `end`. */
export interface Fault {
  start: number;
  expected: string[];
  reason?: string;
  end?: number;
}

export type Outcome = { value: unknown; end?: number; comments: Comment[] } | { error: Fault };

export interface Request {
  prefix?: boolean;
  startRule?: string;
  options?: object;
  maxSteps?: number;
}

/** Throws NoAnswer when a parse takes more than `maxSteps`. */
export type Interpreter = (input: string, request?: Request) => Outcome;

export function interpreter(grammar: Grammar): Interpreter {
  const rules = expand(grammar);
  const recursion = findRecursion(rules);
  const shapes = nodeShapes([...rules.values()]);
  return (input, request = {}) =>
    new Parse({ grammar, rules, recursion, shapes }, input, request).outcome();
}

interface Language {
  grammar: Grammar;
  rules: Rules;
  recursion: Map<string, Recursion>;
  shapes: Map<string, Labels>;
}

/** All that backtracking restores. */
interface Cursor {
  /** Where the last token ended: a gap is passed only together with the token after it. */
  pos: number;
  state: unknown;
  comments: Comment[];
  /** The %nonassoc operators so far, each with the place where it ended. */
  unchained?: { operator: Operator; pos: number }[];
}

interface Match {
  next: Cursor;
  value: unknown;
  bindings: Binding[];
}

/** Where the next token would start. After skipped text that failed hard, beyond the input. */
interface Gap {
  end: number;
  comments: Comment[];
  broken?: Fault;
}

interface Frame {
  from: number;
  skipping: string | undefined;
  outer?: Frame;
}

interface Context {
  /** The input, which the right side of `-` sees cut off. */
  source: string;
  frame: Frame;
  inToken: boolean;
  labels: Record<string, unknown>;
  /** The text that each label matched. */
  texts: Record<string, string>;
  seeds: { name: string; pos: number; match: Match | null }[];
  /** Where the innermost sequence began. */
  began: Cursor;
  /** In an element that comes before a %error. */
  unlisted?: boolean;
  /** Past a ^ in a token. */
  hard?: { description?: string } | undefined;
  /** In an operator's alternative: it, and its left operand. */
  climbing?: { operator: Operator; left?: Match } | undefined;
}

/** A failure that nothing backtracks over: a settled error, or the first failure that counts. */
class Halt {
  readonly cause: Fault | number;
  constructor(cause: Fault | number) {
    this.cause = cause;
  }
}

const DEFAULT_MAX_STEPS = 20_000;
const LOWEST = -Infinity;

const matched = (next: Cursor, value: unknown, bindings: Binding[] = []): Match => ({
  next,
  value,
  bindings,
});
const passed = (next: Cursor): Match => matched(next, "");
const asSet = (names: string[]): string[] => [...new Set(names)].toSorted();
const soft = (context: Context): Context => ({ ...context, hard: undefined });

class Parse {
  private readonly language: Language;
  private readonly input: string;
  private readonly request: Request;
  private readonly runCode: RunCode;
  private readonly failures: { gap: Gap; expected: string[] }[] = [];
  private steps = 0;

  constructor(language: Language, input: string, request: Request) {
    this.language = language;
    this.input = input;
    this.request = request;
    this.runCode = startUserCode(language.grammar, input, request.options ?? {});
  }

  outcome(): Outcome {
    const { grammar, rules } = this.language;
    const name = this.request.startRule ?? startRules(grammar)[0] ?? "";
    const start: Cursor = { pos: this.input.startsWith("\uFEFF") ? 1 : 0, state: 0, comments: [] };
    const context: Context = {
      source: this.input,
      frame: { from: -1, skipping: ruleNamed(rules, name).skipping },
      inToken: false,
      labels: {},
      texts: {},
      seeds: [],
      began: start,
    };
    start.state = grammar.state && this.run(grammar.state, start, context);
    try {
      const match = this.match(reference(name), start, context);
      if (!match) return { error: this.furthest(0) };
      const { value, next } = match;
      const rest = this.gap(next, context);
      if (this.request.prefix) {
        if (this.failures.some(({ gap }) => gap.end > rest.end)) return { error: this.furthest(0) };
        return { value, end: next.pos, comments: next.comments };
      }
      if (rest.end === this.input.length) {
        return { value, comments: [...next.comments, ...rest.comments] };
      }
      this.fail(next, context, [END_OF_INPUT]);
      return { error: this.furthest(0) };
    } catch (thrown) {
      if (!(thrown instanceof Halt)) throw thrown;
      return { error: this.faultOf(thrown) };
    }
  }

  // Errors

  private fail(at: Cursor, context: Context, expected: string[]): null {
    if (!context.inToken) this.failures.push({ gap: this.gap(at, context), expected });
    return null;
  }

  private furthest(from: number): Fault {
    const counted = this.failures.slice(from);
    const start = counted.reduce((most, { gap }) => Math.max(most, gap.end), 0);
    const there = counted.filter(({ gap }) => gap.end === start);
    return there.at(-1)?.gap.broken ?? { start, expected: asSet(there.flatMap((f) => f.expected)) };
  }

  private faultOf({ cause }: Halt): Fault {
    return typeof cause === "number" ? this.furthest(cause) : cause;
  }

  private raise(reason: string, at: Cursor, context: Context, place?: Span): never {
    const gap = this.gap(context.began, context);
    if (!place && gap.broken) throw new Halt(gap.broken);
    const { start, end } = place ?? { start: gap.end, end: Math.max(gap.end, at.pos) };
    throw new Halt({ start, end, reason, expected: [] });
  }

  private described(
    description: string | undefined,
    at: Cursor,
    context: Context,
    attempt: () => Match | null,
  ): Match | null {
    if (description === undefined || context.inToken) return attempt();
    const mark = this.failures.length;
    try {
      return attempt();
    } finally {
      const start = this.gap(at, context).end;
      for (const failure of this.failures.slice(mark)) {
        if (failure.gap.end === start) failure.expected = [description];
      }
    }
  }

  /** Tries something whose failures, hard ones too, leave no trace. */
  private silently(attempt: () => Match | null): Match | null {
    const mark = this.failures.length;
    try {
      return attempt();
    } catch (thrown) {
      if (thrown instanceof Halt) return null;
      throw thrown;
    } finally {
      this.failures.length = mark;
    }
  }

  // Gaps

  private gap(at: Cursor, context: Context): Gap {
    const gap: Gap = { end: at.pos, comments: [] };
    // The gap belongs to the innermost rule that has consumed something.
    let owner = context.frame;
    while (owner.outer && owner.from === at.pos) owner = owner.outer;
    if (context.inToken || owner.skipping === "nothing") return gap;

    const { skip = [], comment = [] } = this.language.grammar;
    const skippable = owner.skipping ? [reference(owner.skipping)] : [...skip, ...comment];
    const inSkip: Context = { ...context, inToken: true, seeds: [] };
    const passOne = (e: Expression): boolean => {
      const start = gap.end;
      const end = this.match(e, { ...at, pos: start }, inSkip)?.next.pos ?? start;
      if (end > start && comment.includes(e)) {
        gap.comments.push({ text: this.input.slice(start, end), start, end });
      }
      gap.end = end;
      return end > start;
    };
    try {
      while (skippable.some(passOne));
      return gap;
    } catch (thrown) {
      if (!(thrown instanceof Halt)) throw thrown;
      return { end: this.input.length + 1, comments: [], broken: this.faultOf(thrown) };
    }
  }

  /** Takes the gap and the token that `scan` finds after it; an empty token takes neither. */
  private token(
    name: string,
    at: Cursor,
    context: Context,
    scan: (start: Cursor) => Cursor | undefined,
  ): Match | null {
    const gap = this.gap(at, context);
    let next: Cursor | undefined;
    try {
      next = scan({ ...at, pos: gap.end });
    } catch (thrown) {
      // An error in the gap comes before any in the token after it.
      throw thrown instanceof Halt && gap.broken ? new Halt(gap.broken) : thrown;
    }
    if (!next) return this.fail(at, context, context.unlisted ? [] : [name]);
    if (next.pos === gap.end) return passed({ ...next, pos: at.pos });
    const comments = [...at.comments, ...gap.comments];
    return matched({ ...next, comments }, this.input.slice(gap.end, next.pos));
  }

  private span(from: Cursor, to: Cursor, context: Context): Span {
    return { start: to.pos === from.pos ? to.pos : this.gap(from, context).end, end: to.pos };
  }

  private text(from: Cursor, to: Cursor, context: Context): string {
    return this.input.slice(this.span(from, to, context).start, to.pos);
  }

  // Expressions

  private match(e: Expression, at: Cursor, context: Context): Match | null {
    if (++this.steps > (this.request.maxSteps ?? DEFAULT_MAX_STEPS)) {
      throw new NoAnswer("Out of steps");
    }
    const passesHardInward =
      ["as", "repeat", "times", "list", "argument", "text", "label"].includes(e.kind) ||
      (e.kind === "group" && e.alternatives.length === 1);
    if (!context.hard || passesHardInward) return this.matchForm(e, at, context);

    const match = this.matchForm(e, at, soft(context));
    return match ?? this.failHard(e, at, context);
  }

  private failHard(e: Expression, at: Cursor, context: Context): never {
    const { rules } = this.language;
    const own = e.kind === "reference" ? ruleNamed(rules, e.name).description : undefined;
    const description = own ?? context.hard?.description;
    const expected =
      description === undefined ? beginnings(this.spelledOut(e, context), rules) : [description];
    throw new Halt({ start: at.pos, expected: asSet(expected) });
  }

  private matchForm(e: Expression, at: Cursor, context: Context): Match | null {
    switch (e.kind) {
      case "literal":
      case "class":
        return this.terminal(e, at, context);
      case "same":
        return this.matchForm(this.spelledOut(e, context), at, context);
      case "times": {
        const count = this.run(e.code, at, context);
        if (typeof count !== "number" || !Number.isInteger(count) || count < 0) {
          // Past a ^ in a token, the whole repetition is what was expected.
          if (context.hard) this.failHard(e, at, context);
          return this.fail(at, context, []);
        }
        const counted = { kind: "repeat", inner: e.inner, min: count, max: count } as const;
        return this.repetition(counted, at, context);
      }
      case "reference":
        return this.reference(e, at, context);
      case "parameter":
        throw new NoAnswer(`The parameter ${e.name} stands outside a rule`);
      case "argument": {
        const match = this.match(e.inner, at, this.entering(e.skipping, at, context));
        return match && matched(match.next, match.value);
      }
      case "group":
        return this.group(e, at, context);
      case "optional":
        return this.match(e.inner, at, context) ?? matched(at, null);
      case "repeat":
      case "list":
        return this.repetition(e, at, context);
      case "lookahead": {
        const found = this.silently(() => this.match(e.inner, at, context)) !== null;
        if (!isEndOfInput(e)) return found === e.negative ? this.fail(at, context, []) : passed(at);
        const isAtEnd = this.gap(at, context).end === context.source.length;
        return isAtEnd ? passed(at) : this.fail(at, context, [END_OF_INPUT]);
      }
      case "predicate": {
        const holds = Boolean(this.run(e.code, at, context));
        return holds === e.negative ? this.fail(at, context, []) : passed(at);
      }
      case "text": {
        const match = this.match(e.inner, at, context);
        return match && matched(match.next, this.text(at, match.next, context));
      }
      case "except":
        return this.except(e, at, context);
      case "as": {
        const inner = { ...context, hard: context.hard && { description: e.description } };
        return this.described(e.description, at, context, () => this.match(e.inner, at, inner));
      }
      case "recover":
        return this.match(e.inner, at, context);
      case "label": {
        const match = this.match(e.inner, at, context);
        if (!match) return null;
        const text = this.text(at, match.next, context);
        const value = context.inToken ? text : match.value;
        return matched(match.next, value, e.name ? [[e.name, value, text]] : []);
      }
      case "computed": {
        const value = this.run(e.code, at, context);
        return matched(at, value, [[e.name, value, ""]]);
      }
      case "cut":
        return passed(at);
      case "error":
        return this.raise(e.message, at, context);
      case "update":
        return passed({ ...at, state: this.run(e.code, at, context) });
    }
  }

  /** `%same` is the literal that its label matched. */
  private spelledOut(e: Expression, context: Context): Expression {
    return e.kind === "same" ? literal(context.texts[e.label] ?? "") : e;
  }

  private terminal(e: Of<"literal" | "class">, at: Cursor, context: Context): Match | null {
    const ignoresWord = context.inToken || context.frame.skipping === "nothing";
    const word = ignoresWord ? undefined : this.language.grammar.word;
    return this.token(nameOf(e), at, context, (start) => {
      const rest = context.source.slice(start.pos);
      const text = e.kind === "class" ? matchClass(e.source, rest) : matchLiteral(e, rest, word);
      return text === undefined ? undefined : { ...start, pos: start.pos + text.length };
    });
  }

  private repetition(e: Of<"repeat" | "list">, at: Cursor, context: Context): Match | null {
    const max = (e.kind === "repeat" ? e.max : undefined) ?? Infinity;
    const values: unknown[] = [];
    const bindings: Binding[] = [];
    let next = at;
    while (values.length < max) {
      const round = values.length < e.min ? context : soft(context);
      const needsSeparator = e.kind === "list" && values.length > 0;
      const separator = needsSeparator ? this.match(e.separator, next, round) : passed(next);
      const item = separator && this.match(e.inner, separator.next, round);
      if (!item && separator && e.kind === "list" && e.trailing) {
        bindings.push(...separator.bindings);
        next = separator.next;
      }
      if (!item) break;
      values.push(item.value);
      bindings.push(...separator.bindings, ...item.bindings);
      next = item.next;
    }
    return values.length < e.min ? null : matched(next, values, bindings);
  }

  private except(e: Of<"except">, at: Cursor, context: Context): Match | null {
    const match = this.match(e.inner, at, context);
    if (!match) return null;
    const cutOff = { ...context, source: context.source.slice(0, match.next.pos), seeds: [] };
    if (!this.coversAll(e.excluded, at, cutOff)) return match;
    return this.fail(at, context, beginnings(e.inner, this.language.rules, context.unlisted));
  }

  /** Whether some alternative of `e` matches all the way to the end of the context's source. */
  private coversAll(e: Expression, at: Cursor, context: Context): boolean {
    const reachesEnd = (attempt: () => Match | null): boolean =>
      this.silently(attempt)?.next.pos === context.source.length;
    const some = (alternatives: Sequence[], from: Cursor, inner: Context): boolean =>
      alternatives.some((s) => {
        const sole = soleElement(s);
        if (sole) return this.coversAll(sole, from, { ...inner, began: from });
        return reachesEnd(() => this.sequence(s, from, inner));
      });

    if (e.kind === "group") return some(e.alternatives, at, context);
    if (e.kind === "as") return this.coversAll(e.inner, at, context);
    if (e.kind === "argument") {
      return this.coversAll(e.inner, at, this.entering(e.skipping, at, context));
    }
    if (e.kind === "reference" && !this.language.recursion.has(e.name)) {
      const rule = ruleNamed(this.language.rules, e.name);
      const from = rule.token ? { ...at, pos: this.gap(at, context).end } : at;
      return some(rule.alternatives, from, this.inRule(rule, from, context));
    }
    return reachesEnd(() => this.match(e, at, context));
  }

  // Sequences and their values

  private group(e: Of<"group">, at: Cursor, context: Context): Match | null {
    const match = this.choice(e.alternatives, at, context);
    const labels = labelsOf(e);
    if (!match || labels.size === 0 || e.alternatives.some(keepsLabels)) return match;
    return { ...match, value: fields(labels, match.bindings) };
  }

  private choice(alternatives: Sequence[], at: Cursor, context: Context): Match | null {
    for (const s of alternatives) {
      const match = this.sequence(s, at, context);
      if (match) return match;
    }
    return null;
  }

  private sequence(s: Sequence, at: Cursor, outer: Context): Match | null {
    const values: unknown[] = [];
    const bindings: Binding[] = [];
    let context: Context = { ...outer, began: at };
    let next = at;
    let failuresAtCut: number | undefined;

    for (const [index, e] of s.elements.entries()) {
      const unlisted = outer.unlisted === true || leadsToError(s, index);
      const match = this.match(e, next, { ...context, unlisted });
      if (!match && failuresAtCut !== undefined) throw new Halt(failuresAtCut);
      if (!match) return null;
      next = match.next;
      values.push(match.value);
      bindings.push(...match.bindings);

      if (e.kind === "cut" && context.inToken) context = { ...context, hard: context.hard ?? {} };
      else if (e.kind === "cut") failuresAtCut = this.failures.length;
      if (labelsOf(e).size > 0 && !isImplicit(e)) {
        const earlier = labelsIn(s.elements.slice(0, index + 1));
        const visible = new Map([...labelsIn(s.elements)].filter(([name]) => earlier.has(name)));
        const texts = [...visible.keys()].map((name) => [
          name,
          bindings.find(([own]) => own === name)?.[2] ?? "",
        ]);
        context = {
          ...context,
          labels: { ...outer.labels, ...fields(visible, bindings) },
          texts: { ...outer.texts, ...Object.fromEntries(texts) },
        };
      }
    }
    const value = this.valueOf(s, values, bindings, next, context);
    return matched(next, value, keepsLabels(s) ? [] : bindings);
  }

  private valueOf(
    s: Sequence,
    values: unknown[],
    bindings: Binding[],
    end: Cursor,
    context: Context,
  ): unknown {
    const where = (test: (e: Expression) => boolean): unknown[] =>
      s.elements.flatMap((e, index) => (test(e) ? [values[index]] : []));
    const oneOrTuple = (some: unknown[]): unknown => (some.length === 1 ? some[0] : some);
    const labels = labelsIn(s.elements);

    if (s.action !== undefined) return this.run(s.action, end, context);
    if (s.elements.some(isPicked)) return oneOrTuple(where(isPicked));
    if (s.node !== undefined) {
      return {
        [this.language.grammar.tag ?? "type"]: s.node,
        ...fields(this.language.shapes.get(s.node) ?? labels, []),
        ...fields(labels, bindings),
        ...this.span(context.began, end, context),
      };
    }
    if (labels.size > 0) return fields(labels, bindings);
    const counted = where(hasValue);
    if (counted.length === 1) return counted[0];
    const telling = where((e) => hasValue(e) && e.kind !== "literal");
    if (s.givesText || telling.length === 0) return this.text(context.began, end, context);
    return oneOrTuple(telling);
  }

  private run(code: string, at: Cursor, context: Context): unknown {
    // Where nothing has been matched, code stands at the next token.
    const start = Math.min(this.gap(context.began, context).end, this.input.length);
    return this.runCode(code, {
      labels: context.labels,
      span: { start, end: Math.max(start, at.pos) },
      state: at.state,
      error: (message, place) => this.raise(message, at, context, place),
    });
  }

  // Rules

  private entering(skipping: string | undefined, at: Cursor, context: Context): Context {
    const frame = { from: at.pos, skipping, outer: context.frame };
    return { ...context, frame, climbing: undefined };
  }

  private inRule(rule: Rule, at: Cursor, context: Context): Context {
    const inToken = context.inToken || rule.token === true;
    return {
      ...this.entering(rule.skipping, at, context),
      inToken,
      labels: {},
      texts: {},
      unlisted: false,
    };
  }

  private reference(e: Of<"reference">, at: Cursor, context: Context): Match | null {
    const { operator, left } = context.climbing ?? {};
    if (left && e === operator?.opening) return left;
    const closes = e === operator?.closing;
    const min = closes ? operator.level + (operator.sequence.right ? 0 : 1) : LOWEST;

    const rule = ruleNamed(this.language.rules, e.name);
    const body = (from: Cursor): Match | null =>
      this.body(e.name, min, from, this.inRule(rule, from, context));
    if (!rule.token) return this.described(rule.description, at, context, () => body(at));
    return this.token(rule.description ?? rule.name, at, context, (start) => body(start)?.next);
  }

  private body(name: string, min: number, at: Cursor, context: Context): Match | null {
    const { alternatives } = ruleNamed(this.language.rules, name);
    const recursion = this.language.recursion.get(name);
    if (!recursion) return this.choice(alternatives, at, context);
    if (recursion.kind === "climbs") return this.climb(recursion.operators, min, at, context);
    if (recursion.kind === "grows") return this.grow(name, alternatives, at, context);

    const whole = this.match(reference(recursion.into), at, context);
    if (!whole) return null;
    const node = (whole.value ?? {}) as Record<string, string | number>;
    const [type, start] = [node[this.language.grammar.tag ?? "type"] as string, node["start"]];
    const isOwn = recursion.nodes.includes(type) && start === this.gap(at, context).end;
    return isOwn ? whole : this.fail(at, context, []);
  }

  private climb(operators: Operator[], min: number, at: Cursor, context: Context): Match | null {
    const first = (candidates: Operator[], left?: Match): Match | null => {
      for (const operator of candidates) {
        const isChained = left?.next.unchained?.some(
          (own) =>
            own.pos === left.next.pos &&
            operators.includes(own.operator) &&
            own.operator.level === operator.level,
        );
        if (isChained) continue;
        const inner = { ...context, climbing: left ? { operator, left } : { operator } };
        const description = operator.through.find((rule) => rule.description)?.description;
        const match = this.described(description, at, context, () =>
          this.sequence(operator.sequence, at, inner),
        );
        if (!match) continue;
        const { next, value } = match;
        if (!operator.sequence.nonassoc) return matched(next, value);
        const unchained = [...(next.unchained ?? []), { operator, pos: next.pos }];
        return matched({ ...next, unchained }, value);
      }
      return null;
    };
    const continuations = operators.filter((o) => o.opening && o.level >= min);
    let left = first(operators.filter((o) => !o.opening));
    while (left) {
      const longer = first(continuations, left);
      if (!longer) break;
      left = longer;
    }
    return left;
  }

  private grow(name: string, alternatives: Sequence[], at: Cursor, context: Context): Match | null {
    const growing = context.seeds.find((seed) => seed.name === name && seed.pos === at.pos);
    if (growing) return growing.match ?? this.fail(at, context, []);
    let match: Match | null = null;
    for (;;) {
      const seeds: Context["seeds"] = [...context.seeds, { name, pos: at.pos, match }];
      const again = this.choice(alternatives, at, { ...context, seeds });
      if (!again || (match && again.next.pos <= match.next.pos)) return match;
      match = again;
    }
  }
}

/** Implicit fields are no labels that code could see. They never mix with written ones. */
function isImplicit(e: Expression): boolean {
  const names = labelsOf(e);
  return descendants(e).some((d) => d.kind === "label" && d.implicit && names.has(d.name ?? ""));
}
