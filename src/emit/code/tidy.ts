// Turns the jumps and branches that are easy to emit into the shapes that a person would write.

import { print, variablesIn } from "./code.js";
import { all, conditionCode, constantOf, not, type Condition } from "./conditions.js";
import { append, withConstants } from "./joins.js";
import { retarget, scopeOf, withoutJumps } from "./jumps.js";
import { addVariablesUsed, declaredBy, exits, jumpsTo, mapBodies } from "./statements.js";
import { run, variablesUsed, when } from "./statements.js";
import type { If, Loop, Statement, Target } from "./statements.js";

export function tidy(statements: Statement[]): Statement[] {
  return dropUnread(simplify(dropUnread(withoutWriteOnly(statements))));
}

function simplify(statements: Statement[]): Statement[] {
  const result: Statement[] = [];
  // What a block declares may join this list only if it hides nothing and nothing hides it.
  let used: Set<string> | undefined;
  for (const [index, statement] of statements.entries()) {
    const parts = simplifyOne(statement);
    const fresh = statement.kind === "declare" ? [] : declaredBy(parts);
    const others = fresh.length > 0 ? declaredBy([...result, ...statements.slice(index + 1)]) : [];
    const clashes = (name: string): boolean =>
      others.includes(name) || (used ??= variablesUsed(statements)).has(name);
    if (!fresh.some(clashes)) for (const part of parts) append(result, part);
    else
      result.push(
        statement.kind === "if" && constantOf(statement.test) === null
          ? tidyParts(statement)
          : scopeOf(parts),
      );
    if (exits(result)) break;
  }
  return withConstants(result);
}

function tidyParts(statement: Statement): Statement {
  return mapBodies(statement, simplify);
}

function simplifyOne(statement: Statement): Statement[] {
  switch (statement.kind) {
    case "if":
      return simplifyIf(tidyParts(statement) as If);
    case "switch":
      return [tidyParts(statement)];
    case "loop":
      return [simplifyLoop(statement)];
    case "block": {
      const body = simplify(statement.body);
      const structured = withoutJumps(body, statement.target);
      if (!structured) return [{ ...statement, body: withOneLabel(body, statement.target) }];
      return structured === body ? body : simplify(structured);
    }
    default:
      return [statement];
  }
}

function simplifyIf(statement: If): Statement[] {
  const { test, body, otherwise } = statement;
  const known = constantOf(test);
  if (known !== null) return known ? body : otherwise;
  const turned = (): Statement[] =>
    simplifyIf({ kind: "if", test: not(test), body: otherwise, otherwise: body });
  if (body.length === 0) return otherwise.length > 0 ? turned() : testAlone(test);
  const [inner, ...others] = body;
  if (inner?.kind === "if" && others.length + otherwise.length + inner.otherwise.length === 0)
    return [when(all(test, inner.test), inner.body)];
  const [guard, ...rest] = otherwise;
  if (guard === undefined) return [statement];
  if (exits(body)) return [when(test, body), ...otherwise];
  const ending = otherwise.at(-1)?.kind;
  if (ending === "return" || (ending === "stop" && rest.length === 0 && inner?.kind !== "if"))
    return [
      ...simplifyIf({ kind: "if", test: not(test), body: otherwise, otherwise: [] }),
      ...body,
    ];
  if (test.kind === "test" && test.isNegative && guard.kind !== "if" && inner?.kind !== "if")
    return turned();
  // `else if (c) … else break` reads better than a guard clause inside the `else`.
  const isGuardClause = guard.kind === "if" && guard.otherwise.length === 0 && exits(guard.body);
  if (isGuardClause && rest.length > 0 && !exits(rest))
    return [when(test, body, [when(not(guard.test), rest, guard.body)])];
  return [statement];
}

/** An `if` with nothing in it, of which only the effects of the test matter. */
function testAlone(test: Condition): Statement[] {
  if (test.kind === "test") return test.effect ? [run(test.effect)] : [];
  if (test.kind === "or") return testAlone(not(test));
  const last = testAlone(test.parts.at(-1) as Condition);
  return simplifyIf({
    kind: "if",
    test: all(...test.parts.slice(0, -1)),
    body: last,
    otherwise: [],
  });
}

function simplifyLoop(statement: Loop): Loop {
  const { target } = statement;
  let body = simplify(statement.body);
  const last = body.at(-1);
  if (last?.kind === "block" && jumpsTo(last.target, last.body)) {
    const continuing = retarget(last.body, last.target, target, "continue");
    body = simplify([...body.slice(0, -1), { ...last, body: continuing }]);
  }
  if (statement.test !== null || statement.header !== null) return { ...statement, body };
  const exitTest = (candidate: Statement | undefined): Condition | null => {
    if (candidate?.kind !== "if" || candidate.otherwise.length > 0 || candidate.body.length !== 1)
      return null;
    const [jump] = candidate.body;
    return jump?.kind === "break" && jump.target === target ? not(candidate.test) : null;
  };
  body = dropUnread(body);
  const first = exitTest(body[0]);
  if (first) return { ...statement, test: first, body: body.slice(1) };
  const final = exitTest(body.at(-1));
  const declared = declaredBy(body);
  const isTestedLast =
    final &&
    !variablesIn(conditionCode(final)).some((name) => declared.includes(name)) &&
    !jumpsTo(target, body, "continue");
  if (isTestedLast) return { ...statement, test: final, testsLast: true, body: body.slice(0, -1) };
  return { ...statement, body };
}

/** To leave the block that ends another is to leave both, and at their end there is no need to. */
function withOneLabel(body: Statement[], target: Target): Statement[] {
  const [before, last] = [body.slice(0, -1), body.at(-1)];
  if (last?.kind === "break" && last.target === target) return withOneLabel(before, target);
  if (last?.kind === "if")
    return [...before, ...simplify([mapBodies(last, (own) => withOneLabel(own, target))])];
  if (last?.kind !== "block") return body;
  const inner = withOneLabel(retarget(last.body, last.target, target, "break"), target);
  return simplify([...before, scopeOf(inner)]);
}

function dropUnread(statements: Statement[]): Statement[] {
  const kept: Statement[] = [];
  const used = new Set<string>();
  for (const original of statements.toReversed()) {
    const isUnread = original.kind === "declare" && !used.has(original.name);
    if (isUnread && original.isOptional) continue;
    // The compiler refuses a variable that nothing reads, but its value may have an effect.
    const effect =
      isUnread && original.keyword === "const" && original.isDispensable ? original.value : null;
    const statement = effect ? run(effect) : mapBodies(original, dropUnread);
    kept.push(statement);
    addVariablesUsed(statement, used);
  }
  return kept.toReversed();
}

/** The compiler refuses a variable that is only assigned. Calls in its values still have to run. */
function withoutWriteOnly(statements: Statement[]): Statement[] {
  let kept = statements.map((statement) => mapBodies(statement, withoutWriteOnly));
  for (const own of statements) {
    if (own.kind !== "declare" || own.keyword !== "let") continue;
    const rest = withoutAssignments(kept, own.name);
    if (!variablesUsed(rest).has(own.name)) kept = rest;
  }
  return kept;
}

function withoutAssignments(statements: Statement[], name: string): Statement[] {
  return statements.flatMap((own) => {
    if ((own.kind !== "declare" && own.kind !== "assign") || own.name !== name)
      return mapBodies(own, (body) =>
        declaredBy(body).includes(name) ? body : withoutAssignments(body, name),
      );
    return own.value && print(own.value).includes("(") ? run(own.value) : [];
  });
}
