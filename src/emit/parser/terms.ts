// Writes one term, each kind in its own way.

import { written, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { call, js, type Code } from "../code/code.js";
import { conditional, truthy } from "../code/conditions.js";
import { run, unless, when, type Statement } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { writeChoice } from "./choices.js";
import { conditionOf, isLive } from "./entries.js";
import { userCodeAt, writeBind, writeSame } from "./labels.js";
import { writeOptional, writeRepeat } from "./loops.js";
import { hasLevels } from "./operator-tables.js";
import { deliverCode } from "./results.js";
import {
  deliver,
  deliverCall,
  isWanted,
  type Destination,
  type Scope,
  type Writer,
} from "./scope.js";
import { writeSequence } from "./sequences.js";
import { isConstant, terminalsOf, textOf, writeTerminals } from "./terminals.js";
import {
  writeChecked,
  writeDescribed,
  writeMark,
  writeNoted,
  writeSkipping,
  writeText,
} from "./wrappers.js";

export function writeTerm(
  writer: Writer,
  term: Term,
  destination: Destination,
  scope: Scope,
): Statement[] {
  if (scope.done.has(term) && term.kind !== "described")
    return deliver(
      destination,
      isWanted(destination) && isConstant(writer, term) ? textOf(writer, term, true) : '""',
    );
  const parameter = writer.parameterOf(term);
  if (parameter && !parameter.isLiteral)
    return deliverCall(destination, js`${parameter.use(isWanted(destination))}()`);
  const terminals = terminalsOf(writer, term);
  if (terminals) return writeTerminals(writer, terminals, destination);
  const before: Statement[] = [];
  switch (term.kind) {
    case "call":
      return deliverCall(destination, ruleCall(writer, term, scope));
    case "sequence":
      return writeSequence(writer, term, destination, scope);
    case "bind":
      return writeBind(writer, term, destination, scope);
    case "choice":
      return writeChoice(writer, term, destination, scope);
    case "optional":
      return writeOptional(writer, term, destination, scope);
    case "repeat":
      return writeRepeat(writer, term, destination, scope);
    case "recover":
      return writeMark(writer, term, destination, scope);
    case "described":
      return writeDescribed(writer, term, destination, scope);
    case "text":
      return writeText(writer, term, destination, scope);
    case "noted":
      return writeNoted(writer, term, destination, scope);
    case "skipping":
      return writeSkipping(writer, term, destination, scope);
    case "except":
    case "narrow":
      return writeChecked(writer, term, destination, scope);
    case "end":
    case "lookahead":
    case "predicate":
    case "level": {
      const holds = conditionOf(writer, term, scope, before);
      return [...before, unless(holds, [run(js`this.fail()`)]), ...deliver(destination, '""')];
    }
    case "compute": {
      const value = userCodeAt(writer, term, scope, before).value(written(term));
      return [...before, ...deliverCode(writer, term, destination, value)];
    }
    case "update": {
      const update = userCodeAt(writer, term, scope, before).update(written(term));
      return [...before, when(isLive(writer, term), [update]), ...deliver(destination, '""')];
    }
    case "same":
      return writeSame(writer, term, destination);
    case "unchain":
      return [run(call("endChain", stringLiteral(term.chain)))];
    case "operator":
      return isWanted(destination)
        ? deliverCall(destination, js`${writer.variables.operator ?? ""}.text`)
        : deliver(destination, "");
    case "left":
      return deliver(destination, writer.variables.left ?? "");
    case "held":
      return deliver(destination, writer.variables.held.get(term.source) ?? '""');
    default:
      return deliver(destination, '""');
  }
}

function ruleCall(writer: Writer, term: TermOf<"call">, scope: Scope): Code {
  const { name, args } = writer.callOf(term.rule, scope);
  const { operator } = writer.variables;
  const { table } = term;
  if (!operator || !table)
    return call(name, ...args, term.minLevel > 1 && hasLevels(term.rule) ? term.minLevel : null);
  const tighter = call(name, js`${operator}.level + 1`);
  if (!table.levels.some(({ groupsRight }) => groupsRight)) return tighter;
  const same = js`this.nested(${scope.sequenceStart ?? ""}, () => ${call(name, js`${operator}.level`)})`;
  return conditional(truthy(js`${operator}.groupsRight`), same, tighter);
}
