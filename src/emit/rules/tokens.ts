// The short methods through which ordinary rules match a token: `takeName`, `tryName`, `eatName`.

import type { Rule } from "../../analysis/terms/ir.js";
import { titleOf } from "../../analysis/facts/terminals.js";
import { tokenType } from "../../analysis/values/values.js";
import type { Named } from "../constants.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "../scanners.js";
import { stringLiteral } from "../code/text.js";

/** The support method behind each verb. */
export const TOKEN_VERBS = { take: "take", try: "tryTake", eat: "eatToken" } as const;

export type TokenVerb = keyof typeof TOKEN_VERBS;

/** All three; the module keeps those that are called. */
export function tokenMethodsOf(context: ModuleContext, rule: Rule): Named[] {
  const expected = stringLiteral(titleOf(rule));
  const type = context.types.text(tokenType(rule));
  const types = { take: type, try: `${type} | undefined`, eat: "boolean" };
  return (["take", "try", "eat"] as const).map((verb) => {
    const name = context.names.tokenMethodOf(rule, verb);
    const call = `this.${TOKEN_VERBS[verb]}(${scannerCall(context, rule, "this.pos")}, ${expected})`;
    const cast = verb === "eat" || type === "string" ? "" : ` as ${types[verb]}`;
    return { name, rule, code: `private ${name}(): ${types[verb]} {\nreturn ${call}${cast};\n}` };
  });
}
