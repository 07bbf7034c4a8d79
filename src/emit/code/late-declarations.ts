// `let a = null; a = f();` is `const a = f();`. This comes last, since it hides what a record declares.

import { joined, js, print, variablesIn } from "./code.js";
import {
  bodiesOf,
  ownCode,
  run,
  variablesUsed,
  type Statement,
  type Variable,
} from "./statements.js";

export function withLateDeclarations(statements: Statement[]): Statement[] {
  const result: Statement[] = [];
  for (const [index, statement] of statements.entries()) {
    const names = assignedBy(statement);
    const value = statement.kind === "assign" ? statement.value : recordOf(statement)?.value;
    const declared = names.map((name) => untouched(result, name));
    const isAssignedAgain = names.some((name) => assigns(statements.slice(index + 1), name));
    const [first] = declared;
    const isFirstUse =
      value &&
      !declared.includes(undefined) &&
      !variablesIn(value).some((own) => names.includes(own));
    if (!first || !isFirstUse || (isAssignedAgain && statement.kind === "do")) {
      result.push(statement);
      continue;
    }
    for (const own of declared) result.splice(result.indexOf(own as Variable), 1);
    result.push(
      statement.kind === "assign"
        ? { ...first, keyword: isAssignedAgain ? "let" : "const", value }
        : run(js`const { ${joined(names)} } = ${value}`),
    );
  }
  return result.map((own, index) =>
    own.kind === "declare" &&
    own.keyword === "let" &&
    own.value &&
    !assigns(result.slice(index + 1), own.name)
      ? { ...own, keyword: "const" }
      : own,
  );
}

function recordOf(statement: Statement) {
  return statement.kind === "do" ? statement.record : undefined;
}

function assignedBy(statement: Statement): string[] {
  return statement.kind === "assign" ? [statement.name] : (recordOf(statement)?.names ?? []);
}

/** The declaration of a variable that has no value of its own yet, and that nothing has used. */
function untouched(before: Statement[], name: string): Variable | undefined {
  const index = before.findIndex((own) => own.kind === "declare" && own.name === name);
  const own = before[index];
  if (own?.kind !== "declare" || own.keyword !== "let") return undefined;
  const isBlank = own.value === null || variablesIn(own.value).every((word) => word === "null");
  const hasCall = own.value?.parts.some((part) => typeof part !== "string" && part.kind === "own");
  return isBlank && !hasCall && !variablesUsed(before.slice(index + 1)).has(name) ? own : undefined;
}

/** A closure or an expression may assign it too. */
function assigns(statements: Statement[], name: string): boolean {
  return statements.some(
    (own) =>
      assignedBy(own).includes(name) ||
      (own.kind === "increase" && own.name === name) ||
      mayAssignInside(own, name) ||
      bodiesOf(own).some((body) => assigns(body, name)),
  );
}

function mayAssignInside(statement: Statement, name: string): boolean {
  const code = ownCode(statement);
  const isWritten = new RegExp(`=> \\{|\\+\\+|\\b${name.replaceAll("$", "\\$")} [-+]?= `);
  return code !== null && variablesIn(code).includes(name) && isWritten.test(print(code));
}
