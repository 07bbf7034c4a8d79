// How a parse begins: its options, %setup, %state and the start rule.

import { allTerms, callTo, codeOf, termsOf } from "../analysis/terms/ir.js";
import { KEYWORDS } from "../analysis/code/keywords.js";
import { factsOf, mentions } from "../analysis/code/user-code.js";
import type { Named } from "./constants.js";
import type { ModuleContext } from "./context.js";
import { NameSet } from "./names/names.js";
import { startStatements } from "./rules/methods.js";
import { skipModeName, skipModesOf } from "./skipping.js";
import * as js from "./statements.js";
import type { Statement } from "./statements.js";
import { stringLiteral } from "./code/text.js";
import { hasCodeInTokens, setupNames, UserCodeWriter } from "./user-code.js";

export function entryTypes(context: ModuleContext, stateType: string): Named[] {
  const { analysis, names, types, verbatim } = context;
  const { starts, grammar } = analysis.program;
  const type = (name: string, declare: (own: string) => string): Named => ({
    name: names.support(name),
    code: declare(names.support(name)),
  });
  const results = starts.map((rule) => `${rule.name}: ${types.ofTerm(callTo(rule))};`);
  const own = grammar.options
    ? verbatim.hold(grammar.options.text)
    : readsOptions(context)
      ? "{ [name: string]: unknown }"
      : "unknown";
  return [
    type(
      "StartRules",
      (name) =>
        `/** What each rule that a parse may start from gives. */\ninterface ${name} {\n${results.join("\n")}\n}`,
    ),
    type("DefaultRule", (name) => `type ${name} = ${stringLiteral(starts[0]?.name ?? "")};`),
    type("OwnOptions", (name) => `type ${name} = ${own};`),
    type("State", (name) => `type ${name} = ${stateType};`),
    type(
      "Skipping",
      (name) =>
        `type ${name} = ${[...new Set(["nothing", ...skipModesOf(context).map(skipModeName)])].map(stringLiteral).join(" | ")};`,
    ),
  ];
}

export function hasOwnOptions(context: ModuleContext): boolean {
  return context.analysis.program.grammar.options !== null || readsOptions(context);
}

function readsOptions({ analysis }: ModuleContext): boolean {
  const { grammar } = analysis.program;
  const codes = [...allTerms(analysis.program).map(codeOf), grammar.state];
  const inSetup = grammar.setup.some((code) =>
    factsOf(code, true).uses.some(({ name }) => name === "options"),
  );
  return inSetup || codes.some((code) => code && mentions(code, "options"));
}

export function entryMethod(context: ModuleContext): Named {
  const { starts, grammar } = context.analysis.program;
  const statements: Statement[] = [];
  if (grammar.state) {
    const locals = new NameSet([
      ...KEYWORDS,
      ...factsOf(grammar.state).uses.map(({ name }) => name),
    ]).inner();
    const state = new UserCodeWriter(
      context,
      { start: "0", locals, labels: new Map() },
      statements,
    ).standalone(grammar.state);
    statements.push(js.assign("this.state", state));
  }
  if (grammar.setup.length > 0) {
    // %setup can read the first state, unless that needs what %setup declares.
    const shared = setupNames(context);
    const isNeeded =
      grammar.state && factsOf(grammar.state).uses.some(({ name }) => shared.has(name));
    statements.splice(isNeeded ? 0 : statements.length, 0, js.assign("this.scope", "this.setUp()"));
  }
  const isMixed = skipModesOf(context).length > 1;
  const isShared = starts.every(({ skipping }) => skipping === starts[0]?.skipping);
  const beginning = (index: number): Statement[] => [
    ...(isMixed
      ? [
          js.assign(
            "this.skipping",
            stringLiteral(skipModeName(starts[index]?.skipping ?? "nothing")),
          ),
        ]
      : []),
    js.run("this.begin()"),
  ];
  statements.push(
    js.constant(`{ startRule = ${stringLiteral(starts[0]?.name ?? "")} }`, "this.options"),
    ...(isShared ? beginning(0) : []),
  );
  for (const [index, rule] of starts.entries()) {
    statements.push(
      js.when(js.compare("startRule", "===", stringLiteral(rule.name)), [
        ...(isShared ? [] : beginning(index)),
        ...startStatements(context, rule),
      ]),
    );
  }
  statements.push({
    kind: "stop",
    code: "throw new TypeError(`There is no start rule called ${String(startRule)}`)",
  });
  return {
    name: "runStartRule",
    code: `private runStartRule(): unknown {\n${js.render(statements)}\n}`,
  };
}

export function setupMethods(context: ModuleContext): Named[] {
  const { rules, grammar } = context.analysis.program;
  if (grammar.setup.length === 0) return [];
  const facts = grammar.setup.map((code) => factsOf(code, true));
  const taken = facts.flatMap(({ uses, bound }) => [...uses.map(({ name }) => name), ...bound]);
  const before: Statement[] = [];
  const writer = new UserCodeWriter(
    context,
    {
      start: "this.actionStart",
      ...(hasCodeInTokens(context) && { end: "this.actionEnd" }),
      locals: new NameSet(taken).inner(),
      labels: new Map(),
    },
    before,
  );
  const blocks = grammar.setup.map((code) => writer.setup(code));
  const codes = termsOf(rules).flatMap((term) => codeOf(term) ?? []);
  const assigned = new Set(
    [...facts, ...codes.map((code) => factsOf(code))].flatMap((own) => [...own.assigned]),
  );
  const values = new Map(
    facts
      .flatMap(({ declarations }) => declarations)
      .filter(({ kind }) => kind !== "type")
      .map((own) => [own.name, own]),
  );
  const properties = [...values.values()].map(({ name, kind }) => {
    const parameter = name === "value" ? "newValue" : "value";
    return kind === "variable" && assigned.has(name)
      ? `get ${name}() { return ${name}; }, set ${name}(${parameter}) { ${name} = ${parameter}; }`
      : name;
  });
  const body = [
    js.render(before),
    ...blocks,
    `;return ${context.verbatim.hold(`{ ${properties.join(", ")} }`)};`,
  ].join("\n");
  return [
    {
      name: "scope",
      code: `/** What %setup has declared for this parse. */\nscope!: ReturnType<${context.names.support("Parser")}["setUp"]>;`,
    },
    { name: "setUp", code: `/** %setup */\nsetUp() {\n${body}\n}` },
  ];
}
