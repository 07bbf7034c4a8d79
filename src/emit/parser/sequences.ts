// Sequences: their items in turn, with the levels of nesting and the `^` between them.

import { isFork } from "../../analysis/plan/sharing.js";
import {
  isDoomed,
  isTerminal,
  termsIn,
  unwrap,
  written,
  type Sequence,
  type Term,
  type TermOf,
} from "../../analysis/terms/ir.js";
import { changesParser } from "../../analysis/terms/properties.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import { handedUp } from "../../analysis/values/labels.js";
import { call, js, type Code, type Insert } from "../code/code.js";
import { constant, ifNeeded, run, stop, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { tidy } from "../code/tidy.js";
import { tableName } from "./operator-tables.js";
import { writeResult, type Gathered } from "./results.js";
import {
  deliver,
  deliverCall,
  DISCARD,
  isWanted,
  variableFor,
  type Destination,
  type Scope,
  type Writer,
} from "./scope.js";
import { SequenceLabels } from "./sequence-labels.js";
import { isConstant, isListed, literalCall, textOf } from "./terminals.js";

export function writeSequence(
  writer: Writer,
  sequence: Sequence,
  destination: Destination,
  scope: Scope,
): Statement[] {
  return new SequenceWriter(writer, sequence, destination, scope).write();
}

class SequenceWriter {
  private readonly writer: Writer;
  private readonly sequence: Sequence;
  private readonly items: Term[];
  private readonly destination: Destination;
  private readonly outer: Scope;
  private readonly statements: Statement[] = [];
  private readonly start: string;
  private readonly labels: SequenceLabels;
  /** The items whose values make its own, and the variables or constants that hold those. */
  private readonly picked: Term[];
  private readonly values = new Map<Term, Insert>();
  private operator: Gathered["operator"] = null;

  constructor(writer: Writer, sequence: Sequence, destination: Destination, outer: Scope) {
    this.writer = writer;
    this.sequence = sequence;
    this.items = withLateAscent(writer, sequence.items);
    this.destination = destination;
    this.outer = outer;
    const known = sequence.continues ? outer.begun : outer.here;
    const isBracketed = this.isOpener(sequence.items[0]);
    this.start =
      known ??
      outer.locals.claim(
        ...(isBracketed ? ["opening", "innerOpening"] : ["partStart", "innerStart"]),
      );
    writer.variables.types.set(this.start, "number");
    if (known === null) this.statements.push(ifNeeded(this.start, js`this.pos`));
    const wanted = isWanted(destination) && !isDoomed(sequence);
    this.labels = new SequenceLabels(writer, sequence, outer, wanted);
    const { result } = sequence;
    this.picked =
      result.kind === "items" && wanted
        ? result.indexes.map((index) => sequence.items[index] as Term)
        : [];
  }

  write(): Statement[] {
    const { items, statements, writer, destination } = this;
    const cuts: string[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index] as Term;
      const scope = this.scopeAt(index);
      if (item.kind === "error") return [...statements, ...this.raising(item)];
      if (item.kind === "cut" && this.isCutNeeded(index)) {
        cuts.push(scope.locals.claim("cut", "innerCut"));
        statements.push({ ...constant(cuts.at(-1) ?? "", js`this.commit()`), isDispensable: true });
      }
      if (this.isOpener(item)) this.noteOpening(item, scope);
      const isNested =
        item.kind === "depth" &&
        item.change > 0 &&
        items[index + 2]?.kind === "depth" &&
        !this.closesAt(index + 2);
      const last = isNested ? index + 1 : index;
      const isEnd = (isNested ? last + 1 : last) === items.length - 1 && cuts.length === 0;
      const own = isEnd && this.passesOn(items[last] as Term) ? destination : null;
      if (isNested) this.writeNested(items[last] as Term, own, this.scopeAt(last));
      else if (this.opensAt(index + 1) && !own)
        statements.push(this.opening(item as TermOf<"literal">, scope));
      else if (item.kind === "depth") statements.push(...this.depthChange(item, index));
      else if (this.closesAt(index - 1))
        statements.push(run(literalCall(writer, "close", item as TermOf<"literal">)));
      else this.writeItem(item, own, scope);
      if (own) return statements;
      if (isNested) index += 2;
    }
    statements.push(
      ...cuts.toReversed().map((cut) => run(js`this.release(${cut})`)),
      ...this.labels.handUp(),
    );
    const picked = this.picked.map((item) => this.values.get(item) ?? "");
    const gathered = {
      start: this.start,
      labels: this.labels.labels,
      slots: this.labels.own,
      picked,
      operator: this.operator,
    };
    return [
      ...statements,
      ...writeResult(writer, this.sequence, gathered, destination, this.scopeAt(items.length)),
    ];
  }

  private scopeAt(index: number): Scope {
    const { outer, start, sequence } = this;
    const hasMoved = this.items.slice(0, index).some(changesParser);
    const here = hasMoved ? null : sequence.continues ? outer.here : start;
    return {
      ...outer,
      here,
      sequenceStart: start,
      begun: isFork(sequence) ? start : outer.begun,
      slots: this.labels.slots,
    };
  }

  /** Whether its last item can go straight to where the sequence's own value goes. */
  private passesOn(item: Term): boolean {
    if (isFork(this.sequence)) return true;
    const isOwn = this.labels.labels.length === 0 && handedUp(item).length === 0;
    return isOwn && this.picked.length === 1 && this.picked[0] === item;
  }

  private writeItem(item: Term, destination: Destination | null, scope: Scope): void {
    const { writer, statements, labels } = this;
    const body = item.kind === "bind" ? item.body : item;
    if (body.kind === "operator") {
      this.operator = { variable: scope.locals.claim("operator", "found"), table: body.table };
      statements.push(
        constant(this.operator.variable, call("takeOperator", tableName(writer, body.table))),
      );
      writer.variables.operator = this.operator.variable;
    }
    if (destination) return void statements.push(...writer.write(item, destination, scope));
    const label = labels.prepare(item, statements);
    const given =
      body.kind === "left"
        ? writer.variables.left
        : body.kind === "held"
          ? writer.variables.held.get(body.source)
          : null;
    const fixed = label && !labels.isReadByCode(label) ? this.fixedValue(body) : null;
    const isShared = isFork(this.sequence) && this.isHeldValue(item);
    if (
      label &&
      given &&
      (given === label.name || !labels.isReadByCode(label)) &&
      !this.isReassigned(body, label.name, given)
    ) {
      labels.bind(label, given);
      this.values.set(item, given);
    } else if (label && fixed !== null) {
      statements.push(...(body.kind === "literal" ? writer.write(body, DISCARD, scope) : []));
      labels.bind(label, fixed);
      this.values.set(item, fixed);
    } else if (label) {
      const variable = labels.destinationFor(label, item);
      statements.push(...writer.write(body, variable, scope));
      labels.bind(label, variable.name);
      this.values.set(item, variable.name);
    } else if (isConstant(writer, item) && !isShared) {
      statements.push(...writer.write(item, DISCARD, scope));
      if (this.picked.includes(item)) this.values.set(item, textOf(writer, item, true));
    } else {
      const variable =
        isShared || this.picked.includes(item)
          ? variableFor(writer, item, scope, ...this.sharedName(item))
          : null;
      statements.push(...writer.write(item, variable ?? DISCARD, scope));
      if (variable) this.values.set(item, variable.name);
      if (variable && isShared) writer.variables.held.set(item, variable.name);
    }
  }

  /** The code of a value that needs no variable. */
  private fixedValue(body: Term): string | null {
    if (body.kind === "operator") return `${this.operator?.variable}.text`;
    if (body.kind !== "compute")
      return isConstant(this.writer, body) ? textOf(this.writer, body, true) : null;
    return (
      /^\s*(true|false|null|\d+|"\w*"(?= as const))( as const)?\s*$/.exec(body.code.text)?.[1] ??
      null
    );
  }

  /** User code may keep a function that reads its label, and the loop goes on to change the operand. */
  private isReassigned(body: Term, name: string, given: string): boolean {
    return (
      body.kind === "left" &&
      given === name &&
      !this.writer.isOutlined(this.sequence) &&
      this.sequence.result.kind === "action"
    );
  }

  /** Whether one of the ways that share an item uses its value. */
  private isHeldValue(item: Term): boolean {
    const isHeld = (term: Term | undefined): boolean =>
      term?.kind === "held" && term.source === item;
    const wanted = isWanted(this.destination);
    return termsIn(this.sequence).some((term) => {
      if (term.kind === "bind") return isHeld(term.body);
      if (term.kind === "choice") return wanted && term.alternatives.some(isHeld);
      const picks =
        term.kind === "sequence" && term.result.kind === "items" ? term.result.indexes : [];
      return wanted && term.kind === "sequence" && picks.some((index) => isHeld(term.items[index]));
    });
  }

  /** The label that all ways give a shared item, if they agree. */
  private sharedName(item: Term): string[] {
    const binds = termsIn(this.sequence).filter(
      (term) => term.kind === "bind" && term.body.kind === "held" && term.body.source === item,
    );
    const names = new Set(binds.map((term) => (term as TermOf<"bind">).name));
    const isList = (name: string): boolean =>
      termsIn(this.sequence).some(
        (term) =>
          term.kind === "sequence" &&
          handedUp({ ...term, ownsLabels: false }).some((own) => own.name === name && own.many),
      );
    return names.size === 1 && ![...names].some(isList) ? [...names] : [];
  }

  private isOpener(item: Term | undefined): boolean {
    return item?.kind === "literal" && termsIn(this.sequence).some(({ opener }) => opener === item);
  }

  private noteOpening(item: Term, scope: Scope): void {
    const name =
      scope.here ??
      scope.locals.claim("opening", camelCase(`${subjectOf(item)} start`), "innerOpening");
    if (scope.here === null) this.statements.push(ifNeeded(name, js`this.pos`));
    this.writer.variables.openings.set(item, name);
    this.writer.variables.types.set(name, "number");
  }

  /** A literal right before a step down, or right after a step up, takes that step itself. */
  private isStep(index: number, change: number): boolean {
    const [step, literal] = [this.items[index], this.items[index - change]];
    const isBare =
      literal &&
      isListed(this.writer, literal) &&
      !this.outer.done.has(literal) &&
      !this.picked.includes(literal);
    return (
      step?.kind === "depth" &&
      step.change === change &&
      isBare === true &&
      !(isFork(this.sequence) && this.isHeldValue(literal))
    );
  }

  private opensAt(index: number): boolean {
    const isNested = this.items[index + 2]?.kind === "depth" && !this.closesAt(index + 2);
    return this.isStep(index, 1) && !isNested;
  }

  private closesAt(index: number): boolean {
    return this.isStep(index, -1);
  }

  private opening(literal: TermOf<"literal">, scope: Scope): Statement {
    return run(
      call("open", textOf(this.writer, literal), scope.here === this.start ? null : this.start),
    );
  }

  private depthChange({ change }: TermOf<"depth">, index: number): Statement[] {
    if (change > 0) return this.opensAt(index) ? [] : [run(call("descend", this.start))];
    return this.closesAt(index) ? [] : [run(call("ascend"))];
  }

  /** One item that is a level deeper: `this.nested(start, () => …)`, if it is one expression. */
  private writeNested(item: Term, destination: Destination | null, scope: Scope): void {
    const count = this.statements.length;
    const value =
      destination && isWanted(destination) ? variableFor(this.writer, item, scope) : null;
    this.writeItem(item, destination && (value ?? DISCARD), scope);
    const inner = this.statements.splice(count);
    const [only, ...others] =
      inner.length <= 2
        ? tidy([...inner, run(js`${value?.name ?? this.values.get(item) ?? ""}`)]).slice(0, -1)
        : [];
    const isOne =
      others.length === 0 &&
      only &&
      (only.kind === "assign" ||
        (only.kind === "declare" && only.keyword === "const" && only.type === null)) &&
      only.value;
    if (isOne)
      this.statements.push({
        ...only,
        value: js`this.nested(${this.start}, () => ${only.value as Code})`,
      });
    else this.statements.push(run(call("descend", this.start)), ...inner, run(call("ascend")));
    if (destination) this.statements.push(...deliver(destination, value?.name ?? ""));
  }

  /** Without an attempt around it or before it, a `^` after a token changes nothing. */
  private isCutNeeded(index: number): boolean {
    const { canFail, mayRaise, backtracks } = this.writer.context.plan;
    const previous = this.items.slice(0, index).findLast(({ kind }) => kind !== "depth");
    const isAfterToken =
      previous !== undefined &&
      isTerminal(unwrap(written(previous))) &&
      !this.writer.context.plan.canBeEmpty(previous);
    const mayFail = (item: Term): boolean => canFail(item) || mayRaise(item) || changesParser(item);
    return (backtracks || !isAfterToken) && this.items.slice(index + 1).some(mayFail);
  }

  private raising(error: TermOf<"error">): Statement[] {
    const code = js`this.raise(${stringLiteral(error.message)}, ${this.start})`;
    const unwinds = this.writer.context.plan.unwinding.terms.has(error);
    return unwinds || this.destination.kind === "declare"
      ? deliverCall(this.destination, code, false)
      : [stop(code)];
  }
}

/** Moves a step up past items that nest nothing, to a literal that can take it. */
function withLateAscent(writer: Writer, items: Term[]): Term[] {
  const index = items.findIndex((item) => item.kind === "depth" && item.change < 0);
  const closer = items.findIndex((item, own) => own > index && isListed(writer, item));
  const between = items.slice(index + 1, closer);
  const isFlat =
    index >= 0 &&
    closer > index &&
    !between.some((item) => writer.context.plan.starts.isDeep(item) || item.kind === "error");
  return isFlat
    ? [...items.slice(0, index), ...between, items[index] as Term, ...items.slice(closer)]
    : items;
}
