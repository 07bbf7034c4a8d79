// A token's value is its text, so it has no use for anything that builds a value.

import { termsIn, type Program } from "../analysis/terms/ir.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { allExpressions, type Expression, type Grammar } from "../grammar/model.js";
import type { Place } from "../grammar/source.js";

const MOVE_IT = "move it to an ordinary rule that uses the token";

export function checkTokens(grammar: Grammar, diagnostics: Diagnostics): void {
  const tokens = grammar.rules.filter(({ isToken }) => isToken);
  for (const { skipping, returns } of tokens) {
    if (skipping)
      diagnostics.error(
        skipping.at,
        "A token never skips",
        "remove `skipping`, or the word `token`",
      );
    if (returns)
      diagnostics.error(
        returns.at,
        "A token's value is always its text",
        "remove `returns`, or the word `token`",
      );
  }
  for (const expression of allExpressions({ ...grammar, rules: tokens })) {
    const [what, at = expression.at] = forbiddenPart(expression) ?? [];
    if (what) diagnostics.error(at, `A token cannot hold ${what}`, MOVE_IT);
  }
}

/** What reaches a token through its parameters shows only once they are expanded. */
export function checkTokenArguments({ rules }: Program, diagnostics: Diagnostics): void {
  for (const { isToken, definition, body } of rules) {
    if (!isToken || definition.parameters.length === 0) continue;
    const args = termsIn(body).filter(({ parameter }) => parameter !== undefined);
    for (const term of new Set(args.flatMap((argument) => termsIn(argument)))) {
      if (term.kind === "call" && !term.rule.isToken) {
        const { text } = term.rule.definition.name;
        diagnostics.error(
          term.at,
          `The token "${definition.name.text}" cannot use the ordinary rule "${text}"`,
          `make that a token too: token ${text} = …`,
        );
      }
      const buildsValue =
        ["compute", "recover", "update"].includes(term.kind) ||
        (term.kind === "sequence" && term.ownsLabels && term.result.kind !== "none");
      if (!buildsValue) continue;
      diagnostics.error(
        term.at,
        `The token "${definition.name.text}" can only be given text to match`,
        MOVE_IT,
      );
      break;
    }
  }
}

function forbiddenPart(expression: Expression): [string, Place?] | null {
  switch (expression.kind) {
    case "labelled":
      return expression.picked ? ["@"] : null;
    case "computed":
      return ["a computed field"];
    case "recover":
      return ["%recover"];
    case "update":
      return ["%update"];
    case "sequence":
      if (expression.action) return ["an action", expression.action.at];
      return expression.node && ["a node name", expression.node.at];
    default:
      return null;
  }
}
