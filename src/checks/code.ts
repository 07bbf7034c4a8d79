// Faults in user code that show without its types.

import { factsOf, typeSyntaxError, type SyntaxFault } from "../analysis/code/user-code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Code, type Expression, type Grammar } from "../grammar/model.js";
import { placeWithin } from "../grammar/source.js";
import { checkLabelUses } from "./scope.js";

const COUNT = /^[ ,]*\d[\d ,]*$/;
const BARE_OBJECT =
  /^\s*(\.\.\.|[\w$]+\s*,|([\w$]+|"[^"]*"|'[^']*')\s*:(?!\s*(for|while|do|switch)\b))/;

/** Whether the compiler could only repeat what is reported here about a rule's code. */
export function isRefused(code: Code): boolean {
  return BARE_OBJECT.test(code.text) || factsOf(code).syntaxError !== null;
}

/** Tells whether what all code depends on is sound: the declarations, the state and the types. */
export function checkCode(grammar: Grammar, diagnostics: Diagnostics): boolean {
  const refused = checkLabelUses(grammar, diagnostics);
  const types = [grammar.options, ...grammar.rules.map(({ returns }) => returns)];
  const results = [
    refused.size === 0,
    ...[...grammar.code, ...grammar.setup].map((code) =>
      parses(code, factsOf(code, true).syntaxError),
    ),
    ...types.map(
      (type) => !type || parses(type, typeSyntaxError(type), "write a TypeScript type here"),
    ),
    !grammar.state || checkValue(grammar.state),
    !grammar.scanner || checkValue(grammar.scanner),
  ];
  for (const expression of allExpressions(grammar)) {
    if ("code" in expression) checkValue(expression.code);
    if (expression.kind === "sequence" && expression.action)
      checkAction(expression.action, expression.elements.at(-1));
    if (expression.kind === "update" && grammar.state === null) {
      diagnostics.error(
        expression.at,
        "There is no state to update",
        "give it a first value: %state { … }",
      );
      results.push(false);
    }
  }
  return results.every(Boolean);

  function checkAction(code: Code, last: Expression | undefined): void {
    // Nobody means a count by `"zero" { 0 }`, though they may by `\d { 4 }`.
    const operand = last?.kind === "labelled" ? last.body : last;
    const isNumber = /^ +\d+ +$/.test(code.text) && operand?.kind !== "class";
    if (isNumber || !COUNT.test(code.text)) return void checkValue(code);
    const count = code.text.replaceAll(" ", "");
    const asNumber = /^\d+$/.test(count) ? `, or { (${count}) } for the number` : "";
    diagnostics.error(
      braces(code),
      "These braces look like a count, but do not touch what they repeat",
      `write {${count}} with no space before it${asNumber}`,
    );
  }

  function checkValue(code: Code): boolean {
    if (refused.has(code)) return false;
    if (BARE_OBJECT.test(code.text)) {
      const text = code.text.length < 40 && !code.text.includes("\n") ? code.text.trim() : "…";
      diagnostics.error(
        braces(code),
        "These braces hold code, not an object",
        `write { ({ ${text} }) }`,
      );
      return false;
    }
    const { isExpression, syntaxError } = factsOf(code);
    if (!parses(code, syntaxError)) return false;
    if (!grammar.untyped && !isExpression && !/\b(return|throw|error)\b/.test(code.text)) {
      diagnostics.warn(
        braces(code),
        "This code gives no value",
        "write an expression without a semicolon, or add `return`",
      );
    }
    return true;
  }

  function parses(
    code: Code,
    fault: SyntaxFault | null,
    fix = "the braces must hold valid TypeScript",
  ): boolean {
    if (fault === null) return true;
    const at = placeWithin(code.at, fault.start, fault.length);
    diagnostics.error(at, fault.message.replace(/\.$/, ""), fault.fix ?? fix);
    return false;
  }
}

function braces({ at }: Code): Code["at"] {
  return { ...at, start: at.start - 1, end: at.end + 1 };
}
