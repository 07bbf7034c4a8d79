// Turns the jumps that are easy to emit into the shapes that a person would write.

import { all, bodiesOf, conditionText, jumpsTo, not, render, returns, when } from "./statements.js";
import type { Condition, Declaration, If, Loop, Statement, Target } from "./statements.js";
import { namesIn } from "./code/text.js";

export function tidy(statements: Statement[]): Statement[] {
  return dropUnread(simplify(dropUnread(statements)));
}

/** The whole body of a function, where the last tests can become the value that it returns. */
export function tidyFunction(statements: Statement[]): Statement[] {
  const body = tidy(statements);
  const [guard, last] = body.slice(-2);
  const value = guard && last && answerOf(guard, last);
  if (value) return tidyFunction([...body.slice(0, -2), returns(value)]);
  const end = body.at(-1);
  return end?.kind === "return" && end.value === null ? body.slice(0, -1) : body;
}

/** `if (a) return true; return b` is `a || b`, unless a part of that is no boolean. */
function answerOf(guard: Statement, last: Statement): string | null {
  if (guard.kind !== "if" || guard.otherwise.length > 0 || last.kind !== "return") return null;
  const early = render(guard.body);
  let value = "";
  if (early === "return true;") value = `${conditionText(guard.test)} || ${last.value}`;
  if (early === "return false;" && last.value === "true") value = conditionText(not(guard.test));
  return value === "" || /this\.miss\(|\uE000/.test(value) ? null : value;
}

/** Whether control never reaches the end of these statements. */
function exits(statements: Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.kind) {
    case "return":
    case "stop":
    case "break":
    case "continue":
      return true;
    case "if":
      return exits(last.body) && exits(last.otherwise);
    case "block":
      return exits(last.body) && !jumpsTo(last.target, last.body);
    case "loop":
      return (
        last.test === null && last.header === null && !jumpsTo(last.target, last.body, "break")
      );
    default:
      return false;
  }
}

function simplify(statements: Statement[]): Statement[] {
  const result: Statement[] = [];
  // What a block declares may join this list only if it hides nothing and nothing hides it.
  let read: Set<string> | undefined;
  for (const [index, statement] of statements.entries()) {
    const parts = simplifyOne(statement);
    const fresh = statement.kind === "declare" ? [] : declaredBy(parts);
    const others = fresh.length > 0 ? declaredBy([...result, ...statements.slice(index + 1)]) : [];
    if (fresh.some((name) => others.includes(name) || (read ??= namesRead(statements)).has(name)))
      result.push({ kind: "block", target: { name: "" }, body: parts });
    else for (const part of parts) append(result, part);
    if (exits(result)) break;
  }
  return result;
}

function simplifyOne(statement: Statement): Statement[] {
  switch (statement.kind) {
    case "if":
      return simplifyIf({
        ...statement,
        body: simplify(statement.body),
        otherwise: simplify(statement.otherwise),
      });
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
  if (test.kind !== "test" && test.parts.length === 0)
    return test.kind === "and" ? body : otherwise;
  if (body.length === 0 && otherwise.length > 0)
    return simplifyIf({ ...statement, test: not(test), body: otherwise, otherwise: [] });
  if (body.length === 0 && test.kind === "test") {
    const call = test.code.replace(/^!| [!=]== \w+$/g, "");
    return call.endsWith(")") && call !== "this.peek()" ? [{ kind: "do", code: call }] : [];
  }
  if (body.length === 0 && test.kind === "and") {
    // Only the tests matter: each is tried if those before it hold.
    const last = test.parts.at(-1) as Condition;
    return simplifyIf({
      ...statement,
      test: all(...test.parts.slice(0, -1)),
      body: simplifyIf({ ...statement, test: last }),
    });
  }
  if (body.length === 0 && test.kind === "or") return simplifyIf({ ...statement, test: not(test) });
  const shared = sharedReset(body, otherwise);
  if (shared) {
    const shortened = { ...statement, body: body.slice(0, -1), otherwise: otherwise.slice(0, -1) };
    return [...simplifyIf(shortened), shared];
  }
  const [inner, ...others] = body;
  if (inner?.kind === "if" && others.length + otherwise.length + inner.otherwise.length === 0) {
    return [when(all(test, inner.test), inner.body)];
  }
  if (otherwise.length > 0 && exits(body)) return [when(test, body), ...otherwise];
  const ending = otherwise.at(-1)?.kind;
  if (
    ending === "return" ||
    (ending === "stop" && otherwise.length === 1 && body[0]?.kind === "do")
  ) {
    return [
      ...simplifyIf({ kind: "if", test: not(test), body: otherwise, otherwise: [] }),
      ...body,
    ];
  }
  const isNegative = /^!(?!.* (&&|\|\|) )|=== (undefined|NO_MATCH)$/.test(conditionText(test));
  const [guard, ...rest] = otherwise;
  if (isNegative && test.kind === "test" && guard && guard.kind !== "if" && body[0]?.kind !== "if")
    return simplifyIf({ kind: "if", test: not(test), body: otherwise, otherwise: body });
  // `else if (c) … else break` reads better than a guard clause inside the `else`.
  if (
    guard?.kind === "if" &&
    guard.otherwise.length === 0 &&
    exits(guard.body) &&
    rest.length > 0 &&
    !exits(rest)
  ) {
    return [when(test, body, [when(not(guard.test), rest, guard.body)])];
  }
  return [statement];
}

/** The backtracking with which both branches end, if it can be done once after them. */
function sharedReset(body: Statement[], otherwise: Statement[]): Statement | null {
  const [one, other] = [body.at(-1), otherwise.at(-1)];
  if (one?.kind !== "do" || other?.kind !== "do" || one.code !== other.code) return null;
  const [, mark] = /^this\.reset\((\w+)\)$/.exec(one.code) ?? [];
  return mark && !declaredBy([...body, ...otherwise]).includes(mark) ? one : null;
}

function simplifyLoop(statement: Loop): Loop {
  const { target } = statement;
  let body = simplify(statement.body);
  const last = body.at(-1);
  if (last?.kind === "block" && jumpsTo(last.target, last.body)) {
    body = simplify([
      ...body.slice(0, -1),
      { ...last, body: retarget(last.body, last.target, target) },
    ]);
  }
  if (statement.test !== null || statement.header !== null) return { ...statement, body };
  const exitTest = (candidate: Statement | undefined): If["test"] | null => {
    if (candidate?.kind !== "if" || candidate.otherwise.length > 0 || candidate.body.length !== 1)
      return null;
    const [jump] = candidate.body;
    return jump?.kind === "break" && jump.target === target ? not(candidate.test) : null;
  };
  body = dropUnread(body);
  const first = exitTest(body[0]);
  if (first) return { ...statement, test: first, body: body.slice(1) };
  const final = exitTest(body.at(-1));
  const read = final ? namesIn(conditionText(final)) : new Set();
  if (
    final &&
    !declaredBy(body).some((name) => read.has(name)) &&
    !jumpsTo(target, body, "continue")
  ) {
    return { ...statement, test: final, testsLast: true, body: body.slice(0, -1) };
  }
  return { ...statement, body };
}

/** The statements of a block, with `if` and `else` for its jumps; null if they cannot do. */
function withoutJumps(statements: Statement[], target: Target): Statement[] | null {
  const index = statements.findIndex((statement) => jumpsTo(target, [statement]));
  const jumper = statements[index];
  if (jumper === undefined) return statements;
  const [before, rest] = [statements.slice(0, index), statements.slice(index + 1)];
  if (jumper.kind === "break") return before;
  if (jumper.kind === "block" && rest.length === 0) {
    const body = withoutJumps(retarget(jumper.body, jumper.target, target, "break"), target);
    return body && [...before, { kind: "block", target: { name: "" }, body }];
  }
  if (jumper.kind !== "if") return null;
  const fallsThrough = [jumper.body, jumper.otherwise].filter((branch) => !exits(branch));
  if (fallsThrough.length > 1 && rest.length > 0) return null;
  const extended = (branch: Statement[]): Statement[] | null => {
    if (exits(branch)) return withoutJumps(branch, target);
    const declared = declaredBy(branch);
    return declaredBy(rest).some((name) => declared.includes(name))
      ? null
      : withoutJumps([...branch, ...rest], target);
  };
  const [body, otherwise] = [extended(jumper.body), extended(jumper.otherwise)];
  return body && otherwise && [...before, when(jumper.test, body, otherwise)];
}

/** To leave the block that ends another is to leave both, and at their end there is no need to. */
function withOneLabel(body: Statement[], target: Target): Statement[] {
  const last = body.at(-1);
  if (last?.kind === "break" && last.target === target)
    return withOneLabel(body.slice(0, -1), target);
  if (last?.kind === "if")
    return [
      ...body.slice(0, -1),
      ...simplify([mapBodies(last, (own) => withOneLabel(own, target))]),
    ];
  if (last?.kind !== "block") return body;
  const inner = withOneLabel(retarget(last.body, last.target, target, "break"), target);
  return simplify([...body.slice(0, -1), { kind: "block", target: { name: "" }, body: inner }]);
}

function retarget(
  statements: Statement[],
  from: Target,
  to: Target,
  kind: "break" | "continue" = "continue",
): Statement[] {
  return statements.map((statement) => {
    if (statement.kind === "break" && statement.target === from) return { kind, target: to };
    return mapBodies(statement, (body) => retarget(body, from, to, kind));
  });
}

function mapBodies(statement: Statement, change: (body: Statement[]) => Statement[]): Statement {
  if (statement.kind === "if")
    return { ...statement, body: change(statement.body), otherwise: change(statement.otherwise) };
  return "body" in statement ? { ...statement, body: change(statement.body) } : statement;
}

/** Adds a statement, as one with the statement before it where that says the same. */
function append(result: Statement[], statement: Statement): void {
  const previous = result.at(-1);
  const joined = previous && join(previous, statement);
  if (!joined) return void result.push(statement);
  result.pop();
  append(result, joined);
}

function join(first: Statement, second: Statement): Statement | null {
  if (first.kind === "declare" && first.keyword === "let" && second.kind === "if")
    return asConditional(first, second);
  const step = first.kind === "do" && /^pos(?:\+\+| \+= (\d+))$/.exec(first.code);
  if (step && (second.kind === "return" || (second.kind === "assign" && second.name === "pos"))) {
    const value = second.value?.replace(
      /^pos$|(?<=^this\.find\w*End\()pos/,
      `pos + ${step[1] ?? 1}`,
    );
    if (value && value !== second.value) return { ...second, value };
  }
  if (second.kind === "return" && second.value !== null) {
    if (first.kind === "assign" && first.name === second.value) return returns(first.value);
    if (first.kind === "declare" && first.name === second.value && first.value)
      return returns(first.value);
    if (first.kind !== "do") return null;
    if (second.value === "undefined" && /^this\.(miss|endDescription)\(/.test(first.code))
      return returns(first.code);
  }
  if (
    first.kind === "do" &&
    second.kind === "stop" &&
    second.code === "this.fail()" &&
    first.code.startsWith("this.miss(")
  ) {
    return { kind: "stop", code: first.code.replace("miss", "fail") };
  }
  if (
    first.kind === "if" &&
    second.kind === "if" &&
    first.otherwise.length + second.otherwise.length === 0
  ) {
    const isSameExit =
      exits(first.body) && first.body.length <= 2 && render(first.body) === render(second.body);
    const test = not(all(not(first.test), not(second.test)));
    const jumps = [first, second]
      .map(({ body }) => body.at(-1))
      .map((last) => last && "target" in last && last.target);
    if (isSameExit && jumps[0] === jumps[1] && conditionText(test).length < 80)
      return when(test, first.body);
  }
  return null;
}

/** `let x; if (c) x = a; else x = b;` is `const x = c ? a : b`, for a variable that is set once. */
function asConditional(declaration: Declaration, statement: If): Statement | null {
  const valueOf = (branch: Statement[]): string | null => {
    const [only, ...others] = branch;
    if (only === undefined) return declaration.value;
    if (others.length > 0) return null;
    if (only.kind === "assign") return only.name === declaration.name ? only.value : null;
    if (only.kind !== "if") return null;
    const [yes, no] = [valueOf(only.body), valueOf(only.otherwise)];
    return yes === null || no === null ? null : `${conditionText(only.test)} ? ${yes} : ${no}`;
  };
  const value = declaration.isSetOnce ? valueOf([statement]) : null;
  if (value === null || namesIn(value).has(declaration.name)) return null;
  return {
    ...declaration,
    keyword: "const",
    value,
    type: /[{[\uE000]/.test(value) || declaration.keepsType ? declaration.type : null,
  };
}

function dropUnread(statements: Statement[]): Statement[] {
  const kept: Statement[] = [];
  const read = new Set<string>();
  for (const original of statements.toReversed()) {
    if (original.kind === "declare" && original.isOptional && !read.has(original.name)) continue;
    const statement = mapBodies(original, dropUnread);
    kept.push(statement);
    addNames(statement, read);
  }
  return kept.toReversed();
}

function namesRead(statements: Statement[]): Set<string> {
  const names = new Set<string>();
  for (const statement of statements) addNames(statement, names);
  return names;
}

function addNames(statement: Statement, names: Set<string>): void {
  const own =
    statement.kind === "declare"
      ? (statement.value ?? "")
      : render([mapBodies(statement, () => [])]);
  for (const name of namesIn(own.replace(/([{,]\s*)\w+:/g, "$1"))) names.add(name);
  for (const body of bodiesOf(statement)) {
    const inner = namesRead(body);
    for (const name of declaredBy(body)) inner.delete(name);
    for (const name of inner) names.add(name);
  }
}

function declaredBy(statements: Statement[]): string[] {
  return statements.flatMap((statement) => (statement.kind === "declare" ? [statement.name] : []));
}
