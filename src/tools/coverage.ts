// Finds out which alternatives a parse matches, by ending each with a predicate that records it.

import type { Program, Rule, Term, TermOf } from "../analysis/terms/ir.js";
import { bareSequence, childrenOf, skippedBy, termsIn } from "../analysis/terms/ir.js";
import { findMatching, type Property } from "../analysis/terms/properties.js";
import { soleElement } from "../analysis/terms/shapes.js";
import type { ChoiceExpression, Expression, SequenceExpression } from "../grammar/model.js";
import { expressionAt } from "../grammar/model.js";
import type { Place } from "../grammar/source.js";
import type { LoadedParser } from "./run.js";

/** One of a rule's or directive's alternatives, or one of several in a group, as written. */
export type Alternative = SequenceExpression;

const RECORD = "passedMarks$";

/** Serves one parser, which accepts what the plain one does; its messages and recovery may differ. */
export class Coverage {
  /** The added predicates, each with what has matched when it runs. */
  marks = new Map<Term, Alternative[]>();
  private byNumber: Alternative[][] = [];

  /** To be given to `loadParser`. */
  readonly instrument = (program: Program): void => {
    this.marks = new Marker(program).markAll();
    this.byNumber = [...this.marks.values()];
  };

  /** Those that a parse can get to, in grammar order. */
  alternatives({ compiled }: LoadedParser): Alternative[] {
    const { program, used } = compiled.analysis;
    const { files } = program.grammar;
    const bodies = used.flatMap((rule) => [rule.body, ...skippedBy(program, rule.skipping)]);
    const terms = [...new Set(bodies)].flatMap((body) => termsIn(body));
    return [...new Set(terms.flatMap((term) => this.marks.get(term) ?? []))].toSorted(
      ({ at: a }, { at: b }) => files.indexOf(a.file) - files.indexOf(b.file) || a.start - b.start,
    );
  }

  /** What has matched since this was last called. */
  takeMatched({ module }: LoadedParser): Set<Alternative> {
    const passed = module[RECORD] as Set<number>;
    const matched = new Set([...passed].flatMap((number) => this.byNumber[number] ?? []));
    passed.clear();
    return matched;
  }
}

class Marker {
  private readonly program: Program;
  private readonly marks = new Map<Term, Alternative[]>();
  private readonly bodies: Map<string, ChoiceExpression>;
  private readonly canMatch: Property;

  constructor(program: Program) {
    const { grammar, rules } = program;
    this.program = program;
    this.bodies = new Map(grammar.rules.map(({ name, body }) => [name.text, body]));
    this.canMatch = findMatching(rules);
  }

  markAll(): Map<Term, Alternative[]> {
    const { grammar, rules, starts } = this.program;
    const bodies = rules.map((rule) => this.body(rule.body, rule.definition.body));
    for (const kind of ["skips", "comments"] as const) {
      this.program[kind] = this.program[kind].map((term, index) =>
        this.body(term, grammar[kind][index] as ChoiceExpression),
      );
    }
    for (const [index, rule] of rules.entries()) rule.body = bodies[index] as Term;
    const { at } = (starts[0] as Rule).definition;
    grammar.code.unshift({ text: `export const ${RECORD} = new Set<number>();`, at });
    return this.marks;
  }

  private body(term: Term, written: ChoiceExpression): Term {
    if (term.kind === "climb") return this.climb(term, written);
    this.markInside(term);
    return written.alternatives.length === 1 ? this.marked(term, written.alternatives) : term;
  }

  private markInside(term: Term): void {
    for (const child of childrenOf(term)) this.markInside(child);
    const written = expressionAt(this.program.grammar, term.at);
    if (term.kind === "choice" && written?.kind === "choice") {
      term.alternatives = term.alternatives.map((part, index) =>
        this.marked(part, written.alternatives.slice(index, index + 1)),
      );
    } else if (term.kind === "except" && written?.kind === "except") {
      term.excluded = term.excluded.map((part) => {
        // It counts only where it matches the whole text, which is cut off for it.
        const mark = this.mark(this.pathTo(part, written.excluded), part.at);
        return bareSequence([part, { kind: "end", at: part.at }, mark], part.at);
      });
    }
  }

  private climb(climb: TermOf<"climb">, written: ChoiceExpression): Term {
    const markForm = (form: Term): Term => {
      this.markInside(form);
      return this.marked(form, this.pathTo(form, written));
    };
    const operand = undescribed(climb.operand);
    if (operand.kind === "choice" && operand.at === written.at)
      operand.alternatives = operand.alternatives.map(markForm);
    else climb.operand = markForm(climb.operand);
    for (const operator of climb.operators) operator.body = markForm(operator.body);
    return climb;
  }

  /** The alternatives through which `term` was lifted out of its groups and rules into `root`. */
  private pathTo(term: Term, root: Expression): Alternative[] {
    const { file, start, end } = undescribed(term).at;
    const holdsTerm = ({ at }: Expression): boolean =>
      at.file === file && at.start <= start && end <= at.end;
    const entered = new Set<Expression>();
    const search = (expression: Expression | undefined, isBody: boolean): Alternative[] | null => {
      if (!expression || entered.has(expression)) return null;
      entered.add(expression);
      if (expression.kind === "reference") return search(this.bodies.get(expression.name), true);
      if (["group", "described", "labelled"].includes(expression.kind) && "body" in expression)
        return search(expression.body, false);
      if (expression.kind !== "choice") return null;
      const { alternatives } = expression;
      const holder = alternatives.find(holdsTerm);
      for (const alternative of holder ? [holder] : alternatives) {
        const [first, ...others] = alternative.elements;
        const isGroup = first?.kind === "group" && others.length === 0;
        const inner = search(isGroup ? first : soleElement(alternative), false);
        if (!inner && !holder) continue;
        return [...(isBody || alternatives.length > 1 ? [alternative] : []), ...(inner ?? [])];
      }
      return null;
    };
    return search(root, true) ?? [];
  }

  private marked(term: Term, alternatives: Alternative[]): Term {
    if (term.kind === "described") {
      term.body = this.marked(term.body, alternatives);
      return term;
    }
    const items = term.kind === "sequence" ? term.items : [term];
    const error = items.findIndex(({ kind }) => kind === "error");
    // What can only end in a %error further in is counted there.
    if (error < 0 && !this.canMatch(term)) return term;
    items.splice(error < 0 ? items.length : error, 0, this.mark(alternatives, term.at));
    if (term.kind === "sequence") return term;
    const hasValue = !["lookahead", "predicate", "end"].includes(term.kind);
    const sequence = bareSequence(items, term.at);
    return hasValue ? { ...sequence, result: { kind: "items", indexes: [0] } } : sequence;
  }

  private mark(alternatives: Alternative[], at: Place): Term {
    const code = { text: `${RECORD}.add(${this.marks.size})`, at };
    const mark: Term = { kind: "predicate", code, negated: false, at };
    this.marks.set(mark, alternatives);
    return mark;
  }
}

function undescribed(term: Term): Term {
  return term.kind === "described" ? undescribed(term.body) : term;
}
