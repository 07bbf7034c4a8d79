// A term as an arrow function, for a support method to call.

import type { Term } from "../../analysis/terms/ir.js";
import { js, verbatim, type Code } from "../code/code.js";
import { render } from "../code/render.js";
import type { Statement } from "../code/statements.js";
import { tidy } from "../code/tidy.js";
import { nestedScope, RETURN, type Scope, type Writer } from "./scope.js";

export function closureOf(writer: Writer, term: Term, isWanted: boolean, scope: Scope): Code {
  const parameter = writer.parameterOf(term);
  if (parameter && !parameter.isLiteral) return js`${parameter.use(isWanted)}`;
  const destination = isWanted ? RETURN : ({ kind: "finish", value: null } as const);
  const body = writer.write(term, destination, { ...nestedScope(scope), sequenceStart: null });
  return arrowOf(body, isWanted && !hasOwnType(term) ? writer.typeOf(term) : null);
}

/** Without a `type`, a literal that a function returns would widen to a string. */
export function arrowOf(statements: Statement[], type: string | null): Code {
  const body = tidy(statements);
  const last = body.at(-1);
  if (last?.kind === "return" && last.value === null) body.pop();
  const [only] = body;
  const head = verbatim(type === null ? "()" : `(): ${type.includes("=>") ? `(${type})` : type}`);
  return only?.kind === "return" && only.value
    ? js`${head} => (${only.value})`
    : js`${head} => {\n${render(body)}\n}`;
}

function hasOwnType(term: Term): boolean {
  if (term.kind === "recover" || term.kind === "skipping") return hasOwnType(term.body);
  return term.kind === "call" || term.kind === "text";
}
