// Faults in user code that show without its types.

import { factsOf } from "../analysis/user-code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Code, type Grammar } from "../grammar/model.js";

const COUNT = /^[ ,]*\d[\d ,]*$/;
const BARE_OBJECT =
  /^\s*(\.\.\.|[\w$]+\s*,|([\w$]+|"[^"]*"|'[^']*')\s*:(?!\s*(for|while|do|switch)\b))/;
const EXPORTED = new Set([
  "parse",
  "parseTolerant",
  "parsePrefix",
  "locate",
  "ParseError",
  "ParseOptions",
  "Span",
  "ErrorNode",
  "Tolerant",
]);

/** Tells whether all of it parses. */
export function checkCode(grammar: Grammar, diagnostics: Diagnostics): boolean {
  const results = [...grammar.code, ...grammar.setup].map(checkDeclarations);
  if (grammar.state) results.push(checkValue(grammar.state));
  for (const expression of allExpressions(grammar)) {
    if ("code" in expression) results.push(checkValue(expression.code));
    if (expression.kind === "sequence" && expression.action)
      results.push(checkAction(expression.action));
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

  function checkAction(code: Code): boolean {
    if (!COUNT.test(code.text)) return checkValue(code);
    const count = code.text.replaceAll(" ", "");
    const asNumber = /^\d+$/.test(count) ? `, or { (${count}) } for the number` : "";
    diagnostics.error(
      braces(code),
      "These braces look like a count, but do not touch what they repeat",
      `write {${count}} with no space before it${asNumber}`,
    );
    return false;
  }

  function checkValue(code: Code): boolean {
    if (BARE_OBJECT.test(code.text)) {
      const text = code.text.length < 40 && !code.text.includes("\n") ? code.text.trim() : "…";
      diagnostics.error(
        braces(code),
        "These braces hold code, not an object",
        `write { ({ ${text} }) }`,
      );
      return false;
    }
    if (!parses(code, false)) return false;
    if (
      !grammar.untyped &&
      !factsOf(code).isExpression &&
      !/\b(return|throw|error)\b/.test(code.text)
    ) {
      diagnostics.warn(
        braces(code),
        "This code gives no value",
        "write an expression without a semicolon, or add `return`",
      );
    }
    return true;
  }

  function checkDeclarations(code: Code): boolean {
    if (!parses(code, true)) return false;
    const clashes = grammar.code.includes(code)
      ? factsOf(code, true).declarations.filter(({ name }) => EXPORTED.has(name))
      : [];
    for (const { name, start } of clashes) {
      const at = {
        ...code.at,
        start: code.at.start + start,
        end: code.at.start + start + name.length,
      };
      diagnostics.error(
        at,
        `The generated module has a "${name}" of its own`,
        "choose another name",
      );
    }
    return clashes.length === 0;
  }

  function parses(code: Code, asModule: boolean): boolean {
    const error = factsOf(code, asModule).syntaxError;
    if (error === null) return true;
    const start = code.at.start + error.start;
    diagnostics.error(
      { ...code.at, start, end: start + error.length },
      error.message.replace(/\.$/, ""),
      "the braces must hold valid TypeScript",
    );
    return false;
  }
}

function braces({ at }: Code): Code["at"] {
  return { ...at, start: at.start - 1, end: at.end + 1 };
}
