// What a Peggy grammar's JavaScript may not do, if it is to be converted.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import { placeWithin } from "../../grammar/source.js";
import { callsWithTypeArguments } from "./javascript.js";
import { factsAbout, type Script } from "./scopes.js";

/** The variables of Peggy's parsers that can be read. */
export const POSITIONS = ["peg$savedPos", "peg$currPos"];

export function checkScript(script: Script, diagnostics: Diagnostics): void {
  const { code, free } = script;
  const { syntaxError, uses, assigned } = factsAbout(script);
  if (syntaxError) {
    const at = placeWithin(code.at, syntaxError.start, syntaxError.length);
    const message = syntaxError.message.replace(/\.$/, "");
    diagnostics.error(at, message, "the braces must hold valid JavaScript");
    return;
  }
  for (const start of callsWithTypeArguments(code.text))
    diagnostics.warn(
      placeWithin(code.at, start, 1),
      "After conversion this is a call with type arguments, not a comparison",
      "if it compares, put the first comparison in parentheses",
    );
  for (const { name, start, hasOwnThis } of uses) {
    if (!free.has(name)) continue;
    const at = placeWithin(code.at, start, name.length);
    if (POSITIONS.includes(name)) {
      if (assigned.has(name))
        diagnostics.error(
          at,
          `Code that sets "${name}" cannot be converted`,
          "match the text with a rule or a lookahead",
        );
    } else if (name.startsWith("peg$"))
      diagnostics.error(
        at,
        `"${name}" belongs to the inside of Peggy's parsers, and cannot be converted`,
        "use text(), location(), offset() or input",
      );
    else if (name === "arguments" && !hasOwnThis)
      diagnostics.error(
        at,
        `Reading labels through "arguments" cannot be converted`,
        "use their names",
      );
    else if (name === "eval")
      diagnostics.warn(
        at,
        "After conversion, eval sees no labels, helpers or variables of the initializer",
      );
  }
}

export function checkInitializer(script: Script, diagnostics: Diagnostics): void {
  for (const { name, start } of factsAbout(script).declarations) {
    if (name !== "input" && name !== "options") continue;
    diagnostics.error(
      placeWithin(script.code.at, start, name.length),
      `This hides the parser's own "${name}", which cannot be converted`,
      "choose another name",
    );
  }
}
