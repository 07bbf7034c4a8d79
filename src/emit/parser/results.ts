// The value of a sequence, once its items are parsed.

import { factsOf } from "../../analysis/code/user-code.js";
import {
  codeOf,
  written,
  type OperatorTable,
  type Sequence,
  type Term,
} from "../../analysis/terms/ir.js";
import { changesParser } from "../../analysis/terms/properties.js";
import type { Label } from "../../analysis/values/labels.js";
import { joined, js, verbatim, type Code, type Insert } from "../code/code.js";
import { conditional, NEVER, not, truthy } from "../code/conditions.js";
import { constant, run, when, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { isLive } from "./entries.js";
import { userCodeAt } from "./labels.js";
import { nodeTypesOf } from "./operator-tables.js";
import { deliver, deliverCall, endsMethod, isWanted } from "./scope.js";
import type { Destination, Scope, Slot, Writer } from "./scope.js";

/** What a sequence has gathered. */
export interface Gathered {
  start: string;
  labels: Label[];
  slots: Map<string, Slot>;
  /** The values of the items that its result picks. */
  picked: Insert[];
  /** For an operator from a table, the variable that holds its entry. */
  operator: { variable: string; table: OperatorTable } | null;
}

export function writeResult(
  writer: Writer,
  sequence: Sequence,
  gathered: Gathered,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const { result } = sequence;
  if (result.kind === "action") return writeAction(writer, sequence, destination, scope);
  if (!isWanted(destination)) return deliver(destination, "");
  const { picked, labels, slots, start } = gathered;
  if (result.kind === "items")
    return deliver(destination, picked.length === 1 ? joined(picked) : js`[${joined(picked)}]`);
  if (result.kind !== "node" && result.kind !== "record") {
    const { items } = written(sequence) as Sequence;
    return deliver(destination, items.some(changesParser) ? js`this.textFrom(${start})` : '""');
  }
  const value =
    result.kind === "node"
      ? nodeOf(writer, sequence, result.type, gathered)
      : js`{ ${joined(labels.map(({ name }) => property(name, slots.get(name)?.variable ?? js`null`)))} }`;
  return deliver(destination, unlessBroken(writer, gathered, value));
}

function writeAction(
  writer: Writer,
  sequence: Sequence,
  destination: Destination,
  scope: Scope,
): Statement[] {
  const before: Statement[] = [];
  const code = userCodeAt(writer, sequence, scope, before);
  const inline = destination.kind === "return" ? code.inline(written(sequence)) : null;
  if (!inline && !endsMethod(destination)) {
    const value = code.value(written(sequence));
    return [...before, ...deliverCode(writer, sequence, destination, value)];
  }
  const ending = inline
    ? [inline]
    : deliverCall(destination, js`(${code.value(written(sequence))})`);
  const failed = isWanted(destination)
    ? deliver(destination, js`this.fail()`)
    : deliver(destination, "");
  return [
    when(isHarmless(sequence) ? NEVER : not(isLive(writer, sequence)), failed),
    ...before,
    ...ending,
  ];
}

/** Delivers the value of user code, which must not run after a failure. */
export function deliverCode(
  writer: Writer,
  term: Term,
  destination: Destination,
  value: Code,
): Statement[] {
  const live = isLive(writer, term);
  if (!isWanted(destination))
    return [when(live, [run(js`(${value})`)]), ...deliver(destination, "")];
  // Without its type, an object or a literal that the code gives could widen.
  const hasOwnType = ["string", "number", "boolean"].includes(writer.typeOf(term));
  const safe = isHarmless(term) ? value : conditional(live, value, js`this.fail()`);
  return destination.kind === "declare" && hasOwnType
    ? [constant(destination.name, safe)]
    : deliver(destination, safe);
}

/** Code that uses no name, such as `true`, can neither throw nor have an effect. */
function isHarmless(term: Term): boolean {
  const code = codeOf(term);
  return code !== null && factsOf(code).isExpression && factsOf(code).uses.length === 0;
}

function nodeOf(
  writer: Writer,
  sequence: Sequence,
  type: string,
  { slots, start, operator }: Gathered,
): Code {
  const { values, canBeEmpty, program } = writer.context.analysis;
  const fields = (values.nodes.get(type)?.fields ?? []).map(({ name, absent }) =>
    property(name, slots.get(name)?.variable ?? verbatim(absent)),
  );
  const original = written(sequence) as Sequence;
  const isOperator = original.items.some(
    (item) => (item.kind === "bind" ? item.body : item).kind === "left",
  );
  const { scanner } = program.grammar;
  const from =
    scanner || (canBeEmpty(original) && !isOperator) ? js`this.startOf(${start})` : start;
  const end = scanner ? js`this.lastEnd()` : js`this.end`;
  const types = operator ? nodeTypesOf(operator.table) : [];
  const tag = operator && types.length > 1 ? js`${operator.variable}.builds` : stringLiteral(type);
  const node = js`{ ${joined([property(program.grammar.tag, tag), ...fields, property("start", from), property("end", end)])} }`;
  // The compiler cannot tell that each node gets only its own operators.
  return types.length > 1 ? js`${node} as ${verbatim(writer.typeOf(sequence))}` : node;
}

function property(name: string, value: Insert): Code {
  return value === name ? js`${value}` : js`${verbatim(name)}: ${value}`;
}

/** A field whose code was not run, for want of a label's value, breaks the whole node. */
function unlessBroken({ context }: Writer, { labels, slots }: Gathered, value: Code): Code {
  const { mayBeError } = context.analysis.recovery;
  const broken = labels.filter(
    ({ many, binds }) =>
      !many && binds.some(({ body }) => body.kind === "compute" && mayBeError(body)),
  );
  return broken
    .flatMap(({ name }) => slots.get(name)?.variable ?? [])
    .reduceRight(
      (rest, variable) =>
        conditional(truthy(js`isErrorNode(${variable})`), js`(${variable} as never)`, rest),
      value,
    );
}
