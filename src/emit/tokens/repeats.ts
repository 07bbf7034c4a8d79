// Options and repetitions inside a token.

import { lineEndsOf, singleChar, terminatorOf } from "../../analysis/facts/runs.js";
import { childrenOf, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { classPattern, unitWidth } from "../../grammar/char-class.js";
import { js, verbatim, type Code } from "../code/code.js";
import { compare } from "../code/conditions.js";
import {
  assign,
  block,
  constant,
  increase,
  loop,
  run,
  unless,
  when,
  whileLoop,
} from "../code/statements.js";
import type { Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { scannerCall } from "./calls.js";
import { scanTimes } from "./labels.js";
import { charIn, charTest, failure, hintsFor, type Scanner, type ScanScope } from "./scanner.js";

export function scanOptional(scanner: Scanner, body: Term, scope: ScanScope): Statement {
  const { analysis, constants } = scanner.context;
  const triggers =
    body.kind === "call" && !analysis.canMatch(body) ? analysis.openings.triggers(body) : null;
  if (body.kind !== "call" || !triggers)
    return block("optional", (done) => scanner.tryWithin(done, body, scope));
  // A token that only reports a mistake is absent from valid input, and not worth a call there.
  const test = constants.unitTest(triggers, scope.code ?? js`this.codeAt(pos)`, [
    `${body.rule.name} start`,
  ]);
  return when(test, [run(scannerCall(scanner.context, body.rule, "pos"))]);
}

export function scanRepeat(
  scanner: Scanner,
  repeat: TermOf<"repeat">,
  outer: ScanScope,
): Statement[] {
  const { body, min, max, separator } = repeat;
  const scope = { ...outer, code: null, here: null };
  if (repeat.code) return scanTimes(scanner, repeat, outer);
  if (separator) return scanSeparated(scanner, repeat, scope);
  const run = max === Infinity && min <= 1 ? scanRun(scanner, repeat, outer) : null;
  if (run) return run;
  const counting = (limit: number): Code => {
    const count = scope.locals.claim("count", "round");
    return js`let ${count} = 0; ${count} < ${limit}; ${count}++`;
  };
  const once = (): Statement[] => scanner.write(body, { ...scope, locals: scope.locals.inner() });
  const required =
    min === 0
      ? []
      : min === 1
        ? scanner.write(body, { ...scope, code: outer.code })
        : [loop(once, counting(min))];
  if (max === min) return required;
  if (max === min + 1) return [...required, scanOptional(scanner, body, scope)];
  if (max < Infinity)
    return [...required, loop((done) => scanner.tryWithin(done, body, scope), counting(max - min))];
  const { run: char, rest } = scanner.roundOf(body);
  const passRun = char ? scanRepeat(scanner, { ...repeat, body: char, min: 0 }, scope) : [];
  return [...required, loop((done) => [...passRun, ...scanner.tryWithin(done, rest, scope)])];
}

/** `e*` or `e+`, if there is a quicker or shorter way than to try `e` again and again. */
function scanRun(scanner: Scanner, repeat: TermOf<"repeat">, outer: ScanScope): Statement[] | null {
  const { body, min } = repeat;
  const scope = { ...outer, code: null, here: null };
  const until = terminatorOf(body);
  if (until !== null && min === 0)
    return [assign("pos", js`this.findEnd(pos, ${stringLiteral(until)})`)];
  const lineEnds = min === 0 ? lineEndsOf(body) : null;
  if (lineEnds) {
    // Lines are long enough for a regular expression to beat a loop.
    const pattern = classPattern(lineEnds, true).replaceAll(
      /\\u\{(\w+)\}/g,
      (_, code: string) => `\\u${code.padStart(4, "0")}`,
    );
    const rest = scanner.context.constants.named(verbatim(`/${pattern}*/y`), ["rest of line"]);
    return [assign("pos", js`this.matchPattern(pos, ${rest})`)];
  }
  const chars = min === 0 ? singleChar(body) : charIn(body, outer);
  if (chars && unitWidth(chars) === "undecided") {
    const fits = scanner.context.constants.codePointTest(chars, hintsFor(scanner, body));
    const first = unless(charTest(scanner, chars, body, outer.code), failure(scanner, body, scope));
    return [...(min === 0 ? [] : [first]), assign("pos", js`this.skipWhile(pos, ${fits})`)];
  }
  if (chars) {
    const test = charTest(scanner, chars, body, null);
    // Halves of a pair both belong to such a class, so they can be passed one by one.
    const step = increase("pos");
    if (min === 0) return [whileLoop(test, [step])];
    return [
      unless(charTest(scanner, chars, body, outer.code), failure(scanner, body, scope)),
      whileLoop(test, [step], true),
    ];
  }
  if (min === 0 || outer.hard || body.kind === "call") return null;
  const start = outer.here ?? scope.locals.claim("runStart");
  return [
    ...(outer.here ? [] : [constant(start, "pos")]),
    ...scanRepeat(scanner, { ...repeat, min: 0 }, scope),
    when(compare("pos", "===", start), scope.fail),
  ];
}

function scanSeparated(scanner: Scanner, list: TermOf<"repeat">, scope: ScanScope): Statement[] {
  const { body, min } = list;
  const round = list.trailing ? childrenOf(list).toReversed() : [scanner.nextItemOf(list)];
  const rest = (): Statement =>
    loop((done) => round.map((part) => block("part", () => scanner.tryWithin(done, part, scope))));
  if (min > 0)
    return [
      block("first", () => scanner.write(body, { ...scope, locals: scope.locals.inner() })),
      rest(),
    ];
  return [
    block("list", (done) => [block("first", () => scanner.tryWithin(done, body, scope)), rest()]),
  ];
}
