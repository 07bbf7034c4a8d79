// The types that tell where a tolerant parse may put error nodes.

import type { Analysis } from "../../analysis/analyse.js";
import { callsIn, ordinary, termsOf } from "../../analysis/terms/ir.js";
import { isComputed, labelsOf } from "../../analysis/values/labels.js";
import type { ModuleContext } from "../context.js";
import { stringLiteral } from "../code/text.js";

export function tolerantTypes({
  analysis,
  names,
}: Pick<ModuleContext, "analysis" | "names">): string {
  const places = new Set<string>();
  for (const { name, sequences } of analysis.values.nodes.values()) {
    for (const label of sequences.flatMap(labelsOf)) {
      const { whole, items } = analysis.recovery.breakageOf(label);
      const isMixed = label.binds.some((bind) => analysis.recovery.hidesErrors(bind));
      if ((whole && !isComputed(label)) || isMixed) places.add(`${name}.${label.name}`);
      if (items || isMixed) places.add(`${name}.${label.name}[]`);
    }
  }
  const { starts, grammar } = analysis.program;
  if (
    starts.some(
      ({ body }) => analysis.recovery.mayListErrors(body) || analysis.recovery.hidesErrors(body),
    )
  )
    places.add("[]");
  const [breakable, mapped] = [names.support("Breakable"), names.support("Within")];
  // A mapped type is worked out at once, which never ends for an array or tuple that holds itself.
  const items = names.support("ItemsAt");
  const inner = (type: string): string => `Tolerant<${type}, ${items}<At>>`;
  const tuples = tupleLengths(analysis).map((length) => {
    const holes = Array.from({ length }, (_, index) => index);
    return `T extends [${holes.map(() => "unknown").join(", ")}] ? [${holes.map((index) => inner(`T[${index}]`)).join(", ")}] :`;
  });
  return `/** The fields, and the items of fields, that may be an error node. */
type ${breakable} = ${[...places].map(stringLiteral).join(" | ") || "never"};

/** A value as \`parseTolerant\` gives it. */
export type Tolerant<T, At extends string = ""> = ${mapped}<T, At> | (At extends ${breakable} ? ErrorNode : never);

type ${items}<At extends string> = At extends \`\${string}[]\` ? At : \`\${At}[]\`;

type ${mapped}<T, At extends string> = T extends { ${grammar.tag}: infer Name extends string } & Span
  ? { [Key in keyof T]: Tolerant<T[Key], \`\${Name}.\${Key & string}\`> }
  : ${tuples.join(" ")} T extends unknown[]
    ? number extends T["length"] ? ${inner("T[number]")}[] : { [Index in keyof T]: ${inner("T[Index]")} }
    : T extends { [key: string]: unknown }
      ? { [Key in keyof T]: Tolerant<T[Key], At> }
      : T;`;
}

function tupleLengths({ used }: Analysis): number[] {
  const lengths = termsOf(ordinary(used))
    .filter((term) => term.kind === "sequence" && callsIn(term).some(({ rule }) => !rule.isToken))
    .map((term) =>
      term.kind === "sequence" && term.result.kind === "items" ? term.result.indexes.length : 0,
    );
  return [...new Set(lengths)].filter((length) => length > 1).toSorted((a, b) => a - b);
}
