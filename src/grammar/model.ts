// A grammar as its author wrote it.

import type { CharClass } from "./char-class.js";
import type { Place, SourceFile } from "./source.js";

export interface Name {
  text: string;
  at: Place;
}

/** TypeScript from the grammar. `at` covers the text, without the braces around it. */
export interface Code {
  text: string;
  at: Place;
}

export interface Hint {
  name: "space" | "tight" | "line" | "wrap";
  at: Place;
}

/** A hint between two elements is `before` the second, so only a last element has some `after`. */
export interface Hints {
  before?: Hint[];
  after?: Hint[];
  /** The place of `%indent`. */
  indent?: Place;
}

export type Expression = { at: Place; hints?: Hints } & (
  | { kind: "literal"; text: string; ignoreCase: boolean }
  | { kind: "class"; chars: CharClass }
  | { kind: "reference"; name: string; args: Expression[] }
  | { kind: "group"; body: ChoiceExpression }
  | { kind: "optional"; body: Expression }
  | {
      kind: "repeat";
      body: Expression;
      min: number;
      max: number;
      separator: Expression | null;
      trailing?: boolean;
    }
  | { kind: "times"; body: Expression; code: Code }
  | { kind: "same"; label: Name }
  /** One token from the user's scanner: the body of a rule that `%tokens` declares. */
  | { kind: "scanned"; type: string }
  | { kind: "lookahead"; body: Expression; negated: boolean }
  | { kind: "predicate"; code: Code; negated: boolean }
  | { kind: "text"; body: Expression }
  | { kind: "except"; body: Expression; excluded: Expression }
  | { kind: "described"; body: Expression; description: string }
  | { kind: "recover"; body: Expression; until: Expression | null }
  | { kind: "labelled"; body: Expression; label: Name | null; picked: boolean }
  | { kind: "computed"; label: Name; code: Code }
  | { kind: "cut" }
  | { kind: "error"; message: string }
  | { kind: "update"; code: Code }
  | SequenceExpression
  | ChoiceExpression
);

export interface SequenceExpression {
  kind: "sequence";
  elements: Expression[];
  right: boolean;
  nonassoc: boolean;
  action: Code | null;
  node: Name | null;
  at: Place;
}

export interface ChoiceExpression {
  kind: "choice";
  alternatives: SequenceExpression[];
  at: Place;
}

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** The body of a rule or group is always a choice of sequences, even of just one. */
export interface RuleDefinition {
  kind: "rule";
  name: Name;
  isToken: boolean;
  parameters: Name[];
  description: string | null;
  returns: Code | null;
  skipping: Name | null;
  body: ChoiceExpression;
  /** What the comment just above it says, or "". */
  comment: string;
  /** What it does to the imported rule of its name. */
  change: "override" | "extend" | null;
  /** The rule whose alternatives follow its own in `body`. */
  extends?: RuleDefinition;
  at: Place;
}

export type Directive = { at: Place } & (
  | { kind: "skip" | "comment"; body: ChoiceExpression }
  | { kind: "word"; chars: CharClass }
  | { kind: "start"; names: Name[] }
  | { kind: "import"; path: string }
  | { kind: "code" | "setup" | "state" | "options" | "scanner"; code: Code }
  | { kind: "tokens"; rules: RuleDefinition[] }
  | { kind: "tag"; name: Name }
  | { kind: "untyped" }
);

export type Definition = RuleDefinition | Directive;

/** A root file together with all that it imports. */
export interface Grammar {
  /** The root file comes first. */
  files: SourceFile[];
  rules: RuleDefinition[];
  skips: ChoiceExpression[];
  comments: ChoiceExpression[];
  word: CharClass | null;
  wordAt: Place | null;
  starts: Name[];
  code: Code[];
  setup: Code[];
  state: Code | null;
  options: Code | null;
  untyped: boolean;
  /** The field that holds a node's name. */
  tag: string;
  scanner: Code | null;
}

/** The text of a literal that stands in for a faulty reference, so that later checks can run. */
export const UNRESOLVED = "\uFFFF unresolved ";

/** Whether `%tokens` declares a rule. */
export function isScanned({ body }: RuleDefinition): boolean {
  return body.alternatives.at(-1)?.elements[0]?.kind === "scanned";
}

export function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "reference":
      return expression.args;
    case "sequence":
      return expression.elements;
    case "choice":
      return expression.alternatives;
    case "repeat":
      return expression.separator ? [expression.body, expression.separator] : [expression.body];
    case "except":
      return [expression.body, expression.excluded];
    case "recover":
      return expression.until ? [expression.body, expression.until] : [expression.body];
    default:
      return "body" in expression ? [expression.body] : [];
  }
}

/** The expression and everything inside it, in source order. */
export function allParts(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  for (const part of partsOf(expression)) allParts(part, found);
  return found;
}

/** Every expression of a grammar, in its rules and in what it skips. */
export function allExpressions({ rules, skips, comments }: Grammar): Expression[] {
  return [...rules.map(({ body }) => body), ...skips, ...comments].flatMap((body) =>
    allParts(body),
  );
}

/** The names that an expression refers to, other than `parameters`. */
export function referencesIn(expression: Expression, parameters: Name[] = []): string[] {
  return allParts(expression).flatMap((part) =>
    part.kind === "reference" && !parameters.some(({ text }) => text === part.name)
      ? part.name
      : [],
  );
}

export function labelsIn(expression: Expression): Set<string> {
  return new Set(
    allParts(expression).flatMap((part) => ("label" in part && part.label?.text) || []),
  );
}

const byPlace = new WeakMap<Grammar, Map<Place, Expression>>();

/** A term has the very place object of the expression that it was made from. */
export function expressionAt(grammar: Grammar, at: Place): Expression | undefined {
  if (!byPlace.has(grammar))
    byPlace.set(grammar, new Map(allExpressions(grammar).map((part) => [part.at, part])));
  return byPlace.get(grammar)?.get(at);
}
