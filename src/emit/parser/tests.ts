// Code for the tests that tell whether a term begins at the parser's place.

import { fixedNames, type Start } from "../../analysis/facts/starts.js";
import { isSureAtFirstChar } from "../../analysis/facts/sureness.js";
import { nameOf } from "../../analysis/facts/terminals.js";
import { anyOf, NO, optionsOf, YES, type Test } from "../../analysis/facts/tests.js";
import { asTerminal, codeOf, unwrap, type Term } from "../../analysis/terms/ir.js";
import { union, type CharSet } from "../../grammar/char-set.js";
import { call, js } from "../code/code.js";
import { all, any, attempted, compare, not, truthy, type Condition } from "../code/conditions.js";
import { closureOf } from "./closures.js";
import { operatorTest } from "./operator-tables.js";
import type { Scope, Writer } from "./scope.js";
import { endOf, isListed, literalCall, seeing, terminalsOf } from "./terminals.js";

/** Up to this many terminals are asked for one by one. */
const MAX_ASKED = 3;

/** Whether something begins here; if not, it notes what was expected. `subject` names it. */
export function startCondition(writer: Writer, start: Start, subject: string | null): Condition {
  const options = optionsOf(start.test);
  const operators = options.flatMap((test) =>
    test.kind === "operator" ? operatorTest(writer, test.term) : [],
  );
  const test = anyOf(...options.filter(({ kind }) => kind !== "operator"));
  if (test === NO && operators.length > 0) return any(...operators);
  return any(
    ...operators,
    askedInTurn(writer, { ...start, test }) ?? writer.guardOf({ ...start, test }, subject),
  );
}

/** `this.at("(") || this.atName()`, where each notes itself just as the term would. */
function askedInTurn(writer: Writer, start: Start): Condition | null {
  const { names } = writer.context;
  const terminals = optionsOf(start.test).map((test) =>
    test.kind === "terminal" ? test.terminal : null,
  );
  if (terminals.length > MAX_ASKED || !terminals.every((own) => own !== null)) return null;
  if (fixedNames(start)?.join() !== terminals.map(nameOf).join()) return null;
  const asked = terminals.map((terminal) => {
    if (isListed(writer, terminal)) return attempted(literalCall(writer, "at", terminal));
    if (terminal.kind !== "call") return null;
    writer.noteTested(terminal.rule);
    return attempted(call(names.tokenMethodOf(terminal.rule, "at")));
  });
  return asked.length > 0 && asked.every((own) => own !== null) ? any(...asked) : null;
}

/** The body of a guard: the test, and then what notes a miss. */
export function notingCondition(writer: Writer, { test, notes }: Start, scope: Scope): Condition {
  const { constants, plan } = writer.context;
  if (plan.isSilent) return silentCondition(writer, test, scope);
  const isPlaceNoted = notes?.some(({ when }) => when === YES);
  const misses = [...(isPlaceNoted ? [] : [{ when: YES, names: [] }]), ...(notes ?? [])].map(
    ({ when, names }) =>
      all(
        silentCondition(writer, when, scope),
        attempted(js`this.miss(${constants.expected(names, writer.hint)})`),
      ),
  );
  return any(silentCondition(writer, test, scope), ...misses);
}

export function silentCondition(writer: Writer, test: Test, scope: Scope): Condition {
  switch (test.kind) {
    case "all":
      return all(...test.parts.map((part) => silentCondition(writer, part, scope)));
    case "not":
      return not(silentCondition(writer, test.test, scope));
    case "end":
      return compare(js`this.pos`, "===", js`this.source.length`);
    case "ahead":
      return aheadCondition(writer, test.body, scope);
    case "operator":
      return operatorTest(writer, test.term);
    default:
      return oneOf(writer, optionsOf(test), scope);
  }
}

/** One test of the next character serves all options that it decides, and one set all literals. */
function oneOf(writer: Writer, options: Test[], scope: Scope): Condition {
  const { plan, constants } = writer.context;
  const terminalOf = (test: Test) => (test.kind === "terminal" ? test.terminal : null);
  const charsOf = (test: Test): CharSet | null => {
    const terminal = terminalOf(test);
    if (test.kind === "chars") return test.chars;
    return terminal && isSureAtFirstChar(terminal, plan)
      ? plan.openings.first(terminal).chars
      : null;
  };
  const isLiteral = (test: Test): boolean =>
    test.kind === "terminal" && plan.lexicon.has(test.terminal);
  const sure = options.filter((test) => charsOf(test) !== null);
  const byChar = sure.length < MAX_ASKED && sure.every(isLiteral) ? [] : sure;
  const literals = options
    .filter((test) => isLiteral(test) && !byChar.includes(test))
    .flatMap((test) => terminalOf(test) ?? []);
  const texts = literals.flatMap((own) =>
    own.kind === "literal" ? [own.text, ...plan.lexicon.longerThan(own.text)] : [],
  );
  const others = options.filter((test) => !isLiteral(test) && !byChar.includes(test));
  return any(
    charCondition(writer, union(...byChar.map((test) => charsOf(test) ?? [])), writer.hint),
    ...(literals.length > MAX_ASKED
      ? [
          truthy(
            call(
              "seesAny",
              constants.set([...new Set(texts)].toSorted(), [`${writer.hint} literals`]),
            ),
          ),
        ]
      : literals.map((own) => seeing(writer, own))),
    ...others.map((test) =>
      test.kind === "terminal"
        ? seeing(writer, test.terminal)
        : silentCondition(writer, test, scope),
    ),
  );
}

export function charCondition({ context }: Writer, chars: CharSet, subject: string): Condition {
  return context.constants.unitTest(chars, js`this.code`, [`${subject} start`]);
}

/** Whether `body` would match here. */
export function aheadCondition(writer: Writer, body: Term, scope: Scope): Condition {
  const { mayRaise, openings, lexicon } = writer.context.plan;
  const inner = unwrap(body);
  const ways = inner.kind === "choice" && !writer.parameterOf(inner) ? inner.alternatives : [inner];
  const parts = ways.map((way) => {
    const [only, ...others] = way.kind === "sequence" && !codeOf(way) ? way.items : [];
    return only?.kind === "end" && others.length === 0 ? only : way;
  });
  const isPlain = (part: Term): boolean =>
    part.kind === "end" || terminalsOf(writer, part)?.length === 1;
  // An error in one alternative fails the whole lookahead, and does not lead to the next.
  if (!parts.every(isPlain) || parts.slice(0, -1).some(mayRaise))
    return attempted(js`this.lookahead(${closureOf(writer, body, false, scope)})`);
  const isSimple = (part: Term): boolean =>
    part.kind === "end" || (lexicon.has(part) && !writer.parameterOf(part));
  if (parts.length > MAX_ASKED && parts.every(isSimple)) {
    const options = parts
      .map(asTerminal)
      .map((terminal): Test => (terminal ? { kind: "terminal", terminal } : { kind: "end" }));
    return oneOf(writer, options, scope);
  }
  const tests = parts.map((part) => {
    const terminal = asTerminal(part);
    if (!terminal) return silentCondition(writer, { kind: "end" }, scope);
    if (mayRaise(terminal))
      return attempted(js`this.matched(this.matchAhead(() => ${endOf(writer, terminal)}))`);
    return openings.hasEffects(terminal)
      ? attempted(js`this.matched(${endOf(writer, terminal)})`)
      : seeing(writer, terminal);
  });
  return any(...tests);
}
