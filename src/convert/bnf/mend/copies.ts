// Copies of a rule that were made for different callers often end up alike.

import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Rule } from "../model.js";
import type { Language } from "./language.js";

/** Leaves each copy that is like an earlier rule without callers. */
export function mergeCopies(grammar: Grammar): void {
  const sources = new Set(
    grammar.rules.flatMap(({ isCopy, source }) => (isCopy && source ? [source] : [])),
  );
  const rules = grammar.rules.filter((rule) => rule.isCopy || sources.has(rule));
  // All of one source count as alike at first, and are told apart until nothing changes.
  let likeness = new Map(
    rules.map((rule) => [rule.name, (rule.isCopy ? (rule.source as Rule) : rule).name]),
  );
  for (let size = 0; size !== new Set(likeness.values()).size;) {
    const known = likeness;
    size = new Set(known.values()).size;
    const firsts = new Map<string, string>();
    likeness = new Map(
      rules.map(({ name, body }) => {
        const key = `${known.get(name)} ${model.shapeOf(body, (own) => known.get(own) ?? own)}`;
        if (!firsts.has(key)) firsts.set(key, name);
        return [name, firsts.get(key) as string];
      }),
    );
  }
  for (const { body } of grammar.rules)
    for (const part of model.referencesIn(body, model.writtenChildrenOf))
      part.name = likeness.get(part.name) ?? part.name;
}

/** A start rule or token that got a copy for that use must still go by its own name, so the two swap. */
export function restoreRootNames({ grammar, roots }: Language): void {
  for (const { kind, expression, rule } of roots) {
    if (kind === "excluded" || expression.kind !== "reference" || expression.name === rule.name)
      continue;
    const copy = grammar.target(expression);
    const swapped = new Map([
      [rule.name, copy.name],
      [copy.name, rule.name],
    ]);
    // Where tokens are mended, the other rules are the callers that the root stands for.
    const callers = grammar.rules.filter(({ isToken }) => kind === "start" || isToken);
    const sites = new Set(
      callers.flatMap(({ body }) => model.referencesIn(body, model.writtenChildrenOf)),
    );
    for (const site of sites) site.name = swapped.get(site.name) ?? site.name;
    [rule.body, copy.body] = [copy.body, rule.body];
  }
  grammar.refresh();
}
