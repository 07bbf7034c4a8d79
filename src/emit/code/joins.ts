// Pairs of statements that a person would write as one.

import { isSameCode, js, print, soleName, variablesIn, type Code } from "./code.js";
import { any, conditional, conditionCode } from "./conditions.js";
import { render } from "./render.js";
import {
  bodiesOf,
  exits,
  returns,
  variablesUsed,
  when,
  type If,
  type Statement,
  type Variable,
} from "./statements.js";

const MAX_JOINED_TEST = 80;
const MAX_CONDITIONAL = 240;

/** Adds a statement, as one with the statement before it where that says the same. */
export function append(statements: Statement[], statement: Statement): void {
  const previous = statements.at(-1);
  const joined = previous && join(previous, statement);
  if (!joined) return void statements.push(statement);
  statements.pop();
  append(statements, joined);
}

/** Makes a `const` of each variable that just one statement assigns, and moves it down to that. */
export function withConstants(statements: Statement[]): Statement[] {
  const rest = [...statements];
  const result: Statement[] = [];
  for (let statement = rest.shift(); statement; statement = rest.shift()) {
    const { name = "" } = statement.kind === "declare" && statement.isSetOnce ? statement : {};
    const index = name === "" ? -1 : rest.findIndex((later) => variablesUsed([later]).has(name));
    const isOnce =
      statement.kind === "declare" && index >= 0 && !assigns(rest.slice(index + 1), name);
    const joined = isOnce ? asConditional(statement as Variable, rest[index] as Statement) : null;
    if (joined) rest[index] = joined;
    else append(result, statement);
  }
  return result;
}

function assigns(statements: Statement[], name: string): boolean {
  return statements.some((statement) =>
    statement.kind === "assign"
      ? statement.name === name
      : bodiesOf(statement).some((body) => assigns(body, name)),
  );
}

function join(first: Statement, second: Statement): Statement | null {
  if (second.kind === "if") return first.kind === "if" ? withSameExit(first, second) : null;
  const isEmptyList =
    first.kind === "declare" && first.value !== null && print(first.value) === "[]";
  if (
    isEmptyList &&
    second.kind === "push" &&
    second.name === first.name &&
    !variablesIn(second.value).includes(first.name)
  )
    return { ...first, value: js`[${second.value}]` };
  const returned = second.kind === "return" && second.value ? soleName(second.value) : null;
  if (!("name" in first) || first.name !== returned || first.kind === "push") return null;
  if (first.kind === "increase") return returns(js`${first.name} + ${first.by}`);
  return first.value && returns(first.value);
}

/** `if (a) return; if (b) return;` is `if (a || b) return;`. */
function withSameExit(first: If, second: If): Statement | null {
  if (first.otherwise.length + second.otherwise.length > 0) return null;
  if (!exits(first.body) || first.body.length > 2) return null;
  const [one, other] = [first, second]
    .map(({ body }) => body.at(-1))
    .map((last) => last && "target" in last && last.target);
  if (one !== other || !isSameCode(render(first.body), render(second.body))) return null;
  const test = any(first.test, second.test);
  return print(conditionCode(test)).length < MAX_JOINED_TEST ? when(test, first.body) : null;
}

/** `let x; if (c) x = a; else x = b;` is `const x = c ? a : b`. */
function asConditional(variable: Variable, statement: Statement): Statement | null {
  const valueOf = (branch: Statement[]): Code | null => {
    const [only, ...others] = branch;
    if (only === undefined) return variable.value;
    if (others.length > 0) return null;
    if (only.kind === "assign") return only.name === variable.name ? only.value : null;
    if (only.kind !== "if") return null;
    const [yes, no] = [valueOf(only.body), valueOf(only.otherwise)];
    return yes && no && conditional(only.test, yes, no);
  };
  const value = valueOf([statement]);
  if (value === null || variablesIn(value).includes(variable.name)) return null;
  const isChain =
    statement.kind === "if" &&
    [...statement.body, ...statement.otherwise].some(({ kind }) => kind === "if");
  if (
    statement.kind === "if" &&
    print(value).length > (isChain ? MAX_JOINED_TEST : MAX_CONDITIONAL)
  )
    return null;
  // Without its type, a tuple would widen to an array and a node's `type` to a string.
  const type =
    variable.keepsType || /[[{]/.test(print(value).replace(/"(\\.|[^"])*"/g, ""))
      ? variable.type
      : null;
  return { ...variable, keyword: "const", value, type, isSetOnce: false };
}
