// The names of nodes and their fields, and the arrays that labels collect.

import type { Analysis } from "../analysis/analyse.js";
import { termsOf, type Program } from "../analysis/terms/ir.js";
import { handedUp, labelsOf } from "../analysis/values/labels.js";
import { isNodeKey } from "../analysis/terms/shapes.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { textAt } from "../grammar/source.js";

const OTHER_NAMES = new Map([
  ["start", "from"],
  ["end", "to"],
]);

export function checkFields({ rules, grammar }: Program, diagnostics: Diagnostics): void {
  for (const term of termsOf(rules)) {
    if (term.kind !== "sequence" || (term.result.kind !== "node" && term.result.kind !== "record"))
      continue;
    const type = term.result.kind === "node" ? term.result.type : null;
    if (type === "Error")
      diagnostics.error(
        term.at,
        'The node name "Error" is kept for recovery',
        "give this node another, such as: -> Problem",
      );
    for (const { name, binds } of labelsOf(term)) {
      for (const bind of binds) {
        const at = { ...bind.at, end: bind.at.start + name.length };
        if (name === "__proto__")
          diagnostics.error(at, 'A field cannot be called "__proto__"', "choose another label");
        if (type === null || !isNodeKey(name, grammar.tag)) continue;
        diagnostics.error(
          at,
          `Every node has a field "${name}" already`,
          name === "type"
            ? "choose another label, such as kind, or move the node's name with %tag kind"
            : `choose another label, such as ${OTHER_NAMES.get(name) ?? `${name}Value`}`,
        );
      }
    }
  }
}

export function warnOfUnevenArrays({ program }: Analysis, diagnostics: Diagnostics): void {
  for (const term of termsOf(program.rules)) {
    if (term.kind !== "repeat") continue;
    const written = handedUp(term.body).filter(({ name, binds }) =>
      binds.some(({ at }) => new RegExp(`^@?${name}\\s*:`).test(textAt(at))),
    );
    const uneven = written.find(({ many, optional }) => many || optional);
    const other = written.find((label) => label !== uneven);
    if (!uneven || !other) continue;
    const [first, second] = written.filter((label) => label === uneven || label === other);
    diagnostics.warn(
      term.at,
      `The arrays "${first?.name}" and "${second?.name}" can fall out of step, since a round may add to just one`,
      "label the whole repetition, to get one array of objects",
    );
  }
}
