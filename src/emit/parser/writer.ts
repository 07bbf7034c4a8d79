// Writes one method. A named alternative, and any part that would make it too long or too deep,
// gets a method of its own.

import type { Start } from "../../analysis/facts/starts.js";
import { ownTerms } from "../../analysis/plan/uses.js";
import { isFork } from "../../analysis/plan/sharing.js";
import {
  bareSequence,
  childrenOf,
  codeOf,
  isDoomed,
  termsIn,
  written,
  type Rule,
  type Term,
} from "../../analysis/terms/ir.js";
import { pascalCase } from "../../analysis/terms/words.js";
import type { ValueType } from "../../analysis/values/values.js";
import { call, joined, js, type Code } from "../code/code.js";
import { attempted, conditionCode, constantOf, type Condition } from "../code/conditions.js";
import { method } from "../code/declarations.js";
import { lineCountOf } from "../code/render.js";
import {
  assign,
  constant,
  ifNeeded,
  nestingOf,
  returns,
  run,
  variable,
  variablesUsed,
  type Statement,
} from "../code/statements.js";
import { docComment } from "../code/text.js";
import { tidy } from "../code/tidy.js";
import type { ModuleContext } from "../context.js";
import { localNames } from "../user-code/writer.js";
import { slotsFilledBy, visibleSlots } from "./labels.js";
import { commentFor, namesFor, nodesOf } from "./part-names.js";
import type { RuleDraft, Ruleset } from "./ruleset.js";
import { deliver, deliverCall, DISCARD, endsMethod, isWanted, RETURN } from "./scope.js";
import type { Destination, Parameter, Scope, Variables, Writer } from "./scope.js";
import { writeTerm } from "./terms.js";

const MAX_LINES = 36;
const MAX_NESTING = 3;
const MAX_TYPE = 40;
/** A choice that only chooses stays readable for longer. */
const MAX_CHOICE_LINES = 46;

/** What a method is given, and the scope in which its body begins. */
interface Opening {
  /** Each parameter, with the caller's variable for it. */
  parameters: Map<string, string>;
  scope: Scope;
  statements: Statement[];
}

export class MethodWriter implements Writer {
  readonly context: ModuleContext;
  readonly rule: Rule;
  readonly hint: string;
  variables = noVariables();
  private readonly ruleset: Ruleset;
  private readonly draft: RuleDraft;
  private readonly root: Term;
  private readonly outlined = new Set<Term>();
  /** What each term has been written as in the latest draft. */
  private readonly drafted = new Map<Term, Statement[]>();

  constructor(ruleset: Ruleset, draft: RuleDraft, root: Term) {
    this.context = ruleset.context;
    this.ruleset = ruleset;
    this.draft = draft;
    this.rule = draft.rule;
    this.hint = draft.name;
    this.root = root;
  }

  /** A scope for the beginning of the method, in which `start` is the parser's position. */
  open(): Opening {
    this.variables = noVariables();
    const locals = localNames(this.context, written(this.root)).inner();
    for (const name of this.draft.generic?.variables().keys() ?? []) locals.claim(name);
    const scope = {
      locals,
      here: null,
      sequenceStart: null,
      begun: null,
      listStart: null,
      slots: new Map(),
      done: new Set<Term>(),
    };
    return { parameters: new Map(), scope, statements: [] };
  }

  /** Gives the parser's position a variable, at the beginning of a method. */
  withStart({ scope, statements }: Opening): Scope {
    const isLabel = termsIn(this.root).some(
      (term) => term.kind === "bind" && term.name === "start",
    );
    const here = scope.locals.claim(isLabel ? "ruleStart" : "start", "partStart");
    this.variables.types.set(here, "number");
    statements.push(ifNeeded(here, js`this.pos`));
    return { ...scope, here };
  }

  /** Writes a body again and again, each time with one more part taken out, until it is small enough. */
  fitted(write: () => Statement[]): Statement[] {
    for (;;) {
      this.drafted.clear();
      const body = tidy(write());
      const part = this.partToOutline(body);
      if (!part) return body;
      this.outlined.add(part);
    }
  }

  private partToOutline(body: Statement[]): Term | undefined {
    const [lines, isDeep] = [lineCountOf(body), nestingOf(body) > MAX_NESTING];
    if (lines <= MAX_LINES && !isDeep) return undefined;
    const sizes = [...this.drafted].map(([term, statements]) => {
      const own = tidy(statements);
      return { term, lines: lineCountOf(own), nesting: nestingOf(own) };
    });
    const helps = (size: (typeof sizes)[number]): boolean =>
      size.lines < lines - 2 &&
      (isDeep
        ? size.nesting >= 1 && size.nesting <= MAX_NESTING
        : size.lines >= 5 && size.lines <= lines * 0.75);
    return sizes
      .filter(helps)
      .toSorted((a, b) => (isDeep ? b.nesting - a.nesting : 0) || b.lines - a.lines)[0]?.term;
  }

  write(term: Term, destination: Destination, scope: Scope): Statement[] {
    const isOwn = term !== this.root && !this.parameterOf(term) && !scope.done.has(term);
    const singles = isOwn ? slotsFilledBy(term, scope).filter(({ many }) => !many) : [];
    const canLeave =
      isOwn && childrenOf(term).length > 0 && !(isWanted(destination) && singles.length > 0);
    if (canLeave && (this.isOutlined(term) || this.needsJumps(term, destination)))
      return this.writePart(term, destination, scope);
    const statements = writeTerm(this, term, destination, scope);
    if (canLeave && ["sequence", "choice", "optional", "repeat"].includes(term.kind))
      this.drafted.set(term, statements);
    return statements;
  }

  isOutlined(term: Term): boolean {
    if (this.outlined.has(term) || this.context.plan.dispatches.get(term)?.triedWhole === term)
      return true;
    const parent = this.context.plan.follow.parentOf(term);
    if (term.kind !== "sequence" || (parent?.kind !== "choice" && parent?.kind !== "climb"))
      return false;
    const grandparent = this.context.plan.follow.parentOf(parent);
    // The ways that follow a shared beginning stay with it.
    if (grandparent && isFork(grandparent) && childrenOf(grandparent).at(-1) === parent)
      return false;
    const isNamed = (own: Term): boolean =>
      own.kind === "sequence" && own.result.kind === "node" && !isDoomed(own);
    return (
      isNamed(term) || (isFork(term) && termsIn(term).some((own) => own.continues && isNamed(own)))
    );
  }

  /** To go on after a failed attempt inside an `if`, a choice must be able to return. */
  private needsJumps(term: Term, destination: Destination): boolean {
    if (term.kind !== "choice" || endsMethod(destination)) return false;
    const { decisions, dispatches } = this.context.plan;
    const isAttempt = (own: Term): boolean => decisions.get(own)?.way.kind === "attempt";
    const isLong =
      term.alternatives.length > 4 && !term.alternatives.every(({ kind }) => kind === "literal");
    return term.alternatives.some(isAttempt) || (isLong && dispatches.has(term));
  }

  outline(term: Term): void {
    this.outlined.add(term);
  }

  private writePart(term: Term, destination: Destination, outer: Scope): Statement[] {
    const wanted = isWanted(destination);
    const singles = slotsFilledBy(term, outer).filter(({ many }) => !many);
    const names = singles.map((slot) => slot.variable);
    const typeOfVariable = (name: string): string => this.variables.types.get(name) ?? "unknown";
    const record =
      names.length > 1 ? js`{ ${joined(names)} }` : names.length > 0 ? js`${names[0] ?? ""}` : null;
    const recordType =
      names.length > 1
        ? `{ ${names.map((name) => `${name}: ${typeOfVariable(name)}`).join("; ")} }`
        : names.map(typeOfVariable)[0];
    const done = termsIn(term)
      .map((own) => Number(outer.done.has(own)))
      .join("")
      .replace(/0+$/, "");
    // A look ahead fills no labels, so it cannot share a method that adds to a list.
    const filled = slotsFilledBy(term, outer).map((slot) => slot.variable);
    const key = [this.keyOf(term), wanted, done, ...filled].join();
    const name = this.ruleset.nameFor(key, () =>
      this.namesOf(term).map((own) => this.ruleset.verb + own),
    );
    if (!this.draft.parts.has(name)) this.draft.parts.set(name, null);
    const inner = new MethodWriter(this.ruleset, this.draft, term);
    let parameters = new Map<string, string>();
    const body = inner.fitted(() => {
      const opening = inner.openPart(this, outer, names);
      parameters = opening.parameters;
      const slots = singles.map(({ variable: own, optional }) =>
        variable(own, optional ? js`null` : null, typeOfVariable(own)),
      );
      const scope = term.continues ? opening.scope : inner.withStart(opening);
      return [
        ...opening.statements,
        ...slots,
        ...inner.write(term, wanted ? RETURN : { kind: "finish", value: record }, scope),
      ];
    });
    const args = inner.declare(
      name,
      commentFor(this.context, term, this.rule),
      parameters,
      wanted ? this.returnTypeOf(term) : (recordType ?? "void"),
      body,
    );
    const called = call(name, ...args);
    if (!record) return deliverCall(destination, called);
    const [only] = names;
    return [
      only && names.length === 1
        ? assign(only, called)
        : { kind: "do", code: js`(${record} = ${called})`, record: { names, value: called } },
      ...deliver(destination, ""),
    ];
  }

  /** For most of a rule's alternatives, the rule's own type is shorter than a list of theirs. */
  private returnTypeOf(term: Term): string {
    const { follow } = this.context.plan;
    const isResult = (own: Term): boolean => {
      const parent = own === this.rule.body ? undefined : follow.parentOf(own);
      if (!parent) return own === this.rule.body;
      const isOperand = parent.kind === "climb" && parent.operand === own;
      return (isOperand || ["choice", "described"].includes(parent.kind)) && isResult(parent);
    };
    const type = this.typeOf(term);
    // A choice that only gathers some alternatives of another has no parent of its own.
    const members = term.kind === "choice" ? term.alternatives : [];
    const isWhole =
      type.length > MAX_TYPE && !this.draft.generic && [term, ...members].some(isResult);
    return isWhole
      ? this.context.types.text({ kind: "rule", rule: this.rule.origin ?? this.rule })
      : type;
  }

  /** Equal for the copies of a term in all uses that one generic method serves. */
  private keyOf(term: Term): string {
    const [first] = term.origin ? [term] : childrenOf(term);
    const index = this.draft.generic ? ownTerms(this.rule.body).indexOf(first ?? term) : -1;
    return `${this.draft.name} ${term.kind} ${index < 0 ? `#${this.ruleset.numberOf(term.origin ? term : (first ?? term))}` : index}`;
  }

  private namesOf(term: Term): string[] {
    const { body } = this.rule;
    const role =
      body.kind !== "climb"
        ? null
        : term === body.operand
          ? "Operand"
          : term.kind === "choice" && childrenOf(body).includes(term)
            ? "Operator"
            : null;
    const { follow, dispatches } = this.context.plan;
    if (dispatches.get(term)?.triedWhole === term)
      return [`${pascalCase(this.draft.name)}ByKeyword`, `${pascalCase(this.draft.name)}ByLiteral`];
    const parent = follow.parentOf(term);
    const names = namesFor(
      term,
      this.draft.name,
      parent?.kind === "optional" ? follow.parentOf(parent) : parent,
    );
    return role ? [pascalCase(this.draft.name) + role, ...names] : names;
  }

  /** Takes over those variables of `caller` that this part may need. `own` are declared here anew. */
  private openPart(caller: MethodWriter, outer: Scope, own: string[]): Opening {
    const opening = this.open();
    const { locals } = opening.scope;
    const [from, to] = [caller.variables, this.variables];
    const passed = new Map<string, string>();
    const pass = (name: string, ...preferred: string[]): string => {
      const inner = passed.get(name) ?? locals.claim(...preferred, name);
      passed.set(name, inner);
      if (!own.includes(name)) opening.parameters.set(inner, name);
      to.types.set(inner, from.types.get(name) ?? "unknown");
      return inner;
    };
    const terms = termsIn(this.root);
    // The variables of labels keep their names, so they are claimed first.
    for (const slot of [
      ...slotsFilledBy(this.root, outer),
      ...terms.filter(codeOf).flatMap((term) => [...visibleSlots(caller, term).values()]),
    ])
      pass(slot.variable);
    const labelOf = (body: Term): string[] => {
      const binds = terms.filter((term) => term.kind === "bind" && isSameValue(term.body, body));
      const [first] = binds;
      return first?.kind === "bind" &&
        binds.length === 1 &&
        this.root.kind === "sequence" &&
        this.root.items.includes(first)
        ? [first.name]
        : [];
    };
    for (const term of terms) {
      if (term.kind === "left" && from.left) to.left = pass(from.left, ...labelOf(term));
      const held =
        term.kind === "held" && !terms.includes(term.source) && from.held.get(term.source);
      if (held && term.kind === "held") to.held.set(term.source, pass(held, ...labelOf(term)));
    }
    const begun =
      outer.begun && terms.some(({ continues }) => continues) ? pass(outer.begun, "start") : null;
    for (const { opener } of terms) {
      const position = opener && !terms.includes(opener) && from.openings.get(opener);
      if (opener && position) to.openings.set(opener, pass(position));
    }
    const isMarked = terms.some(({ kind }) => kind === "recover");
    const listStart = outer.listStart && isMarked ? pass(outer.listStart, "listStart") : null;
    if (from.level && terms.some(({ kind }) => kind === "level" || kind === "operator"))
      to.level = pass(from.level);
    to.slotsOf = new Map(from.slotsOf);
    return {
      ...opening,
      scope: { ...opening.scope, begun, listStart, slots: outer.slots, done: outer.done },
    };
  }

  /** Adds the method for a part, and gives the arguments of a call to it. */
  private declare(
    name: string,
    comment: string,
    candidates: Map<string, string>,
    returnType: string,
    body: Statement[],
  ): string[] {
    const used = variablesUsed(body);
    const generic = this.draft.generic?.variables() ?? new Map<string, string>();
    const given = [
      ...candidates,
      ...[...generic.keys()].map((own): [string, string] => [own, own]),
    ].filter(([own]) => used.has(own));
    const parameters = given.map(
      ([own]) => `${own}: ${generic.get(own) ?? this.variables.types.get(own)}`,
    );
    const generics = this.draft.generic?.typeParameters([...parameters, returnType]) ?? "";
    const short = this.shortened(
      name,
      body,
      returnType,
      given.map(([own]) => own),
    );
    this.draft.parts.set(
      name,
      method(
        { name, comment, generics, parameters, returns: returnType, body: short },
        this.ruleset.owner,
      ),
    );
    return given.map(([, outer]) => outer);
  }

  /** Moves the later ways of a long choice to a method of their own. `given` are its parameters. */
  shortened(name: string, body: Statement[], returnType: string, given: string[]): Statement[] {
    const lines = lineCountOf(body);
    const steps = body.flatMap((statement): Statement[] =>
      statement.kind === "switch"
        ? statement.cases.map((own) => ({ ...statement, cases: [own] }))
        : [statement],
    );
    const isChoice = steps.every(
      (step, index) =>
        ["if", "switch"].includes(step.kind) || index < 2 || index >= steps.length - 2,
    );
    // A table of hundreds of cases is clearest in one piece.
    if (
      lines <= MAX_CHOICE_LINES ||
      lines > 8 * MAX_CHOICE_LINES ||
      !isChoice ||
      this.draft.generic
    )
      return body;
    const limit = Math.min(MAX_CHOICE_LINES - 6, Math.ceil(lines / 2));
    const count = steps.findLastIndex(
      (_, index) => lineCountOf(regrouped(steps.slice(0, index))) <= limit,
    );
    if (count < 3 || count > steps.length - 3) return body;
    const [head, tail] = [regrouped(steps.slice(0, count)), regrouped(steps.slice(count))];
    const declared = head.flatMap((statement) =>
      statement.kind === "declare" ? statement.name : [],
    );
    const other = this.ruleset.nameFor(`${name} others`, () => [
      name.replace(
        /^[a-z]+(Other)?/,
        (verb, again) => verb.replace(/Other$/, "") + (again ? "Remaining" : "Other"),
      ),
    ]);
    this.draft.parts.set(other, null);
    const candidates = new Map([...given, ...declared].map((own) => [own, own]));
    const args = this.declare(
      other,
      docComment([`The later alternatives of ${this.rule.display}.`]),
      candidates,
      returnType,
      tail,
    );
    return [
      ...head,
      returnType === "void" ? run(call(other, ...args)) : returns(call(other, ...args)),
    ];
  }

  peekOf(term: Term, head: Term[], then: (writer: Writer) => Condition): Condition {
    const key = `peek ${this.keyOf(term)}`;
    const name = this.ruleset.nameFor(key, () => this.peekNames(term));
    if (!this.draft.parts.has(name)) this.draft.parts.set(name, null);
    const whole = bareSequence(head, term.at);
    const inner = new MethodWriter(this.ruleset, this.draft, whole);
    const body = inner.fitted(() => {
      const opening = inner.open();
      const scope = inner.withStart(opening);
      const mark = scope.locals.claim("mark");
      const tried = inner.write(whole, DISCARD, scope);
      const goesOn = then(inner);
      const answer = call("rewind", mark, constantOf(goesOn) ? null : conditionCode(goesOn));
      return [...opening.statements, constant(mark, js`this.mark()`), ...tried, returns(answer)];
    });
    const [subject = "this part"] = term.kind === "call" ? [term.rule.display] : nodesOf(term);
    const comment = docComment([`Looks far enough ahead to tell whether ${subject} comes next.`]);
    return attempted(call(name, ...inner.declare(name, comment, new Map(), "boolean", body)));
  }

  private peekNames(term: Term): string[] {
    const names =
      term.kind === "call"
        ? [pascalCase(term.rule.name)]
        : namesFor(term, this.draft.name).slice(0, 2);
    const isNextItem = term.kind === "sequence" && !term.origin;
    if (isNextItem) return [`atNext${pascalCase(this.draft.name)}Item`];
    return [...names.map((own) => `at${own}`), ...names.map((own) => `atWhole${own}`)];
  }

  guardOf(start: Start, subject: string | null): Condition {
    return attempted(call(this.ruleset.guardOf(start, subject, this.rule)));
  }

  callOf(rule: Rule, scope: Scope): { name: string; args: Code[] } {
    return this.ruleset.callOf(rule, this, scope);
  }

  noteTested(token: Rule): void {
    this.ruleset.testedTokens.add(token);
  }

  parameterOf(term: Term): Parameter | undefined {
    return this.draft.generic?.parameterOf(term);
  }

  typeOf(term: Term): string {
    const types = term.kind === "sequence" && !isFork(term) ? nodesOf(term) : [];
    if (types.length > 1)
      return this.typeText(() => ({
        kind: "union",
        members: types.map((name) => ({ kind: "node", name })),
      }));
    const isNextItem = term.kind === "sequence" && !term.origin && term.result.kind === "items";
    return isNextItem
      ? this.typeOf(term.items[1] as Term)
      : this.typeText((typeOf) => typeOf(written(term)));
  }

  typeText(type: (typeOf: (term: Term) => ValueType) => ValueType): string {
    const { types, analysis } = this.context;
    const { generic } = this.draft;
    return types.text(type(generic ? (term) => generic.typeOf(term) : analysis.values.typeOf));
  }
}

function noVariables(): Variables {
  return {
    left: null,
    level: null,
    operator: null,
    slotsOf: new Map(),
    held: new Map(),
    openings: new Map(),
    types: new Map(),
  };
}

function isSameValue(one: Term, other: Term): boolean {
  return one.kind === "held" && other.kind === "held"
    ? one.source === other.source
    : one.kind === "left" && other.kind === "left";
}

/** Joins neighbouring switches again. */
function regrouped(steps: Statement[]): Statement[] {
  const statements: Statement[] = [];
  for (const step of steps) {
    const last = statements.at(-1);
    if (last?.kind === "switch" && step.kind === "switch")
      statements[statements.length - 1] = { ...last, cases: [...last.cases, ...step.cases] };
    else statements.push(step);
  }
  return statements;
}
