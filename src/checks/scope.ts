// Labels that user code names, but cannot read.

import { factsOf, HELPERS } from "../analysis/code/user-code.js";
import { KEYWORDS } from "../analysis/code/keywords.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { allParts, labelsIn, type Code, type Expression, type Grammar } from "../grammar/model.js";
import { placeWithin } from "../grammar/source.js";

/** Gives the code that it has refused, about which other checks need say no more. */
export function checkLabelUses(grammar: Grammar, diagnostics: Diagnostics): Set<Code> {
  const refused = new Set<Code>();
  const declared = new Set(
    [...grammar.code, ...grammar.setup]
      .flatMap((code) => factsOf(code, true).declarations)
      .map(({ name }) => name),
  );
  const refuse = (code: Code, start: number, name: string, message: string, fix: string): void => {
    diagnostics.error(placeWithin(code.at, start, name.length), message, fix);
    refused.add(code);
  };

  for (const { body } of grammar.rules) {
    const labels = labelsIn(body);
    const reserved = [...labels].filter((name) => KEYWORDS.has(name));
    for (const code of reserved.length > 0 ? codeIn(body) : []) {
      const { uses, syntaxError } = factsOf(code);
      for (const name of reserved) {
        const start = syntaxError
          ? code.text.search(new RegExp(String.raw`(?<![\w$.])${name}(?![\w$]|\s*[:({]| +\w)`))
          : (uses.find((use) => use.name === name && !grammar.untyped)?.start ?? -1);
        const message = `Code cannot read the label "${name}", which is a reserved word`;
        if (start >= 0) refuse(code, start, name, message, "rename the label");
      }
    }
    for (const argument of allParts(body).flatMap((part) =>
      part.kind === "reference" ? part.args : [],
    )) {
      const own = labelsIn(argument);
      for (const code of codeIn(argument)) {
        for (const { name, start } of factsOf(code).uses) {
          if (!labels.has(name) || own.has(name) || declared.has(name) || HELPERS.has(name))
            continue;
          const message = `Code in an argument cannot read the label "${name}" outside it`;
          refuse(code, start, name, message, "move the code out of the argument");
        }
      }
    }
  }
  return refused;
}

function codeIn(expression: Expression): Code[] {
  return allParts(expression).flatMap((part) =>
    "code" in part ? part.code : (part.kind === "sequence" && part.action) || [],
  );
}
