// Joins definitions into rules, and gives every reference its rule's own spelling.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { SourceFile } from "../../grammar/source.js";
import { partsIn, type Definition, type Rule } from "./model.js";

export interface Dialect {
  /** Names with the same key are the same name. */
  keyOf: (name: string) => string;
  /** Rules that a grammar may use without defining them. */
  builtIn: Definition[];
  /** What the notation calls text that is meant for people. */
  prose: string;
}

export function resolveRules(
  definitions: Definition[],
  { keyOf, builtIn, prose }: Dialect,
  file: SourceFile,
  diagnostics: Diagnostics,
): Map<string, Rule> {
  const rules = new Map<string, Rule>();
  const builtInFor = (key: string): Definition | undefined =>
    builtIn.find(({ name }) => keyOf(name) === key);
  const add = ({ name, at, alternatives }: Definition): Rule => {
    const rule = rules.get(keyOf(name)) ?? { name, at, body: { kind: "choice", alternatives: [] } };
    rule.body.alternatives = rule.body.alternatives.concat(alternatives.map(({ body }) => body));
    rules.set(keyOf(name), rule);
    return rule;
  };
  const defined = new Set<string>();
  for (const definition of definitions) {
    const { name, at, isAddition } = definition;
    if (!isAddition && defined.has(keyOf(name)))
      diagnostics.error(
        { file, ...at },
        `"${name}" is already defined`,
        "rename one, or join the two",
      );
    if (!isAddition) defined.add(keyOf(name));
    const extended = isAddition && !rules.has(keyOf(name)) && builtInFor(keyOf(name));
    if (extended) add({ ...extended, at });
    add(definition);
  }
  for (const rule of rules.values()) {
    for (const part of partsIn(rule.body)) {
      if (part.kind === "prose") {
        diagnostics.error(
          { file, ...(part.at ?? rule.at) },
          `"${rule.name}" holds ${prose}, which no parser can be made from`,
          "replace it with the characters or rules that it describes",
        );
      }
      if (part.kind !== "reference") continue;
      const key = keyOf(part.name);
      const standard = rules.has(key) ? undefined : builtInFor(key);
      const target = standard ? add({ ...standard, at: rule.at }) : rules.get(key);
      if (standard && target) target.heading = "Core rules of RFC 5234";
      if (target) part.name = target.name;
      else diagnostics.error({ file, ...part.at }, `There is no rule called "${part.name}"`);
    }
  }
  return new Map([...rules.values()].map((rule) => [rule.name, rule]));
}
