// Code that tests or consumes one literal, class or token.

import { nameOf } from "../../analysis/facts/terminals.js";
import { asTerminal, type Term, type Terminal, type TermOf } from "../../analysis/terms/ir.js";
import { unitWidth } from "../../grammar/char-class.js";
import { call, joined, js, type Code } from "../code/code.js";
import {
  any,
  attempted,
  conditional,
  conditionCode,
  truthy,
  type Condition,
} from "../code/conditions.js";
import { run, unless, type Statement } from "../code/statements.js";
import { stringList, stringLiteral } from "../code/text.js";
import { literalScan } from "../tokens/calls.js";
import { tokenEnd } from "../tokens/verbs.js";
import { deliver, deliverCall, isWanted, type Destination, type Writer } from "./scope.js";

type Literal = TermOf<"literal">;

/** Up to this many literals of a choice stand where they are used; more are a named list. */
const MAX_INLINE = 2;

/** The terminals of which a term is a choice, or the one that it is; null if it is anything else. */
export function terminalsOf(writer: Writer, term: Term): Terminal[] | null {
  const parts = term.kind === "choice" && !writer.parameterOf(term) ? term.alternatives : [term];
  const terminals = parts.map((part) =>
    writer.parameterOf(part)?.isLiteral === false ? null : asTerminal(part),
  );
  return terminals.every((own) => own !== null) ? terminals : null;
}

/** A literal that `at`, `eat` and `expect` take as it is. */
export function isListed(writer: Writer, term: Term): term is Literal {
  return (
    writer.context.plan.lexicon.has(term) &&
    !term.silent &&
    writer.parameterOf(term)?.isLiteral !== false
  );
}

/** One whose value is known without a look at the input. */
export function isConstant(writer: Writer, term: Term): term is Literal {
  return isListed(writer, term) && !term.ignoreCase;
}

export function textOf(writer: Writer, literal: Literal, isValue = false): string {
  return writer.parameterOf(literal)?.use(isValue) ?? stringLiteral(literal.text);
}

/** `this.expect("]", start)`: a closer is told where its bracket opened. */
export function literalCall(writer: Writer, verb: string, literal: Literal): Code {
  const opening = literal.opener && writer.variables.openings.get(literal.opener);
  return call(verb, textOf(writer, literal), opening ?? null);
}

/** Where a terminal at the parser's position ends, or NO_MATCH. */
export function endOf(writer: Writer, terminal: Terminal): Code {
  const { context, hint } = writer;
  if (terminal.kind === "call") return tokenEnd(context, terminal.rule);
  if (terminal.kind === "literal") {
    const end = literalScan(context, terminal, js`this.pos`);
    return terminal.isWord ? js`this.asWord(${end})` : end;
  }
  const fits = context.constants.classTest(terminal.chars, js`this.code`, js`this.pos`, [
    `${hint} char`,
  ]);
  const splitsPairs = terminal.chars.matchesUnits && unitWidth(terminal.chars) === "one";
  return splitsPairs
    ? conditional(fits, js`this.pos + 1`, js`NO_MATCH`)
    : js`this.charIf(${conditionCode(fits)})`;
}

const TOKEN_VERBS = { take: "take", try: "tryTake", eat: "eatToken" };

function scanned(writer: Writer, terminal: Terminal, verb: keyof typeof TOKEN_VERBS): Code {
  if (terminal.kind === "call" && !terminal.silent)
    return call(writer.context.names.tokenMethodOf(terminal.rule, verb));
  const code = call(
    TOKEN_VERBS[verb],
    endOf(writer, terminal),
    terminal.silent ? null : stringLiteral(nameOf(terminal)),
  );
  const type = writer.typeOf(terminal);
  return verb === "eat" || type === "string"
    ? code
    : js`(${code} as ${type}${verb === "try" ? " | undefined" : ""})`;
}

/** Consumes the first of the terminals that is there, and tells whether one was. */
export function eating(writer: Writer, terminals: Terminal[]): Condition {
  const isLong =
    terminals.length > MAX_INLINE + 1 && terminals.every((own) => isListed(writer, own));
  if (isLong) return attempted(js`this.eatOneOf(${listOf(writer, terminals)})`);
  const eats = terminals.map((terminal) => {
    if (isListed(writer, terminal)) return literalCall(writer, "eat", terminal);
    const isUnlisted = writer.context.plan.lexicon.has(terminal);
    return isUnlisted
      ? call("eatUnlisted", textOf(writer, terminal))
      : scanned(writer, terminal, "eat");
  });
  return any(...eats.map(attempted));
}

/** The text of the first of the terminals that is there, or else `otherwise`, which is to fail if it is null. */
export function taking(writer: Writer, terminals: Terminal[], otherwise: Code | null): Code {
  const [first, ...others] = terminals;
  if (first === undefined) return otherwise ?? js`this.fail()`;
  if (!isListed(writer, first)) {
    if (others.length === 0 && otherwise === null) return scanned(writer, first, "take");
    return js`${scanned(writer, first, "try")} ?? (${taking(writer, others, otherwise)})`;
  }
  const isAlike = (own: Terminal): boolean =>
    isListed(writer, own) && own.ignoreCase === first.ignoreCase;
  const count = terminals.findIndex((own) => !isAlike(own));
  const alike = terminals.slice(0, count < 0 ? undefined : count) as Literal[];
  if (!first.ignoreCase && alike.length === 1)
    return conditional(
      eating(writer, [first]),
      textOf(writer, first, true),
      taking(writer, others, otherwise),
    );
  const texts = alike.map((own) => textOf(writer, own));
  const found = first.ignoreCase
    ? call("eatSpelling", ...texts)
    : call("eatOneOf", listOf(writer, alike));
  return js`${found} ?? (${taking(writer, terminals.slice(alike.length), otherwise)})`;
}

function listOf(writer: Writer, literals: Literal[]): Code | string {
  if (literals.some((own) => writer.parameterOf(own)))
    return js`[${joined(literals.map((own) => textOf(writer, own, true)))}]`;
  const texts = literals.map(({ text }) => text);
  if (texts.length <= 2 * MAX_INLINE) return stringList(texts);
  const noun = literals.every(({ isWord }) => isWord) ? "words" : "signs";
  return writer.context.constants.list(texts, [`${writer.hint} ${noun}`], " as const");
}

export function writeTerminals(
  writer: Writer,
  terminals: Terminal[],
  destination: Destination,
): Statement[] {
  const [only] = terminals;
  const wanted = isWanted(destination);
  if (only && terminals.length === 1 && isListed(writer, only) && !(wanted && only.ignoreCase))
    return [
      run(literalCall(writer, "expect", only)),
      ...deliver(destination, wanted ? textOf(writer, only, true) : ""),
    ];
  if (!wanted)
    return [unless(eating(writer, terminals), [run(js`this.fail()`)]), ...deliver(destination, "")];
  return deliverCall(
    destination,
    taking(writer, terminals, null),
    !terminals.some((own) => isConstant(writer, own)) ||
      destination.kind !== "declare" ||
      !destination.keepsType,
  );
}

/** Whether a terminal is there. It notes nothing. */
export function seeing(writer: Writer, terminal: Terminal): Condition {
  const { plan, constants, names } = writer.context;
  if (plan.lexicon.has(terminal)) return truthy(call("sees", textOf(writer, terminal)));
  if (terminal.kind === "class")
    return constants.classTest(terminal.chars, js`this.code`, js`this.pos`, [
      `${writer.hint} char`,
    ]);
  if (terminal.kind !== "call") return truthy(js`this.matched(${endOf(writer, terminal)})`);
  writer.noteTested(terminal.rule);
  return truthy(call(names.tokenMethodOf(terminal.rule, "sees")));
}
