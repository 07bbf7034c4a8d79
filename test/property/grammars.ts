// Random grammars. Each has its own few features, since a fault shows best with little around it.
import {
  characters,
  cut,
  group,
  literal,
  not,
  optional,
  reference,
  sequence,
  type Expression,
  type Grammar,
  type Rule,
  type Sequence,
} from "../reference/grammar.js";
import { canBeEmpty } from "../reference/recursion.js";
import { hasValue, labelsOf } from "../reference/shapes.js";
import { Alphabet } from "./alphabet.js";
import type { Dice } from "./dice.js";
import { COMMENTS, SECOND_SKIP, SKIP_TOKENS, SKIPS, WORDS } from "./skipping.js";
import { LABELS, OPTIONS, SETUP, SHOW, Snippets } from "./snippets.js";
import { isSound, withoutUnused } from "./soundness.js";

/** How likely each feature is in a grammar of middling richness. */
const FEATURES = {
  tokens: 0.55,
  skip: 0.55,
  comments: 0.3,
  word: 0.25,
  skipping: 0.25,
  parameters: 0.35,
  except: 0.25,
  counts: 0.3,
  lists: 0.5,
  unicode: 0.2,
  caseless: 0.2,
  awkward: 0.15,
  lookaheads: 0.35,
  empty: 0.2,
  text: 0.3,
  cuts: 0.35,
  errors: 0.25,
  descriptions: 0.4,
  recover: 0.35,
  labels: 0.7,
  code: 0.45,
  state: 0.4,
  setup: 0.35,
  recursion: 0.45,
  operators: 0.3,
  seeds: 0.15,
  starts: 0.2,
};
type Feature = keyof typeof FEATURES;

const RULE_NAMES = ["S", "A", "B", "C", "D", "F", "G", "H", "End", "Object", "class", "Pos"];
const TOKEN_NAMES = ["t", "u", "v", "w", "source", "constructor"];
const NODE_NAMES = ["N", "M", "K"];
const DESCRIPTIONS = ["thing", "item", "a part"];
const MAX_EXPRESSIONS = 60;

/** Where an expression is being written. */
interface Place {
  rule: Rule;
  depth: number;
  /** The labels that code here can see. */
  visible: string[];
  allowsLabels: boolean;
  allowsCode: boolean;
  /** Something has been consumed since the rule began, so calling back is no left recursion. */
  guarded: boolean;
}
type Part = (place: Place) => Expression;

export function randomGrammar(dice: Dice, typed: boolean): Grammar {
  const richness = dice.pick([0.4, 0.7, 1, 1.5]);
  const all = Object.keys(FEATURES) as Feature[];
  const features = new Set(all.filter((name) => dice.chance(FEATURES[name] * richness)));
  for (;;) {
    const grammar = new GrammarMaker(dice, features, typed).grammar();
    if (isSound(grammar)) return grammar;
  }
}

class GrammarMaker {
  private readonly dice: Dice;
  private readonly features: Set<Feature>;
  private readonly typed: boolean;
  private readonly alphabet: Alphabet;
  private readonly snippets: Snippets;
  private readonly rules = new Map<string, Rule>();
  /** The finished rules that any other may call. */
  private readonly callable: Rule[] = [];
  private readonly open: Rule[] = [];
  private budget: number;

  constructor(dice: Dice, features: Set<Feature>, typed: boolean) {
    this.dice = dice;
    this.features = features;
    this.typed = typed;
    this.budget = dice.between(10, MAX_EXPRESSIONS);
    const has = (feature: Feature): boolean => features.has(feature);
    this.alphabet = new Alphabet(dice, {
      crowded: dice.chance(0.35),
      unicode: has("unicode"),
      caseless: has("caseless"),
      awkward: has("awkward"),
    });
    this.snippets = new Snippets(dice, {
      setup: has("setup"),
      state: has("state"),
      errors: has("errors"),
      nests: !typed || !(has("recursion") || has("operators") || has("seeds")),
    });
  }

  grammar(): Grammar {
    const { dice } = this;
    const first = this.rule(false);
    const grammar: Grammar = { rules: [] };
    if (this.has("starts")) {
      const others = dice.times(1, 2, () => this.callee(false));
      const plain = [first, ...others].filter((rule) => !rule.parameters).map((rule) => rule.name);
      grammar.start = [...new Set(dice.chance(0.5) ? plain : plain.toReversed())];
    }
    if (this.has("skip")) {
      grammar.skip = [dice.pick(SKIPS), ...(dice.chance(0.15) ? [SECOND_SKIP] : [])];
    }
    if (this.has("comments")) {
      grammar.comment = COMMENTS.filter(() => dice.chance(0.65)).map((kind) => dice.pick(kind));
    }
    if (this.has("word")) grammar.word = dice.pick(WORDS);
    return withoutUnused({
      ...grammar,
      rules: [...this.rules.values(), ...SKIP_TOKENS],
      code: SHOW,
      setup: SETUP,
      options: OPTIONS,
      state: "0",
      untyped: !this.typed,
    });
  }

  private has(feature: Feature, probability = 1): boolean {
    return this.features.has(feature) && this.dice.chance(probability);
  }

  private weight(feature: Feature, weight: number): number {
    return this.features.has(feature) ? weight : 0;
  }

  // Rules

  private declare(token: boolean): Rule {
    const { dice } = this;
    const free = (token ? TOKEN_NAMES : RULE_NAMES).filter((name) => !this.rules.has(name));
    const name = dice.chance(0.9) ? free[0] : free.at(-1);
    const rule: Rule = { name: name ?? `rule${this.rules.size}`, alternatives: [] };
    if (token) rule.token = true;
    if (this.has("descriptions", 0.35)) rule.description = dice.pick(DESCRIPTIONS);
    if (!token && this.has("skipping", 0.4)) {
      rule.skipping = dice.pick(["nothing", "nothing", "blank", "filler"]);
    }
    if (!token && this.has("code", 0.05)) rule.returns = "unknown";
    this.rules.set(rule.name, rule);
    return rule;
  }

  private top(rule: Rule): Place {
    const allowsLabels = !rule.token;
    return { rule, depth: 0, visible: [], allowsLabels, allowsCode: true, guarded: false };
  }

  private rule(token: boolean): Rule {
    const isFirst = this.rules.size === 0;
    const rule = this.declare(token);
    const hasOperators = [...this.rules.values()].some((r) => r.alternatives.some((s) => s.right));
    const leftRecursion = token ? 0.03 : hasOperators ? 0.2 : 0.55;
    this.open.push(rule);
    if (this.has("operators", leftRecursion)) rule.alternatives = this.operators(rule);
    else if (this.has("seeds", leftRecursion)) rule.alternatives = this.seeded(rule);
    else {
      if (!isFirst && this.has("parameters", token ? 0 : 0.6)) {
        rule.parameters = this.dice.pick([["p"], ["p"], ["p", "q"]]);
      }
      rule.alternatives = this.alternatives(this.top(rule), isFirst ? 2 : 1);
    }
    this.open.pop();
    this.callable.push(rule);
    return rule;
  }

  private callee(token: boolean): Rule {
    const known = this.callable.filter((rule) => Boolean(rule.token) === token);
    const reuses = known.length > 0 && (this.budget <= 0 || this.dice.chance(0.5));
    return reuses ? this.dice.pick(known) : this.rule(token);
  }

  private call(rule: Rule, place: Place): Expression {
    if (!rule.parameters) return reference(rule.name);
    const inArgument = { ...place, depth: 2, visible: [], allowsLabels: false, allowsCode: false };
    const args = rule.parameters.map(() =>
      this.dice.chance(0.85) ? this.solid(inArgument) : this.expression(inArgument),
    );
    return { kind: "reference", name: rule.name, args };
  }

  // Left recursion

  private operators(rule: Rule): Sequence[] {
    const { dice } = this;
    const self: Part = () => reference(rule.name);
    const mark: Part = () => this.alphabet.literal();
    const sign: Part = (place) =>
      dice.chance(0.25) ? group(sequence(mark(place)), sequence(mark(place))) : mark(place);
    const solid: Part = (place) => this.solid({ ...place, depth: 2 });
    const selves: Part = (p) => ({ kind: "list", inner: self(p), separator: mark(p), min: 0 });
    const binary = [self, sign, self];
    const shapes: Part[][] = [
      binary,
      binary,
      binary,
      [sign, self],
      [sign, self],
      [self, sign],
      [self, mark, solid],
      [self, solid],
      [self, self],
      [self, mark, selves, mark],
      [self, mark, self, mark],
      [self, mark, self, mark, self],
    ];
    const operator = (owner: Rule, named = false): Sequence => {
      const parts = dice.pick(shapes);
      const s = this.dressed(parts, this.top(owner), { keepsStart: true, named });
      const isBinary = parts[0] === self && parts.at(-1) === self;
      return isBinary && dice.chance(0.35) ? { ...s, right: true } : s;
    };
    const flattened = (): Sequence => {
      const part = this.declare(false);
      // With another kind of skipping it is not flattened, and the cycle grows a seed.
      if (dice.chance(0.9)) delete part.skipping;
      if (rule.skipping) part.skipping ??= rule.skipping;
      part.alternatives = dice.times(1, 2, () => operator(part, dice.chance(0.7)));
      if (dice.chance(0.5)) this.callable.push(part);
      return sequence(reference(part.name));
    };
    const ordinary = rule.token ? 0 : 1;
    const levels = dice.times(1, 4, () =>
      dice.weighted(
        [5, () => operator(rule)],
        [ordinary, () => sequence(group(operator(rule, true), operator(rule, true)))],
        [1.5 * ordinary, flattened],
      ),
    );
    const primaries = dice.times(1, 2, () => this.dressed([solid], this.top(rule)));
    if (dice.chance(0.4)) primaries.push(this.dressed([mark, self, mark], this.top(rule)));
    for (const primary of primaries) {
      levels.splice(dice.chance(0.8) ? levels.length : dice.between(0, levels.length), 0, primary);
    }
    return levels;
  }

  private seeded(rule: Rule): Sequence[] {
    const { dice } = this;
    const self: Part = () => reference(rule.name);
    const solid: Part = (place) => this.solid({ ...place, depth: 2 });
    const partner: Part = (place) => {
      const other = this.declare(rule.token === true);
      const own: Part = () => reference(other.name);
      other.alternatives = [
        ...(dice.chance(0.25) ? [this.dressed([own, solid], this.top(other))] : []),
        this.dressed([self, solid], this.top(other)),
        ...(dice.chance(0.6) ? [this.dressed([solid], this.top(other))] : []),
      ];
      if (dice.chance(0.5)) this.callable.push(other);
      return this.call(other, place);
    };
    const shapes: Part[][] = [
      [partner, solid],
      [partner, solid],
      [() => optional(this.alphabet.literal()), self, solid],
      [(place) => not(solid(place)), self, solid],
      [(place) => optional(self(place)), solid],
      [(place) => group(sequence(self(place)), sequence(solid(place))), solid],
      [(place) => group(sequence(self(place), solid(place))), solid, self],
    ];
    const recursive = dice.times(1, 2, () => this.dressed(dice.pick(shapes), this.top(rule)));
    return [...recursive, this.dressed([solid], this.top(rule))];
  }

  // Sequences

  private alternatives(place: Place, minLength: number): Sequence[] {
    const { dice } = this;
    const made: Sequence[] = [];
    const count = dice.pick([1, 1, 2, 2, 3]);
    while (made.length < count) {
      const parts = dice.times(minLength, 3, (): Part => (p) => this.expression(p));
      const s = this.dressed(parts, place);
      // Alternatives that begin alike need backtracking, and remembering if they recurse.
      const shared = dice.chance(0.12) ? made.at(-1)?.elements.slice(0, dice.between(1, 2)) : [];
      const fits = (e: Expression): boolean => e.kind !== "label" || !e.pick;
      made.push({ ...s, elements: [...(shared ?? []).filter(fits), ...s.elements] });
    }
    if (this.has("errors", 0.15)) {
      const before = dice.times(0, 2, () => this.expression({ ...place, depth: 2 }));
      const complaint = sequence(...before, { kind: "error", message: `wrong ${made.length}` });
      made.splice(before.length > 0 ? dice.between(0, made.length) : made.length, 0, complaint);
    }
    return made;
  }

  /** A sequence of the parts, with labels, an ending, and things between that consume nothing. */
  private dressed(
    parts: Part[],
    outer: Place,
    { keepsStart = false, named = false } = {},
  ): Sequence {
    const { dice } = this;
    const mayLabel = outer.allowsLabels ? 1 : 0;
    const mayKeep = outer.rule.token ? 0 : 1;
    const style = dice.weighted(
      [named ? 0 : 4, () => "plain"],
      [named ? 0 : mayLabel * this.weight("labels", 4), () => "labels"],
      [named ? 0 : mayKeep * this.weight("labels", 1.5), () => "pick"],
      [named ? 1 : mayKeep * this.weight("labels", 1.5), () => "node"],
      [named || !outer.allowsCode ? 0 : mayKeep * this.weight("code", 3), () => "action"],
    );
    const labelling = style === "plain" ? 0 : style === "node" && dice.chance(0.3) ? 0 : 0.65;
    const place = { ...outer };
    const elements: Expression[] = [];
    const add = (e: Expression): void => {
      elements.push(e);
      place.visible = [...new Set([...place.visible, ...labelsOf(e).keys()])];
      place.guarded ||= !canBeEmpty(e, this.rules);
    };

    for (const [index, part] of parts.entries()) {
      if (index > 0 || (!keepsStart && dice.chance(0.4))) this.extras(place, index).forEach(add);
      const inner = part(place);
      if (!hasValue(inner) || !dice.chance(labelling)) add(inner);
      else if (style !== "pick") add({ kind: "label", name: dice.pick(LABELS), inner });
      else if (!outer.allowsLabels || dice.chance(0.7)) add({ kind: "label", pick: true, inner });
      else add({ kind: "label", pick: true, name: dice.pick(LABELS), inner });
    }
    if (dice.chance(0.5)) this.extras(place, 0).forEach(add);
    if (labelling > 0 && style !== "pick" && place.allowsCode && this.has("code", 0.25)) {
      add({ kind: "computed", name: dice.pick(LABELS), code: this.snippets.value(place.visible) });
    }
    if (style === "action") return { elements, action: this.snippets.action(place.visible) };
    return style === "node" ? { elements, node: dice.pick(NODE_NAMES) } : { elements };
  }

  private extras(place: Place, index: number): Expression[] {
    const { dice, snippets } = this;
    const extras: Expression[] = [];
    if (this.has("cuts", index > 0 ? 0.3 : 0.04)) extras.push(cut);
    if (this.has("lookaheads", 0.2)) extras.push(this.lookahead(place));
    if (place.allowsCode && this.has("code", 0.12)) {
      const code = snippets.condition(place.visible);
      extras.push({ kind: "predicate", code, negative: dice.chance(0.25) });
    }
    if (place.allowsCode && !place.rule.token && this.has("code") && this.has("state", 0.3)) {
      extras.push({ kind: "update", code: snippets.update() });
    }
    return extras;
  }

  // Expressions

  private lookahead(place: Place): Expression {
    if (this.dice.chance(0.15)) return not(characters("."));
    const inner = this.expression({ ...place, depth: place.depth + 1 });
    return { kind: "lookahead", inner, negative: this.dice.chance(0.65) };
  }

  private solid(place: Place): Expression {
    const e = this.expression(place);
    const isSolid = e.kind === "parameter" || !canBeEmpty(e, this.rules);
    return isSolid ? e : group(sequence(this.alphabet.literal(), e));
  }

  private expression(place: Place): Expression {
    const { dice } = this;
    const { token, parameters } = place.rule;
    const hasRoom = --this.budget > 0;
    const nests = hasRoom ? ([1.6, 0.9, 0.35, 0.1][place.depth] ?? 0) : 0;
    const deeper = { ...place, depth: place.depth + 1 };
    const inner = (): Expression => this.expression(deeper);
    const calls = hasRoom || this.callable.length > 0 ? 1 : 0;
    const callers = this.open.filter((rule) => !rule.parameters && (rule.token || !token));
    const callsBack = place.guarded && callers.length > 0 ? this.weight("recursion", 2) : 0;

    return dice.weighted<Expression>(
      [6, () => this.alphabet.literal()],
      [token ? 3 : 1.2, () => this.alphabet.class()],
      [this.weight("empty", 0.5), () => literal("")],
      [parameters ? 7 : 0, () => ({ kind: "parameter", name: dice.pick(parameters ?? []) })],
      [token ? 0 : 3 * calls, () => this.call(this.callee(false), place)],
      [calls * this.weight("tokens", token ? 1 : 3), () => this.call(this.callee(true), place)],
      [callsBack, () => reference(dice.pick(callers).name)],
      [3 * nests, () => this.group(deeper)],
      [2 * nests, () => optional(inner())],
      [2 * nests, () => ({ kind: "repeat", inner: this.solid(deeper), min: dice.between(0, 1) })],
      [nests * this.weight("counts", 1.5), () => this.counted(deeper)],
      [nests * this.weight("lists", 1.5), () => this.list(deeper)],
      [nests * this.weight("lookaheads", 0.2), () => this.lookahead(place)],
      [token ? 0 : nests * this.weight("text", 1.5), () => ({ kind: "text", inner: inner() })],
      [nests * this.weight("except", 2), () => this.except(deeper)],
      [
        nests * this.weight("descriptions", 1.2),
        () => ({ kind: "as", inner: inner(), description: dice.pick(DESCRIPTIONS) }),
      ],
      [token ? 0 : nests * this.weight("recover", 2), () => this.recover(deeper)],
    );
  }

  private group(place: Place): Expression {
    const mark = (): Sequence => sequence(this.alphabet.literal());
    if (this.dice.chance(0.15)) return group(...this.dice.times(2, 3, mark));
    return group(...this.alternatives(place, 1));
  }

  private counted(place: Place): Expression {
    const { dice } = this;
    if (dice.chance(0.25)) return { kind: "repeat", inner: this.solid(place), min: 2 };
    const min = dice.between(0, 2);
    const max = Math.max(1, min + dice.pick([0, 0, 1, 2]));
    return { kind: "repeat", inner: this.expression(place), min, max };
  }

  private list(place: Place): Expression {
    const { dice } = this;
    const inner = dice.chance(0.8) ? this.solid(place) : this.expression(place);
    const separator = dice.weighted(
      [6, () => this.alphabet.literal()],
      [2, () => this.solid(place)],
      [1, () => optional(this.alphabet.literal())],
    );
    return { kind: "list", inner, separator, min: dice.pick([0, 1] as const) };
  }

  private except(place: Place): Expression {
    const { dice } = this;
    const isWord = dice.chance(0.4);
    const inner: Expression = isWord
      ? { kind: "repeat", inner: characters("[a-c]"), min: 1 }
      : this.expression(place);
    const words = (): Sequence => sequence(dice.pick(["a", "ab", "b", "abc", "aa"]));
    const excluded = dice.weighted(
      [isWord ? 4 : 0, () => group(...dice.times(2, 3, words))],
      [1, () => group(sequence(this.alphabet.literal()), sequence(inner))],
      [3, () => this.expression(place)],
    );
    return { kind: "except", inner, excluded };
  }

  private recover(place: Place): Expression {
    const { dice } = this;
    const marked: Expression = { kind: "recover", inner: this.solid(place) };
    if (dice.chance(0.35)) marked.until = this.alphabet.literal();
    return dice.chance(0.5) ? { kind: "repeat", inner: marked, min: dice.between(0, 1) } : marked;
  }
}
