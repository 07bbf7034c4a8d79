// The table of a rule's binary operators, and the code that looks one up.

import { termsIn, type OperatorTable, type Rule, type TermOf } from "../../analysis/terms/ir.js";
import { call, js, verbatim } from "../code/code.js";
import { attempted, type Condition } from "../code/conditions.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import type { Writer } from "./scope.js";

export function tableName({ context }: Writer, { rule, levels }: OperatorTable): string {
  const rows = levels.map(({ texts, type, level, groupsRight, name }) => {
    const fields = [
      `texts: ${stringList(texts)}`,
      `builds: ${stringLiteral(type)}`,
      `level: ${level}`,
    ];
    if (groupsRight) fields.push("groupsRight: true");
    if (name !== null) fields.push(`name: ${stringLiteral(name)}`);
    return `{ ${fields.join(", ")} },\n`;
  });
  const comment = docComment([
    `Binary operators of ${rule.display}. A higher level binds tighter.`,
  ]);
  const table = js`operatorTable([\n${verbatim(rows.join(""))}])`;
  const texts = levels.flatMap((own) => own.texts);
  // Where two operators begin a literal, the longer one comes later and counts.
  const within = new Map(
    texts
      .toSorted((a, b) => a.length - b.length)
      .flatMap((text) =>
        context.plan.lexicon
          .longerThan(text)
          .flatMap((longer): [string, string][] =>
            texts.includes(longer) ? [] : [[longer, text]],
          ),
      ),
  );
  const pairs = verbatim(`[${[...within].map(stringList).join(", ")}]`);
  const value = within.size > 0 ? js`alsoWithin(${pairs}, ${table})` : table;
  return context.constants.named(value, [`${rule.name} operators`], levels[0]?.texts[0], comment);
}

export function operatorTest(writer: Writer, { table }: TermOf<"operator">): Condition {
  return attempted(call("atOperator", tableName(writer, table), writer.variables.level));
}

/** The names of the nodes that a table's operators build. */
export function nodeTypesOf({ levels }: OperatorTable): string[] {
  return [...new Set(levels.map(({ type }) => type))];
}

/** Whether the method of a rule is told how tightly the next operator must bind. */
export function hasLevels({ body }: Rule): boolean {
  return (
    body.kind === "climb" &&
    termsIn(body).some(({ kind }) => kind === "level" || kind === "operator")
  );
}
