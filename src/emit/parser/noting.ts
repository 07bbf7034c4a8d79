// A subclass of the parser that accepts the same text, and logs where chosen terms have matched.

import { withNotes, type Notes, type Variant } from "../../analysis/plan/noting.js";
import { planParser } from "../../analysis/plan/plan.js";
import type { Rule } from "../../analysis/terms/ir.js";
import { js } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";
import type { ModuleContext } from "../context.js";
import type { Addition } from "../support/choose.js";
import { tokenMethodsOf } from "../tokens/verbs.js";
import { entryMethod } from "./entry.js";
import { Rules } from "./rules.js";

export interface Subclass {
  /** The class, and the word with which the names of its rule methods begin. */
  owner: string;
  verb: string;
  variant: Variant;
  /** The rules that it may start from, if those are more than the grammar's. */
  starts?: Rule[];
}

/** After `run`, `entriesOf(parser.logged)` gives the log. */
export function notingClass(
  outer: ModuleContext,
  noting: Omit<Subclass, "variant"> & { notes: Notes },
): Addition {
  return parserSubclass(outer, { ...noting, variant: withNotes(noting.notes) });
}

export function parserSubclass(outer: ModuleContext, subclass: Subclass): Addition {
  const { owner, verb, variant, starts = outer.analysis.program.starts } = subclass;
  const { analysis } = outer;
  const asWritten = { ...analysis, program: { ...analysis.program, starts } };
  const plan = planParser(asWritten, outer.plan.lexicon, variant);
  // The scanners are those of the base class.
  const tokens = analysis.used.filter(({ isToken }) => isToken);
  for (const token of tokens) {
    const need = outer.plan.remembered.get(token);
    if (need) plan.remembered.set(token, need);
    else plan.remembered.delete(token);
  }
  const context = { ...outer, plan };
  const rules = new Rules(context, owner, verb);
  const name = { parts: [{ kind: "support", name: owner }] } as const;
  const own: Declaration[] = [
    { name: owner, kind: "class", code: js`class ${name} extends Parser` },
    entryMethod(rules),
    ...rules.methods(),
  ];
  // It may test a token that the base class only takes, or backtrack where that does not.
  const unwindsAlone = plan.unwinding.terms.size > 0 && outer.plan.unwinding.terms.size === 0;
  const verbs = tokens
    .filter((token) => unwindsAlone || rules.testedTokens.has(token))
    .flatMap((token) => tokenMethodsOf(context, token, rules.testedTokens.has(token)))
    .map((member) => ({ ...member, owner }));
  return { groups: [[...own, ...verbs]], exports: [], bases: [[owner, "Parser"]] };
}
