// The literals and tokens that an editor can offer, and tell by their looks.

import { groupsOf } from "../../analysis/terms/graph.js";
import { asTerminal, ordinary, skippedBy, termsIn } from "../../analysis/terms/ir.js";
import type { Rule, Terminal } from "../../analysis/terms/ir.js";
import { has } from "../../grammar/char-set.js";
import { joined, js, verbatim } from "../code/code.js";
import { method, moduleConstant, type Declaration } from "../code/declarations.js";
import { returns, run } from "../code/statements.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { wordList } from "../names/constants.js";
import { scannerCall } from "../tokens/calls.js";
import { skipModeName, skipModesOf } from "../tokens/skipping.js";
import { tokenNameOf } from "./rules.js";
import { samplerFor } from "./samples.js";

export const EDITOR_TABLES = ["OFFERED", "ANY_CASE", "SAMPLES", "SEPARATOR"];

export function editorTables(context: ModuleContext): Declaration[] {
  const { analysis } = context;
  const { program, openings } = analysis;
  const terminals = terminalsIn(ordinary(analysis.used));
  const literals = terminals.filter((own) => own.kind === "literal").filter(({ text }) => text);
  const texts = (own: typeof literals) =>
    wordList([...new Set(own.map(({ text }) => text))].toSorted());
  // A scanner's token goes by its type, whatever its text.
  const samplesOf = program.grammar.scanner ? () => ["\u0001"] : samplerFor(analysis);
  const samples = [...byName(terminals)]
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, uses]) => {
      const distinct = new Map(uses.map((own) => [own.kind === "call" ? own.rule : null, own]));
      return stringList([name, ...new Set([...distinct.values()].flatMap(samplesOf))]);
    });
  const skipped = skipModesOf(context).flatMap((mode) => skippedBy(program, mode));
  const skipsSpace = skipped.some((term) => has(openings.first(term).chars, 0x20));
  const list = js`string[]`;
  return [
    moduleConstant("OFFERED", texts(literals), docComment(["What `complete` may offer."]), list),
    moduleConstant("ANY_CASE", texts(literals.filter(({ ignoreCase }) => ignoreCase)), "", list),
    moduleConstant(
      "SAMPLES",
      verbatim(`[${samples.join(", ")}]`),
      docComment(["Each token's name, and texts with which to try whether it can come."]),
      js`string[][]`,
    ),
    moduleConstant("SEPARATOR", verbatim(stringLiteral(skipsSpace ? " " : ""))),
    listTokensMethod(context),
  ];
}

function terminalsIn(rules: Rule[]): Terminal[] {
  const terms = rules.flatMap(({ body }) => termsIn(body));
  return terms.flatMap((term) => asTerminal(term) ?? []).filter(({ silent }) => !silent);
}

function byName(terminals: Terminal[]): Map<string, [Terminal, ...Terminal[]]> {
  const tokens = terminals.filter(({ kind }) => kind !== "literal");
  return groupsOf(tokens.map((own): [string, Terminal] => [tokenNameOf(own), own]));
}

function listTokensMethod(context: ModuleContext): Declaration {
  const modes = skipModesOf(context);
  const main = modes.includes("default") ? "default" : modes.find((mode) => mode !== "nothing");
  const rules = ordinary(context.analysis.used);
  // The text inside a template string, for one, means nothing outside its rule.
  const loose = new Set(
    terminalsIn(rules.filter(({ skipping }) => !main || skipping !== "nothing")),
  );
  const calls = terminalsIn(rules).filter((own) => own.kind === "call");
  const entries = [...groupsOf(calls.map((own) => [own.rule, own]))]
    .map(([rule, uses]) => ({ rule, uses, count: uses.filter((own) => loose.has(own)).length }))
    .toSorted((a, b) => b.count - a.count)
    .map(({ rule, uses, count }) => {
      const name = stringLiteral(tokenNameOf(uses[0]));
      return js`[${name}, (pos) => ${scannerCall(context, rule, "pos")}, ${verbatim(String(count > 0))}]`;
    });
  const body = [
    ...(main && modes.length > 1
      ? [run(js`this.skipping = ${stringLiteral(skipModeName(main))}`)]
      : []),
    returns(js`[${joined(entries)}]`),
  ];
  const comment = docComment([
    "Gives the tokens, the most used first, and skips as most rules do.",
  ]);
  return method({ name: "listTokens", comment, returns: js`ListedToken[]`, body }, "EditorParser");
}
