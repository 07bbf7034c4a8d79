// The grammar with everything implicit made explicit: parameters expanded, each sequence's value
// decided, left recursion turned into operators. Analyses answer questions about these terms in
// side tables, so no term is shared between two places.

import type { CharClass } from "../../grammar/char-class.js";
import type { Code, Grammar, Hint, RuleDefinition } from "../../grammar/model.js";
import type { Place } from "../../grammar/source.js";

/** "default", "nothing", or the token rule that is skipped. */
export type SkipMode = "default" | "nothing" | Rule;

export interface Rule {
  /** Unique; a use of a rule with parameters is named after its arguments. */
  name: string;
  /** As written where it is used: `List<Value, ",">`. */
  display: string;
  definition: RuleDefinition;
  isToken: boolean;
  skipping: SkipMode;
  body: Term;
  /** Rules whose alternatives were moved into this one's precedence levels. */
  absorbed: Rule[];
  /** Left recursive in a way that precedence climbing cannot express. */
  grows: boolean;
  /** In the copy of the rules that is rearranged for parsing, the rule that this one copies. */
  origin?: Rule;
}

export type Result =
  | { kind: "none" }
  | { kind: "text" }
  /** The value of one item, or a tuple of several. */
  | { kind: "items"; indexes: number[] }
  | { kind: "action"; code: Code }
  | { kind: "node"; type: string }
  | { kind: "record" };

export interface Operator {
  /** Higher binds tighter; the loosest is 1. */
  level: number;
  /** How `a op b op c` groups; with "none" it is an error. */
  grouping: "left" | "right" | "none";
  /** Begins with a `left` term. */
  body: Term;
}

/** The layout hints around a term. Only a printer reads them. */
export interface Layout {
  /** For the gap before the term, outermost first. */
  hintsBefore?: Hint["name"][];
  hintsAfter?: Hint["name"][];
  isIndented?: boolean;
}

/** Binary operators that differ only in their text, their level and the name of their node. */
export interface OperatorTable {
  rule: Rule;
  levels: {
    texts: string[];
    type: string;
    level: number;
    groupsRight: boolean;
    name: string | null;
  }[];
}

/** These stand only in the copy of the rules that is rearranged for parsing. */
type ParsingStep =
  /** The value of `source`, which was parsed once for several alternatives. */
  | { kind: "held"; source: Term }
  /** The input is one level deeper, or less deep, from here on. */
  | { kind: "depth"; change: 1 | -1 }
  /** Matches where the caller allows operators as loose as `level`, and `chain` has not just ended. */
  | { kind: "level"; level: number; chain?: string }
  /** Ends a %nonassoc operator, so that no other of its level can follow. */
  | { kind: "unchain"; chain: string }
  /** Any operator of the table; `body` is the choice of them all. */
  | { kind: "operator"; table: OperatorTable; body: Term };

/** What a term knows in that copy. */
export interface Copied {
  /** The term as written, which answers all questions about values. */
  origin?: Term;
  /** For a closing bracket, the opening one. */
  opener?: Term;
  /** Its text begins before it: with the operand that it extends, or with a shared beginning. */
  continues?: boolean;
  /** For the right operand of an operator from a table, which gives its level. */
  table?: OperatorTable;
}

/**
 * For a use of a rule with parameters inside another: each of its parameters that depends on those
 * of the outer rule. In `Outer<x> = Inner<x, x?, "c">`, the first maps to "x" and the second to null.
 */
export type Passed = Map<string, string | null>;

export interface Origin {
  at: Place;
  /** On the root of an argument: the parameter that it stands for. */
  parameter?: string;
}

/** The label that a %same repeats. */
export interface Echoed {
  binds: TermOf<"bind">[];
  many: boolean;
  mayBeEmpty: boolean;
  /** Its value is the text that it matched, so that need not be kept apart. */
  isText: boolean;
}

/** `silent` terminals lead only to a %error, so no message offers them. */
export type Term = Origin &
  Layout &
  Copied &
  (
    | { kind: "literal"; text: string; ignoreCase: boolean; isWord: boolean; silent: boolean }
    | { kind: "class"; chars: CharClass; silent: boolean }
    | { kind: "call"; rule: Rule; minLevel: number; silent: boolean; passed?: Passed }
    | { kind: "empty" }
    | { kind: "end" }
    /** Unless it `ownsLabels`, the labels inside belong to an enclosing sequence. */
    | { kind: "sequence"; items: Term[]; result: Result; ownsLabels: boolean }
    | { kind: "choice"; alternatives: Term[] }
    | { kind: "optional"; body: Term }
    | {
        kind: "repeat";
        body: Term;
        min: number;
        max: number;
        separator: Term | null;
        /** One separator may follow the last item. */
        trailing?: boolean;
        /** Gives the count of %times, for which `min` is 0 and `max` is infinite. */
        code?: Code;
      }
    /** Its `code` only names the label, so that it is kept in reach as for user code. */
    | { kind: "same"; label: string; code: Code; isWord: boolean; source?: Echoed }
    /** One token of a %scanner; of any type if that is null. `texts` are the literals that it may be. */
    | { kind: "scanned"; type: string | null; texts?: Set<string> }
    | { kind: "lookahead"; body: Term; negated: boolean }
    | { kind: "predicate"; code: Code; negated: boolean }
    | { kind: "text"; body: Term }
    | { kind: "except"; body: Term; excluded: Term[] }
    | { kind: "described"; body: Term; description: string }
    | { kind: "recover"; body: Term; until: Term | null }
    | { kind: "bind"; name: string; body: Term }
    | { kind: "compute"; code: Code }
    | { kind: "cut" }
    | { kind: "error"; message: string }
    | { kind: "update"; code: Code }
    | { kind: "skipping"; mode: SkipMode; outer: SkipMode; body: Term }
    /** An operand, then operators for as long as one matches. */
    | { kind: "climb"; operand: Term; operators: Operator[] }
    /** The value that an operator extends. */
    | { kind: "left"; rule: Rule; passed?: Passed }
    /** `body`, provided that it gives one of these nodes. */
    | { kind: "narrow"; body: Term; types: string[] }
    /** `body`, whose span, or that of the sequence that it ends, is logged: under `id`, or by `verb`. */
    | {
        kind: "noted";
        id: number;
        body: Term;
        endsSequence?: boolean;
        verb?: string;
        name?: string;
      }
    | ParsingStep
  );

export type TermOf<Kind extends Term["kind"]> = Extract<Term, { kind: Kind }>;
export type Sequence = TermOf<"sequence">;
/** A literal, a class, or a call of a token rule. */
export type Terminal = TermOf<"literal" | "class" | "call">;

export interface Program {
  grammar: Grammar;
  /** In grammar order, used or not. */
  rules: Rule[];
  starts: Rule[];
  skips: Term[];
  comments: Term[];
}

/** What runs when `term` does; the stop of a %recover is not among it. */
export function childrenOf(term: Term): Term[] {
  switch (term.kind) {
    case "sequence":
      return term.items;
    case "choice":
      return term.alternatives;
    case "repeat":
      return term.separator ? [term.body, term.separator] : [term.body];
    case "except":
      return [term.body, ...term.excluded];
    case "climb":
      return [term.operand, ...term.operators.map(({ body }) => body)];
    default:
      return "body" in term ? [term.body] : [];
  }
}

/** A copy of a term with each of its children replaced. */
export function withChildren(term: Term, change: (child: Term) => Term): Term {
  switch (term.kind) {
    case "sequence":
      return { ...term, items: term.items.map((item) => change(item)) };
    case "choice":
      return { ...term, alternatives: term.alternatives.map((part) => change(part)) };
    case "repeat":
      return {
        ...term,
        body: change(term.body),
        separator: term.separator && change(term.separator),
      };
    case "except":
      return {
        ...term,
        body: change(term.body),
        excluded: term.excluded.map((part) => change(part)),
      };
    case "climb": {
      const operand = change(term.operand);
      return {
        ...term,
        operand,
        operators: term.operators.map((own) => ({ ...own, body: change(own.body) })),
      };
    }
    default:
      return "body" in term ? { ...term, body: change(term.body) } : { ...term };
  }
}

/** A term as it is written, even if this is its copy for parsing. */
export function written(copy: Term): Term {
  return copy.origin ?? copy;
}

/** Whether an item only stands for a value that was parsed before its sequence. */
export function isGiven(item: Term): boolean {
  const { kind } = item.kind === "bind" ? item.body : item;
  return kind === "left" || kind === "held";
}

/** The term and everything inside it, in source order, without entering called rules. */
export function termsIn(term: Term, found: Term[] = []): Term[] {
  found.push(term);
  for (const child of childrenOf(term)) termsIn(child, found);
  return found;
}

export function callsIn(term: Term): TermOf<"call">[] {
  return termsIn(term).filter((part) => part.kind === "call");
}

/** The rules that a term calls itself. */
export function calleesOf(term: Term): Rule[] {
  return callsIn(term).map(({ rule }) => rule);
}

/** Every term in the bodies of these rules. */
export function termsOf(rules: Rule[]): Term[] {
  return rules.flatMap(({ body }) => termsIn(body));
}

export function ordinary(rules: Rule[]): Rule[] {
  return rules.filter(({ isToken }) => !isToken);
}

/** Every term of the rules, of %skip and of %comment. */
export function allTerms({ rules, skips, comments }: Program): Term[] {
  return [...termsOf(rules), ...[...skips, ...comments].flatMap((term) => termsIn(term))];
}

export function callTo(rule: Rule, at = rule.definition.name.at): TermOf<"call"> {
  return { kind: "call", rule, minLevel: 0, silent: false, at };
}

/** A sequence that has no value and no labels of its own. */
export function bareSequence(items: Term[], at: Place): Sequence {
  return { kind: "sequence", items, result: { kind: "none" }, ownsLabels: false, at };
}

/** The parts whose value a term may give as its own, without entering called rules. */
export function valueParts(term: Term): Term[] {
  if (term.kind === "sequence") {
    const indexes = term.result.kind === "items" ? term.result.indexes : [];
    return indexes.length === 1 ? term.items.filter((_, index) => index === indexes[0]) : [];
  }
  if (term.kind === "except") return [term.body];
  return ["repeat", "lookahead", "text"].includes(term.kind) ? [] : childrenOf(term);
}

export function isTerminal(term: Term): boolean {
  return (
    term.kind === "literal" || term.kind === "class" || (term.kind === "call" && term.rule.isToken)
  );
}

export function asTerminal(term: Term): Terminal | null {
  return isTerminal(term) ? (term as Terminal) : null;
}

/** A literal that matches a text exactly if they are equal, in lower case where it ignores case. */
export function isComparable(term: Term): term is TermOf<"literal"> {
  // Outside ASCII, a change of case can change the length.
  return term.kind === "literal" && (!term.ignoreCase || /^\p{ASCII}*$/u.test(term.text));
}

/** Looks through the wrappers that only concern a term's value. */
export function unwrap(term: Term): Term {
  return term.kind === "bind" || term.kind === "text" ? unwrap(term.body) : term;
}

/** Whether a sequence can only end in a %error, and so gives no value. */
export function isDoomed({ items }: Sequence): boolean {
  return items.some(({ kind }) => kind === "error");
}

export function codeOf(term: Term): Code | null {
  if (term.kind === "sequence") return term.result.kind === "action" ? term.result.code : null;
  return "code" in term ? term.code : null;
}

/** Whether a term has code that the grammar's author wrote. */
export function hasUserCode(term: Term): boolean {
  return term.kind !== "same" && codeOf(term) !== null;
}

/** What a mode skips, comments last. */
export function skippedBy(program: Program, mode: SkipMode): Term[] {
  if (mode === "nothing") return [];
  if (mode === "default") return [...program.skips, ...program.comments];
  return [{ ...callTo(mode), silent: true }];
}

export function choiceOf(alternatives: Term[], at: Place): Term {
  const [first] = alternatives;
  return first && alternatives.length === 1 ? first : { kind: "choice", alternatives, at };
}
