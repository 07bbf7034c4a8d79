// The method that matches a name from %tokens, `.`, or one of those less some literals.

import type { Rule } from "../../analysis/terms/ir.js";
import { kindOf } from "../../analysis/terms/scanned.js";
import { call, js } from "../code/code.js";
import { conditional } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { constant, returns } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { isAmongLiterals } from "../tokens/calls.js";

export function typeMatcher(context: ModuleContext, rule: Rule): Declaration {
  const { token, excluded = [] } = kindOf(rule) ?? {};
  const match = token?.type
    ? call("matchType", "pos", stringLiteral(token.type))
    : call("matchAny", "pos");
  const isExcluded = isAmongLiterals(context, excluded, ["pos", "end"], token?.type ?? "token");
  const body =
    excluded.length === 0
      ? [returns(match)]
      : [constant("end", match), returns(conditional(isExcluded, js`NO_MATCH`, "end"))];
  const name = context.names.methodOf(rule);
  return method({ name, parameters: ["pos: number"], returns: "number", body });
}
