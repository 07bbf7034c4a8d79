// Asks the TypeScript compiler what user code gives, and what is wrong with it. The code is laid
// out in a probe file, each piece as a function of the labels that it reads; nothing is run.

import type { Analysis } from "../analysis/analyse.js";
import { codeOf, termsIn, type Rule, type Term } from "../analysis/ir.js";
import { factsOf, HELPERS } from "../analysis/user-code.js";
import { isRefused } from "../checks/code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Code } from "../grammar/model.js";
import { Guesses } from "./guesses.js";
import type { ModuleNames } from "./names.js";
import { Probe } from "./probe.js";
import { tolerantTypes } from "./recovery.js";
import { namesIn } from "./text.js";
import { TypeWriter, unionText, type CodeTypes } from "./types.js";

export interface InferredTypes {
  ofCode: CodeTypes;
  state: string;
}

const UNTYPED: InferredTypes = { ofCode: () => "unknown", state: "unknown" };

const HELPER_DECLARATIONS: Record<string, string> = {
  text: "declare function text(): string;",
  location: "declare function location(): { start: $Position; end: $Position };",
  error:
    "declare function error(message: string, at?: Span | { start: $Position; end: $Position }): never;",
  input: "declare const input: string;",
  options: "declare const options: ParseOptions & $Options;",
  state: "declare const state: typeof $state;",
};

/** These exist only with a flag, and otherwise the names are free. */
const OPTIONAL_DECLARATIONS: Record<string, string> = {
  print:
    "declare function print(node: unknown, options?: { source?: string | undefined }): string;",
  walk: `declare function walk(root: $AnyNode | $Starts[keyof $Starts], visitor: $Visitor): void;
    declare function walk(root: unknown, visitor: $Visitor<$Tolerant<$AnyNode> | ErrorNode>): void;`,
  Visitor: "type Visitor<Visited = $AnyNode> = $Visitor<Visited>;",
  AnyNode: "type AnyNode = $AnyNode;",
  Printable: "type Printable<T> = T;",
};

const PRELUDE = `
interface Span { start: number; end: number }
interface ErrorNode extends Span { type: "Error"; expected: string[]; skipped: string }
interface ParseOptions<Rule = string> { startRule?: Rule | undefined; fileName?: string | undefined; maxDepth?: number | undefined; onComment?: ((comment: Span & { text: string }) => void) | undefined }
interface $Position { offset: number; line: number; column: number }
interface $Visitor<Visited = $AnyNode> { enter?: ((node: Visited, parent: Visited | null) => unknown) | undefined; leave?: ((node: Visited, parent: Visited | null) => void) | undefined }
type $Known<T> = 0 extends 1 & T ? unknown : T;
type $Result<F> = F extends (...labels: never[]) => infer T ? $Known<T> : never;
declare class ParseError extends SyntaxError { reason: string; start: number; end: number; line: number; column: number; expected: string[]; found: string | null; format(): string }
declare function locate(source: string, offset: number): { line: number; column: number };
declare function parse<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): $Starts[Rule];
declare function parsePrefix<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): { value: $Starts[Rule]; end: number };
declare function parseTolerant<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): { value: $Tolerant<$Starts[Rule]> | ErrorNode; errors: ParseError[] };
export {};
`;

const UNNAMED = {
  message: "The module cannot name the type of this code",
  fix: "export that type from its file, or state another with `as`",
};
const WIDEN_STATE =
  "if the state may hold this, give its first value that type: %state { … as Type }";

export function inferTypes(
  analysis: Analysis,
  names: ModuleNames,
  outputPath: string,
  diagnostics: Diagnostics,
): InferredTypes {
  const { grammar, rules, skips, comments } = analysis.program;
  const sites = [...rules.map(({ body }) => body), ...skips, ...comments]
    .flatMap((body) => termsIn(body))
    .filter(codeOf);
  const hasCode =
    sites.length + grammar.code.length + grammar.setup.length > 0 ||
    grammar.state ||
    grammar.options ||
    rules.some((rule) => rule.definition.returns);
  if (!hasCode) return UNTYPED;
  if (grammar.untyped) {
    writeProbe(analysis, names, sites, new Map(), outputPath, () => "any").reportMisplaced(
      diagnostics,
    );
    return UNTYPED;
  }

  const declared = declaredResults(analysis);
  const inferred = sites.filter((site) => !declared.has(site));
  const guesses = new Guesses(analysis, names, inferred);
  const aliases = new Map(sites.map((site, index) => [site, `$Type${index}`]));
  const aliasOf = (site: Term): string => aliases.get(site) ?? "";
  const probeWith = (): Probe =>
    writeProbe(
      analysis,
      names,
      sites,
      declared,
      outputPath,
      (site) => guesses.of(site) ?? aliasOf(site),
    );

  let probe = probeWith();
  // The compiler looks into a node only as far as needed, so most cycles through one do no harm.
  if (probe.isCircular()) {
    guesses.addCyclesThroughNodes();
    probe = probeWith();
  }
  while (guesses.improve(probe, aliasOf)) probe = probeWith();
  for (const rule of guesses.unsettled) reportRecursion(rule, diagnostics);
  if (guesses.unsettled.size > 0) return UNTYPED;
  probe.report(diagnostics);
  const read = (site: Term): string =>
    declared.get(site)?.text ?? guesses.of(site) ?? probe.typeOf(aliasOf(site));
  const types = new Map(sites.map((site) => [site, unionText([read(site)])]));
  for (const [site, type] of types)
    reportLocalTypes(codeOf(site) as Code, type, analysis, diagnostics);
  const state = grammar.state ? probe.typeOf("$State") : "unknown";
  const declarations = [...grammar.code, ...grammar.setup].flatMap(
    (code) => factsOf(code, true).declarations,
  );
  if (!diagnostics.hasErrors() && declarations.some(({ isImported }) => isImported)) {
    // What an imported function gives may be of a class that its module keeps to itself.
    const named = probeWith();
    const results = [...types].map(([site, type]) => [codeOf(site), type] as const);
    for (const [index, [code, type]] of [...results, [grammar.state, state] as const].entries())
      if (code) named.addAt(code.at, `type $Named${index} = ${type};\n`, UNNAMED);
    named.report(diagnostics);
  }
  return {
    ofCode: (site) => types.get(site) ?? "unknown",
    state,
  };
}

/** The module's types stand at its top, where what an action or %setup declares has no name. */
function reportLocalTypes(
  code: Code,
  type: string,
  { program }: Analysis,
  diagnostics: Diagnostics,
): void {
  const inSetup = program.grammar.setup.flatMap((block) => factsOf(block, true).declarations);
  const local = [...factsOf(code).declarations, ...inSetup.filter(({ kind }) => kind !== "type")];
  const used = namesIn(type.replace(/\w+(?=\??[:(])/g, ""));
  const hidden = local.find(
    ({ name, isType }) => used.has(name) && (isType || type.includes(`typeof ${name}`)),
  );
  if (!hidden) return;
  diagnostics.error(
    code.at,
    `The type of this code needs "${hidden.name}", which the module cannot see`,
    "declare it in %code",
  );
}

function reportRecursion(rule: Rule, diagnostics: Diagnostics): void {
  const { text, at } = rule.definition.name;
  diagnostics.error(
    at,
    `The type of "${text}" cannot be inferred, since its actions build it from itself`,
    `state it: ${text} returns SomeType = …`,
  );
}

function writeProbe(
  analysis: Analysis,
  names: ModuleNames,
  sites: Term[],
  declared: Map<Term, Code>,
  outputPath: string,
  codeTypes: CodeTypes,
): Probe {
  const { grammar, rules, starts } = analysis.program;
  const types = new TypeWriter(analysis, names, codeTypes);
  const probe = new Probe(outputPath);
  const imports = new Set<string>();
  for (const code of [...grammar.code, ...grammar.setup])
    probe.add(withoutRepeats(code, imports), "\n;");
  const helpers = [...HELPERS].filter(
    (name) => !names.declared.has(name) && (name !== "state" || grammar.state),
  );
  probe.add(PRELUDE, ...helpers.map((name) => HELPER_DECLARATIONS[name] ?? ""));
  for (const [name, declaration] of Object.entries(OPTIONAL_DECLARATIONS))
    if (!names.declared.has(name)) probe.add(declaration);
  probe.add(
    analysis.recovery.sites.size > 0
      ? `${tolerantTypes({ analysis, names })}\ntype $Tolerant<T> = Tolerant<T>;\n`
      : "type $Tolerant<T> = T;\n",
  );
  const nodes = [...analysis.values.nodes.keys()].map((name) => names.typeOfNode(name));
  probe.add(`type $AnyNode = ${unionText(nodes)};\n`);
  probe.add("type $Options = ", grammar.options ?? "{ [name: string]: unknown }", ";\n");
  probe.add(
    `interface $Starts { ${starts.map((rule) => `${rule.name}: ${rule.isToken ? "string" : names.typeOfRule(rule)};`).join(" ")} }`,
  );
  probe.add(`type $Start = "${starts[0]?.name}";\n`);
  if (grammar.state)
    probe.add(
      "let $state = (() => ",
      ...bodyOf(grammar.state),
      ")();\ntype $State = typeof $state;\n",
    );
  probe.add(
    ...types.declarations((rule) =>
      rule.definition.returns ? `$Returns${rules.indexOf(rule)}` : undefined,
    ),
  );

  for (const [index, rule] of rules.entries()) {
    const { returns, name } = rule.definition;
    if (!returns) continue;
    probe.add(`\ntype $Returns${index} = `, returns, ";\n");
    if (!rule.isToken)
      probe.addAt(
        name.at,
        `const $fits${index}: $Returns${index} = null! as (${types.inferredFor(rule)});\n`,
        {
          message: `What "${name.text}" gives does not fit its \`returns\``,
          fix: "widen that type, or give each alternative an action",
        },
      );
  }
  for (const [index, site] of sites.entries()) {
    const code = codeOf(site) as Code;
    if (isRefused(code)) {
      probe.add(`type $Type${index} = any;\n`);
      continue;
    }
    const hoisted = factsOf(code)
      .declarations.filter(({ isHoisted }) => isHoisted)
      .map(({ name }) => name);
    const labels = [...(analysis.visibleLabels.get(site)?.values() ?? [])].filter(({ name }) =>
      hoisted.includes(name),
    );
    const parameters = [...new Set([...analysis.values.labelsReadBy(site), ...labels])].map(
      (label) => `${label.name}: ${types.text(analysis.values.labelType(label))}`,
    );
    const returns = declared.get(site);
    const result =
      site.kind === "update"
        ? "typeof $state"
        : returns &&
          `$Returns${rules.findIndex(({ definition }) => definition.returns === returns)}`;
    probe.add(
      `const $code${index} = (${parameters.join(", ")})${result ? `: $Type${index}` : ""} => `,
      ...bodyOf(code),
    );
    if (site.kind === "update") probe.adviseOnMismatch(code, WIDEN_STATE);
    probe.add(`;\ntype $Type${index} = ${result ?? `$Result<typeof $code${index}>`};\n`);
  }
  return probe;
}

/** The module has each import once, however many blocks write it. */
function withoutRepeats(code: Code, imports: Set<string>): Code {
  let { text } = code;
  for (const { start, end } of factsOf(code, true).moduleStatements) {
    const statement = text.slice(start, end);
    if (imports.has(statement)) text = text.slice(0, start).padEnd(end) + text.slice(end);
    else if (/^import\b/.test(statement)) imports.add(statement);
  }
  return { ...code, text };
}

function bodyOf(code: Code): (string | Code)[] {
  const { isExpression, alwaysReturns } = factsOf(code);
  return isExpression
    ? ["(", code, "\n)"]
    : ["{", code, alwaysReturns ? "\n}" : "\n;return undefined; }"];
}

/** The code whose value is that of a rule with `returns`. */
function declaredResults({ program, values }: Analysis): Map<Term, Code> {
  const declared = new Map<Term, Code>();
  for (const { body, definition } of program.rules) {
    const type = values.typeOf(body);
    for (const member of type.kind === "union" ? type.members : [type]) {
      if (member.kind === "code" && definition.returns)
        declared.set(member.term, definition.returns);
    }
  }
  return declared;
}
