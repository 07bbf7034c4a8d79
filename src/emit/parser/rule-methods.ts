// The method of an ordinary rule.

import { termsIn, written, type Rule, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { call, joined, js, type Code } from "../code/code.js";
import { attempted, compare, truthy } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { ruleComment } from "../code/quoting.js";
import { returns, run, variable, when, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { memoryOf } from "../tokens/calls.js";
import { skipModeName } from "../tokens/skipping.js";
import { arrowOf } from "./closures.js";
import { decisionFor, rounds } from "./loops.js";
import { hasLevels } from "./operator-tables.js";
import type { RuleDraft, Ruleset } from "./ruleset.js";
import { deliver, DISCARD, RETURN, type Destination, type Scope } from "./scope.js";
import { MethodWriter } from "./writer.js";

/** The rule's own method, and then those of its parts. `describe` can add to a generic one's signature. */
export function ruleMethods(
  ruleset: Ruleset,
  draft: RuleDraft,
  name: string,
  signature?: (body: Statement[]) => { generics: string; parameters: string[]; returns: string },
): Declaration[] {
  const { context, owner } = ruleset;
  const { rule } = draft;
  const { body: term } = rule;
  const isValued = context.analysis.valued.has(rule.origin ?? rule);
  const writer = new MethodWriter(ruleset, draft, term);
  if (term.kind === "climb" && term.operand.kind !== "call" && term.operand.kind !== "skipping")
    writer.outline(term.operand);
  const destination: Destination = isValued ? RETURN : { kind: "finish", value: null };
  const statements = writer.fitted(() => {
    const opening = writer.open();
    const scope = writer.withStart(opening);
    const parsed =
      term.kind === "climb"
        ? writeClimb(writer, term, destination, scope)
        : writer.write(term, destination, scope);
    return [...opening.statements, ...parsed];
  });
  const { level } = writer.variables;
  const type = isValued ? context.types.text({ kind: "rule", rule: rule.origin ?? rule }) : "void";
  const own = signature?.(statements) ?? {
    parameters: level ? [`${level} = 0`] : [],
    returns: type,
  };
  const again = call(name, level);
  const body = protectedBody(ruleset, rule, writer.shortened(name, statements, type, []), {
    type: own.returns,
    level,
    again,
  });
  const main = method(
    { name, comment: ruleComment(rule, draft.generic !== null), ...own, body },
    owner,
  );
  const memory = memoryOf(context, rule, ruleset.verb);
  const keeps = context.plan.remembered.get(rule) === "always" ? "{ keepsLatest: true }" : null;
  const field: Declaration = {
    name: memory,
    owner,
    kind: "field",
    code: js`readonly ${memory} = new Memory(${joined([arrowTo(again, own.returns, level), keeps])});`,
  };
  return [main, field, ...[...draft.parts.values()].filter((part) => part !== null)];
}

function arrowTo(call: Code, type: string, parameter: string | null = null): Code {
  return type === "void"
    ? js`(${parameter ?? ""}) => { ${call}; }`
    : js`(${parameter ?? ""}) => ${call}`;
}

/**
 * Adds what keeps a recursion in bounds: its memory, its growing, or its stop after a failure.
 * `again` calls the method itself. That is much faster than to make its whole body a closure.
 */
function protectedBody(
  ruleset: Ruleset,
  rule: Rule,
  body: Statement[],
  { type, level, again }: { type: string; level: string | null; again: Code },
): Statement[] {
  const { plan } = ruleset.context;
  const memory = plan.remembered.has(rule)
    ? js`this.${memoryOf(ruleset.context, rule, ruleset.verb)}`
    : null;
  const ending = (code: Code): Statement[] =>
    type === "void" ? [run(code), returns(null)] : [returns(code)];
  if (rule.grows) {
    const parse = arrowOf(body, type === "void" ? null : type);
    return ending(call("grow", stringLiteral(rule.name), parse, memory));
  }
  const guards: Statement[] = [];
  if (plan.ownSkipping.has(rule)) {
    const mode = stringLiteral(skipModeName(rule.skipping));
    const changing = call("withSkipping", mode, arrowTo(again, type));
    guards.push(when(compare(js`this.skipping`, "!==", mode), ending(changing)));
  }
  if (memory)
    guards.push(when(attempted(call("needs", memory)), ending(call("recall", memory, level))));
  else if (plan.unwinding.stoppers.has(rule))
    guards.push(
      when(truthy(js`this.hasFailed()`), [returns(type === "void" ? null : js`this.fail()`)]),
    );
  return [...guards, ...body];
}

/** An operand, and then a loop that extends it by operators that bind tightly enough. */
function writeClimb(
  writer: MethodWriter,
  climb: TermOf<"climb">,
  destination: Destination,
  outer: Scope,
): Statement[] {
  const { rule, variables } = writer;
  variables.level = hasLevels(rule) ? outer.locals.claim("level", "minLevel") : null;
  variables.types.set(variables.level ?? "", "number");
  const left = destination.kind === "return" ? outer.locals.claim(...leftNames(climb)) : null;
  const type = writer.context.types.text({ kind: "rule", rule: rule.origin ?? rule });
  const operand = writer.write(
    climb.operand,
    left ? { kind: "assign", name: left } : DISCARD,
    outer,
  );
  const [first, ...others] = operand;
  const isOne = first?.kind === "assign" && others.length === 0;
  const declaration = left ? [variable(left, isOne ? first.value : null, type)] : [];
  variables.left = left;
  variables.types.set(left ?? "", type);
  const scope = { ...outer, here: null, begun: outer.here };
  const decision = decisionFor(writer, (climb.operators[0] as { body: Term }).body);
  const ending = deliver(destination, left ?? "");
  const loop = rounds(
    writer,
    decision,
    left ? { kind: "assign", name: left } : DISCARD,
    scope,
    decision.way.kind === "each" ? ending : undefined,
  );
  return [...declaration, ...(isOne ? [] : operand), loop, ...ending];
}

/** An action that stays in the loop may have a label called "left" for the same value. */
function leftNames(climb: Term): string[] {
  const hasActions = termsIn(written(climb)).some(
    (term) => term.kind === "sequence" && term.result.kind === "action",
  );
  return hasActions ? ["result", "operand"] : ["left", "result", "operand"];
}
