// The small tree of statements that methods are built as.

import { codeOf, variablesIn, type Code, type Insert } from "./code.js";
import { conditionCode, not, type Condition } from "./conditions.js";

/** Identifies a loop or block; `name` shows only if a jump cannot do without it. */
export interface Target {
  name: string;
}

export interface Variable {
  kind: "declare";
  keyword: "const" | "let";
  name: string;
  type: string | null;
  value: Code | null;
  /** It has no effect, so it goes if nothing reads it. */
  isOptional: boolean;
  /** If nothing reads it, its value stands as a statement. */
  isDispensable?: boolean;
  /** If the next statement alone assigns it, the two may become one `const`. */
  isSetOnce?: boolean;
  /** As a `const`, it still needs its type. */
  keepsType?: boolean;
}

export interface If {
  kind: "if";
  test: Condition;
  body: Statement[];
  otherwise: Statement[];
}

export interface Loop {
  kind: "loop";
  target: Target;
  test: Condition | null;
  testsLast: boolean;
  /** What stands between the parentheses of a `for`. */
  header: Code | null;
  body: Statement[];
}

/** No case falls through. One without values is the `default`. */
export interface Switch {
  kind: "switch";
  subject: Code;
  cases: { values: Code[]; body: Statement[] }[];
}

export type Statement =
  | Variable
  | If
  | Loop
  | Switch
  /** With `record`, it is `({ a, b } = value)`. */
  | { kind: "do"; code: Code; record?: { names: string[]; value: Code } }
  | { kind: "assign" | "push"; name: string; value: Code }
  | { kind: "increase"; name: string; by: number }
  | { kind: "return"; value: Code | null }
  /** Code that never comes to its end, such as a call that throws. */
  | { kind: "stop"; code: Code; isStatements?: boolean }
  | { kind: "block"; target: Target; body: Statement[] }
  | { kind: "break" | "continue"; target: Target };

export function run(code: Code): Statement {
  return { kind: "do", code };
}

export function stop(code: Code): Statement {
  return { kind: "stop", code };
}

export function assign(name: string, value: Insert): Statement {
  return { kind: "assign", name, value: codeOf(value) };
}

export function push(name: string, value: Insert): Statement {
  return { kind: "push", name, value: codeOf(value) };
}

export function increase(name: string, by = 1): Statement {
  return { kind: "increase", name, by };
}

export function returns(value: Insert | null): Statement {
  return { kind: "return", value: value === null ? null : codeOf(value) };
}

export function constant(name: string, value: Insert, type: string | null = null): Variable {
  return { kind: "declare", keyword: "const", name, type, value: codeOf(value), isOptional: false };
}

export function variable(name: string, value: Insert | null, type: string | null = null): Variable {
  const initial = value === null ? null : codeOf(value);
  return { kind: "declare", keyword: "let", name, type, value: initial, isOptional: false };
}

/** A constant that is left out unless something reads it. */
export function ifNeeded(name: string, value: Insert): Variable {
  return { ...constant(name, value), isOptional: true };
}

export function when(test: Condition, body: Statement[], otherwise: Statement[] = []): Statement {
  return { kind: "if", test, body, otherwise };
}

export function unless(test: Condition, body: Statement[]): Statement {
  return when(not(test), body);
}

export function leave(target: Target): Statement {
  return { kind: "break", target };
}

export function block(name: string, write: (target: Target) => Statement[]): Statement {
  const target = { name };
  return { kind: "block", target, body: write(target) };
}

export function loop(write: (target: Target) => Statement[], header: Code | null = null): Loop {
  const target = { name: "repetition" };
  return { kind: "loop", target, test: null, testsLast: false, header, body: write(target) };
}

export function whileLoop(test: Condition, body: Statement[], testsLast = false): Loop {
  return { ...loop(() => body), test, testsLast };
}

export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.kind === "if") return [statement.body, statement.otherwise];
  if (statement.kind === "switch") return statement.cases.map(({ body }) => body);
  return "body" in statement ? [statement.body] : [];
}

export function mapBodies(
  statement: Statement,
  change: (body: Statement[]) => Statement[],
): Statement {
  if (statement.kind === "if")
    return { ...statement, body: change(statement.body), otherwise: change(statement.otherwise) };
  if (statement.kind === "switch") {
    const cases = statement.cases.map((own) => ({ ...own, body: change(own.body) }));
    return { ...statement, cases };
  }
  return "body" in statement ? { ...statement, body: change(statement.body) } : statement;
}

export function jumpsTo(
  target: Target,
  statements: Statement[],
  kind?: "break" | "continue",
): boolean {
  return statements.some((statement) =>
    statement.kind === "break" || statement.kind === "continue"
      ? statement.target === target && (kind ?? statement.kind) === statement.kind
      : bodiesOf(statement).some((body) => jumpsTo(target, body, kind)),
  );
}

/** Whether control never reaches the end of these statements. */
export function exits(statements: Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.kind) {
    case "return":
    case "stop":
    case "break":
    case "continue":
      return true;
    case "if":
      return exits(last.body) && exits(last.otherwise);
    case "switch":
      return last.cases.at(-1)?.values.length === 0 && bodiesOf(last).every(exits);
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

export function declaredBy(statements: Statement[]): string[] {
  return statements.flatMap((statement) => (statement.kind === "declare" ? [statement.name] : []));
}

/** Adds the variables that a statement uses, other than those declared inside it. */
export function addVariablesUsed(statement: Statement, names: Set<string>): void {
  if (statement.kind !== "declare" && "name" in statement) names.add(statement.name);
  const code = ownCode(statement);
  for (const name of code ? variablesIn(code) : []) names.add(name);
  for (const body of bodiesOf(statement)) {
    const inner = variablesUsed(body);
    for (const name of declaredBy(body)) inner.delete(name);
    for (const name of inner) names.add(name);
  }
}

export function variablesUsed(statements: Statement[]): Set<string> {
  const names = new Set<string>();
  for (const statement of statements) addVariablesUsed(statement, names);
  return names;
}

export function ownCode(statement: Statement): Code | null {
  if (statement.kind === "if") return conditionCode(statement.test);
  if (statement.kind === "switch") return statement.subject;
  if (statement.kind === "loop")
    return statement.test ? conditionCode(statement.test) : statement.header;
  if ("code" in statement) return statement.code;
  return "value" in statement ? statement.value : null;
}

/** How many loops and branches stand one inside the other. An `else if` adds none. */
export function nestingOf(statements: Statement[]): number {
  return statements.reduce((deepest, statement) => {
    const depths = bodiesOf(statement).map((body, index) => {
      const isElseIf = statement.kind === "if" && index === 1 && body.length === 1;
      return nestingOf(body) + (isElseIf && body[0]?.kind === "if" ? 0 : 1);
    });
    return Math.max(deepest, ...depths);
  }, 0);
}
