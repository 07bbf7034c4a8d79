// How a parse begins: its options, %setup, %state and the start rule.

import { KEYWORDS } from "../../analysis/code/keywords.js";
import { factsOf, mentions } from "../../analysis/code/user-code.js";
import { allTerms, callTo, codeOf, termsOf, type Rule } from "../../analysis/terms/ir.js";
import { call, joined, js, verbatim, type Code } from "../code/code.js";
import { compare } from "../code/conditions.js";
import { method, moduleType, type Declaration } from "../code/declarations.js";
import { render } from "../code/render.js";
import { constant, returns, run, stop, when, type Statement } from "../code/statements.js";
import { docComment, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { NameSet } from "../names/names.js";
import { skipModeName, skipModesOf } from "../tokens/skipping.js";
import { hasCodeInTokens, setupNames } from "../user-code/module-code.js";
import { UserCodeWriter } from "../user-code/writer.js";
import type { Rules } from "./rules.js";

export function entryTypes(context: ModuleContext, stateType: string): Declaration[] {
  const { analysis, types } = context;
  const { starts, grammar } = analysis.program;
  const results = starts.map((rule) => `${rule.name}: ${types.ofTerm(callTo(rule))};`);
  const own =
    grammar.options?.text ?? (hasOwnOptions(context) ? "{ [name: string]: unknown }" : "object");
  const modes = new Set(["nothing", ...skipModesOf(context).map(skipModeName)]);
  const comment = docComment(["What each rule that a parse may start from gives."]);
  return [
    {
      name: "StartRules",
      kind: "type",
      comment,
      code: js`interface StartRules {\n${verbatim(results.join("\n"))}\n}`,
    },
    moduleType("DefaultRule", stringLiteral(starts[0]?.name ?? "")),
    moduleType("OwnOptions", own),
    moduleType("State", stateType),
    moduleType("Skipping", [...modes].map(stringLiteral).join(" | ")),
  ];
}

export function hasOwnOptions({ analysis }: Pick<ModuleContext, "analysis">): boolean {
  const { grammar } = analysis.program;
  const codes = [...allTerms(analysis.program).map(codeOf), grammar.state, grammar.scanner];
  const inSetup = grammar.setup.some((code) =>
    factsOf(code, true).uses.some(({ name }) => name === "options"),
  );
  return (
    grammar.options !== null || inSetup || codes.some((code) => code && mentions(code, "options"))
  );
}

export function entryMethod(rules: Rules): Declaration {
  const { context, owner } = rules;
  const { starts } = context.plan.program;
  const isMixed = skipModesOf(context).length > 1;
  const isShared = starts.every(({ skipping }) => skipping === starts[0]?.skipping);
  const beginning = ({ skipping }: Rule): Statement[] => [
    ...(isMixed ? [run(js`this.skipping = ${stringLiteral(skipModeName(skipping))}`)] : []),
    run(js`this.begin()`),
  ];
  const parsing = (rule: Rule): Statement[] => {
    if (rule.isToken) return [returns(call(context.names.tokenMethodOf(rule, "take")))];
    const parse = call(rules.methodOf(rule));
    return context.analysis.valued.has(rule.origin ?? rule)
      ? [returns(parse)]
      : [run(parse), returns(js`null`)];
  };
  const body = [
    ...preparation(context),
    constant(
      "startRule",
      js`this.options.startRule ?? ${stringLiteral(starts[0]?.name ?? "")}`,
      "string",
    ),
    ...(isShared && starts[0] ? beginning(starts[0]) : []),
    ...starts.map((rule) =>
      when(compare("startRule", "===", stringLiteral(rule.name)), [
        ...(isShared ? [] : beginning(rule)),
        ...parsing(rule),
      ]),
    ),
    stop(js`throw new TypeError(${verbatim("`There is no start rule called ${startRule}`")})`),
  ];
  return method({ name: "parseStartRule", returns: "unknown", body }, owner);
}

/** Sets the first `state`, and runs %setup. */
function preparation(context: ModuleContext): Statement[] {
  const { state, setup } = context.analysis.program.grammar;
  const statements: Statement[] = [];
  const used = state ? factsOf(state).uses.map(({ name }) => name) : [];
  if (state) {
    const scope = {
      start: "0",
      locals: new NameSet([...KEYWORDS, ...used]).inner(),
      labels: new Map(),
    };
    const value = new UserCodeWriter(context, scope, statements).standalone(state);
    statements.push(run(js`this.state = ${value}`));
  }
  if (setup.length === 0) return statements;
  // %setup can read the first state, unless that needs what %setup declares.
  const isNeeded = used.some((name) => setupNames(context).has(name));
  return statements.toSpliced(
    isNeeded ? 0 : statements.length,
    0,
    run(js`this.scope = this.setUp()`),
  );
}

export function setupMethods(context: ModuleContext): Declaration[] {
  const { rules, grammar } = context.analysis.program;
  if (grammar.setup.length === 0) return [];
  const facts = grammar.setup.map((code) => factsOf(code, true));
  const taken = facts.flatMap(({ uses, bound }) => [...uses.map(({ name }) => name), ...bound]);
  const before: Statement[] = [];
  const scope = {
    start: { field: "actionStart" },
    ...(hasCodeInTokens(context) && { end: { field: "actionEnd" } }),
    locals: new NameSet(taken).inner(),
    labels: new Map(),
  };
  const writer = new UserCodeWriter(context, scope, before);
  const blocks = grammar.setup.map((code) => writer.setup(code));
  const codes = termsOf(rules).flatMap((term) => codeOf(term) ?? []);
  const assigned = new Set(
    [...facts, ...codes.map((code) => factsOf(code))].flatMap((own) => [...own.assigned]),
  );
  const values = facts
    .flatMap(({ declarations }) => declarations)
    .filter(({ kind }) => kind !== "type");
  const properties = [...new Map(values.map((own) => [own.name, own])).values()].map(
    ({ name, kind }) => {
      const parameter = name === "value" ? "newValue" : "value";
      const isChanged = kind === "variable" && assigned.has(name);
      return isChanged
        ? `get ${name}() { return ${name}; }, set ${name}(${parameter}) { ${name} = ${parameter}; }`
        : name;
    },
  );
  const body = joined(
    [render(before), ...blocks, verbatim(`;return { ${properties.join(", ")} };`)],
    "\n",
  );
  // The type of `scope` refers to `setUp` from outside, so that must be public.
  const setUp: Code = { parts: ['"', { kind: "parser", name: "setUp" }, '"'] };
  return [
    {
      name: "scope",
      owner: "Parser",
      kind: "field",
      comment: docComment(["What %setup has declared for this parse."]),
      code: js`scope!: ReturnType<Parser[${setUp}]>;`,
    },
    {
      name: "setUp",
      owner: "Parser",
      kind: "method",
      comment: docComment(["%setup"]),
      code: js`setUp() {\n${body}\n}`,
    },
  ];
}
