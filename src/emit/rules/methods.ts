// One method for each ordinary rule.

import {
  isComparable,
  codeOf,
  isTerminal,
  termsIn,
  type Rule,
  type Sequence,
  type Term,
  type TermOf,
} from "../../analysis/ir.js";
import type { Method, ModuleContext } from "../context.js";
import type { NameSet } from "../names.js";
import { ruleComment } from "../quoting.js";
import { isAmongLiterals, isAmong } from "../scanners.js";
import * as js from "../statements.js";
import type { Statement } from "../statements.js";
import { docComment, stringLiteral } from "../text.js";
import { localNames } from "../user-code.js";
import { writeChoice, writeOperators, writeOptional, writeRepeat } from "./attempts.js";
import {
  closureOf,
  functionPlace,
  invocationOf,
  signatureOf,
  tidyFunction,
} from "./invocations.js";
import { writeInvocation, writeLabelledRecovery } from "./invocations.js";
import { deliver, DISCARD, isWanted, taking, variableFor } from "./place.js";
import type { Destination, Place, Slot, Writer } from "./place.js";
import { labelRollback, userCodeAt, writeBind, writeSequence } from "./sequences.js";
import { isPlainLiteral, literalCall, openingTest, seesTest } from "./terminals.js";

export function methodsOf(context: ModuleContext, rule: Rule): Method[] {
  const { names, analysis } = context;
  const { body } = rule;
  const name = names.methodOf(rule);
  const signature = signatureOf(context, rule);
  const [destination, exits] = functionPlace(signature, analysis.plan.modeOf(rule) === "soft");
  const method = (
    own: string,
    comment: string,
    parameters: string,
    type: string,
    statements: Statement[],
  ): Method => {
    const code = `${comment}\nprivate ${own}(${parameters}): ${type} {\n${js.render(tidyFunction(statements))}\n}`;
    return { name: own, code, rule };
  };
  const whole = (own: string, comment: string, term: Term): Method => {
    const writer = new RuleWriter(context, rule.name, term);
    return method(own, comment, "", signature.type, [
      ...writer.opening(),
      ...writer.write(term, destination, writer.place(exits)),
    ]);
  };
  if (body.kind !== "climb") return [whole(name, ruleComment(rule), body)];

  const operandName = names.members.claim(`${name}Operand`, `${name}Primary`);
  const writer = new RuleWriter(context, rule.name, body);
  const place = writer.place(exits);
  const hasLevels = termsIn(body).some(
    (term) => term.kind === "call" && term.rule === rule && term.minLevel > 1,
  );
  const minLevel = hasLevels ? place.locals.claim("minLevel", "lowestLevel") : null;
  writer.left = signature.isValued ? place.locals.claim("result", "operand") : "";
  const isDirty = exits.late !== null && analysis.failsLate(body.operand);
  const operand = {
    code: `this.${operandName}()`,
    failure: signature.failure,
    mayBeNull: true,
    isDirty,
  };
  const value: Destination = {
    kind: "declare",
    name: signature.failure === "none" ? writer.left : place.locals.claim("operand", "first"),
    type: "",
    keepsType: false,
  };
  const first =
    signature.isValued && signature.failure === "none"
      ? [js.variable(writer.left, operand.code, context.names.typeOfRule(rule))]
      : [
          ...writeInvocation(
            writer,
            body.operand,
            operand,
            signature.isValued ? value : DISCARD,
            place,
          ),
          ...(signature.isValued
            ? [js.variable(writer.left, value.name, context.names.typeOfRule(rule))]
            : []),
        ];
  const statements = [
    ...writer.opening(),
    ...first,
    writeOperators(writer, body, minLevel, destination, place),
  ];
  return [
    method(name, ruleComment(rule), minLevel ? `${minLevel} = 1` : "", signature.type, statements),
    whole(
      operandName,
      docComment([`The alternatives of ${rule.name} that do not begin with it.`]),
      body.operand,
    ),
  ];
}

/** Statements that parse one rule from the outside, and return its value or throw. */
export function startStatements(context: ModuleContext, rule: Rule): Statement[] {
  const call: Term = { kind: "call", rule, minLevel: 0, silent: false, at: rule.definition.at };
  const writer = new RuleWriter(context, rule.name, call);
  return tidyFunction(
    writer.write(
      call,
      { kind: "return" },
      writer.place({ start: null, late: null, startRestores: false }),
    ),
  );
}

class RuleWriter implements Writer {
  readonly context: ModuleContext;
  readonly hint: string;
  readonly ruleStart: string;
  readonly hasUserCode: boolean;
  readonly slotsOf = new Map<Sequence, Map<string, Slot>>();
  readonly openings = new Map<Term, string>();
  left = "";
  private readonly locals: NameSet;

  constructor(context: ModuleContext, hint: string, body: Term) {
    this.context = context;
    this.hint = hint;
    this.hasUserCode = termsIn(body).some(codeOf);
    this.locals = localNames(context, body).inner();
    const isLabel = termsIn(body).some((term) => term.kind === "bind" && term.name === "start");
    this.ruleStart = this.locals.claim(isLabel ? "ruleStart" : "start", "ruleStart");
  }

  opening(): Statement[] {
    return [js.ifNeeded(this.ruleStart, "this.pos")];
  }

  place(exits: Pick<Place, "start" | "late" | "startRestores">): Place {
    return {
      ...exits,
      locals: this.locals,
      here: this.ruleStart,
      sequenceStart: null,
      slots: new Map(),
    };
  }

  write(term: Term, destination: Destination, place: Place): Statement[] {
    if (isPlainLiteral(term)) {
      const match = place.start
        ? js.unless(js.truthy(literalCall(this, "eat", term)), place.start)
        : js.run(literalCall(this, "expect", term));
      return [match, ...deliver(destination, stringLiteral(term.text))];
    }
    const invocation = invocationOf(this, term, isWanted(destination), place);
    if (invocation) return writeInvocation(this, term, invocation, destination, place);
    const before: Statement[] = [];
    switch (term.kind) {
      case "sequence":
        return writeSequence(this, term, destination, place);
      case "bind":
        return writeBind(this, term, destination, place);
      case "choice":
        return writeChoice(this, term, destination, place);
      case "optional":
        return writeOptional(this, term, destination, place);
      case "repeat":
        return writeRepeat(this, term, destination, place);
      case "recover":
        return writeLabelledRecovery(this, term, destination, place);
      case "described":
        return this.described(term, destination, place);
      case "text":
        return this.text(term, destination, place);
      case "except":
      case "narrow":
        return this.checked(term, destination, place);
      case "end":
        return [
          js.unless(js.truthy("this.atEnd()"), taking(place.start)),
          ...deliver(destination, '""'),
        ];
      case "lookahead":
      case "predicate": {
        const holds =
          term.kind === "predicate"
            ? userCodeAt(this, term, place, before).condition(term)
            : this.lookahead(term.body, place);
        const failure = [js.run("this.miss()"), ...taking(place.start)];
        return [
          ...before,
          js.when(term.negated ? holds : js.not(holds), failure),
          ...deliver(destination, '""'),
        ];
      }
      case "compute": {
        const value = userCodeAt(this, term, place, before).value(term);
        return [
          ...before,
          ...deliver(destination, isWanted(destination) ? value : `void (${value})`, true),
        ];
      }
      case "update": {
        const update = userCodeAt(this, term, place, before).update(term);
        return [...before, update];
      }
      case "error":
        return [
          {
            kind: "stop",
            code: `this.raise(${stringLiteral(term.message)}, ${place.sequenceStart ?? "this.pos"})`,
          },
        ];
      case "left":
        return destination.kind === "declare"
          ? [js.constant(destination.name, this.left, destination.type)]
          : deliver(destination, this.left);
      default:
        return deliver(destination, '""');
    }
  }

  private described(
    term: TermOf<"described">,
    destination: Destination,
    outer: Place,
  ): Statement[] {
    const { plan, canBeEmpty, failsLate } = this.context.analysis;
    const { body } = term;
    const name = stringLiteral(term.description);
    const test = plan.describedTests.get(term);
    if (test) {
      const guard = js.unless(openingTest(this, test, this.hint), [
        js.run(`this.miss(${name})`),
        ...taking(outer.start),
      ]);
      return [guard, ...this.write(body, destination, { ...outer, start: outer.late })];
    }
    const isDispatched = body.kind === "choice" && !body.alternatives.every(isTerminal);
    if (isDispatched && plan.choices.get(body)?.isExact)
      return writeChoice(this, body, destination, outer, true);
    const ending = js.run("this.endDescription()");
    // A late failure may still be at the start, if all that came before it matched nothing.
    const late = outer.late && failsLate(body) ? [ending, ...outer.late] : outer.late;
    const place = { ...outer, start: outer.start && [ending, ...outer.start], late };
    const write = (to: Destination): Statement[] => [
      js.run(`this.describe(${name})`),
      ...(isDispatched ? writeChoice(this, body, to, place, true) : this.write(body, to, place)),
    ];
    if (!canBeEmpty(body)) return write(destination);
    const value = isWanted(destination) ? variableFor(this, body, destination, outer) : null;
    return [...write(value ?? DISCARD), ending, ...deliver(destination, value?.name ?? "")];
  }

  private text({ body }: TermOf<"text">, destination: Destination, place: Place): Statement[] {
    const start = place.here ?? place.locals.claim("textStart");
    const match = this.write(body, DISCARD, { ...place, here: start, sequenceStart: null });
    return [
      ...(place.here ? [] : [js.ifNeeded(start, "this.pos")]),
      ...match,
      ...deliver(destination, `this.textFrom(${start})`),
    ];
  }

  private lookahead(body: Term, place: Place): js.Condition {
    return (
      seesTest(this, body) ??
      js.truthy(`this.lookahead(${closureOf(this, body, false, place, true).code})`)
    );
  }

  /** A term that is matched first, and may be refused afterwards. */
  private checked(
    term: TermOf<"except" | "narrow">,
    destination: Destination,
    place: Place,
  ): Statement[] {
    const { constants, analysis, types } = this.context;
    const mark = place.locals.claim("before", "beforePart");
    const value =
      isWanted(destination) || term.kind === "narrow"
        ? variableFor(this, term.body, term.kind === "narrow" ? DISCARD : destination, place)
        : null;
    const { save, restore } = labelRollback(this, [term], place);
    const match = this.write(term.body, value ?? DISCARD, { ...place, sequenceStart: null });
    const node = term.kind === "narrow" ? place.locals.claim("node", "narrowed") : null;
    const isRefused =
      term.kind === "narrow"
        ? js.any(
            js.not(isAmong(this.context, `${node}?.type`, term.types, `other ${this.hint}`)),
            js.compare(`${node}.start`, "!==", `${mark}.pos`),
          )
        : this.isExcluded(term, mark, place);
    const expected = constants.expected(analysis.openings.names(term), this.hint);
    return [
      js.constant(mark, "this.mark()"),
      ...save,
      ...match,
      ...(node ? [js.constant(node, `${value?.name} as ${types.ofTerm(term)}`)] : []),
      js.when(isRefused, [
        ...restore,
        js.run(`this.reset(${mark})`),
        js.run(`this.miss(${expected})`),
        ...taking(place.start),
      ]),
      ...deliver(destination, node ?? value?.name ?? ""),
    ];
  }

  private isExcluded({ excluded }: TermOf<"except">, mark: string, outer: Place): js.Condition {
    const place = { ...outer, here: `${mark}.pos` };
    return js.any(
      isAmongLiterals(this.context, `this.textFrom(${mark}.pos)`, excluded, this.hint),
      ...excluded
        .filter((part) => !isComparable(part))
        .map((part) =>
          js.truthy(
            `this.matchesAgain(${mark}, ${closureOf(this, part, false, place, true).code})`,
          ),
        ),
    );
  }
}
