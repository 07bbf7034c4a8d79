// Writes the terms of one method, each kind in its own way.

import {
  codeOf,
  isComparable,
  isTerminal,
  termsIn,
  type Sequence,
  type Term,
  type TermOf,
} from "../../analysis/terms/ir.js";
import type { ModuleContext } from "../context.js";
import { isAmong, isAmongLiterals } from "../membership.js";
import type { NameSet } from "../names/names.js";
import type { Statement } from "../statements.js";
import * as js from "../statements.js";
import { stringLiteral } from "../code/text.js";
import { localNames } from "../user-code.js";
import { writeChoice, writeOptional } from "./attempts.js";
import { closureOf, invocationOf, writeInvocation } from "./invocations.js";
import { labelRollback, userCodeAt, writeBind, writeLabelledRecovery } from "./labels.js";
import {
  deliver,
  deliverCode,
  DISCARD,
  isWanted,
  taking,
  variableFor,
  type Destination,
  type Exits,
  type Place,
  type Slot,
  type Writer,
} from "./place.js";
import { writeRepeat } from "./repeats.js";
import { writeSequence } from "./sequences.js";
import { isPlainLiteral, literalCall, openingTest, seesTest } from "./terminals.js";

export class RuleWriter implements Writer {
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

  place(exits: Exits): Place {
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
        return [...before, ...deliverCode(destination, value)];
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
