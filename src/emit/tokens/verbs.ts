// The short methods through which ordinary rules match a token, such as `atName` and `takeName`.

import { isSureAtFirstChar } from "../../analysis/facts/sureness.js";
import { titleOf } from "../../analysis/facts/terminals.js";
import { reachable } from "../../analysis/terms/graph.js";
import { calleesOf, callTo, hasUserCode, termsOf, type Rule } from "../../analysis/terms/ir.js";
import { camelCase } from "../../analysis/terms/words.js";
import { tokenType } from "../../analysis/values/values.js";
import { call, js, type Code } from "../code/code.js";
import { all, ALWAYS, compare, conditional, conditionCode, truthy } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { constant, returns } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "./calls.js";

/** Where a token at the parser's position ends, or NO_MATCH. */
export function tokenEnd(context: ModuleContext, rule: Rule): Code {
  const scan = scannerCall(context, rule, js`this.pos`);
  const mayShow = context.analysis.openings.first(rule.body).acts || hasCode(rule);
  const canUnwind = context.plan.unwinding.terms.size > 0;
  return mayShow && canUnwind ? js`this.hasFailed() ? NO_MATCH : ${scan}` : scan;
}

function hasCode(token: Rule): boolean {
  return termsOf([...reachable([token], ({ body }) => calleesOf(body))]).some(hasUserCode);
}

/** The module keeps those that are called. `isTested`: a rule asks for it before it takes it. */
export function tokenMethodsOf(
  context: ModuleContext,
  rule: Rule,
  isTested: boolean,
): Declaration[] {
  const { analysis, names, constants, types } = context;
  const nameOf = (verb: string): string => names.tokenMethodOf(rule, verb);
  const short = (verb: string, type: string, value: Code): Declaration =>
    method({ name: nameOf(verb), returns: type, body: [returns(value)] });
  const isSure = isSureAtFirstChar(rule.body, analysis);
  const isOverText = analysis.program.grammar.scanner === null;
  // A scan is kept by its position, so nothing else may decide it.
  const isKept =
    isOverText && isTested && !isSure && !hasCode(rule) && analysis.refusable.size === 0;
  const end = isKept ? call(nameOf("find")) : tokenEnd(context, rule);
  const triggers = analysis.canBeEmpty(callTo(rule)) ? null : analysis.openings.triggers(rule.body);
  const fits =
    triggers && isTested && isOverText
      ? constants.unitTest(triggers, js`this.code`, [`${rule.name} start`])
      : ALWAYS;
  const [type, title] = [types.text(tokenType(rule)), stringLiteral(titleOf(rule))];
  const cast = (own: string): string => (type === "string" ? "" : ` as ${own}`);
  return [
    short(
      "sees",
      "boolean",
      conditionCode(isSure ? fits : all(fits, truthy(js`this.matched(${end})`))),
    ),
    short("at", "boolean", js`this.${nameOf("sees")}() || this.miss(${title})`),
    short("eat", "boolean", js`this.eatToken(${end}, ${title})`),
    short(
      "try",
      `${type} | undefined`,
      js`this.tryTake(${end}, ${title})${cast(`${type} | undefined`)}`,
    ),
    short("take", type, js`this.take(${end}, ${title})${cast(type)}`),
    ...(isKept ? keptScan(context, rule) : []),
  ];
}

function keptScan(context: ModuleContext, rule: Rule): Declaration[] {
  const field = context.names.memberFor(
    rule,
    "scan",
    camelCase(`last ${rule.name}`),
    camelCase(`last ${rule.name} scan`),
  );
  const scan = js`this.keepScan(last, ${tokenEnd(context, rule)})`;
  const body = [
    constant("last", js`this.${field}`),
    returns(conditional(compare(js`last.pos`, "===", js`this.pos`), js`last.end`, scan)),
  ];
  return [
    {
      name: field,
      owner: "Parser",
      kind: "field",
      code: js`readonly ${field}: LastScan = { pos: -1, end: NO_MATCH };`,
    },
    method({ name: context.names.tokenMethodOf(rule, "find"), returns: "number", body }),
  ];
}
