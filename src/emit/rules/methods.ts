// One method for each ordinary rule.

import { callTo, termsIn, type Rule, type Term } from "../../analysis/terms/ir.js";
import type { Named } from "../constants.js";
import type { ModuleContext } from "../context.js";
import { ruleComment } from "../quoting.js";
import type { Statement } from "../statements.js";
import * as js from "../statements.js";
import { docComment } from "../code/text.js";
import { tidyFunction } from "../tidy.js";
import { writeInvocation } from "./invocations.js";
import type { Destination } from "./place.js";
import { DISCARD, THROWING } from "./place.js";
import { writeOperators } from "./repeats.js";
import { functionPlace, signatureOf } from "./signatures.js";
import { RuleWriter } from "./writer.js";

export function methodsOf(context: ModuleContext, rule: Rule): Named[] {
  const { names, analysis } = context;
  const { body } = rule;
  const name = names.methodOf(rule);
  const signature = signatureOf(context, rule);
  const [destination, exits] = functionPlace(signature, analysis.plan.modeOf(rule) === "soft");
  const method = (
    own: string,
    comment: string,
    parameters: string,
    type: string,
    statements: Statement[],
  ): Named => {
    const code = `${comment}\nprivate ${own}(${parameters}): ${type} {\n${js.render(tidyFunction(statements))}\n}`;
    return { name: own, code };
  };
  const whole = (own: string, comment: string, term: Term): Named => {
    const writer = new RuleWriter(context, rule.name, term);
    return method(own, comment, "", signature.type, [
      ...writer.opening(),
      ...writer.write(term, destination, writer.place(exits)),
    ]);
  };
  if (body.kind !== "climb") return [whole(name, ruleComment(rule), body)];

  const operandName = names.members.claim(`${name}Operand`, `${name}Primary`);
  const writer = new RuleWriter(context, rule.name, body);
  const place = writer.place(exits);
  const hasLevels = termsIn(body).some(
    (term) => term.kind === "call" && term.rule === rule && term.minLevel > 1,
  );
  const minLevel = hasLevels ? place.locals.claim("minLevel", "lowestLevel") : null;
  writer.left = signature.isValued ? place.locals.claim("result", "operand") : "";
  const isDirty = exits.late !== null && analysis.failsLate(body.operand);
  const operand = {
    code: `this.${operandName}()`,
    failure: signature.failure,
    mayBeNull: true,
    isDirty,
  };
  const value: Destination = {
    kind: "declare",
    name: signature.failure === "none" ? writer.left : place.locals.claim("operand", "first"),
    type: "",
    keepsType: false,
  };
  const first =
    signature.isValued && signature.failure === "none"
      ? [js.variable(writer.left, operand.code, context.names.typeOfRule(rule))]
      : [
          ...writeInvocation(
            writer,
            body.operand,
            operand,
            signature.isValued ? value : DISCARD,
            place,
          ),
          ...(signature.isValued
            ? [js.variable(writer.left, value.name, context.names.typeOfRule(rule))]
            : []),
        ];
  const statements = [
    ...writer.opening(),
    ...first,
    writeOperators(writer, body, minLevel, destination, place),
  ];
  return [
    method(name, ruleComment(rule), minLevel ? `${minLevel} = 1` : "", signature.type, statements),
    whole(
      operandName,
      docComment([`The alternatives of ${rule.name} that do not begin with it.`]),
      body.operand,
    ),
  ];
}

/** Statements that parse one rule from the outside, and return its value or throw. */
export function startStatements(context: ModuleContext, rule: Rule): Statement[] {
  const call = callTo(rule);
  const writer = new RuleWriter(context, rule.name, call);
  return tidyFunction(writer.write(call, { kind: "return" }, writer.place(THROWING)));
}
