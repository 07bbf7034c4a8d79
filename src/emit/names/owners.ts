// Which rule a set of first characters, or of expected names, is best called after.

import type { CharSet } from "../../grammar/char-set.js";
import type { Analysis } from "../../analysis/analyse.js";
import type { Rule } from "../../analysis/terms/ir.js";
import { leftCallees } from "../../analysis/terms/properties.js";

/** The innermost rule that begins in just this way: a token or a described rule if there is one. */
export type Owners = (opening: CharSet | string[]) => string | undefined;

export function findOwners({ used, openings, canBeEmpty }: Analysis): Owners {
  const keyOf = (opening: CharSet | string[]): string => JSON.stringify(opening.toSorted());
  const owners = new Map<string, string>();
  const rank = ({ isToken, definition }: Rule): number =>
    isToken ? 0 : definition.description === null ? 2 : 1;
  const ranked = used.toSorted((a, b) => rank(a) - rank(b));
  const questions = [
    ({ body }: Rule) => keyOf(openings.first(body).chars),
    ({ body }: Rule) => keyOf(openings.names(body)),
  ];
  for (const question of questions) {
    for (const rule of ranked) {
      const key = question(rule);
      const isInherited = leftCallees(rule.body, canBeEmpty).some(
        (callee) => callee !== rule && question(callee) === key,
      );
      if (!isInherited && !owners.has(key)) owners.set(key, rule.name);
    }
  }
  return (opening) => owners.get(keyOf(opening));
}
