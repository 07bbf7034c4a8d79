// One function for each rule, one for each alternative that makes a node, and one for each rule
// whose text the tree does not keep. A module gets those that are called.

import { isNodeSequence, LIST, OBJECT } from "../../analysis/layout/kinds.js";
import { writtenIn } from "../../analysis/layout/written.js";
import { cycles } from "../../analysis/terms/graph.js";
import {
  calleesOf,
  childrenOf,
  type Rule,
  type Sequence,
  type Term,
} from "../../analysis/terms/ir.js";
import { joined, js, variablesIn, verbatim, type Code } from "../code/code.js";
import { truthy } from "../code/conditions.js";
import type { Declaration } from "../code/declarations.js";
import { render } from "../code/render.js";
import { returns, run, unless, type Statement } from "../code/statements.js";
import { tidy } from "../code/tidy.js";
import { placeIn } from "./fields.js";
import { inMode, OUT, quoted, soleNodeOf } from "./functions.js";
import { takesLevels, ValueWriter, type Writers } from "./values.js";

const [NODE, VALUE] = [js`node`, js`value`];
const LEVELS = [js`min = 0`, js`next = 0`];

/** The alternatives that make a node and can be written. */
export function nodeSequencesOf({ printing }: Writers, rule: Rule): Sequence[] {
  return rule.isToken ? [] : writtenIn(rule.body, printing.analysis).filter(isNodeSequence);
}

export function printFunctions(writers: Writers): Declaration[] {
  const { printing, names, fillers } = writers;
  const { used, canMatch } = printing.analysis;
  const recursion = cycles(used, ({ body }) => calleesOf(body));

  /** The nodes inside a term have their own functions, which say so themselves. */
  const doubting = (root: Term, hasNodes: boolean): Statement[] => {
    const isDoubtful = (term: Term): boolean => {
      if (term !== root && isNodeSequence(term) && !hasNodes) return false;
      if (printing.doubts.has(term)) return true;
      const isInlined = term.kind === "call" && !term.rule.isToken && fillers.isInlined(term.rule);
      return isInlined
        ? !term.rule.grows && isDoubtful(term.rule.body)
        : childrenOf(term).some(isDoubtful);
    };
    return isDoubtful(root) ? [run(js`inDoubt(out)`)] : [];
  };

  const ofRule = (rule: Rule): Declaration => {
    const name = names.printerOf(rule);
    const writer = new ValueWriter(writers, rule);
    const target = { out: OUT, value: VALUE, isLast: true };
    const written = rule.isToken
      ? writer.token(rule, target)
      : writer.of(rule.body, target, placeIn(rule.skipping));
    const hasLevels = rule.body.kind === "climb";
    const mayNest =
      recursion.has(rule) &&
      printing.kinds.direct(rule.body).makers.some(({ kind }) => kind === LIST || kind === OBJECT);
    const nesting = unless(
      truthy(js`nests(out, value, ${name}${hasLevels ? js`, min, next` : ""})`),
      [returns(null)],
    );
    const body = [...(mayNest ? [nesting] : []), ...doubting(rule.body, false), ...written];
    return declared(name, [js`value: unknown`, ...(hasLevels ? LEVELS : [])], body);
  };

  const ofNode = (sequence: Sequence, rule: Rule): Declaration => {
    const name = names.nodePrinterOf(sequence);
    const type = quoted(sequence.result.kind === "node" ? sequence.result.type : "");
    const mode = modeAt(sequence, rule);
    const fields = new ValueWriter(writers, rule).fields.all(sequence, NODE, mode);
    const hasLevels = takesLevels(sequence);
    const isOwn = soleNodeOf(rule) === sequence && printing.doubts.has(rule.body);
    const out = isOwn || doubting(sequence, false).length > 0 ? js`inDoubt(out)` : OUT;
    const enters = hasLevels
      ? js`entersOperator(${out}, node, ${type}, ${name}, min, next)`
      : js`enters(${out}, node, ${type}, ${name})`;
    const entering = {
      kind: "test",
      code: enters,
      opposite: js`!${enters}`,
      isNegative: false,
      effect: enters,
    } as const;
    const body = [
      unless(entering, [returns(null)]),

      ...(mode === printing.mainMode ? fields : inMode(mode, fields)),
    ];
    return declared(name, [js`node: unknown`, ...(hasLevels ? LEVELS : [])], body);
  };

  const modeAt = (term: Term, rule: Rule): Rule["skipping"] => {
    const parent = printing.analysis.follow.parentOf(term);
    return !parent
      ? rule.skipping
      : parent.kind === "skipping"
        ? parent.mode
        : modeAt(parent, rule);
  };

  const ofFiller = (rule: Rule): Declaration =>
    declared(
      names.fillerOf(rule),
      [],
      [...doubting(rule.body, true), ...fillers.of(rule.body, rule)],
    );

  return used.flatMap((rule) => [
    ...(soleNodeOf(rule) && canMatch(rule.body) ? [] : [ofRule(rule)]),
    ...nodeSequencesOf(writers, rule).map((sequence) => ofNode(sequence, rule)),
    ...(rule.isToken ? [] : [ofFiller(rule)]),
  ]);
}

/** A parameter that is not used gets a `_`. */
function declared(name: string, parameters: Code[], statements: Statement[]): Declaration {
  const body = render(tidy(statements));
  const used = variablesIn(body);
  const marked = [js`out: Output`, ...parameters].map((own) =>
    used.includes(variablesIn(own)[0] ?? "") ? own : js`${verbatim("_")}${own}`,
  );
  return {
    name,
    kind: "function",
    isGiven: true,
    code: js`function ${verbatim(name)}(${joined(marked)}): void {\n${body}\n}`,
  };
}
