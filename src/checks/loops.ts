// Everything must be able to come to an end.

import { cycles } from "../analysis/terms/graph.js";
import { allTerms, callsIn, childrenOf, type Program, type Rule } from "../analysis/terms/ir.js";
import { findEmptyMatches, findFinishing } from "../analysis/terms/properties.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { LIMITS } from "../grammar/limits.js";

export function checkRepetitions(program: Program, diagnostics: Diagnostics): void {
  const canBeEmpty = findEmptyMatches(program.rules);
  for (const term of allTerms(program)) {
    if (term.kind !== "repeat") continue;
    const { min, max, at } = term;
    if (min > max)
      diagnostics.error(at, `The count {${min},${max}} runs backward`, `write {${max},${min}}`);
    else if ((max === Infinity ? min : max) > LIMITS.repetitionCount) {
      diagnostics.error(
        at,
        `A count may be at most ${LIMITS.repetitionCount.toLocaleString("en")}`,
        "use * or +, and check the length in a predicate",
      );
    } else if (max === Infinity && childrenOf(term).every(canBeEmpty)) {
      diagnostics.error(
        at,
        `This repeats something that can match nothing, so ${term.code ? "a huge count" : "it"} would never end`,
        "make each round consume something: drop an inner ?, or turn an inner * into +",
      );
    }
  }
}

export function checkRecursion({ rules }: Program, diagnostics: Diagnostics): void {
  const finishes = findFinishing(rules);
  const endless = (rule: Rule): Rule[] =>
    callsIn(rule.body)
      .filter((call) => !finishes(call))
      .map((call) => call.rule);
  const stuck = rules.filter(({ body }) => !finishes(body));
  for (const cycle of new Set(cycles(stuck, endless).values())) {
    const firstInCycle = (among: Rule[]): Rule => among.find((rule) => cycle.has(rule)) as Rule;
    const first = firstInCycle(stuck);
    const path = [first];
    while (new Set(path).size === path.length)
      path.push(firstInCycle(endless(path.at(-1) as Rule)));
    diagnostics.error(
      first.definition.name.at,
      `"${first.display}" can never finish: ${path.map(({ display }) => display).join(" → ")}`,
      "add an alternative that does not lead back, or make the inner use optional",
    );
  }
}
