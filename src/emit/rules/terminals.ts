// Tests and matches of literals, classes and tokens.

import {
  asTerminal,
  childrenOf,
  unwrap,
  type Term,
  type Terminal,
  type TermOf,
} from "../../analysis/terms/ir.js";
import type { ExactTest } from "../../analysis/facts/openings.js";
import type { Guard } from "../../analysis/plan/plan.js";
import { leading } from "../../analysis/terms/properties.js";
import { isOneUnit, nameOf } from "../../analysis/facts/terminals.js";
import { tokenType } from "../../analysis/values/values.js";
import { subjectOf } from "../../analysis/terms/words.js";
import { unitWidth } from "../../grammar/char-class.js";
import { scannerCall } from "../scanners.js";
import * as js from "../statements.js";
import type { Condition } from "../statements.js";
import { stringList, stringLiteral } from "../code/text.js";
import type { Invocation } from "./invocations.js";
import type { Writer } from "./place.js";
import { TOKEN_VERBS, type TokenVerb } from "./tokens.js";

type Literal = TermOf<"literal">;

/** Up to this many literals of a choice stand where they are used; more are a named table. */
const MAX_INLINE = 4;

/** A literal that the matching verbs can take as it is. */
export function isPlainLiteral(term: Term): term is Literal {
  return term.kind === "literal" && !term.ignoreCase && !term.silent;
}

export function literalCall(
  writer: Writer,
  verb: "at" | "eat" | "expect",
  literal: Literal,
): string {
  if (!isOneUnit(literal))
    return `this.${verb}${literal.isWord ? "Word" : "Text"}(${stringLiteral(literal.text)})`;
  const opening = writer.openings.get(literal);
  return `this.${verb}(${writer.context.constants.char(literal.text.charCodeAt(0))}${opening ? `, ${opening}` : ""})`;
}

function caselessCall(verb: "sees" | "eat" | "try", literal: Literal): string {
  return `this.${verb}Caseless${literal.isWord ? "Word" : ""}(${stringLiteral(literal.text)})`;
}

/** Null if `term` is neither a terminal nor a choice of them. */
export function terminalInvocation(
  writer: Writer,
  term: Term,
  isWanted: boolean,
): Invocation | null {
  const parts = term.kind === "choice" ? term.alternatives : [term];
  if (parts.every(isPlainLiteral)) return literalsInvocation(writer, parts, isWanted);
  const terminals = parts.flatMap((part) => asTerminal(part) ?? []);
  const last = terminals.at(-1);
  if (last === undefined || terminals.length < parts.length) return null;
  const calls = terminals.map((part) => terminalCall(writer, part, isWanted ? "try" : "eat"));
  if (!isWanted)
    return { code: calls.join(" || "), failure: "false", test: js.any(...calls.map(js.truthy)) };
  return {
    code: calls.length > 1 ? `(${calls.join(" ?? ")})` : calls.join(""),
    hardCode: calls.with(-1, terminalCall(writer, last, "take")).join(" ?? "),
    orElse: (value) => [...calls, value].join(" ?? "),
    failure: "undefined",
  };
}

function terminalCall(writer: Writer, terminal: Terminal, verb: TokenVerb): string {
  const { names, types, analysis } = writer.context;
  if (terminal.kind === "call" && !terminal.silent)
    return `this.${names.tokenMethodOf(terminal.rule, verb)}()`;
  if (terminal.kind === "literal" && !terminal.silent && verb === "take")
    return `${terminalCall(writer, terminal, "try")} ?? this.fail()`;
  if (terminal.kind === "literal" && !terminal.ignoreCase) {
    const text = stringLiteral(terminal.text);
    if (!terminal.silent)
      return verb === "eat"
        ? literalCall(writer, verb, terminal)
        : `this.try${terminal.isWord ? "Word" : "Text"}(${text})`;
    if (verb === "eat")
      return `this.eatUnlisted(${text}, ${js.conditionText(seesTest(writer, terminal) as Condition)})`;
  }
  if (terminal.kind === "literal" && !terminal.silent)
    return caselessCall(verb === "eat" ? verb : "try", terminal);
  const expected = terminal.silent ? "" : `, ${stringLiteral(nameOf(terminal))}`;
  const call = `this.${TOKEN_VERBS[verb]}(${endOf(writer, terminal)}${expected})`;
  const type =
    terminal.kind === "call" ? tokenType(terminal.rule) : analysis.values.typeOf(terminal);
  if (verb === "eat" || type.kind === "string") return call;
  return `(${call} as ${types.text(type)}${verb === "try" ? " | undefined" : ""})`;
}

function literalsInvocation(writer: Writer, literals: Literal[], isWanted: boolean): Invocation {
  const eats = literals.map((literal) => literalCall(writer, "eat", literal));
  const isChain = isWanted
    ? literals.length === 1 || (literals.length === 2 && literals.every(isOneUnit))
    : literals.length < MAX_INLINE;
  if (isChain) {
    if (!isWanted)
      return { code: eats.join(" || "), failure: "false", test: js.any(...eats.map(js.truthy)) };
    const chain = literals
      .map(({ text }, index) => `${eats[index]} ? ${stringLiteral(text)} : `)
      .join("");
    const orElse = (last: string): string => chain + last;
    return {
      code: `(${orElse("undefined")})`,
      hardCode: orElse("this.fail()"),
      orElse,
      failure: "undefined",
      isLiteral: true,
    };
  }
  const runs: Literal[][] = [];
  for (const literal of literals) {
    const run = runs.at(-1);
    if (run?.[0]?.isWord === literal.isWord) run.push(literal);
    else runs.push([literal]);
  }
  const calls = runs.map((run) => {
    const [verb, noun] = run[0]?.isWord ? ["eatOneWordOf", "words"] : ["eatOneOf", "texts"];
    const texts = run.map(({ text }) => text);
    const list =
      texts.length <= MAX_INLINE
        ? stringList(texts)
        : writer.context.constants.list(texts, [`${writer.hint} ${noun}`], " as const");
    return `this.${verb}(${list})`;
  });
  return {
    code: calls.length > 1 ? `(${calls.join(" ?? ")})` : calls.join(""),
    failure: "undefined",
  };
}

/** Where a terminal at the parser's position ends, or NO_MATCH. */
function endOf({ context, hint }: Writer, terminal: Terminal): string {
  if (terminal.kind === "call") return scannerCall(context, terminal.rule, "this.pos");
  if (terminal.kind === "literal") {
    const end = `this.${terminal.ignoreCase ? "matchCaseless" : "matchText"}(this.pos, ${stringLiteral(terminal.text)})`;
    return terminal.isWord ? `this.asWord(${end})` : end;
  }
  const fits = js.conditionText(
    context.constants.classTest(terminal.chars, "this.peek()", "this.pos", [`${hint} char`]),
  );
  const splitsPairs = terminal.chars.matchesUnits && unitWidth(terminal.chars) === "one";
  return splitsPairs
    ? `${fits} ? this.pos + 1 : ${context.names.support("NO_MATCH")}`
    : `this.charIf(${fits})`;
}

/** Whether a term matches here, if that can be told without moving or noting anything. */
export function seesTest(writer: Writer, wrapped: Term, next = "this.peek()"): Condition | null {
  const { constants, analysis } = writer.context;
  const term = unwrap(wrapped);
  if (term.kind === "choice") {
    const parts = term.alternatives.flatMap((part) => seesTest(writer, part, next) ?? []);
    return parts.length === term.alternatives.length ? js.any(...parts) : null;
  }
  const terminal = asTerminal(term);
  if (!terminal) return null;
  if (terminal.kind === "class")
    return constants.classTest(terminal.chars, next, "this.pos", [`${writer.hint} char`]);
  if (terminal.kind === "literal" && !terminal.ignoreCase) {
    if (isOneUnit(terminal))
      return js.compare(next, "===", constants.char(terminal.text.charCodeAt(0)));
    return js.truthy(
      `this.sees${terminal.isWord ? "Word" : "Text"}(${stringLiteral(terminal.text)})`,
    );
  }
  if (terminal.kind === "literal" && !terminal.silent)
    return js.truthy(caselessCall("sees", terminal));
  const end = endOf(writer, terminal);
  return js.truthy(
    `this.matched(${analysis.mayRaise(terminal) ? `this.matchAhead(() => ${end})` : end})`,
  );
}

export function guardTest(
  writer: Writer,
  guard: Guard,
  guarded: Term,
  next = "this.peek()",
): Condition {
  if (guard.kind === "unless") {
    const { closer } = guard;
    return js.not(
      closer.silent
        ? (seesTest(writer, closer) as Condition)
        : js.truthy(literalCall(writer, "at", closer)),
    );
  }
  const { test, expected } = guard;
  const { openings, canBeEmpty } = writer.context.analysis;
  const { terminals } = openings.first(guarded);
  const isListed =
    expected?.join() === terminals.map(nameOf).join() && terminals.length < MAX_INLINE;
  if (isListed && terminals.every(isPlainLiteral) && openings.exactTest(guarded) !== null)
    return js.any(...terminals.map((literal) => js.truthy(literalCall(writer, "at", literal))));
  const isLedByOne = leading(childrenOf(guarded), canBeEmpty).length <= 1;
  const hint = isLedByOne ? (subjectOf(guarded) ?? writer.hint) : `${writer.hint} part`;
  const opens = openingTest(writer, test, hint, next);
  return expected
    ? js.any(opens, js.truthy(`this.miss(${writer.context.constants.expected(expected, hint)})`))
    : opens;
}

export function openingTest(
  writer: Writer,
  { chars, literals }: ExactTest,
  hint: string,
  next = "this.peek()",
): Condition {
  const byChar = writer.context.constants.unitTest(chars, next, [`${hint} start`]);
  return js.any(byChar, ...literals.flatMap((literal) => seesTest(writer, literal, next) ?? []));
}
