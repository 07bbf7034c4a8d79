// Rewrites jumps out of blocks as `if` and `else`.

import { declaredBy, exits, jumpsTo, mapBodies, when } from "./statements.js";
import type { Statement, Target } from "./statements.js";

/** A block that only gives its variables a scope. */
export function scopeOf(body: Statement[]): Statement {
  return { kind: "block", target: { name: "" }, body };
}

/**
 * The statements of the block `target` without its jumps; null if `if` and `else` cannot do.
 * `if (a) break; b();` becomes `if (a) {} else b();`.
 */
export function withoutJumps(statements: Statement[], target: Target): Statement[] | null {
  const index = statements.findIndex((statement) => jumpsTo(target, [statement]));
  const jumper = statements[index];
  if (jumper === undefined) return statements;
  const [before, rest] = [statements.slice(0, index), statements.slice(index + 1)];
  if (jumper.kind === "break") return before;
  if (jumper.kind === "block" && rest.length === 0) {
    const body = withoutJumps(retarget(jumper.body, jumper.target, target, "break"), target);
    return body && [...before, scopeOf(body)];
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

/** Makes each `break` out of `from` a jump to `to`. */
export function retarget(
  statements: Statement[],
  from: Target,
  to: Target,
  kind: "break" | "continue",
): Statement[] {
  return statements.map((statement) => {
    if (statement.kind === "break" && statement.target === from) return { kind, target: to };
    return mapBodies(statement, (body) => retarget(body, from, to, kind));
  });
}
