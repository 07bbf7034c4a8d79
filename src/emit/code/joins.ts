// Pairs of statements that a person would write as one.

import { isSameCode, js, print, soleName, variablesIn, type Code } from "./code.js";
import { any, conditional, conditionCode } from "./conditions.js";
import { render } from "./render.js";
import { exits, returns, when, type If, type Statement, type Variable } from "./statements.js";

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

function join(first: Statement, second: Statement): Statement | null {
  if (second.kind === "if") {
    if (first.kind === "declare" && first.isSetOnce) return asConditional(first, second);
    return first.kind === "if" ? withSameExit(first, second) : null;
  }
  if (first.kind === "declare" && first.isSetOnce && second.kind === "assign")
    return asConditional(first, second);
  const returned = second.kind === "return" && second.value ? soleName(second.value) : null;
  if (!("name" in first) || first.name !== returned) return null;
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
  if (statement.kind === "if" && print(value).length > MAX_CONDITIONAL) return null;
  const type = variable.keepsType ? variable.type : null;
  return { ...variable, keyword: "const", value, type, isSetOnce: false };
}
